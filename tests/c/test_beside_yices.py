"""Our library beside the real Yices 2.6.5. MCSAT_SEQUENCES sets how many seeds each test tries."""

import contextlib
import ctypes
import os
import random
import re

import pytest
import z3

from .library import ChildLibrary, CrashError, Library, Pointer, real_library
from .rebuild import rebuilt
from .sequences import SAT, UNSAT, DivergedError, Sequence, z3_formula, z3_status

SEEDS = range(int(os.environ.get("MCSAT_SEQUENCES", "20")))
UNSUPPORTED_THEORY = 1000


@pytest.fixture(scope="module")
def ours(dropin_26):
    return Library(dropin_26 / "lib/libyices.so")


def sequences(ours):
    for seed in SEEDS:
        with contextlib.closing(ChildLibrary(real_library())) as real:
            sequence = Sequence(ours, real, seed)
            for _ in range(120):
                sequence.build()
            yield sequence


def test_errors_values_and_verdicts_agree(ours):
    verdicts = 0
    for sequence in sequences(ours):
        with contextlib.suppress(CrashError, DivergedError):
            sequence.compare_values()
            sequence.use_context(40)
        verdicts += sequence.verdicts
    assert verdicts > 3 * len(SEEDS)


def test_terms_equal_what_is_rebuilt_from_their_parts_and_from_their_text(ours):
    for sequence in sequences(ours):
        models, known = [sequence.random_model()[0] for _ in range(4)], {}
        for (term, _), _ in sequence.terms:
            for copy in (rebuilt(ours, term, known), ours.parse_term(ours.show(term))):
                assert all(ours.formula_true_in_model(model, ours.eq(term, copy)) for model in models), ours.show(term)


class Pair(ctypes.Structure):
    _fields_ = (("a", ctypes.c_void_p), ("b", ctypes.c_void_p), ("found", ctypes.c_int32), ("model", ctypes.c_void_p))


def formula(ours, chance, sort, names):
    def atom():
        a, b = chance.sample(names, 2)
        if sort.startswith("(bitvector"):
            left = f"({chance.choice(['bv-add', 'bv-and', 'bv-mul'])} {a} (mk-bv 3 {chance.randrange(8)}))"
            return f"({chance.choice(['bv-lt', 'bv-sge', '='])} {left} {b})"
        left = f"(+ (* {chance.randint(-3, 3)} {a}) {chance.randint(-4, 4)})"
        return f"({chance.choice(['<', '>=', '='])} {left} {b})"

    return ours.parse_term(f"(and {atom()} {atom()} (or {atom()} {atom()}))")


def problems(ours, sort):
    for seed in SEEDS:
        ours.reset()
        for name in "axyb":
            ours.set_term_name(ours.new_uninterpreted_term(ours.parse_type(sort)), name)
        chance = random.Random(seed)
        yield formula(ours, chance, sort, ["a", "x", "y"]), formula(ours, chance, sort, ["x", "y", "b"])


def context_with(ours, assertion):
    config = ours.new_config()
    ours.set_config(config, "solver-type", "mcsat")
    ours.set_config(config, "model-interpolation", "true")
    context = ours.new_context(config)
    ours.assert_formula(context, assertion)
    return context


def names_in(formula):
    return {str(symbol) for symbol in z3.z3util.get_vars(formula)}


@pytest.mark.parametrize("sort", ["real", "(bitvector 3)"])
def test_interpolants_meet_their_definition(ours, sort):
    found = 0
    for first, second in problems(ours, sort):
        pair = Pair(context_with(ours, first), context_with(ours, second))
        status = ours.check_context_with_interpolation(ctypes.byref(pair), None, 0)
        a, b = z3_formula(ours, [first]), z3_formula(ours, [second])
        assert status == z3_status(z3.And(a, b))
        if status == UNSAT:
            found, interpolant = found + 1, z3_formula(ours, [pair.found])
            assert z3_status(z3.Or(z3.And(a, z3.Not(interpolant)), z3.And(interpolant, b))) == UNSAT
            assert names_in(interpolant) <= {"x", "y"}
    assert found


# A type, and terms of it over two unknowns.
SHARED = {
    "U": ["{0}", "{1}", "(f {0})", "(f (f {1}))"],
    "S": ["{0}", "{1}", "(f {0})", "red"],
    "real": ["{0}", "{1}", "(f {0})", "(f {1})", "(+ {0} 1)"],
    "(tuple bool (bitvector 2))": ["{0}", "{1}", "(tuple-update {0} 1 true)", "(tuple-update {1} 2 0b01)"],
}


def equations(ours, chance, sort, names):
    def atom():
        left, right = (chance.choice(SHARED[sort]).format(*chance.sample(names, 2)) for _ in range(2))
        return f"({chance.choice(['=', '=', '/='])} {left} {right})"

    return ours.parse_term(f"(and {atom()} {atom()} (or {atom()} {atom()}))")


@pytest.mark.parametrize("sort", SHARED)
def test_interpolants_over_functions_elements_and_tuples_meet_their_definition(ours, sort):
    def status_of(*formulas):
        return ours.check_formulas(list(formulas), len(formulas), None, None, None)

    statuses = []
    for seed in SEEDS:
        ours.reset()
        ours.set_type_name(ours.new_uninterpreted_type(), "U")
        ours.set_type_name(ours.parse_type("(scalar red green blue)"), "S")
        for name in "axybf":
            tau = ours.parse_type(f"(-> {sort} {sort})" if name == "f" else sort)
            ours.set_term_name(ours.new_uninterpreted_term(tau), name)
        chance = random.Random(seed)
        first, second = equations(ours, chance, sort, "axy"), equations(ours, chance, sort, "xyb")
        pair = Pair(context_with(ours, first), context_with(ours, second))
        status, code, _ = ours.attempt("check_context_with_interpolation", ctypes.byref(pair), None, 1)
        statuses.append(status)
        if status == UNSAT:
            assert status_of(first, ours.not_(pair.found)) == status_of(pair.found, second) == UNSAT, seed
            assert not re.search(r"\b[ab]\b", ours.show(pair.found)), seed
        elif status == SAT:
            assert ours.formulas_true_in_model(Pointer(pair.model), 2, [first, second]) == 1, seed
        else:
            assert code == UNSUPPORTED_THEORY, seed
    assert min(statuses.count(SAT), statuses.count(UNSAT)) > 0
    assert statuses.count(SAT) + statuses.count(UNSAT) >= 0.9 * len(statuses)


@pytest.mark.parametrize("mode", range(4))
@pytest.mark.parametrize("sort", ["real", "int", "(bitvector 3)"])
def test_generalizations_meet_their_definition(ours, sort, mode):
    found = 0
    for first, _ in problems(ours, sort):
        context = context_with(ours, first)
        if ours.check_context(context, None) == SAT:
            found, model = found + 1, ours.get_model(context, 1)
            formulas = ours.listed("generalize_model", model, first, 1, [ours.get_term_by_name("a")], mode)
            assert ours.formulas_true_in_model(model, len(formulas), formulas) == 1
            general, special = z3_formula(ours, formulas), z3_formula(ours, [first])
            gone = [symbol for symbol in z3.z3util.get_vars(special) if str(symbol) == "a"]
            assert "a" not in names_in(general)
            lacking = z3.And(general, z3.Not(z3.Exists(gone, special) if gone else special))
            assert z3_status(z3.Tactic("qe")(lacking).as_expr()) == UNSAT
    assert found


def test_exported_clauses_have_the_status_of_their_formulas(ours, tmp_path):
    statuses, path = set(), str(tmp_path / "clauses.cnf")
    for pair in problems(ours, "(bitvector 3)"):
        status = ctypes.c_int()
        if ours.export_formulas_to_dimacs(list(pair), 2, path, 0, ctypes.byref(status)) == 1:
            solver = z3.Solver()
            solver.from_file(path)
            status.value = z3_status(z3.And(solver.assertions()))
            statuses.add(status.value)
        assert status.value == z3_status(z3_formula(ours, list(pair)))
    assert statuses == {SAT, UNSAT}
