"""Native terms as z3py would take them apart."""

from typing import NamedTuple

from .. import _native
from .._native import Operator

FALSE_ID, TRUE_ID = 0, 1
BOOL_ID, INT_ID, REAL_ID = 0, 1, 2

# For each pseudo-Boolean operator, how it compares its sum with its bound.
COUNTS = {"at-most": "<=", "at-least": ">=", "pble": "<=", "pbge": ">=", "pbeq": "="}
_UNWEIGHTED, _WEIGHTED = {"<=": "at-most", ">=": "at-least"}, {"<=": "pble", ">=": "pbge", "=": "pbeq"}

# The operators of datatypes.
PARTS = ("constructor", "accessor", "is")

BINDERS = {"forall": "ForAll", "exists": "Exists", "lambda": "Lambda"}
PATTERN = Operator("pattern")

_ADD, _SUB, _ITE = Operator("+"), Operator("-"), Operator("ite")
_ZERO = _native.literal(INT_ID, 0)


class Shape(NamedTuple):
    """The top of a term."""

    operator: str
    """As `_native.head` names it, or `"apply"` for a function, or one of `COUNTS`."""
    indices: list[int]
    """Those of the operator. For `"apply"`, the function."""
    args: list[int]


def shape(term: int) -> Shape:
    """The top of a native term."""
    (operator, _, indices), args = _native.head(term), _native.arguments(term)
    if operator == "select" and _native.head(args[0])[0] == "function":
        return Shape("apply", args[:1], args[1:])
    if operator == "^":
        return Shape(operator, [], [*args, _native.literal(_native.classify(term)[0], indices[0])])
    if operator == "root":
        return Shape(operator, [], [*args, _native.rational(1, indices[0])])
    return (operator in _WEIGHTED and _as_count(operator, *args)) or Shape(operator, indices, args)


def datatype_of(part: int) -> int:
    """The native datatype to which the operator of a native term, one of `PARTS`, belongs."""
    return _native.classify(part if _native.head(part)[0] == "constructor" else _native.arguments(part)[0])[0]


def without_patterns(body: int) -> tuple[int, list[list[int]]]:
    """The native body of a binder as it was given, and the terms of each pattern."""
    patterns: list[list[int]] = []
    while parts := _operands(body, "pattern"):
        body = parts[0]
        patterns.insert(0, parts[1:])
    return body, patterns


def count(comparison: str, formulas: list[int], weights: list[int], bound: int) -> int:
    """Compares the weights of the true formulas with a bound.

    The bound is written `bound - 0`, which marks the term as a count: Python's own operators would fold that.
    """
    pairs = zip(formulas, weights, strict=True)
    summands = [_ITE.apply([formula, _native.literal(INT_ID, weight), _ZERO]) for formula, weight in pairs]
    total = _ADD.apply(summands) if summands else _ZERO
    return Operator(comparison).binary(total, _SUB.binary(_native.literal(INT_ID, bound), _ZERO))


def _operands(term: int, operator: str) -> list[int]:
    return _native.arguments(term) if _native.head(term)[0] == operator else []


def _as_count(comparison: str, total: int, marked: int) -> Shape | None:
    if (bound := _operands(marked, "-"))[1:] != [_ZERO]:
        return None
    choices = [_operands(summand, "ite") for summand in _operands(total, "+")]
    if not choices or any(choice[2:] != [_ZERO] for choice in choices):
        return None
    numbers = [bound[0], *(choice[1] for choice in choices)]
    if any(_native.classify(number) != (INT_ID, True) for number in numbers):
        return None
    indices, formulas = list(map(_native.index, numbers)), [choice[0] for choice in choices]
    if comparison in _UNWEIGHTED and set(indices[1:]) == {1}:
        return Shape(_UNWEIGHTED[comparison], indices[:1], formulas)
    return Shape(_WEIGHTED[comparison], indices, formulas)
