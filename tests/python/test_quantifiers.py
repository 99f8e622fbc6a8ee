"""Quantifiers and lambdas, beside z3py's."""

import pickle

import mcsat
import pytest
import z3
from mcsat import *

PRELUDE = """
x, y, z = Ints("x y z")
p, f = Bool("p"), Function("f", IntSort(), IntSort(), IntSort())
nested = ForAll([x, y], Implies(f(x, y) > z, Exists(z, z + x == y)), patterns=[f(x, y)])
shifted = Lambda([x], x + y)
"""
x, y, z = Ints("x y z")
a, b, c = Reals("a b c")
f, g = Function("f", IntSort(), IntSort()), Function("g", IntSort(), IntSort())


def shown(module, text):
    names = dict(vars(module))
    exec(PRELUDE, names)
    return repr(eval(text, names))


@pytest.mark.parametrize(
    "text",
    [
        "nested, nested.body(), nested.body().arg(1).body(), nested.children(), nested.sort()",
        "nested.num_patterns(), nested.pattern(0), nested.pattern(0).children(), is_pattern(nested.pattern(0))",
        "nested.num_vars(), nested.var_name(1), nested.var_sort(0), nested.weight(), nested.qid()",
        "nested.is_forall(), nested.is_exists(), nested.is_lambda(), nested.body().arg(1).is_exists()",
        "[test(nested) for test in (is_quantifier, is_app, is_bool, is_const, is_and, is_var, is_expr)]",
        "substitute_vars(nested.body(), IntVal(1), y), get_var_index(nested.pattern(0).arg(0).arg(0))",
        "shifted, shifted[1], shifted.sort(), shifted.body(), shifted.is_lambda(), Store(shifted, 1, 2)",
        "simplify(Lambda([x, z], x - z)[7, 2]), simplify(ForAll(x, x == x))",
        "ForAll(x, x > 0).eq(ForAll(x, x > 0)), ForAll(x, x > 0).eq(ForAll(y, y > 0))",
        "ForAll(x, ForAll(x, x > 0)).body(), ForAll(x, Var(1, IntSort()) > x), ForAll(x, Var(0, IntSort()) > x).body()",
        "substitute(ForAll(x, x > y), (y, x)).body(), substitute(ForAll(x, x > y), (x, z))",
        "substitute(ForAll(x, Or(p, x > 1)), (p, Exists(x, x > y))).body()",
        "substitute_funs(ForAll(x, f(x, x) > 0), (f, If(Exists(x, x > Var(0, IntSort())), 1, 0))).body()",
        "ForAll([x, y], And([f(x, y + i) > 0 for i in range(5)])), Not(Exists([p], p)) == p",
        "ForAll(x, x > 0, weight=3, qid='a').weight(), ForAll(x, f(x, x) > 0, no_patterns=[f(x, x)]).no_pattern(0)",
        "nested._repr_html_(), shifted._repr_html_(), z3util.get_vars(nested), mk_not(nested)",
    ],
)
def test_what_is_built_looks_as_in_z3py(text):
    assert shown(mcsat, text) == shown(z3, text)


def test_patterns_keep_their_order_through_text_and_pickles():
    formula = ForAll([x, y], Exists(x, g(x) > y), patterns=[MultiPattern(f(x), f(y)), f(x + y)])
    solver = Solver()
    solver.add(formula)
    z3.Solver().from_string(solver.to_smt2())
    for copy in solver.assertions()[0], pickle.loads(pickle.dumps(formula)), parse_smt2_string(solver.to_smt2())[0]:
        assert str([copy.pattern(0), copy.pattern(1)]) == "[MultiPattern(f(Var(1)), f(Var(0))), f(Var(1) + Var(0))]"
        assert str(copy.body().body()) == "g(Var(0)) > Var(1)"
    for term in formula, formula.pattern(0), formula.body(), Lambda(x, x + y), simplify(Lambda(y, formula)[1]):
        copy = pickle.loads(pickle.dumps(term))
        assert (type(copy), copy.sexpr()) == (type(term), term.sexpr())
    assert pickle.loads(pickle.dumps(formula)).eq(formula)


def test_a_variable_hides_no_name_in_text():
    odd = Int("+")
    formula = substitute(ForAll([x, odd], x + odd > y), (y, x))
    assert str(deserialize(formula.serialize()).body()) == "Var(1) + Var(0) > x"


def test_a_call_with_a_bound_argument_is_not_unfolded():
    down = RecFunction("down", IntSort(), IntSort())
    RecAddDefinition(down, x, If(x <= 0, 0, down(x - 1)))
    assert str(simplify(ForAll(y, down(y) == down(2)))) == "ForAll(y, down(y) == 0)"


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("ForAll(x, Exists(y, y > x + z))", sat),
        ("And(ForAll(x, Or(x < y, x > z)), Exists(x, And(y <= x, x <= z)))", unsat),
        ("And(ForAll([x, y], f(x, y) > x, patterns=[f(x, y)]), f(z, 1) == z)", unsat),
        # In these one variable has two binders, one inside the other.
        ("substitute(ForAll(x, Implies(x > y, p)), (p, Exists(x, And(x < y, x > z))))", sat),
        ("substitute(Exists(x, And(x > y, p)), (p, Exists(x, x < y)))", sat),
        ("substitute(ForAll(x, Or(f(x, x) > 0, p)), (p, Exists(x, And(f(x, x) > 0, x < x))))", sat),
        (
            "And(f(1, 1) == 0, f(2, 2) == 1, substitute(ForAll(x, Or(f(x, x) > 0, p)), (p, ForAll(x, f(x, x) < 1))))",
            unsat,
        ),
        ("And(f(1, 1) == 0, substitute(ForAll(x, Or(f(x, x) > 0, p)), (p, Exists(x, f(x, x) > 0))))", sat),
        ("ForAll(x, Lambda(z, Exists(x, And(x > z, x < z + 2)))[x])", sat),
    ],
)
def test_a_check_answers_as_z3_does(text, answer):
    query = f"(solver := Solver()).add({text}) or solver.check()"
    assert shown(mcsat, query) == shown(z3, query) == str(answer)


def test_a_quantifier_in_a_recursive_definition_is_refused():
    has_larger = RecFunction("has_larger", IntSort(), BoolSort())
    RecAddDefinition(has_larger, y, Exists(x, x > y))
    with pytest.raises(UnsupportedError, match="recursive"):
        Solver().check(ForAll(x, has_larger(x)))


def test_elimination():
    formula = Exists(a, And(a * a < b, ForAll(c, c * c + a > 1)))
    for result in eliminate_quantifiers(formula), Tactic("qe")(formula).as_expr():
        assert not Probe("has-quantifiers")(result)
        assert Solver().check(result != (b > 1)) == unsat
    stubborn = ForAll(x, f(x) > y)
    with pytest.raises(UnsupportedError):
        eliminate_quantifiers(stubborn)
    assert Tactic("qe")(stubborn).as_expr().eq(stubborn)
    with pytest.raises(LimitError):
        eliminate_quantifiers(formula, timeout=1e-6)


def test_a_lambda_is_read():
    solver = Solver()
    solver.add(Store(Lambda(x, x * x), 3, 0)[y] == 16, y < 0)
    assert (solver.check(), solver.model()[y]) == (sat, -4)
    assert str(solver.model().eval(Lambda(x, x + y)).body()) == "Var(0) + -4"
