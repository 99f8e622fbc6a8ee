"""What scripts for z3py count on beyond formulas: ids, attributes, names, options, statistics and HTML."""

import copy
import itertools
import weakref

import mcsat
import pytest
import z3
from mcsat import *


def things(z):
    (x, y), r, (p, q), u = z.Ints("x y"), z.Real("r"), z.Bools("p q"), z.BitVec("u", 8)
    f = z.Function("f", z.IntSort(), z.IntSort())
    terms = [x, y, r, p, u, f(x), f(y), x + y, y + x, z.Sum(x, y, x), r + r, x - y, -x, x < y, r < 1, x == y, p == q]
    terms += [z.And(p, q), z.And(p, q, p), z.And(), z.Or(p, q), r**2, r**3, z.Sqrt(r), u + u, z.Extract(3, 0, u)]
    terms += [z.Extract(4, 1, u), z.BoolVal(True), z.BoolVal(False), z.IntVal(1), z.IntVal(2), z.RealVal(1), z.Int("x")]
    sorts = [z.BoolSort(), z.IntSort(), z.RealSort(), z.BitVecSort(8), u.sort(), z.DeclareSort("S")]
    return [*terms, *sorts, f, *(term.decl() for term in terms)]


def test_ids_tell_apart_just_what_those_of_z3py_do():
    for (a, theirs), (b, other) in itertools.product(zip(things(mcsat), things(z3), strict=True), repeat=2):
        assert (a.get_id() == b.get_id()) == a.eq(b) == (theirs.get_id() == other.get_id()), (a, b)
        assert not a.eq(b) or (hash(a), a.hash()) == (hash(b), b.hash())


def test_a_function_differs_from_its_array_and_a_member_from_its_declarations():
    f, (color, [red]) = Function("f", IntSort(), IntSort()), EnumSort("Hue", ["red"])
    assert len({thing.get_id() for thing in [f, AsArray(f), color, red, red.decl(), color.is_red]}) == 6
    assert red.decl().get_id() == color.constructor(0).get_id()


def test_all_objects_take_attributes_and_weak_references():
    solver, (color, [red]) = Solver(), EnumSort("Hue", ["red"])
    solver.check()
    others = [Sqrt(2), Complex("z"), K(IntSort(), 1), FiniteFieldVal(1, FiniteFieldSort(3)), color, red, color.is_red]
    for thing in [*things(mcsat), *others, solver, solver.model(), solver.statistics(), solver.assertions(), sat]:
        thing.note = thing
        assert weakref.ref(thing)().note is thing
        del thing.note


def test_a_copy_has_its_own_attributes():
    for thing in Int("x"), Int("x").decl():
        twin = copy.copy(thing)
        twin.note = 1
        assert twin.eq(thing) and not hasattr(thing, "note")


@pytest.mark.parametrize(
    "text",
    [
        "Int(n), Real(n), Bool(n), BitVec(n, 3), Complex(n), Array(n, IntSort(), IntSort())",
        "Ints(n), BitVecs(n, 2), IntVector(n, 2), RealVector(n, 1), BoolVector(n, 1), DeclareSort(n)",
        "Function(n, IntSort()), RecFunction(n, IntSort()), EnumSort(n, [n]), Datatype(n), str(FreshInt(n))[:3]",
    ],
)
def test_a_name_may_be_bytes(text):
    assert str(eval(text, globals(), {"n": "é b".encode()})) == str(eval(text, globals(), {"n": "é b"}))


def names(descriptions):
    return [descriptions.get_name(place) for place in range(descriptions.size())]


@pytest.mark.parametrize("logic", ["ALL", "QF_BV", "QF_NRA", "QF_FD"])
def test_a_solver_takes_each_option_of_z3(logic):
    solver, options = Solver(), ParamsRef()
    for name in names(z3.SolverFor(logic).param_descrs()):
        solver.set(name, 1 if name == "threads" else 0)
        options.set(name, 1)
    options.validate(solver.param_descrs())
    assert solver.check(Int("x") > 0) == sat


@pytest.fixture
def restored():
    yield
    reset_params()


def test_options_are_saved_and_restored_as_in_z3py(restored):
    modular = ["smt.random_seed", "sat.phase", "nnf.mode", "pi.warnings", "smt.qi.cost", "sat.max_memory", "pp.decimal"]
    for name in [*names(z3.Context().param_descrs()), *modular]:
        for spelling in name, name.upper(), ":" + name.replace("_", "-"):
            assert get_param(spelling) == z3.get_param(name)
            set_param(spelling, get_param(spelling))
    set_option("sat.phase", "Random", proof=True)
    assert (get_param("sat.phase"), get_param("proof")) == ("Random", "true")
    assert Solver(ctx=Context("DUMP_MODELS", False, random_freq=0.1)).check(Int("x") > 0) == sat
    with pytest.raises(OptionError, match="no option 'phaze'"):
        get_param("phaze")


def test_the_statistics_have_the_keys_that_z3_always_has():
    solver = Solver()
    assert set(z3.Solver().statistics().keys()) <= set(solver.statistics().keys())
    solver.check(Int("x") ** 2 == 4)
    statistics = solver.statistics()
    assert statistics.max_memory >= statistics.get_key_value("memory") > 1
    assert statistics.rlimit_count > 0 and ":rlimit-count " in str(statistics)


@pytest.mark.parametrize(
    "text",
    [
        "x**2 + y <= 3 * x",
        "[And(p, Not(q), Or(p, q)), Implies(p, q), Not(And(p, q))]",
        "[x != y, x == -y, x < y, If(p, x / y, Int('x__1'))]",
        "[u >> u, ULE(u, u), UDiv(u, u)]",
        "[IntSort(), sat, Q(1, 2), x.decl(), solver, solver.model()]",
    ],
)
def test_html_is_that_of_z3py(text):
    def shown(z):
        solver = z.Solver()
        solver.add(z.Int("x") == 1)
        solver.check()
        terms = {"x": z.Int("x"), "y": z.Int("y"), "p": z.Bool("p"), "q": z.Bool("q"), "u": z.BitVec("u", 4)}
        items = eval(text, {**vars(z), **terms, "solver": solver})
        return [item._repr_html_() for item in (items if isinstance(items, list) else [items])]

    assert shown(mcsat) == shown(z3)


def test_html_escapes_names():
    sort = DeclareSort("<S>")
    f, solver = Function("<f>", sort, BoolSort()), Solver()
    solver.add(f(Const("<c>", sort)))
    solver.check()
    for thing in sort, f, K(sort, 1), solver, solver.assertions(), solver.model():
        assert "&lt;" in thing._repr_html_() and "<" not in thing._repr_html_()
