"""Uninterpreted sorts and enumerations."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from . import _kinds, _native
from ._ast import Context
from ._declarations import FuncDeclRef
from ._errors import InvalidValueError
from ._exact import to_name, to_names
from ._expressions import BOOL, EQ, AnyExpr, ExprRef, Operand, SortRef, register, sort_with_id, wrap

__all__ = ["DatatypeRef", "DatatypeSortRef", "DeclareSort", "EnumSort"]

_ENUMERATIONS: dict[tuple[str, tuple[str, ...]], DatatypeSortRef] = {}


class _Element(ExprRef):
    """A value of an uninterpreted sort."""

    __slots__ = ()

    def _text(self) -> str:
        return f"{self._sort}!val!{_native.index(self._id)}"


class _DeclaredSort(SortRef, native_kind="declared"):
    __slots__ = ()
    _kind = _kinds.Z3_UNINTERPRETED_SORT

    def name(self) -> str:
        return _native.describe_sort(self._id)[1]

    def __reduce__(self) -> tuple[Any, ...]:
        return DeclareSort, (self.name(),)

    def _value(self, term: int) -> ExprRef:
        return _Element(term, self)


def DeclareSort(name: str | int, ctx: Context | None = None) -> SortRef:
    """The uninterpreted sort of this name."""
    sort: SortRef = sort_with_id(_native.declared_sort(to_name(name)))
    return sort


class DatatypeRef(ExprRef):
    """A term of an enumeration."""

    __slots__ = ()
    _sort: DatatypeSortRef

    def _text(self) -> str:
        return self._sort._members[_native.index(self._id)]


class _Recognizer(FuncDeclRef):
    """The test for one member of an enumeration."""

    __slots__ = ()

    def name(self) -> str:
        return f"is({wrap(self._id)})"

    def kind(self) -> int:
        return _kinds.Z3_OP_DT_IS

    def __call__(self, *args: Operand) -> AnyExpr:
        return wrap(EQ.apply([*self._arguments(args), self._id]))

    def __reduce__(self) -> tuple[Any, ...]:
        return DatatypeSortRef.recognizer, (self._domain[0], _native.index(self._id))


class DatatypeSortRef(SortRef):
    """An enumeration."""

    __slots__ = ("_members", "_name")
    _class = DatatypeRef
    _kind = _kinds.Z3_DATATYPE_SORT

    def __init__(self, name: str, members: tuple[str, ...]) -> None:
        super().__init__(_native.enumeration_sort(name, len(members)))
        self._name = name
        self._members = members

    def name(self) -> str:
        """The name."""
        return self._name

    def num_constructors(self) -> int:
        """The number of members."""
        return len(self._members)

    def constructor(self, idx: int) -> FuncDeclRef:
        """The declaration of the member at this position, from 0."""
        return self._member(idx).decl()

    def recognizer(self, idx: int) -> FuncDeclRef:
        """The predicate that holds only for the member at this position."""
        return _Recognizer(self._member(idx)._id, [self], BOOL)

    def __reduce__(self) -> tuple[Any, ...]:
        return _enumeration, (self._name, self._members)

    def _member(self, index: int) -> DatatypeRef:
        return DatatypeRef(_native.literal(self._id, index), self)


def _enumeration(name: str, members: tuple[str, ...]) -> DatatypeSortRef:
    key = name, members
    return _ENUMERATIONS.get(key) or _ENUMERATIONS.setdefault(key, register(DatatypeSortRef(name, members)))


def EnumSort(name: str, values: Iterable[str], ctx: Context | None = None) -> tuple[DatatypeSortRef, list[DatatypeRef]]:
    """An enumeration and its members: `Color, (red, blue) = EnumSort("Color", ["red", "blue"])`."""
    members = tuple(map(to_name, to_names(values)))
    if not members or len(set(members)) < len(members):
        raise InvalidValueError(f"the enumeration {name!r} needs at least one member, and a different name for each")
    sort = _enumeration(to_name(name), members)
    return sort, [sort._member(index) for index in range(len(members))]
