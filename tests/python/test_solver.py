"""Solvers, models, SMT-LIB text, traces and interpolants."""

import copy
import itertools
import operator
import random

import mcsat
import pytest
import z3
from mcsat import *

x, y, z = Reals("x y z")
p, q = Bools("p q")


def solver_of(*formulas):
    solver = Solver()
    solver.add(formulas)
    return solver


def model_of(*formulas):
    solver = solver_of(formulas)
    assert solver.check() == sat
    return solver.model()


def test_scopes_take_back_assertions_and_labels():
    solver = solver_of(x > 0)
    with pytest.raises(ZeroDivisionError), solver:
        solver.assert_and_track(x < 0, p)
        assert (solver.check(), solver.unsat_core()) == (unsat, [p])
        raise ZeroDivisionError
    assert solver.check(Not(p)) == sat
    assert (str(solver), solver.unsat_core()) == ("[x > 0]", [])


def test_a_model_lists_just_the_symbols_in_force():
    solver = solver_of(x == y + 1, Or(p, Not(p)))
    with solver:
        solver.add(z > 0)
        assert solver.check(q) == sat
    assert str(solver.model().decls()) == "[x, y, p, z, q]"
    assert solver.check() == sat
    model = solver.model()
    assert [decl.name() for decl in model] == ["x", "y", "p"]
    assert model[x] == model[y] + 1
    assert (model[z], z in model, x in model, model[0]) == (None, False, True, x.decl())


def test_eval_leaves_or_completes_what_the_model_lacks():
    model = model_of(x == 2)
    assert str(model.eval(x * y + x - 2)) == "2*y"
    assert model.eval(x + y, model_completion=True) == 2 + model[y]


def test_functions_and_arrays_in_models():
    f, a = Function("f", IntSort(), BoolSort(), IntSort()), Array("a", IntSort(), IntSort())
    model = model_of(f(1, True) == 5, f(2, False) == 6, a[3] == 4)
    *entries, otherwise = model[f].as_list()
    table = {(i.as_long(), bool(b)): value for i, b, value in entries}
    assert [table.get(point, otherwise) for point in [(1, True), (2, False)]] == [5, 6]
    assert simplify(model[a][3]) == 4
    theirs = z3.Solver()
    theirs.from_string(model.sexpr() + "(assert (distinct (+ (f 1 true) (f 2 false) (select a 3)) 15))")
    assert theirs.check() == z3.unsat


def test_to_smt2_keeps_namesakes_and_odd_names_apart():
    color, (red, _) = EnumSort("my color", ["red", "x"])
    u = Const("a b", DeclareSort("U"))
    solver = solver_of(x == 0.5, Int("x") == 2, Int("x!1") == 3, Bool("and"), Const("red", color) != red, u == u)
    solver.assert_and_track(y > x, "label")
    solver.add(Distinct(Ints(["a|b", "a_b", "a\\", "", "_", "ü\n"])), Function("bvadd", RealSort(), BoolSort())(x))
    solver.add(BitVec("v", 2) + 1 == 0)
    for module in (z3, mcsat):
        reread = module.Solver()
        reread.from_string(solver.to_smt2())
        assert reread.check() == module.sat
        assert reread.check(module.Real("y") < 0) == module.unsat


@pytest.mark.parametrize(
    "declaration",
    [
        "(declare-datatype E ((on) (off)))",
        "(declare-datatypes ((E 0)) (((on) (off))))",
        "(declare-datatypes () ((E on off)))",
    ],
)
def test_scripts_declare_the_enumerations_of_python(declaration):
    sort, (_, off) = EnumSort("E", ["on", "off"])
    [formula] = parse_smt2_string(declaration + "(declare-const e E) (assert ((_ is off) e))")
    assert formula.eq(Const("e", sort) == off)


def test_a_parser_context_remembers():
    parser, (sort, (on, _)) = ParserContext(), EnumSort("E", ["on", "off"])
    parser.add_sort(sort)
    parser.from_string("(declare-const e E)")
    parser.add_decl(p.decl())
    assert parser.from_string("(assert (or p (= e on)))")[0].eq(Or(p, Const("e", sort) == on))


def test_maps_of_terms():
    table = AstMap()
    table[IntVal(1)], table[RealVal(1)], table[x] = x, y, z
    table.erase(x)
    assert (table[IntVal(1)], table[RealVal(1)], x in table, len(table.keys())) == (x, y, False, 2)


def test_scripts_follow_push_and_pop_and_share_declarations(tmp_path):
    (tmp_path / "first.smt2").write_text("(declare-const x Real) (push) (assert false) (pop) (assert (> x 1)) (exit) (")
    solver = Solver()
    solver.from_file(tmp_path / "first.smt2")
    solver.from_string("(assert (< x 2)) (check-sat) (get-model)")
    assert str(solver) == "[x > 1, x < 2]"
    assert solver.check(x == 3) == unsat


def test_a_script_with_an_error_adds_nothing():
    solver = Solver()
    with pytest.raises(ParseError, match="line 2 column 9: unknown symbol r"):
        solver.from_string("(declare-const p Bool) (assert p)\n(assert r)")
    solver.from_string("(declare-const p Bool)")
    assert solver.assertions() == []


def test_scripts_use_the_sorts_and_functions_of_python():
    thing, fresh = DeclareSort("Thing"), FreshReal()
    f = Function("f", thing, RealSort())
    [formula] = parse_smt2_string("(declare-const t T) (assert (< (g t) v))", {"T": thing}, {"g": f, "v": fresh})
    assert formula.eq(f(Const("t", thing)) < fresh)


def test_a_copy_is_independent():
    solver = solver_of(x > 0)
    other = copy.copy(solver)
    other.add(x < 0)
    assert (solver.check(), other.check()) == (sat, unsat)


def test_an_initial_value_is_tried_first():
    solver = solver_of(x * x > 2)
    solver.set_initial_value(x, Q(-77, 3))
    assert solver.check() == sat
    assert solver.model()[x] == Q(-77, 3)


def test_statistics_have_names():
    solver = solver_of(x * x > 2)
    solver.check()
    statistics = solver.statistics()
    assert statistics.work == statistics.get_key_value("work") == dict(statistics)["work"] > 0


def test_global_options_reach_new_solvers():
    set_param("precision", 3, "smt.random_seed", 5, interpolation=True)
    try:
        solver = solver_of(x > 1)
        assert (str(Sqrt(2)), get_param("interpolation"), solver.check_under({x: 0})) == ("1.414?", "true", unsat)
        assert is_bool(solver.model_interpolant())
    finally:
        reset_params()
    assert (str(Sqrt(2)), get_param("interpolation")) == ("1.4142135623?", "false")


def test_check_under_a_partial_model():
    solver = solver_of(x * x + y * y <= 2, z > 0)
    solver.set(interpolation=True)
    assert solver.check_under(model_of(x * x == 2, x < 0)) == sat
    assert (solver.model()[x], solver.model()[y]) == (-Sqrt(2), 0)
    assert solver.check_under({z: 1, x: 1.5}) == unsat
    assert str(solver.unsat_core()) == "[x == 3/2]"
    interpolant = solver.model_interpolant()
    assert is_false(simplify(substitute(interpolant, (x, 1.5), (z, 1))))
    assert solver.check(Not(interpolant)) == unsat


def test_craig_interpolant():
    first, second = [x * x + y * y < 1], [x > z * z + 1]
    result, interpolant, model = interpolate(first, second)
    assert (result, model) == (unsat, None)
    assert solver_of(first, Not(interpolant)).check() == solver_of(second, interpolant).check() == unsat
    assert substitute(interpolant, (y, 0), (z, 0)).eq(interpolant)
    result, interpolant, model = interpolate(first, x > z * z)
    assert (result, interpolant) == (sat, None)
    assert is_true(model.eval(And(first, x > z * z)))


def test_trace():
    solver = solver_of(x * x + y * y < 1, x * y > 1)
    trace = solver.trace()
    assert (trace.result, trace.is_complete, trace[-1].rule) == (unsat, True, "Unsat")
    assert any(step.rule == "Conflict" and step.clause for step in trace)
    assert len(str(trace).splitlines()) == len(trace) == trace._repr_html_().count("<tr>") - 1
    assert "(<" not in trace._repr_html_()
    short = solver_of(solver.assertions()).trace(limit=1)
    assert (short.result, len(short), short.is_complete) == (unsat, 1, False)


def test_prove_prints_a_counterexample(capsys):
    prove(x != 3)
    assert capsys.readouterr().out == "counterexample\n[x = 3]\n"


@pytest.mark.parametrize("compare", [operator.le, operator.lt, operator.ge, operator.gt, operator.eq, operator.ne])
def test_pseudo_boolean_comparisons_have_just_their_solutions(compare):
    rng, bits = random.Random(compare.__name__), BoolVector("bit", 4)
    for _ in range(15):
        branches, bound = [(rng.randint(-3, 5), rng.randint(-1, 1)) for _ in bits], rng.randint(-4, 9)
        total = Sum([If(bit, *pair) for bit, pair in zip(bits, branches, strict=True)])
        found = sorted(tuple(map(bool, values)) for values in solver_of(compare(total, bound)).solutions(bits))
        assert found == [
            values
            for values in itertools.product([False, True], repeat=4)
            if compare(sum(pair[not value] for value, pair in zip(values, branches, strict=True)), bound)
        ]


def test_counting_needs_no_search():
    bits = BoolVector("bit", 30)
    solver = solver_of(AtMost(bits, 2), AtLeast(bits, 2), bits[7], bits[20])
    assert solver.check() == sat
    assert solver.statistics().conflicts == 0
    assert sum(map(is_true, map(solver.model().eval, bits))) == 2
