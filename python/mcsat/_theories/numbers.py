"""Integer, rational and real algebraic values."""

from __future__ import annotations

import importlib
import math
from fractions import Fraction
from typing import Any

from .. import _native
from .._base.contexts import Context
from .._base.exact import digits, quote, to_fraction, to_index
from .._base.objects import upward
from .._base.options import printing
from .._errors import InvalidValueError, UnsupportedError
from .._native import Operator
from .._terms.collections import AstVector
from .._terms.expressions import Operand, SortRef, wrap
from .arithmetic import INT, REAL, ArithRef

__all__ = ["AlgebraicNumRef", "IntNumRef", "IntVal", "Q", "RatNumRef", "RatVal", "RealVal"]


class _Number(ArithRef):
    """A value. Arithmetic on values gives a value at once, unless that is unspecified."""

    def _combine(self, operator: Operator, other: Operand, reflected: bool = False) -> ArithRef:
        term = super()._combine(operator, other, reflected)
        return term if type(other) is ArithRef or term._sort._is_complex else _folded(term)

    def _apply(self, operator: Operator) -> ArithRef:
        return _folded(super()._apply(operator))

    def __pow__(self, other: Operand) -> ArithRef:
        return _folded(super().__pow__(other))

    def as_decimal(self, prec: int) -> str:
        """The decimal expansion, cut off after `prec` places. A final `?` says that it goes on."""
        text, is_exact = _native.decimal(self._id, to_index(prec, "the number of places"))
        return text.removesuffix(".0") if is_exact else text + "?"

    def minimal_polynomial(self) -> list[int]:
        """The coefficients, by rising degree, of the irreducible integer polynomial that has this root."""
        return _native.minimal_polynomial(self._id)

    def as_sympy(self) -> Any:
        """The same number in SymPy, which must be installed."""
        try:
            sympy = importlib.import_module("sympy")
        except ImportError as error:
            raise UnsupportedError("as_sympy needs SymPy: pip install sympy") from error
        polynomial = sympy.Poly(self.minimal_polynomial()[::-1], sympy.Symbol("x"))
        return sympy.rootof(polynomial, _native.root_index(self._id) - 1)

    def _sympy_(self) -> Any:
        return self.as_sympy()

    def __float__(self) -> float:
        return _native.to_float(self._id)

    def __floor__(self) -> int:
        return _native.bounds(self._id, 0)[0][0]

    def __ceil__(self) -> int:
        return _native.bounds(self._id, 0)[1][0]

    def __int__(self) -> int:
        floor = math.floor(self)
        return math.ceil(self) if floor < 0 else floor


def _folded(term: ArithRef) -> ArithRef:
    value = _native.decide(term._id)
    return term if value is None else wrap(value)


class _Rational(_Number):
    def as_fraction(self) -> Fraction:
        """The number."""
        return Fraction(*_native.fraction(self._id) or ())

    def as_long(self) -> int:
        """The number, which must be an integer."""
        number = self.as_fraction()
        if number.denominator != 1:
            raise InvalidValueError(f"{quote(self)} is not an integer; use as_fraction()")
        return number.numerator

    def as_string(self) -> str:
        """The number in decimal digits, as `7` or `7/2`."""
        top, bottom = self.as_fraction().as_integer_ratio()
        return digits(top) if bottom == 1 else f"{digits(top)}/{digits(bottom)}"

    def __hash__(self) -> int:
        return hash(self.as_fraction())

    def _text(self) -> str:
        return self.as_decimal(printing.precision) if printing.rational_to_decimal else self.as_string()


class IntNumRef(_Rational):
    """A value of sort Int."""

    def as_binary_string(self) -> str:
        """The number in binary digits."""
        return format(self.as_long(), "b")

    def py_value(self) -> int:
        """The same as `as_long`."""
        return _native.index(self._id)

    def __index__(self) -> int:
        return self.py_value()


class RatNumRef(_Rational):
    """A rational value of sort Real."""

    def numerator(self) -> IntNumRef:
        """The numerator in lowest terms."""
        return IntVal(self.numerator_as_long())

    def denominator(self) -> IntNumRef:
        """The positive denominator in lowest terms."""
        return IntVal(self.denominator_as_long())

    def numerator_as_long(self) -> int:
        """The numerator in lowest terms."""
        return self.as_fraction().numerator

    def denominator_as_long(self) -> int:
        """The positive denominator in lowest terms."""
        return self.as_fraction().denominator

    def is_int_value(self) -> bool:
        """Whether the denominator is 1."""
        return self.denominator_as_long() == 1

    def py_value(self) -> Fraction:
        """The same as `as_fraction`."""
        return self.as_fraction()


class AlgebraicNumRef(_Number):
    """An irrational root of a polynomial. Its arithmetic, comparisons and hash are exact.

    A sum or product is held as a formula, and its polynomial is found only when that is asked for.
    """

    def approx(self, precision: int = 10) -> RatNumRef:
        """A rational that is greater, by less than `10 ** -precision`."""
        bits = to_index(4 * to_index(precision, "the precision"), "the number of bits")
        return RatVal(*_native.bounds(self._id, bits)[1])

    def poly(self) -> AstVector[IntNumRef]:
        """The same as `minimal_polynomial`, as terms."""
        return AstVector(map(IntVal, self.minimal_polynomial()))

    def index(self) -> int:
        """The place among the real roots of the minimal polynomial, from 1 for the least."""
        return _native.root_index(self._id)

    def _text(self) -> str:
        return self.as_decimal(printing.precision)


def _number(term: int, sort: SortRef) -> _Number:
    return (IntNumRef if sort is INT else RatNumRef if _native.fraction(term) else AlgebraicNumRef)(term, sort)


upward.number = _number


def IntVal(val: Operand, ctx: Context | None = None) -> IntNumRef:
    """The integer value of a Python number or of digits."""
    return IntNumRef(INT._literal(val), INT)


def RealVal(val: Operand, ctx: Context | None = None) -> RatNumRef:
    """The exact real value of an `int`, `Fraction`, `Decimal` or `float`, or of a text such as `"1/3"` or `"2.5e3"`."""
    return RatNumRef(REAL._literal(val), REAL)


def RatVal(a: Operand, b: Operand, ctx: Context | None = None) -> RatNumRef:
    """The real value `a / b`."""
    denominator = to_fraction(b)
    if not denominator:
        raise InvalidValueError("the denominator of a fraction must not be 0")
    return RealVal(to_fraction(a) / denominator)


Q = RatVal
