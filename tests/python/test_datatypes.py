"""Datatypes, in what z3py cannot be compared with: pickles, scripts, errors and depth."""

import pickle
import subprocess
import sys

import pytest
import z3
from mcsat import *


def list_of(name, element):
    sort = Datatype(name)
    sort.declare("nil")
    sort.declare("cons", ("car", element), ("cdr", sort))
    return sort.create()


def forest():
    tree, trees = Datatype("Tree"), Datatype("Trees")
    tree.declare("node", ("labels", ArraySort(Color, DeclareSort("U"))), ("children", trees))
    trees.declare("none")
    trees.declare("more", ("first", tree), ("rest", trees))
    return CreateDatatypes(tree, trees)


Color, (red, green) = EnumSort("Color", ["red", "green"])
Ints, Colors, (Tree, Trees) = list_of("Ints", IntSort()), list_of("Colors", Color), forest()
xs, cs, t = Const("xs", Ints), Const("cs", Colors), Const("t", Tree)


@pytest.mark.parametrize(
    "sample",
    [
        Ints,
        Trees,
        Ints.nil,
        Ints.cons,
        Ints.car,
        Ints.is_nil,
        Ints.cons(Ints.car(xs), Ints.nil),
        Trees.is_more(Tree.children(t)),
    ],
    ids=str,
)
def test_pickles_open_as_the_same(sample):
    assert pickle.loads(pickle.dumps(sample)).eq(sample)


def test_datatypes_are_the_same_just_if_declared_alike():
    assert list_of("Ints", IntSort()) is Ints
    assert list_of("Ints", RealSort()) is not Ints
    assert len({Ints.car, Ints.accessor(1, 0), Ints.cdr, Colors.car, Ints.is_cons, Ints.cons}) == 5


def test_a_model_keeps_its_results_on_other_constructors_in_another_process():
    formula, solver = (
        And(Ints.car(Ints.nil) == 7, Ints.cdr(xs) != xs, Ints.is_nil(xs), Tree.labels(t)[red] != Tree.labels(t)[green]),
        Solver(),
    )
    assert solver.check(formula) == sat
    assert {str(decl) for decl in solver.model()} == {"xs", "t"}
    code = "import pickle, sys; model, formula = pickle.load(sys.stdin.buffer); print(model.eval(formula))"
    assert (
        subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps((solver.model(), formula))).strip()
        == b"True"
    )


def test_scripts_are_read_back_as_the_same_terms():
    formula = And(Trees.first(Tree.children(t)) != t, Ints.is_cons(xs), Ints.car(xs) > 0)
    assert deserialize(formula.serialize()).eq(formula)
    read = parse_smt2_string("(assert (match xs ((nil false) ((cons a _) (> a 0)))))", {"L": Ints}, {"xs": xs})
    assert read[0].eq(If(Ints.is_nil(xs), False, Ints.car(xs) > 0))


def test_names_that_clash_are_written_apart():
    solver, car = Solver(), Int("car")
    solver.add(Ints.is_nil(xs), Colors.is_nil(Colors.cdr(cs)), Colors.is_cons(cs), Ints.car(xs) == Int("nil"))
    solver.add(K(Colors, Colors.nil)[cs] != cs)
    for reader, extra, answer in [
        (Solver, [], "sat"),
        (z3.Solver, [Exists(car, car > Ints.car(xs))], "sat"),
        (z3.Solver, [Colors.car(cs) != red, Colors.car(cs) != green], "unsat"),
    ]:
        solver.add(extra)
        other = reader()
        other.from_string(solver.to_smt2())
        assert str(other.check()) == answer


def test_a_parametric_datatype_of_a_script_has_its_parts():
    script = "(declare-datatype Box (par (T) ((box (item T))))) (declare-const b (Box Int)) (assert (= b (box 3)))"
    b, value = parse_smt2_string(script)[0].children()
    assert b.sort().box(3).eq(value)


def test_a_long_list():
    term, solver = Ints.nil, Solver()
    cons = Ints.cons
    for number in range(20_000):
        term = cons(number, term)
    assert solver.check(xs == term) == sat
    assert solver.model()[xs].eq(term)
    assert pickle.loads(pickle.dumps(term)).eq(term)
    assert (str(term).count("..."), term.sexpr().count("cons")) == (1, 20_000)


def stream():
    sort = Datatype("Stream")
    sort.declare("more", ("next", sort))
    return sort


@pytest.mark.parametrize(
    ("mistake", "error", "words"),
    [
        (lambda: stream().create(), InvalidValueError, "Stream has no finite value"),
        (lambda: Datatype("Empty").create(), InvalidValueError, "at least one constructor"),
        (lambda: Datatype("D").declare("c", IntSort()), SortError, "a pair of a name and a sort"),
        (lambda: list_of("Streams", stream()), SortError, "CreateDatatypes"),
        (lambda: list_of("Numbers", ComplexSort()), UnsupportedError, "Numbers holds a tuple"),
        (lambda: Ints.car(cs), SortError, "sort Colors"),
        (lambda: Ints.cons(1), SortError, "takes 2 arguments"),
        (lambda: Ints.accessor(0, 0), InvalidValueError, "'nil' has 0 fields"),
        (lambda: Ints.recognizer(2), InvalidValueError, "2 constructors"),
        (lambda: Ints.head, AttributeError, "no constructor, field or attribute 'head'"),
        (lambda: xs.update_field(Ints.cons, 1), SortError, "an accessor"),
    ],
)
def test_mistakes_are_named(mistake, error, words):
    with pytest.raises(error, match=words):
        mistake()
