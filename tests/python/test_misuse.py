"""Misuse raises a typed exception that says what to do."""

import pytest
from mcsat import *

x, i, p, a = Real("x"), Int("i"), Bool("p"), BitVec("a", 8)
f, array = Function("f", IntSort(), IntSort()), Array("array", IntSort(), IntSort())


def refuted():
    solver = Solver()
    solver.add(False)
    solver.check()
    return solver


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        ("1 if x > 0 else 2", TruthValueError, "write If"),
        ("0 < x < 1", TruthValueError, r"And\(a < b, b < c\)"),
        ("p and p", TruthValueError, "And"),
        ("max(x, i)", TruthValueError, "If"),
        ("x + a", SortError, "sort Real, but a has sort BitVec.8.*BV2Int"),
        ("a + BitVec('b', 4)", SortError, "ZeroExt"),
        ("And(p, i)", SortError, "i has sort Int; a comparison"),
        ("Solver().add(1)", SortError, "expected a formula"),
        ("Solver().add(None)", SortError, "expected a formula"),
        ("x == [1]", SortError, "not the list"),
        ("x % 2", SortError, "sort Int"),
        ("f(x)", SortError, "ToInt"),
        ("f(1, 2)", SortError, "'f' takes 1 arguments, but has 2"),
        ("array.__setitem__(0, 1)", SortError, "Store"),
        ("ULT(1, 2)", SortError, "BitVecVal"),
        ("Const('c', Int)", SortError, r"IntSort\(\)"),
        ("AtMost(p, p)", SortError, "the bound"),
        ("Model()[x + 1]", SortError, "model.eval"),
        ("BitVec('b', 0)", InvalidValueError, "width"),
        ("BitVec('b', 2**31)", InvalidValueError, "width"),
        ("Extract(8, 0, a)", InvalidValueError, "8 < 8"),
        ("Q(1, 0)", InvalidValueError, "denominator"),
        ("FiniteFieldSort(6)", InvalidValueError, "prime"),
        ("EnumSort('E', ['e', 'e'])", InvalidValueError, "different name"),
        ("Solver().check_under({x: x + 1})", InvalidValueError, "expected a value"),
        ("refuted().model()", StateError, "answered unsat; call model.. only after"),
        ("Solver().model()", StateError, "no check"),
        ("refuted().model_interpolant()", StateError, "interpolation=True"),
        ("Solver().pop()", StateError, "0 are open"),
        ("Solver().set(timeuot=1)", OptionError, "no option 'timeuot'"),
        ("Solver().set(strategy='best')", OptionError, "takes auto"),
        ("Solver().set(timeout=-1)", OptionError, "milliseconds"),
        ("2**x", UnsupportedError, "exponent must be a rational constant"),
        ("ForAll([x + 1], x > 0)", SortError, "a variable to bind"),
        ("ForAll([x, i], x > i, patterns=[f(i)])", InvalidValueError, "lacks one of the variables"),
        ("ForAll(x, x > 0).decl()", SortError, "use body"),
        ("Solver().proof()", UnsupportedError, "Solver.proof is missing"),
        ("RealVal('1e999999999999')", LimitError, "too many digits"),
        ("Solver().check(Map(f, array) == array)", UnsupportedError, "read it at each index"),
        ("Solver().check(RealVar(0) > 0)", UnsupportedError, "substitute_vars"),
        ("Solver().check(RecFunction('g', IntSort(), BoolSort())(1))", StateError, "RecAddDefinition"),
        ("RecAddDefinition(RecFunction('h', IntSort(), IntSort()), i + 1, i)", SortError, "different variables"),
        ("Default(array)", UnsupportedError, "ask a model"),
        ("Complex('z') < 1", SortError, "RealPart"),
        ("Model().project([x], x > 0)", InvalidValueError, "holds in the model"),
        ("IntVal(Fraction(7**9000, 2))", SortError, "expected an integer"),
        ("Int('\\ud800')", InvalidValueError, "surrogates"),
        ("Const('c', DeclareSort('Int')).serialize()", UnsupportedError, "rename 'Int'"),
        ("Tactic('simplfy')", InvalidValueError, "no tactic 'simplfy'"),
        ("Tactic('lia2pb')(i > 0)", UnsupportedError, "skipped"),
        ("Fixedpoint()", UnsupportedError, "fixedpoints"),
        ("String('s')", UnsupportedError, "strings"),
        ("SetSort(IntSort())", UnsupportedError, "sets"),
        ("FP('f', Float32())", UnsupportedError, "floating-point"),
        ("Solver().from_string('(declare-const s String)')", UnsupportedError, "strings"),
    ],
)
def test_misuse(text, error, words):
    with pytest.raises(error, match=words) as caught:
        eval(text)
    assert isinstance(caught.value, Z3Exception)


def test_a_refused_batch_adds_nothing():
    solver = Solver()
    with pytest.raises(SortError):
        solver.add(False, x)
    with pytest.raises(UnsupportedError, match="bits"):
        solver.add(False, BitVec("wide", 2**21) == 0)
    assert solver.check() == sat
