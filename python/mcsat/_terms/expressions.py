"""Sorts, terms and formulas, and the rules by which operands meet in one sort.

An object wraps the number by which the native store knows it, and that number keeps the native term or sort alive.
Each sort has one object, so `is` compares sorts.
"""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar, TypeAlias

from .. import _native
from .._base import kinds
from .._base.contexts import Context
from .._base.exact import describe, is_number, quote
from .._base.objects import pretty, upward
from .._errors import InvalidValueError, SortError, TruthValueError
from .._native import Operator
from .ast import AstRef
from .shapes import BOOL_ID, FALSE_ID, INT_ID, REAL_ID, TRUE_ID, shape

__all__ = ["BoolRef", "BoolSort", "BoolSortRef", "ExprRef", "SortRef"]

# A term, or a Python value that stands for one. Sorts are checked when the term is built.
Operand: TypeAlias = Any
# A term whose class follows from its sort, which type checkers cannot know.
AnyExpr: TypeAlias = Any

EQ, DISTINCT, ITE = Operator("="), Operator("distinct"), Operator("ite")
AND, OR, XOR, NOT = Operator("and"), Operator("or"), Operator("xor"), Operator("not")

# Makes an object without the call of its `__init__`.
new = object.__new__

_SORTS: dict[int, SortRef] = {}
_SORT_CLASSES: dict[str, Callable[..., SortRef]] = {}


class ExprRef(AstRef):
    """A term."""

    __slots__ = ("_sort",)
    _sort: SortRef

    def __init__(self, term: int, sort: SortRef) -> None:
        self._id = term
        self._sort = sort

    def get_id(self) -> int:
        """A number that no other term, sort or declaration ever has in this process. It keeps the term alive."""
        return self._id

    def __copy__(self) -> AnyExpr:
        return type(self)(self._id, self._sort)

    def sort(self) -> Any:
        """The sort."""
        return self._sort

    def sort_kind(self) -> int:
        """The same as `self.sort().kind()`."""
        return self._sort.kind()

    def decl(self) -> Any:
        """The operator, function, constant or value at the top."""
        return upward.declaration(self._id)

    def kind(self) -> int:
        """The same as `self.decl().kind()`."""
        return int(self.decl().kind())

    def params(self) -> list[int]:
        """The indices of the operator, such as the positions of `Extract`."""
        return list(self.decl().params())

    def children(self) -> list[AnyExpr]:
        """The arguments."""
        return [wrap(arg) for arg in shape(self._id).args]

    def num_args(self) -> int:
        """The number of arguments."""
        return len(shape(self._id).args)

    def arg(self, idx: int) -> AnyExpr:
        """The argument at this position, from 0."""
        args = shape(self._id).args
        if not 0 <= idx < len(args):
            raise InvalidValueError(f"{quote(self)} has {len(args)} arguments, so none at position {idx}")
        return wrap(args[idx])

    def update(self, *args: Operand) -> AnyExpr:
        """The term with the same operator and these arguments."""
        return self.decl()(*args)

    def serialize(self) -> str:
        """An SMT-LIB script from which `deserialize` makes the term."""
        return upward.serialize(self)

    def sexpr(self) -> str:
        """The text in SMT-LIB syntax."""
        return upward.sexpr(self._id)

    def __eq__(self, other: Operand) -> BoolRef:  # type: ignore[override]
        return False if other is None else compare(EQ, self, other)  # type: ignore[return-value]

    def __ne__(self, other: Operand) -> BoolRef:  # type: ignore[override]
        return True if other is None else compare(DISTINCT, self, other)  # type: ignore[return-value]

    def __hash__(self) -> int:
        # Scrambled, or a dict would compare this term with the number that equals its id.
        return hash((self._id,))

    def __bool__(self) -> bool:
        value = _native.decide(self._id)
        if value in (FALSE_ID, TRUE_ID):
            return value == TRUE_ID
        # Lists and dicts find their members by the truth of `==`.
        if _native.head(self._id)[0] == "=":
            return len(set(_native.arguments(self._id))) == 1
        raise TruthValueError(
            f"{quote(self)} has no truth value in Python: write If, And, Or and Not for `if`, `and`, `or` and `not`,"
            " And(a < b, b < c) for `a < b < c`, and model.eval(formula) to ask a model"
        )

    __repr__ = pretty

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.reduce(self._id, False)

    def _text(self) -> str:
        """How this prints, if it is a value."""
        return str(self.py_value())


class BoolRef(ExprRef):
    """A formula. In arithmetic it counts as 1 if true, and as 0 if false."""

    def py_value(self) -> bool | None:
        """`True` or `False` if this is one of them."""
        return {FALSE_ID: False, TRUE_ID: True}.get(self._id)

    def __and__(self, other: Operand) -> BoolRef:
        return connect(AND, (self, other))

    def __rand__(self, other: Operand) -> BoolRef:
        return connect(AND, (other, self))

    def __or__(self, other: Operand) -> BoolRef:
        return connect(OR, (self, other))

    def __ror__(self, other: Operand) -> BoolRef:
        return connect(OR, (other, self))

    def __xor__(self, other: Operand) -> BoolRef:
        return connect(XOR, (self, other))

    def __rxor__(self, other: Operand) -> BoolRef:
        return connect(XOR, (other, self))

    def __invert__(self) -> BoolRef:
        return connect(NOT, (self,))

    def __add__(self, other: Operand) -> AnyExpr:
        return _SORTS[INT_ID].cast(self).__add__(other)

    def __radd__(self, other: Operand) -> AnyExpr:
        return _SORTS[INT_ID].cast(self).__radd__(other)

    def __mul__(self, other: Operand) -> AnyExpr:
        # A choice is linear, which a product with 1 or 0 is not.
        sort = natural_sort(other)
        sort = _SORTS[INT_ID] if sort is BOOL else sort
        return sort._class(ITE.apply([self._id, sort._coerce(other), sort._literal(0)]), sort)

    __rmul__ = __mul__


class SortRef(AstRef):
    """A sort."""

    _id_space = 1
    _class: ClassVar[type[ExprRef]] = ExprRef
    _kind: ClassVar[int]
    _is_complex: ClassVar[bool] = False

    def __init__(self, sort: int) -> None:
        self._id = sort

    def __init_subclass__(cls, native_kind: str = "") -> None:
        if native_kind:
            _SORT_CLASSES[native_kind] = cls

    def name(self) -> str:
        """The name, without parameters."""
        return _native.display_sort(self._id)

    def kind(self) -> int:
        """One of the constants `Z3_..._SORT`."""
        return self._kind

    def subsort(self, other: SortRef) -> bool:
        """Whether terms of this sort are converted where one of `other`, another sort, is needed."""
        return self._id < other._id <= REAL_ID or (self._id <= REAL_ID and other._is_complex)

    def cast(self, val: Operand) -> AnyExpr:
        """`val` as a term of this sort."""
        return wrap(self._coerce(val))

    def sexpr(self) -> str:
        """The text in SMT-LIB syntax."""
        return _native.display_sort(self._id)

    def __repr__(self) -> str:
        return self.name()

    def _coerce(self, value: Operand) -> int:
        """The native term of this sort for `value`."""
        if not isinstance(value, ExprRef):
            return self._literal(value)
        return value._id if value._sort is self else self._convert(value)

    def _literal(self, value: object) -> int:
        """The native term for a Python value."""
        raise SortError(f"expected a term of sort {self}, not {describe(value)}")

    def _convert(self, term: ExprRef) -> int:
        """The native term for a term of another sort."""
        raise mismatch(term, self)

    def _value(self, term: int) -> ExprRef:
        """The object for a native term that is a value."""
        return self._class(term, self)


class BoolSortRef(SortRef):
    """The sort of formulas."""

    _class = BoolRef
    _kind = kinds.Z3_BOOL_SORT

    def is_bool(self) -> bool:
        """True."""
        return True

    def is_int(self) -> bool:
        """True, since a formula counts as 1 or 0."""
        return True

    def __reduce__(self) -> tuple[Any, ...]:
        return BoolSort, ()

    def _literal(self, value: object) -> int:
        if isinstance(value, bool):
            return TRUE_ID if value else FALSE_ID
        raise SortError(f"expected a formula, True or False, not {describe(value)}")


def register(sort: SortRef) -> Any:
    """Make `sort` the object for its native sort, unless there is one, and return that object."""
    _native.forget_sorts(_SORTS)
    return _SORTS.setdefault(sort._id, sort)


BOOL: BoolSortRef = register(BoolSortRef(BOOL_ID))


def BoolSort(ctx: Context | None = None) -> BoolSortRef:
    """The sort of formulas."""
    return BOOL


def sort_with_id(sort: int) -> Any:
    """The object for a native sort."""
    return _SORTS.get(sort) or register(_SORT_CLASSES[_native.describe_sort(sort)[0]](sort))


def to_sort(sort: object) -> SortRef:
    """`sort`, if it is one."""
    if not isinstance(sort, SortRef):
        raise SortError(f"expected a sort such as IntSort(), not {describe(sort)}")
    return sort


def wrap(term: int) -> AnyExpr:
    """The object for a native term."""
    sort_id, is_value = _native.classify(term)
    sort = sort_with_id(sort_id)
    if is_value is None:
        return upward.binder(term, sort)
    return sort._value(term) if is_value else sort._class(term, sort)


def mismatch(term: ExprRef, wanted: object) -> SortError:
    """The error for a term that stands where one of another sort must."""
    advice = {
        kinds.Z3_BOOL_SORT: "; If(formula, a, b) chooses between two terms",
        kinds.Z3_INT_SORT: "; a comparison makes a formula of it, and Int2BV a bit-vector",
        kinds.Z3_REAL_SORT: "; a comparison makes a formula of it, and ToInt an integer",
        kinds.Z3_BV_SORT: "; ZeroExt, SignExt and Extract change its width, and BV2Int makes an integer of it",
    }.get(term.sort_kind(), "")
    return SortError(f"expected a term of sort {wanted}, but {quote(term)} has sort {term._sort}{advice}")


def natural_sort(value: Operand) -> SortRef:
    """The sort of a term, or the one that a Python value has when nothing else decides."""
    if isinstance(value, ExprRef):
        return value._sort
    if isinstance(value, bool):
        return BOOL
    if isinstance(value, complex):
        return _SORTS[_native.complex_sort()]
    if not is_number(value):
        raise SortError(f"expected a term or a number, not {describe(value)}")
    return _SORTS[INT_ID if isinstance(value, numbers.Integral) else REAL_ID]


def to_term(value: Operand) -> AnyExpr:
    """`value` as a term."""
    return value if isinstance(value, ExprRef) else natural_sort(value).cast(value)


def common_sort(values: Sequence[Operand]) -> SortRef:
    """The sort in which `values` meet: that of their terms, widened from Bool to Int, Real and Complex as needed."""
    first = next((value for value in values if isinstance(value, ExprRef)), values[0])
    sort = natural_sort(first)
    if sort._id <= REAL_ID:
        for other in map(natural_sort, values):
            sort = other if sort.subsort(other) else sort
    return sort


def unify(left: ExprRef, right: Operand) -> tuple[int, int, SortRef]:
    """The native terms of two operands, and their common sort. The first two cases are only shortcuts."""
    sort = left._sort
    if isinstance(right, ExprRef):
        if right._sort is sort:
            return left._id, right._id, sort
    elif type(right) is int and sort is not BOOL:
        return left._id, sort._literal(right), sort
    sort = common_sort((left, right))
    return sort._coerce(left), sort._coerce(right), sort


def compare(operator: Operator, left: ExprRef, right: Operand) -> BoolRef:
    """The formula `left operator right`."""
    a, b, _ = unify(left, right)
    return BoolRef(operator.binary(a, b), BOOL)


def comparison(operator: Operator) -> Callable[[ExprRef, Operand], BoolRef]:
    """The method that compares numbers. Calls cost more than all else here, so the common cases make none in Python."""
    binary, with_integer = operator.binary, operator.with_integer

    def method(self: ExprRef, other: Operand) -> BoolRef:
        formula = new(BoolRef)
        if type(other) is int:
            formula._id = with_integer(self._id, other, False)
        elif type(other) is type(self) and other._sort is self._sort:
            formula._id = binary(self._id, other._id)
        elif other is None and (operator is EQ or operator is DISTINCT):
            return operator is DISTINCT  # type: ignore[return-value]
        else:
            return compare(operator, self, other)
        formula._sort = BOOL
        return formula

    return method


def combine(operator: Operator, left: ExprRef, right: Operand, reflected: bool = False) -> AnyExpr:
    """The term `left operator right`, or `right operator left`, which has the sort of its operands."""
    a, b, sort = unify(left, right)
    return sort._class(operator.binary(b, a) if reflected else operator.binary(a, b), sort)


def connect(operator: Operator, formulas: Iterable[Operand]) -> BoolRef:
    """A connective applied to formulas."""
    return BoolRef(operator.apply([BOOL._coerce(formula) for formula in formulas]), BOOL)
