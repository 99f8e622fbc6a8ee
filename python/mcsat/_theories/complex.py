"""Complex numbers, as pairs of reals."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .. import _native
from .._base import kinds
from .._base.contexts import Context
from .._base.exact import describe, quote, to_integer
from .._errors import SortError
from .._native import Operator
from .._terms.declarations import Const, Consts, declaration_with_id, signature, symbol
from .._terms.expressions import ExprRef, Operand, SortRef, register, wrap
from .arithmetic import ADD, DIV, MUL, NEG, REAL, SUB, ArithRef, ArithSortRef
from .builders import If

__all__ = ["Complex", "ComplexRef", "ComplexSort", "ComplexSortRef", "ComplexVal", "Complexes", "ImagPart", "RealPart"]

_PAIR = Operator("complex")


class ComplexRef(ArithRef):
    """A complex term. It has `+`, `-`, `*`, `/`, integer powers, `==` and `!=`."""

    __eq__, __ne__, __hash__ = ExprRef.__eq__, ExprRef.__ne__, ExprRef.__hash__

    def real_part(self) -> ArithRef:
        """The real part."""
        return self._part(0)

    def imag_part(self) -> ArithRef:
        """The imaginary part."""
        return self._part(1)

    def _part(self, index: int) -> ArithRef:
        operator, part = _native.head(self._id)[0], Operator("part", index).apply([self._id])
        if operator == "complex":
            part = _native.arguments(self._id)[index]
        result: ArithRef = wrap(_native.simplify(part) if operator == "value" else part)
        return result

    def _combine(self, operator: Operator, other: Operand, reflected: bool = False) -> ArithRef:
        left, right = (COMPLEX.cast(other), self) if reflected else (self, COMPLEX.cast(other))
        a, b, c, d = left.real_part(), left.imag_part(), right.real_part(), right.imag_part()
        if operator is ADD or operator is SUB:
            return ComplexVal(a._combine(operator, c), b._combine(operator, d))
        if operator is MUL:
            return ComplexVal(a * c - b * d, a * d + b * c)
        if operator is not DIV:
            self._refuse(other)
        norm = c * c + d * d
        by_zero = declaration_with_id(symbol("/0", *signature([COMPLEX, COMPLEX]), "complex"))(left)
        quotient: ArithRef = ComplexVal((a * c + b * d) / norm, (b * c - a * d) / norm)
        return quotient if norm.py_value() else If(norm == 0, by_zero, quotient)

    def _apply(self, operator: Operator) -> ArithRef:
        return ComplexVal(-self.real_part(), -self.imag_part()) if operator is NEG else self._refuse(self)

    def __pow__(self, other: Operand) -> ArithRef:
        exponent = to_integer(other)
        power: ArithRef = self if exponent else ComplexVal(1)
        for bit in format(abs(exponent), "b")[1:]:
            power = power * power * self if bit == "1" else power * power
        return 1 / power if exponent < 0 else power

    def _refuse(self, other: Operand) -> Any:
        raise SortError(f"this needs a real number, but {quote(self)} is complex; use RealPart and ImagPart")

    __lt__ = __le__ = __gt__ = __ge__ = _refuse

    def _text(self) -> str:
        return f"ComplexVal({self.real_part()}, {self.imag_part()})"


class ComplexSortRef(ArithSortRef, native_kind="complex"):
    """The sort of complex numbers."""

    _class = ComplexRef
    _is_complex = True

    def name(self) -> str:
        """`"Complex"`."""
        return "Complex"

    def kind(self) -> int:
        """`Z3_COMPLEX_SORT`."""
        return kinds.Z3_COMPLEX_SORT

    def __reduce__(self) -> tuple[Any, ...]:
        return ComplexSort, ()

    def _literal(self, value: object) -> int:
        return ComplexVal(value)._id

    def _convert(self, term: ExprRef) -> int:
        return ComplexVal(term)._id

    def _value(self, term: int) -> ExprRef:
        return ComplexRef(term, self)


COMPLEX: SortRef = register(ComplexSortRef(_native.complex_sort()))


def ComplexSort(ctx: Context | None = None) -> SortRef:
    """The sort of complex numbers."""
    return COMPLEX


def Complex(name: str | int, ctx: Context | None = None) -> ComplexRef:
    """The complex variable of this name."""
    variable: ComplexRef = Const(name, COMPLEX)
    return variable


def Complexes(names: str | Iterable[str], ctx: Context | None = None) -> list[ComplexRef]:
    """Complex variables: `z, w = Complexes("z w")`."""
    return Consts(names, COMPLEX)


def ComplexVal(real: Operand, imag: Operand = 0, ctx: Context | None = None) -> ComplexRef:
    """The complex number with these real terms as its parts, or that of a Python `complex` alone."""
    if isinstance(real, complex) and type(imag) is int and imag == 0:
        real, imag = real.real, real.imag
    parts = [REAL._coerce(real), REAL._coerce(imag)]
    pair = _PAIR.apply(parts)
    return ComplexRef(_native.simplify(pair) if all(_native.classify(part)[1] for part in parts) else pair, COMPLEX)


def _to_complex(value: object) -> ComplexRef:
    if not isinstance(value, ComplexRef):
        raise SortError(f"expected a complex term, not {describe(value)}; ComplexVal makes one")
    return value


def RealPart(value: ComplexRef) -> ArithRef:
    """The real part."""
    return _to_complex(value).real_part()


def ImagPart(value: ComplexRef) -> ArithRef:
    """The imaginary part."""
    return _to_complex(value).imag_part()
