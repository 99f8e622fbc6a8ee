"""Bit-vector sorts, terms and values."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from .. import _native
from .._base import kinds
from .._base.contexts import Context
from .._base.exact import digits, to_index, to_integer
from .._native import Operator
from .._terms.declarations import Const, Consts
from .._terms.expressions import DISTINCT, EQ, ITE, ExprRef, Operand, SortRef, combine, comparison, sort_with_id

__all__ = ["BitVec", "BitVecNumRef", "BitVecRef", "BitVecSort", "BitVecSortRef", "BitVecVal", "BitVecs"]

ADD, SUB, MUL, SDIV, SMOD, NEG = map(Operator, ["bvadd", "bvsub", "bvmul", "bvsdiv", "bvsmod", "bvneg"])
AND, OR, XOR, NOT, SHL, ASHR = map(Operator, ["bvand", "bvor", "bvxor", "bvnot", "bvshl", "bvashr"])
SLE, SLT, SGE, SGT = map(Operator, ["bvsle", "bvslt", "bvsge", "bvsgt"])
_Method = Callable[["BitVecRef", Operand], "BitVecRef"]


def _methods(operator: Operator) -> tuple[_Method, _Method]:
    """The method for an operator, and its reflection."""
    return lambda self, other: combine(operator, self, other), lambda self, other: combine(operator, self, other, True)


class BitVecRef(ExprRef):
    """A bit-vector term. `/`, `%`, `>>` and the comparisons are signed; see `UDiv`, `URem`, `LShR` and `ULT`."""

    _sort: BitVecSortRef

    def size(self) -> int:
        """The number of bits."""
        return self._sort.size()

    __add__, __radd__ = _methods(ADD)
    __sub__, __rsub__ = _methods(SUB)
    __mul__, __rmul__ = _methods(MUL)
    __truediv__, __rtruediv__ = _methods(SDIV)
    __mod__, __rmod__ = _methods(SMOD)
    __and__, __rand__ = _methods(AND)
    __or__, __ror__ = _methods(OR)
    __xor__, __rxor__ = _methods(XOR)
    __lshift__, __rlshift__ = _methods(SHL)
    __rshift__, __rrshift__ = _methods(ASHR)
    __le__, __lt__, __ge__, __gt__ = comparison(SLE), comparison(SLT), comparison(SGE), comparison(SGT)
    __eq__, __ne__, __hash__ = comparison(EQ), comparison(DISTINCT), ExprRef.__hash__

    def __pos__(self) -> BitVecRef:
        return self

    def __neg__(self) -> BitVecRef:
        return BitVecRef(NEG.apply([self._id]), self._sort)

    def __invert__(self) -> BitVecRef:
        return BitVecRef(NOT.apply([self._id]), self._sort)

    def __abs__(self) -> BitVecRef:
        return BitVecRef(ITE.apply([(self < 0)._id, (-self)._id, self._id]), self._sort)


class BitVecNumRef(BitVecRef):
    """A bit-vector value."""

    def as_long(self) -> int:
        """The unsigned reading."""
        return _native.index(self._id)

    def as_signed_long(self) -> int:
        """The reading in two's complement."""
        number = self.as_long()
        return number - (number >> (self.size() - 1) << self.size())

    def as_string(self) -> str:
        """The unsigned reading in decimal digits."""
        return digits(self.as_long())

    def as_binary_string(self) -> str:
        """The unsigned reading in binary digits, without leading zeros."""
        return format(self.as_long(), "b")

    def py_value(self) -> int:
        """The same as `as_long`."""
        return self.as_long()

    def __index__(self) -> int:
        return self.as_long()

    def _text(self) -> str:
        return self.as_string()


class BitVecSortRef(SortRef, native_kind="bit-vector"):
    """The sort of bit-vectors of one width."""

    _class = BitVecRef
    _kind = kinds.Z3_BV_SORT

    def __init__(self, sort: int) -> None:
        super().__init__(sort)
        self._width = _native.describe_sort(sort)[2][0]

    def name(self) -> str:
        """`"bv"`."""
        return "bv"

    def size(self) -> int:
        """The number of bits."""
        return self._width

    def __repr__(self) -> str:
        return f"BitVec({self._width})"

    def __reduce__(self) -> tuple[Any, ...]:
        return BitVecSort, (self._width,)

    def _literal(self, value: object) -> int:
        return _native.literal(self._id, to_integer(value))

    def _value(self, term: int) -> ExprRef:
        return BitVecNumRef(term, self)


def BitVecSort(sz: int, ctx: Context | None = None) -> BitVecSortRef:
    """The sort of bit-vectors of this width."""
    sort: BitVecSortRef = sort_with_id(_native.bit_vector_sort(to_index(sz, "a bit-vector's width", 1)))
    return sort


def _to_sort(bv: int | BitVecSortRef) -> BitVecSortRef:
    return bv if isinstance(bv, BitVecSortRef) else BitVecSort(bv)


def BitVec(name: str | int, bv: int | BitVecSortRef, ctx: Context | None = None) -> BitVecRef:
    """The bit-vector variable of this name, and this width or sort."""
    variable: BitVecRef = Const(name, _to_sort(bv))
    return variable


def BitVecs(names: str | Iterable[str], bv: int | BitVecSortRef, ctx: Context | None = None) -> list[BitVecRef]:
    """Bit-vector variables: `a, b = BitVecs("a b", 32)`."""
    return Consts(names, _to_sort(bv))


def BitVecVal(val: Operand, bv: int | BitVecSortRef, ctx: Context | None = None) -> BitVecNumRef:
    """The bit-vector, of this width or sort, that stands for an integer modulo `2 ** width`."""
    sort = _to_sort(bv)
    return BitVecNumRef(sort._literal(val), sort)
