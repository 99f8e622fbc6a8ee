"""The bit-vector operations for which Python has no operator."""

import functools

from .._base.exact import describe, flatten, to_index
from .._errors import SortError
from .._native import Operator
from .._terms.expressions import BOOL, BoolRef, ExprRef, Operand, compare, mismatch, wrap
from .arithmetic import INT, ArithRef, to_number
from .bitvectors import BitVecRef

__all__ = [
    "UGE",
    "UGT",
    "ULE",
    "ULT",
    "BV2Int",
    "BVAddNoOverflow",
    "BVAddNoUnderflow",
    "BVMulNoOverflow",
    "BVMulNoUnderflow",
    "BVRedAnd",
    "BVRedOr",
    "BVSDivNoOverflow",
    "BVSNegNoOverflow",
    "BVSubNoOverflow",
    "BVSubNoUnderflow",
    "BvNand",
    "BvNor",
    "BvXnor",
    "Concat",
    "Extract",
    "Int2BV",
    "LShR",
    "RepeatBitVec",
    "RotateLeft",
    "RotateRight",
    "SRem",
    "SignExt",
    "UDiv",
    "URem",
    "ZeroExt",
]  # fmt: skip


def _to_vector(value: Operand) -> BitVecRef:
    if isinstance(value, BitVecRef):
        return value
    if isinstance(value, ExprRef):
        raise mismatch(value, "BitVec")
    raise SortError(f"expected a bit-vector, not {describe(value)}; BitVecVal(number, width) makes one")


def _to_vectors(a: Operand, b: Operand) -> tuple[BitVecRef, BitVecRef]:
    sort = _to_vector(a if isinstance(a, ExprRef) else b).sort()
    return sort.cast(a), sort.cast(b)


def _test(name: str, a: Operand, b: Operand) -> BoolRef:
    return compare(Operator(name), *_to_vectors(a, b))


def _first_is_negative(a: Operand, b: Operand) -> BoolRef:
    return _to_vectors(a, b)[0] < 0


def _binary(name: str, a: Operand, b: Operand) -> BitVecRef:
    return _to_vector(wrap(Operator(name).apply([term._id for term in _to_vectors(a, b)])))


def _indexed(name: str, a: Operand, *indices: int) -> BitVecRef:
    operator = Operator(name, *(to_index(index, f"an index of {name}") for index in indices))
    return _to_vector(wrap(operator.apply([_to_vector(a)._id])))


def ULE(a: Operand, b: Operand) -> BoolRef:
    """Unsigned `a <= b`."""
    return _test("bvule", a, b)


def ULT(a: Operand, b: Operand) -> BoolRef:
    """Unsigned `a < b`."""
    return _test("bvult", a, b)


def UGE(a: Operand, b: Operand) -> BoolRef:
    """Unsigned `a >= b`."""
    return _test("bvuge", a, b)


def UGT(a: Operand, b: Operand) -> BoolRef:
    """Unsigned `a > b`."""
    return _test("bvugt", a, b)


def UDiv(a: Operand, b: Operand) -> BitVecRef:
    """The unsigned quotient. Division by zero gives all ones."""
    return _binary("bvudiv", a, b)


def URem(a: Operand, b: Operand) -> BitVecRef:
    """The unsigned remainder. Division by zero leaves `a`."""
    return _binary("bvurem", a, b)


def SRem(a: Operand, b: Operand) -> BitVecRef:
    """The signed remainder with the sign of `a`. That of `a % b` has the sign of `b`."""
    return _binary("bvsrem", a, b)


def LShR(a: Operand, b: Operand) -> BitVecRef:
    """The shift to the right that fills with zeros."""
    return _binary("bvlshr", a, b)


def BvNand(a: Operand, b: Operand) -> BitVecRef:
    """`~(a & b)`."""
    return _binary("bvnand", a, b)


def BvNor(a: Operand, b: Operand) -> BitVecRef:
    """`~(a | b)`."""
    return _binary("bvnor", a, b)


def BvXnor(a: Operand, b: Operand) -> BitVecRef:
    """`~(a ^ b)`."""
    return _binary("bvxnor", a, b)


def Concat(*args: Operand) -> BitVecRef:
    """The bits of all arguments in a row, the first one highest."""
    parts = [_to_vector(part)._id for part in flatten(args)]
    if not parts:
        raise SortError("Concat needs at least one bit-vector")
    return _to_vector(wrap(functools.reduce(Operator("concat").binary, parts)))


def Extract(high: int, low: int, a: Operand) -> BitVecRef:
    """The bits of `a` from position `high` down to `low`. The lowest bit is at 0."""
    return _indexed("extract", a, high, low)


def ZeroExt(n: int, a: Operand) -> BitVecRef:
    """`a` with `n` more bits, and the same unsigned reading."""
    return _indexed("zero_extend", a, n)


def SignExt(n: int, a: Operand) -> BitVecRef:
    """`a` with `n` more bits, and the same signed reading."""
    return _indexed("sign_extend", a, n)


def RepeatBitVec(n: int, a: Operand) -> BitVecRef:
    """`n` copies of `a` in a row."""
    return _indexed("repeat", a, n)


def RotateLeft(a: Operand, b: Operand) -> BitVecRef:
    """`a` rotated towards its high bits by `b` places."""
    if isinstance(b, int):
        return _indexed("rotate_left", a, b % _to_vector(a).size())
    a, b = _to_vectors(a, b)
    places = URem(b, a.size())
    return _to_vector(a << places | LShR(a, a.size() - places))


def RotateRight(a: Operand, b: Operand) -> BitVecRef:
    """`a` rotated towards its low bits by `b` places."""
    if isinstance(b, int):
        return _indexed("rotate_right", a, b % _to_vector(a).size())
    a, b = _to_vectors(a, b)
    return RotateLeft(a, a.size() - URem(b, a.size()))


def BVRedAnd(a: Operand) -> BitVecRef:
    """One bit, which is set if all bits of `a` are."""
    return _binary("bvcomp", a, -1)


def BVRedOr(a: Operand) -> BitVecRef:
    """One bit, which is set if any bit of `a` is."""
    return ~_binary("bvcomp", a, 0)


def BV2Int(a: Operand, is_signed: bool = False) -> ArithRef:
    """The integer that `a` stands for."""
    return to_number(wrap(Operator("sbv_to_int" if is_signed else "ubv_to_int").apply([_to_vector(a)._id])))


def Int2BV(a: Operand, num_bits: int) -> BitVecRef:
    """The bit-vector that stands for the integer `a` modulo `2 ** num_bits`."""
    return _to_vector(wrap(Operator("int_to_bv", to_index(num_bits, "a width", 1)).apply([INT._coerce(a)])))


def BVAddNoOverflow(a: Operand, b: Operand, signed: bool) -> BoolRef:
    """The formula that says that the exact `a + b` is not above the range."""
    return ~(_test("bvsaddo", a, b) & ~_first_is_negative(a, b)) if signed else ~_test("bvuaddo", a, b)


def BVAddNoUnderflow(a: Operand, b: Operand) -> BoolRef:
    """The formula that says that the exact signed `a + b` is not below the range."""
    return ~(_test("bvsaddo", a, b) & _first_is_negative(a, b))


def BVSubNoOverflow(a: Operand, b: Operand) -> BoolRef:
    """The formula that says that the exact signed `a - b` is not above the range."""
    return ~(_test("bvssubo", a, b) & ~_first_is_negative(a, b))


def BVSubNoUnderflow(a: Operand, b: Operand, signed: bool) -> BoolRef:
    """The formula that says that the exact `a - b` is not below the range."""
    return ~(_test("bvssubo", a, b) & _first_is_negative(a, b)) if signed else UGE(a, b)


def BVMulNoOverflow(a: Operand, b: Operand, signed: bool) -> BoolRef:
    """The formula that says that the exact `a * b` is not above the range."""
    return ~(_test("bvsmulo", a, b) & (_binary("bvxor", a, b) >= 0)) if signed else ~_test("bvumulo", a, b)


def BVMulNoUnderflow(a: Operand, b: Operand) -> BoolRef:
    """The formula that says that the exact signed `a * b` is not below the range."""
    return ~(_test("bvsmulo", a, b) & (_binary("bvxor", a, b) < 0))


def BVSDivNoOverflow(a: Operand, b: Operand) -> BoolRef:
    """The formula that says that the signed `a / b` is in the range."""
    return ~_test("bvsdivo", a, b)


def BVSNegNoOverflow(a: Operand) -> BoolRef:
    """The formula that says that the signed `-a` is in the range."""
    return ~BoolRef(Operator("bvnego").apply([_to_vector(a)._id]), BOOL)
