"""Integer and real terms."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from .. import _native
from .._base import kinds
from .._base.contexts import Context
from .._base.exact import decoded, quote, to_fraction, to_integer, to_name
from .._base.objects import upward
from .._errors import SortError, UnsupportedError
from .._native import Operator
from .._terms.declarations import Consts, FreshConst
from .._terms.expressions import (
    BOOL,
    DISTINCT,
    EQ,
    ITE,
    BoolRef,
    ExprRef,
    Operand,
    SortRef,
    combine,
    comparison,
    mismatch,
    natural_sort,
    new,
    register,
    to_term,
    unify,
    wrap,
)
from .._terms.shapes import INT_ID, REAL_ID

__all__ = [
    "Abs", "ArithRef", "ArithSortRef", "Cbrt", "FreshInt", "FreshReal", "Int", "IntSort", "IntVector", "Ints", "IsInt",
    "Real", "RealSort", "RealVector", "Reals", "Sqrt", "ToInt", "ToReal",
]  # fmt: skip

ADD, SUB, MUL, NEG, ABS = Operator("+"), Operator("-"), Operator("*"), Operator("neg"), Operator("abs")
DIV, INT_DIV, MOD = Operator("/"), Operator("div"), Operator("mod")
LE, LT, GE, GT = Operator("<="), Operator("<"), Operator(">="), Operator(">")
TO_REAL, TO_INT, IS_INT = Operator("to_real"), Operator("to_int"), Operator("is_int")


def _arithmetic(operator: Operator, reflected: bool = False) -> Callable[[ArithRef, Operand], ArithRef]:
    """The method for an operator. Like `comparison`, it serves the common cases without another Python call."""
    binary, with_integer = operator.binary, operator.with_integer

    def method(self: ArithRef, other: Operand) -> ArithRef:
        term, sort = new(ArithRef), self._sort
        if type(other) is ArithRef and other._sort is sort:
            term._id = binary(other._id, self._id) if reflected else binary(self._id, other._id)
        elif type(other) is int and type(self) is ArithRef:
            term._id = with_integer(self._id, other, reflected)
        else:
            return self._combine(operator, other, reflected)
        term._sort = sort
        return term

    return method


class ArithRef(ExprRef):
    """An integer or real term. On two integers, `/` is SMT-LIB's `div`, and `%` is never negative."""

    def is_int(self) -> bool:
        """Whether the sort is Int."""
        return self._sort is INT

    def is_real(self) -> bool:
        """Whether the sort is Real."""
        return self._sort is REAL

    def _combine(self, operator: Operator, other: Operand, reflected: bool = False) -> ArithRef:
        if (sort := natural_sort(other))._is_complex:
            return to_number(sort.cast(self))._combine(operator, other, reflected)
        is_choice = operator is MUL and type(other) is BoolRef
        term: ArithRef = other * self if is_choice else combine(operator, self, other, reflected)
        return term

    def _apply(self, operator: Operator) -> ArithRef:
        term: ArithRef = wrap(operator.apply([self._id]))
        return term

    def _divide(self, other: Operand, reflected: bool) -> ArithRef:
        return self._combine(INT_DIV if unify(self, other)[2] is INT else DIV, other, reflected)

    __add__, __radd__ = _arithmetic(ADD), _arithmetic(ADD, reflected=True)
    __sub__, __rsub__ = _arithmetic(SUB), _arithmetic(SUB, reflected=True)
    __mul__, __rmul__ = _arithmetic(MUL), _arithmetic(MUL, reflected=True)
    __le__, __lt__, __ge__, __gt__ = comparison(LE), comparison(LT), comparison(GE), comparison(GT)
    __eq__, __ne__, __hash__ = comparison(EQ), comparison(DISTINCT), ExprRef.__hash__

    def __truediv__(self, other: Operand) -> ArithRef:
        return self._divide(other, False)

    def __rtruediv__(self, other: Operand) -> ArithRef:
        return self._divide(other, True)

    def __mod__(self, other: Operand) -> ArithRef:
        return self._combine(MOD, other)

    def __rmod__(self, other: Operand) -> ArithRef:
        return self._combine(MOD, other, True)

    def __pow__(self, other: Operand) -> ArithRef:
        exponent = to_number(int(other) if isinstance(other, bool) else other)
        if (term := _native.power(self._id, exponent._id)) is None:
            raise UnsupportedError(f"an exponent must be a rational constant or of sort Int, not {quote(other)}")
        power: ArithRef = wrap(term)
        return REAL.cast(self) ** exponent if self._sort is INT and REAL in (power._sort, exponent._sort) else power

    def __rpow__(self, other: Operand) -> ArithRef:
        return to_number(other) ** self

    def __neg__(self) -> ArithRef:
        return self._apply(NEG)

    def __pos__(self) -> ArithRef:
        return self

    def __abs__(self) -> ArithRef:
        return self._apply(ABS)


class ArithSortRef(SortRef):
    """The sort Int or the sort Real."""

    _class = ArithRef

    def is_int(self) -> bool:
        """Whether this is Int."""
        return self is INT

    def is_real(self) -> bool:
        """Whether this is Real."""
        return self is REAL

    def is_bool(self) -> bool:
        """False."""
        return False

    def kind(self) -> int:
        """`Z3_INT_SORT` or `Z3_REAL_SORT`."""
        return kinds.Z3_INT_SORT if self is INT else kinds.Z3_REAL_SORT

    def __reduce__(self) -> tuple[Any, ...]:
        return IntSort if self is INT else RealSort, ()

    def _literal(self, value: object) -> int:
        if type(value) is int:
            return _native.literal(self._id, value)
        if self is INT:
            return _native.literal(INT_ID, to_integer(value))
        return _native.rational(*to_fraction(value).as_integer_ratio())

    def _convert(self, term: ExprRef) -> int:
        if term._sort is BOOL:
            return ITE.apply([term._id, self._literal(1), self._literal(0)])
        if term._sort is not INT:
            raise mismatch(term, self)
        number = term.py_value()
        return TO_REAL.apply([term._id]) if number is None else self._literal(number)

    def _value(self, term: int) -> ExprRef:
        number: ExprRef = upward.number(term, self)
        return number


INT: ArithSortRef = register(ArithSortRef(INT_ID))
REAL: ArithSortRef = register(ArithSortRef(REAL_ID))


def to_number(value: Operand) -> ArithRef:
    """`value` as an integer or real term."""
    term = to_term(value)
    if not isinstance(term, ArithRef):
        raise mismatch(term, "Int or Real")
    return term


def IntSort(ctx: Context | None = None) -> ArithSortRef:
    """The sort of integers."""
    return INT


def RealSort(ctx: Context | None = None) -> ArithSortRef:
    """The sort of reals."""
    return REAL


def Int(name: str | int, ctx: Context | None = None) -> ArithRef:
    """The integer variable of this name."""
    return ArithRef(_native.symbol(to_name(name), INT_ID, False, ""), INT)


def Ints(names: str | Iterable[str], ctx: Context | None = None) -> list[ArithRef]:
    """Integer variables: `x, y = Ints("x y")`."""
    return Consts(names, INT)


def IntVector(prefix: str, sz: int, ctx: Context | None = None) -> list[ArithRef]:
    """`sz` integer variables, named `prefix__0` and so on."""
    return [Int(f"{decoded(prefix)}__{index}") for index in range(sz)]


def FreshInt(prefix: str = "x", ctx: Context | None = None) -> ArithRef:
    """An integer variable that differs from every other."""
    return to_number(FreshConst(INT, prefix))


def Real(name: str | int, ctx: Context | None = None) -> ArithRef:
    """The real variable of this name."""
    return ArithRef(_native.symbol(to_name(name), REAL_ID, False, ""), REAL)


def Reals(names: str | Iterable[str], ctx: Context | None = None) -> list[ArithRef]:
    """Real variables: `x, y = Reals("x y")`."""
    return Consts(names, REAL)


def RealVector(prefix: str, sz: int, ctx: Context | None = None) -> list[ArithRef]:
    """`sz` real variables, named `prefix__0` and so on."""
    return [Real(f"{decoded(prefix)}__{index}") for index in range(sz)]


def FreshReal(prefix: str = "b", ctx: Context | None = None) -> ArithRef:
    """A real variable that differs from every other."""
    return to_number(FreshConst(REAL, prefix))


def ToReal(a: Operand) -> ArithRef:
    """An integer or a formula as a real."""
    return to_number(REAL.cast(a))


def ToInt(a: Operand) -> ArithRef:
    """The floor of a real."""
    return to_number(a)._apply(TO_INT)


def IsInt(a: Operand) -> BoolRef:
    """The formula that says that a real is an integer."""
    return BoolRef(IS_INT.apply([to_number(a)._id]), BOOL)


def Abs(arg: Operand) -> Any:
    """The absolute value of a number, or of a bit-vector read as signed."""
    term = to_term(arg)
    if not hasattr(term, "__abs__"):
        raise SortError(f"Abs needs a number or a bit-vector, but {quote(term)} has sort {term.sort()}")
    return abs(term)


def Sqrt(a: Operand, ctx: Context | None = None) -> ArithRef:
    """The square root that is not negative. That of a negative number is unspecified, like a division by zero."""
    return to_number(a) ** Fraction(1, 2)


def Cbrt(a: Operand, ctx: Context | None = None) -> ArithRef:
    """The real cube root."""
    return to_number(a) ** Fraction(1, 3)
