"""Finite fields, prime or not."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .. import _native
from .._base import kinds
from .._base.contexts import Context
from .._base.exact import describe, digits, flatten, quote, to_index, to_integer
from .._errors import InvalidValueError, SortError
from .._native import Operator
from .._terms.declarations import Const, Consts
from .._terms.expressions import ExprRef, Operand, SortRef, combine, common_sort, sort_with_id

__all__ = [
    "FiniteFieldBitsum", "FiniteFieldElem", "FiniteFieldElems", "FiniteFieldRef", "FiniteFieldSort",
    "FiniteFieldSortRef", "FiniteFieldVal",
]  # fmt: skip

ADD, MUL, NEG, BITSUM = map(Operator, ["ff.add", "ff.mul", "ff.neg", "ff.bitsum"])


class FiniteFieldRef(ExprRef):
    """A term of a finite field. A Python integer beside it counts modulo the characteristic."""

    _sort: FiniteFieldSortRef

    def as_long(self) -> int:
        """A value as a number below the field's size. Its digits in base `characteristic` are the coefficients."""
        value = _native.decide(self._id)
        if value is None:
            raise InvalidValueError(f"{quote(self)} is not a value; ask a model for its value first")
        return _native.index(value)

    def coefficients(self) -> list[int]:
        """A value as the coefficients of 1, a, a² and so on, where a is the field's `generator`."""
        number, base = self.as_long(), self._sort.characteristic()
        return [number // base**place % base for place in range(self._sort.degree())]

    def py_value(self) -> int | None:
        """The same as `as_long`, or `None` if this is no value."""
        return self.as_long() if _native.classify(self._id)[1] else None

    def _combine(self, operator: Operator, other: Operand, reflected: bool = False) -> FiniteFieldRef:
        term: FiniteFieldRef = combine(operator, self, other, reflected)
        return term

    def __add__(self, other: Operand) -> FiniteFieldRef:
        return self._combine(ADD, other)

    def __radd__(self, other: Operand) -> FiniteFieldRef:
        return self._combine(ADD, other, True)

    def __mul__(self, other: Operand) -> FiniteFieldRef:
        return self._combine(MUL, other)

    def __rmul__(self, other: Operand) -> FiniteFieldRef:
        return self._combine(MUL, other, True)

    def __sub__(self, other: Operand) -> FiniteFieldRef:
        return self._combine(ADD, -self._sort.cast(other))

    def __rsub__(self, other: Operand) -> FiniteFieldRef:
        return (-self).__radd__(other)

    def __neg__(self) -> FiniteFieldRef:
        return FiniteFieldRef(NEG.apply([self._id]), self._sort)

    def __pow__(self, other: int) -> FiniteFieldRef:
        exponent = to_integer(other)
        if exponent < 0:
            raise InvalidValueError("an exponent in a field must not be negative; say x * y == 1 for an inverse")
        power = self if exponent else FiniteFieldVal(1, self._sort)
        for bit in format(exponent, "b")[1:]:
            power = power * power * self if bit == "1" else power * power
        return power

    def _text(self) -> str:
        return digits(self.as_long()) if self._sort.degree() == 1 else str(self.coefficients())


class FiniteFieldSortRef(SortRef, native_kind="field"):
    """A finite field."""

    _class = FiniteFieldRef
    _kind = kinds.Z3_FINITE_FIELD_SORT

    def __init__(self, sort: int) -> None:
        super().__init__(sort)
        self._characteristic, self._degree = _native.describe_sort(sort)[2]

    def name(self) -> str:
        """`"FiniteField"`."""
        return "FiniteField"

    def size(self) -> int:
        """The number of elements."""
        return int(self._characteristic**self._degree)

    def characteristic(self) -> int:
        """The prime of which the size is a power."""
        return self._characteristic

    def degree(self) -> int:
        """The degree over the prime field."""
        return self._degree

    def cast(self, value: Operand) -> Any:
        """`value` as a term of this field."""
        return super().cast(value)

    def generator(self) -> FiniteFieldRef:
        """The element `[0, 1]` of an extension, whose powers below the degree are a basis."""
        return FiniteFieldVal([0, 1], self)

    def __repr__(self) -> str:
        return f"FiniteField({digits(self._characteristic)}{f', degree={self._degree}' if self._degree > 1 else ''})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _field, (self._characteristic, self._degree)

    def _literal(self, value: object) -> int:
        coefficients = value if isinstance(value, (list, tuple)) else [value]
        if len(coefficients) > self._degree:
            raise InvalidValueError(f"an element of {self} has at most {self._degree} coefficients: {quote(value)}")
        base = self._characteristic
        index = sum(to_integer(coefficient) % base * base**place for place, coefficient in enumerate(coefficients))
        return _native.literal(self._id, index)


def _field(characteristic: int, degree: int) -> FiniteFieldSortRef:
    """Pickles name this, so it is part of their format."""
    sort: FiniteFieldSortRef = sort_with_id(_native.field_sort(characteristic, degree))
    return sort


def _to_field(field: object) -> FiniteFieldSortRef:
    if isinstance(field, int):
        return FiniteFieldSort(field)
    if not isinstance(field, FiniteFieldSortRef):
        raise SortError(f"expected a finite field or a prime, not {describe(field)}")
    return field


def FiniteFieldSort(prime: int | str, ctx: Context | None = None, *, degree: int = 1) -> FiniteFieldSortRef:
    """The field with `prime ** degree` elements."""
    if isinstance(ctx, int):
        raise SortError(f"name the degree: FiniteFieldSort({prime}, degree={ctx})")
    return _field(to_integer(prime), to_index(degree, "the degree of a field", 1))


def FiniteFieldElem(name: str | int, field: FiniteFieldSortRef | int, ctx: Context | None = None) -> FiniteFieldRef:
    """The variable of this name in a field."""
    variable: FiniteFieldRef = Const(name, _to_field(field))
    return variable


def FiniteFieldElems(
    names: str | Iterable[str], field: FiniteFieldSortRef | int, ctx: Context | None = None
) -> list[FiniteFieldRef]:
    """Variables in a field: `a, b = FiniteFieldElems("a b", field)`."""
    return Consts(names, _to_field(field))


def FiniteFieldVal(value: Operand, field: FiniteFieldSortRef | int, ctx: Context | None = None) -> FiniteFieldRef:
    """The element for an integer, or for a list of coefficients with the constant one first."""
    sort = _to_field(field)
    return FiniteFieldRef(sort._literal(value), sort)


def FiniteFieldBitsum(*args: Operand) -> FiniteFieldRef:
    """`a + 2*b + 4*c + ...`, of terms of one field."""
    terms = flatten(args)
    sort = _to_field(common_sort(terms) if terms else None)
    return FiniteFieldRef(BITSUM.apply([sort._coerce(term) for term in terms]), sort)
