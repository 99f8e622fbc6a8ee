"""Uninterpreted sorts."""

from __future__ import annotations

from typing import Any

from .. import _native
from .._base import kinds
from .._base.contexts import Context
from .._base.exact import to_name
from .._terms.expressions import ExprRef, SortRef, sort_with_id

# Pickles of released versions find these here.
from .datatypes import DatatypeSortRef as DatatypeSortRef
from .datatypes import _enumeration as _enumeration

__all__ = ["DeclareSort"]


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
