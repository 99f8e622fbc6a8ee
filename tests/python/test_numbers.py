"""Numbers go in and come out exactly."""

import math
from decimal import Decimal
from fractions import Fraction

import pytest
import sympy
from mcsat import *

HUGE = 7**9000


@pytest.mark.parametrize(
    ("given", "exact"),
    [
        (0.1, Fraction(1, 10)),
        (1e23, Fraction(10**23)),
        (-5e-324, Fraction(-5, 10**324)),
        (Decimal("1.000000000000000000000000000000000001"), 1 + Fraction(1, 10**36)),
        (Fraction(-HUGE, HUGE + 1), Fraction(-HUGE, HUGE + 1)),
        (-(2**63) - 1, -(2**63) - 1),
        ("-2/6", Fraction(-1, 3)),
    ],
    ids=range(7),
)
def test_numbers_go_in_exactly(given, exact):
    x, solver = Real("x"), Solver()
    solver.add(x == given)
    assert solver.check() == sat
    assert solver.model()[x].as_fraction() == exact == RealVal(given).as_fraction()


def test_huge_integers_print_and_read_back():
    assert IntVal(str(IntVal(-HUGE))).as_long() == -HUGE
    assert BitVecVal(-1, 30_000).as_long() == 2**30_000 - 1


@pytest.mark.parametrize("given", [math.nan, math.inf, -math.inf, Decimal("NaN"), Decimal("Infinity"), "1/0", "one"])
def test_what_is_no_finite_number_is_refused(given):
    with pytest.raises(InvalidValueError, match="finite number"):
        Real("x") + given


def test_an_integer_is_never_rounded():
    with pytest.raises(SortError, match="expected an integer"):
        IntVal(1.5)
    assert (Int("i") + Fraction(1, 2)).sort() == RealSort()


def test_algebraic_numbers_compute_compare_and_hash_exactly():
    x, solver = Real("x"), Solver()
    solver.add(x * x == 2, x > 0)
    assert solver.check() == sat
    root = solver.model()[x]
    assert (root * root).as_long() == 2
    assert 1.4142135623730950 < root < 1.4142135623730951
    assert root != float(root) == math.sqrt(2)
    assert len({root, 2 / root, Sqrt(8) / 2, -root, abs(-root)}) == 2
    assert sorted([root + 1, -root, RealVal(2), root]) == [-root, root, 2, 1 + root]
    assert (root + Sqrt(3)).minimal_polynomial() == [1, 0, -10, 0, 1]
    assert (root.index(), (-root).index()) == (2, 1)
    assert (math.floor(-root), math.ceil(root), int(-root)) == (-2, 2, -1)
    assert 0 < root.approx(30) - root < Fraction(1, 10**30)
    assert Cbrt(-root * 2) == -root


def test_rational_values_are_interchangeable_with_python_numbers_as_keys():
    assert {Fraction(1, 2): "half", 3: "three"}[Q(1, 2)] == "half"
    assert {3: "three"}[IntVal(3)] == "three"


def test_numbers_convert_to_sympy():
    assert (-Sqrt(2)).as_sympy() == -sympy.sqrt(2)
    assert sympy.sympify(Q(1, 3)) == sympy.Rational(1, 3)
    number = (Sqrt(2) - Cbrt(3)).as_sympy()
    assert float(number) == pytest.approx(2 ** (1 / 2) - 3 ** (1 / 3))


@pytest.mark.parametrize(
    ("text", "answer"),
    [
        ("Sqrt(x) == 3, x != 9, x >= 0", unsat),
        ("Sqrt(x) < 0, x >= 0", unsat),
        ("Sqrt(x) == -1", sat),
        ("Sqrt(x) != Sqrt(y), x <= y, x >= y", unsat),
        ("Cbrt(x) == -2, x != -8", unsat),
        ("x ** Q(3, 2) == 8, x > 0, x != 4", unsat),
        ("Sqrt(x + 1) == x, x > 0", sat),
        ("x == Sqrt(2) + Sqrt(3), x * x < 9.8", unsat),
    ],
)
def test_roots_of_variables(text, answer):
    solver = Solver()
    solver.add(eval(text, globals(), {"x": Real("x"), "y": Real("y")}))
    assert solver.check() == answer
    reread = Solver()
    reread.from_string(solver.to_smt2())
    assert reread.check() == answer


def test_extension_field():
    field = FiniteFieldSort(3, degree=2)
    x, solver = FiniteFieldElem("x", field), Solver()
    solver.add(x * x == -1)
    roots = list(solver.solutions(x))
    assert field.size() == 9
    assert len(roots) == 2
    assert roots[0] + roots[1] == 0
    assert all(FiniteFieldVal(root.coefficients(), field).eq(root) for root in roots)
    assert (2 + field.generator()).coefficients() == [2, 1]
    assert field.generator() ** 8 == 1
