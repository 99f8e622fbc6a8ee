"""Seeded sequences of calls, some of them invalid, made on our library and on the real one."""

import random

import z3

IDLE, SAT, UNSAT = 0, 3, 4
SYMBOLS = {
    "bool": "pqr",
    "int": "ij",
    "real": "xy",
    "(bitvector 4)": "uv",
    "(-> int int)": "fg",
    "(tuple int bool)": "st",
}
TYPES = dict(zip("BIRVFT", SYMBOLS, strict=True))

# Functions by their parameters. A capital is a term of TYPES; N is any number, W any bit-vector, K a constant; k is a
# small count; a star makes a count and an array.
SIGNATURES = {
    "B": "not",
    "B B": "and2 or2 xor2 iff implies eq neq",
    "B B B": "and3 or3 xor3 ite",
    "*B": "and or xor bvarray distinct",
    "N": "neg abs floor ceil is_int_atom arith_eq0_atom arith_neq0_atom arith_geq0_atom arith_lt0_atom",
    "N N": "add sub eq arith_neq_atom arith_geq_atom arith_leq_atom arith_gt_atom arith_lt_atom",
    "N K": "mul division idiv imod",
    "K N": "divides_atom",
    "*N": "sum distinct",
    "B N N": "ite",
    "B V V": "ite",
    "B T T": "ite",
    "W": "bvneg bvnot bvsquare redand redor",
    "V V": "bvadd bvsub bvmul bvdiv bvrem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr bvand2 bvor2 bvxor2 bvnand bvnor "
    "bvxnor redcomp bveq_atom bvneq_atom bvge_atom bvgt_atom bvle_atom bvlt_atom bvsge_atom bvsgt_atom bvsle_atom "
    "bvslt_atom",
    "W W": "bvconcat2",
    "*V": "bvand bvor bvxor bvsum bvproduct bvconcat",
    "W k": "shift_left0 shift_left1 shift_right0 shift_right1 ashift_right rotate_left rotate_right bvrepeat "
    "sign_extend zero_extend bitextract bvpower",
    "W k k": "bvextract",
    "k k": "rational32 bvconst_uint32",
    "F I": "application1",
    "F I I": "update1",
    "F F": "eq",
    "T T": "eq neq",
    "I B": "pair",
    "k T": "select",
    "T k I": "tuple_update",
}
CONSTRUCTORS = [(name, shape.split()) for shape, names in SIGNATURES.items() for name in names.split()]
QUERIES = ["term_is_bool", "term_is_arithmetic", "term_is_function", "term_bitsize", "term_is_ground", "decref_term"]


def z3_formula(ours, formulas):
    return z3.And(z3.parse_smt2_string(ours.mcsat_to_smtlib(len(formulas), formulas)))


def z3_status(formula):
    solver = z3.Solver()
    solver.add(formula)
    return {"sat": SAT, "unsat": UNSAT}[str(solver.check())]


class DivergedError(Exception):
    """The real library gave a wrong verdict, so the two states differ from here on."""


class Sequence:
    """Each term, context or model is a pair: our handle, and that of the real library."""

    def __init__(self, ours, real, seed):
        self.ours, self.real, self.random, self.log = ours, real, random.Random(seed), []
        ours.reset()
        self.symbols = {name: self.declare(name, sort) for sort, names in SYMBOLS.items() for name in names}
        self.terms = [(term, self.type_of(term)[0]) for term in self.symbols.values()]
        self.constants = [self.both("parse_rational", text) for text in ("1", "2", "-3", "5/2")]
        self.verdicts = 0

    def both(self, name, *arguments):
        """The two results, or None if both fail with one code."""
        results = []
        for side, library in enumerate((self.ours, self.real)):
            results.append(library.attempt(name, *(pick(argument, side) for argument in arguments)))
        self.log.append((name, arguments, results))
        assert results[0][1] == results[1][1], self.log[-8:]
        self.compare_reports(arguments, results[0][2], results[1][2])
        return None if results[0][1] else (results[0][0], results[1][0])

    def compare_reports(self, arguments, ours, real):
        given = [item for argument in arguments for item in (argument if isinstance(argument, list) else [argument])]
        assert all(pair in [(-1, -1), *given] for pair in zip(ours["terms"], real["terms"], strict=True)), self.log[-1]
        assert (ours["types"], ours["value"]) == (real["types"], real["value"]), self.log[-1]

    def declare(self, name, sort):
        term = self.both("new_uninterpreted_term", self.both("parse_type", sort))
        self.both("set_term_name", term, name)
        return term

    def type_of(self, term):
        return self.both("type_to_string", self.both("type_of_term", term), 200, 1, 0)

    def argument(self, kind):
        if kind == "k":
            return self.random.choice([0, 1, 1, 2, 2, 3, 4, 5])
        if kind == "K":
            return self.random.choice(self.constants)
        wanted = {"N": ("int", "real"), "W": "(bitvector"}.get(kind) or TYPES[kind]
        return self.random.choice([term for term, sort in self.terms if sort.startswith(wanted)])

    def spoiled(self, kind, argument):
        """Now and then, a handle that is no term, or a term of any type."""
        if kind in "kK" or self.random.random() > 0.15:
            return argument
        return self.random.choice([(-1, -1), (1 << 25, 1 << 25), *(term for term, _ in self.terms)][:12])

    def build(self):
        """Makes one call of a constructor, with at most one wrong term."""
        name, shape = self.random.choice(CONSTRUCTORS)
        is_list = shape[0].startswith("*")
        shape = [shape[0][1]] * self.random.randrange(4) if is_list else shape
        arguments = [self.argument(kind) for kind in shape]
        if arguments:
            place = self.random.randrange(len(shape))
            arguments[place] = self.spoiled(shape[place], arguments[place])
        term = self.both(name, len(shape), arguments) if is_list else self.both(name, *arguments)
        if term:
            ours, real = self.type_of(term)
            # Yices decides more conditions, and takes common factors out of an `ite`.
            assert ours == real or "ite" in self.ours.show(term[0]), self.log[-3:]
            assert ours.replace("real", "int") == real.replace("real", "int"), self.log[-3:]
            self.terms += [(term, ours)] if ours == real else []
            answers = self.both(self.random.choice(QUERIES), term)
            assert not answers or answers[0] == answers[1], self.log[-1]

    def random_model(self):
        numbers = {name: str(self.random.randint(-4, 4)) for name in "ij"}
        numbers |= {name: f"{self.random.randint(-9, 9)}/2" for name in "xy"}
        numbers |= {name: f"0b{self.random.getrandbits(4):04b}" for name in "uv"}
        numbers |= {name: self.random.choice(["true", "false"]) for name in "pqr"}
        numbers |= {name: f"(mk-tuple {self.random.randint(0, 2)} true)" for name in "st"}
        values = [self.both("parse_term", text) for text in numbers.values()]
        return self.both("model_from_map", len(values), [self.symbols[name] for name in numbers], values)

    def compare_values(self):
        model = self.random_model()
        for term, _ in self.terms:
            if not {"f", "g"} & set(self.ours.show(term[0]).replace("(", " ").replace(")", " ").split()):
                ours, real = self.both("term_to_string", self.both("get_value_as_term", model, term), 999, 1, 0)
                assert ours == real, self.ours.show(term[0])

    def verdict(self, name, context, scopes, *assumptions):
        extra = (len(assumptions), list(assumptions)) if name != "check_context" else ()
        statuses = self.both(name, context, None, *extra)
        if statuses and statuses[0] != statuses[1]:
            formulas = [term[0] for scope in (*scopes, assumptions) for term in scope]
            assert z3_status(z3_formula(self.ours, formulas)) == statuses[0], [self.ours.show(f) for f in formulas]
            raise DivergedError
        self.verdicts += statuses is not None
        return statuses and statuses[0]

    def use_context(self, steps):
        config, scopes = self.both("new_config"), [[]]
        self.both("set_config", config, "mode", self.random.choice(["one-shot", "multi-checks", *["push-pop"] * 3]))
        context = self.both("new_context", config)
        for _ in range(steps):
            action = self.random.choice(["assert"] * 3 + ["push", "pop", "check", "assume", "model", "reset"])
            formula = self.spoiled("B", self.argument("B"))
            if action == "assert" and self.both("assert_formula", context, formula):
                scopes[-1].append(formula)
            elif action in ("push", "pop") and self.both(action, context):
                scopes = [*scopes, []] if action == "push" else scopes[:-1]
            elif action == "assume":
                self.verdict("check_context_with_assumptions", context, scopes, formula, self.argument("B"))
            elif action == "model" and (model := self.both("get_model", context, 1)):
                assert all(self.ours.formula_true_in_model(model[0], term[0]) for scope in scopes for term in scope)
            elif action == "reset" and self.random.random() < 0.3:
                self.both("reset_context", context)
                scopes = [[]]
            # Yices refutes some assertions without a check. A check brings the two to one state.
            if action == "check" or UNSAT in self.both("context_status", context):
                self.verdict("check_context", context, scopes)


def pick(argument, side):
    if isinstance(argument, list):
        return [pick(item, side) for item in argument]
    return argument[side] if isinstance(argument, tuple) else argument
