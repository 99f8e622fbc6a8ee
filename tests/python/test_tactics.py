"""Goals, tactics and probes."""

import random
import re

import mcsat
import pytest
import z3
from mcsat import *
from test_quantifiers import shown

x, y, z = Ints("x y z")
r = Real("r")
u, v = BitVecs("u v", 3)
p, q = Bools("p q")
f = Function("f", BitVecSort(3), BitVecSort(3))
FORMS = {
    "B": "p|q|Not(B)|And(B, B)|Or(B, B)|Implies(B, B)|Xor(B, B)|(B == B)|If(B, B, B)|(I == I)|(I < I)|(r == I)|(W == W)"
    "|ULT(W, W)|(W <= W)|Distinct(W, W, W)|(x == I)|(u == W)",
    "I": "x|y|IntVal(2)|(I + I)|(3 * I - z)|If(B, I, I)|BV2Int(W)",
    "W": "u|v|BitVecVal(5, 3)|(W + W)|(W * W)|(W & ~W)|(W % W)|(W >> W)|If(B, W, W)|f(W)|Extract(4, 2, Concat(W, W))",
}


def formula(chance, kind="B", depth=3):
    form = chance.choice(FORMS[kind].split("|")[: 2 + (kind != "B") if depth == 0 else None])
    return re.sub(r"\b[BIW]\b", lambda hole: formula(chance, hole[0], depth - 1), form)


def answer_of_z3(*formulas):
    ours, theirs = Solver(), z3.Solver()
    ours.add(formulas)
    theirs.from_string(ours.to_smt2())
    return str(theirs.check())


def atoms_under(formula, *connectives):
    if any(test(formula) for test in connectives):
        return [atom for part in formula.children() for atom in atoms_under(part, *connectives)]
    return [formula.arg(0) if is_not(formula) else formula]


def is_atom(term):
    return not any(map(is_bool, term.children())) and not is_not(term)


@pytest.mark.parametrize(
    "name", ["simplify", "solve-eqs", "propagate-values", "nnf", "tseitin-cnf", "bit-blast", "smt"]
)
def test_a_pass_keeps_the_answer_and_its_models_convert(name):
    answers = set()
    for seed in range(30):
        chance, goal = random.Random(seed), Goal()
        goal.add(formulas := [eval(formula(chance)) for _ in range(5)])
        [result], solver = Tactic(name)(goal), Solver()
        solver.add(result)
        answers.add(answer := solver.check())
        assert str(answer) == answer_of_z3(formulas), seed
        if answer == sat:
            model = result.convert_model(solver.model())
            assert is_true(model.eval(And(formulas), True)), seed
            assert {str(symbol) for symbol in model} <= set("xyzruvpqf")
        if name in ("simplify", "propagate-values", "nnf"):
            assert answer_of_z3(result.as_expr() != goal.as_expr()) == "unsat", seed
        if name in ("nnf", "tseitin-cnf"):
            assert all(
                is_atom(atom) for part in result for atom in atoms_under(part, is_or, *[is_and][: name == "nnf"])
            )
        assert name != "bit-blast" or Probe("num-bv-consts")(result) == 0 or "f(" in str(goal) or "BV2Int" in str(goal)
    assert answers == {sat, unsat}


@pytest.mark.parametrize(
    "text",
    [
        "Tactic('skip')(And(x > 0, And(p, True), Not(Or(x > y, y > z))))",
        "Tactic('skip')(And(p, False))[0].inconsistent()",
        "Tactic('split-clause')(And(Or(p, x > 0), y > 0)), Tactic('split-clause')(Or(p, x > 0)).as_expr()",
        "Repeat(OrElse('split-clause', 'skip'))(And(Or(x == 0, x == 1), Or(y == 0, y == 1)))",
        "Repeat(OrElse('split-clause', 'skip'), 1)(And(Or(x == 0, x == 1), Or(y == 0, y == 1), Or(z == 0, z == 1)))",
        "Tactic('smt')(x > 0), Then('split-clause', 'smt')(And(x > 0, Or(x < 0, x < -1))), Goal().as_expr()",
        "Tactic('simplify')(And(p, x == x))[0].depth(), Tactic('skip')(Or(p, x > 0)).sexpr(), Goal().prec()",
        "Tactic('solve-eqs')(And(x == y, y == 2, f(x, y) == f(z, z) * z, p))[0].size()",
        "Tactic('propagate-values')(And(x == 1, f(x, x) == y, Or(x == 2, p)))",
        "[Probe(name)(And(p, x * y > 2)) for name in ('size', 'num-consts', 'num-exprs', 'is-qfnia', 'is-qflia')]",
        "[Probe(name)(nested) for name in ('has-quantifiers', 'has-patterns', 'is-qfbv', 'is-propositional')]",
        "Cond(Probe('size') > 1, 'smt', 'skip')(And(p, x > 0)), When(Probe('size') > 1, 'smt')(p)",
        "FailIf(Probe('size') == 2)(p)",
    ],
)
def test_goals_look_as_in_z3py(text):
    assert shown(mcsat, text) == shown(z3, text)


def test_words_become_clauses():
    [clauses] = Then("simplify", "bit-blast", "tseitin-cnf")(And(u * v == 7, ULT(u, v)))
    assert Probe("is-propositional")(clauses)
    assert clauses.dimacs().splitlines()[0].endswith(f" {len(clauses)}")


def test_negations_pass_quantifiers():
    [goal] = Tactic("nnf")(Not(ForAll(x, Implies(p, Exists(y, And(x < y, q))), patterns=[x + 1])))
    assert (str(goal), goal[0].num_patterns()) == ("[Exists(x, And(p, ForAll(y, Or(Not(x < y), Not(q)))))]", 1)


def test_what_a_recursive_definition_uses_is_not_solved():
    plus = RecFunction("plus_y", IntSort(), IntSort())
    RecAddDefinition(plus, x, x + y)
    solver = Then("solve-eqs", "smt").solver()
    solver.add(y == 1, plus(z) != z + 1)
    assert solver.check() == unsat


def test_a_solver_from_a_tactic():
    solver = Then(
        With("simplify", arith_lhs=True, som=True), "normalize-bounds", "solve-eqs", "bit-blast", "qflia"
    ).solver()
    solver.add(x == y + 1, 3 * y + x == 9, u * 3 == 1, z == z)
    assert (solver.check(), sorted(f"{d}={solver.model()[d]}" for d in solver.model())) == (
        sat,
        ["u=3", "x=3", "y=2", "z=0"],
    )
    with solver:
        solver.add(x < 0)
        assert solver.check() == unsat
    assert (solver.check(x > 0, y > 5), str(solver.unsat_core())) == (unsat, "[y > 5]")
    for name, reason in {"simplify": "incomplete", "fail": "the tactic 'fail' failed"}.items():
        solver = Tactic(name).solver()
        solver.add(x > 0)
        assert (solver.check(), solver.reason_unknown()) == (unknown, reason)


def test_a_limit_makes_a_tactic_fail():
    a, b = (ZeroExt(128, word) for word in BitVecs("a b", 128))
    hard = a * b == (2**127 - 1) * (2**107 - 1)
    for limited in (
        TryFor("smt", 20),
        With("smt", rlimit=1000),
        TryFor(Repeat(Then("bit-blast", "tseitin-cnf", "sat")), 20),
    ):
        with pytest.raises(LimitError):
            limited(hard)
        assert OrElse(limited, "skip")(hard)[0][0].eq(hard)
