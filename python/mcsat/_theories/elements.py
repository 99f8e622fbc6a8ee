"""Uninterpreted sorts and enumerations."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .. import _native
from .._base import kinds
from .._base.contexts import Context
from .._base.exact import describe, flatten, to_name, to_names
from .._errors import InvalidValueError, SortError, UnsupportedError
from .._terms.declarations import FuncDeclRef, declaration_with_id
from .._terms.expressions import BOOL, EQ, AnyExpr, ExprRef, Operand, SortRef, sort_with_id, wrap

__all__ = ["CreateDatatypes", "Datatype", "DatatypeRef", "DatatypeSortRef", "DeclareSort", "EnumSort"]


class _Element(ExprRef):
    """A value of an uninterpreted sort."""

    def _text(self) -> str:
        return f"{self._sort}!val!{_native.index(self._id)}"


class _DeclaredSort(SortRef, native_kind="declared"):
    _kind = kinds.Z3_UNINTERPRETED_SORT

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

    _sort: DatatypeSortRef

    def _text(self) -> str:
        return self._sort._members[_native.index(self._id)]


class _Recognizer(FuncDeclRef):
    """The test for one member of an enumeration."""

    _id_space = 3

    def name(self) -> str:
        return "is"

    def __repr__(self) -> str:
        return f"is({wrap(self._id)})"

    def kind(self) -> int:
        return kinds.Z3_OP_DT_IS

    def __call__(self, *args: Operand) -> AnyExpr:
        return wrap(EQ.apply([*self._arguments(args), self._id]))

    def __reduce__(self) -> tuple[Any, ...]:
        return DatatypeSortRef.recognizer, (self._domain[0], _native.index(self._id))


class DatatypeSortRef(SortRef, native_kind="enumeration"):
    """An enumeration. For a member `red`, it has the attributes `red` and `is_red`."""

    _class = DatatypeRef
    _kind = kinds.Z3_DATATYPE_SORT

    def __init__(self, sort: int) -> None:
        super().__init__(sort)
        self._name = _native.describe_sort(sort)[1]
        self._members = tuple(_native.members(sort))

    def __getattr__(self, name: str) -> Any:
        if name in self._members:
            return self._member(self._members.index(name))
        if name.startswith("is_") and name[3:] in self._members:
            return self.recognizer(self._members.index(name[3:]))
        raise AttributeError(f"the enumeration {self._name!r} has no member or attribute {name!r}")

    def name(self) -> str:
        """The name."""
        return self._name

    def num_constructors(self) -> int:
        """The number of members."""
        return len(self._members)

    def constructor(self, idx: int) -> FuncDeclRef:
        """The declaration of the member at this position, from 0."""
        return declaration_with_id(self._member(idx)._id)

    def recognizer(self, idx: int) -> FuncDeclRef:
        """The predicate that holds only for the member at this position."""
        return _Recognizer(self._member(idx)._id, [self], BOOL)

    def __reduce__(self) -> tuple[Any, ...]:
        return _enumeration, (self._name, self._members)

    def _member(self, index: int) -> DatatypeRef:
        if not 0 <= index < len(self._members):
            raise InvalidValueError(f"{self._name!r} has {len(self._members)} members, so none at position {index}")
        return DatatypeRef(_native.literal(self._id, index), self)


def _enumeration(name: str, members: tuple[str, ...]) -> DatatypeSortRef:
    """Pickles name this, so it is part of their format."""
    sort: DatatypeSortRef = sort_with_id(_native.enumeration_sort(name, members))
    return sort


def EnumSort(name: str, values: Iterable[str], ctx: Context | None = None) -> tuple[DatatypeSortRef, list[DatatypeRef]]:
    """An enumeration and its members: `Color, (red, blue) = EnumSort("Color", ["red", "blue"])`."""
    members = tuple(map(to_name, to_names(values)))
    if not members or len(set(members)) < len(members):
        raise InvalidValueError(f"the enumeration {name!r} needs at least one member, and a different name for each")
    sort = _enumeration(to_name(name), members)
    return sort, [sort._member(index) for index in range(len(members))]


class Datatype:
    """Collects the members of an enumeration: `declare` each, and then `create` the sort."""

    def __init__(self, name: str, ctx: Context | None = None) -> None:
        self.name = to_name(name)
        self.constructors: list[tuple[str, str, tuple[()]]] = []

    def declare(self, name: str, *args: object) -> None:
        """Add a member. One with fields is not supported."""
        self.declare_core(name, f"is-{name}", *args)

    def declare_core(self, name: str, rec_name: str, *args: object) -> None:
        """Like `declare`. The name of the recognizer is only shown."""
        if args:
            raise UnsupportedError(
                f"the constructor {name!r} has fields: mcsat does not support datatypes other than enumerations;"
                " use a variable for each field"
            )
        self.constructors.append((to_name(name), rec_name, ()))

    def create(self) -> DatatypeSortRef:
        """The sort."""
        return EnumSort(self.name, [name for name, _, _ in self.constructors])[0]

    def create_polymorphic(self, type_params: object) -> DatatypeSortRef:
        """Not supported."""
        raise UnsupportedError("mcsat does not support datatypes other than enumerations; use create()")

    def __repr__(self) -> str:
        return f"Datatype({self.name}, {self.constructors})"


def CreateDatatypes(*ds: Datatype | Iterable[Datatype]) -> tuple[DatatypeSortRef, ...]:
    """The sort of each `Datatype`."""
    datatypes = flatten(ds)
    for datatype in datatypes:
        if not isinstance(datatype, Datatype):
            raise SortError(f"expected a Datatype, not {describe(datatype)}")
    return tuple(datatype.create() for datatype in datatypes)
