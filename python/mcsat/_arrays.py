"""Arrays."""

from __future__ import annotations

from typing import Any

from . import _kinds, _native
from ._declarations import SELECT, Const, coerce_each
from ._errors import SortError
from ._exact import flatten
from ._expressions import AnyExpr, ExprRef, Operand, SortRef, mismatch, sort_with_id, to_sort, to_term, wrap
from ._native import Operator

__all__ = ["Array", "ArrayRef", "ArraySort", "ArraySortRef", "K", "Select", "Store", "Update"]

STORE = Operator("store")


class ArrayRef(ExprRef):
    """An array. `a[i]` reads it, and `Store(a, i, v)` is another array."""

    __slots__ = ()
    _sort: ArraySortRef
    # Or Python would iterate by reading at 0, 1, 2 and so on for ever.
    __iter__ = None

    def domain(self) -> Any:
        """The sort of the first index."""
        return self._sort.domain()

    def domain_n(self, i: int) -> Any:
        """The sort of the index at this position, from 0."""
        return self._sort.domain_n(i)

    def range(self) -> Any:
        """The sort of the elements."""
        return self._sort.range()

    def __getitem__(self, arg: Operand) -> AnyExpr:
        return Select(self, arg)

    def __setitem__(self, index: Operand, value: Operand) -> None:
        raise SortError("an array term never changes: write a = Store(a, index, value)")


class ArraySortRef(SortRef, native_kind="array"):
    """A sort of arrays."""

    __slots__ = ("_domain", "_range")
    _class = ArrayRef
    _kind = _kinds.Z3_ARRAY_SORT

    def __init__(self, sort: int) -> None:
        super().__init__(sort)
        parts: list[SortRef] = [sort_with_id(part) for part in _native.describe_sort(sort)[2]]
        self._domain, self._range = parts[:-1], parts[-1]

    def name(self) -> str:
        """`"Array"`."""
        return "Array"

    def domain(self) -> Any:
        """The sort of the first index."""
        return self._domain[0]

    def domain_n(self, i: int) -> Any:
        """The sort of the index at this position, from 0."""
        return self._domain[i]

    def range(self) -> Any:
        """The sort of the elements."""
        return self._range

    def __repr__(self) -> str:
        return f"Array({', '.join(map(repr, [*self._domain, self._range]))})"

    def __reduce__(self) -> tuple[Any, ...]:
        return ArraySort, (*self._domain, self._range)


def _to_array(value: Operand) -> ArrayRef:
    term = to_term(value)
    if not isinstance(term, ArrayRef):
        raise mismatch(term, "Array")
    return term


def ArraySort(*sig: Any) -> ArraySortRef:
    """The sort of arrays, with the sorts of the indices and then that of the elements."""
    ids = [to_sort(sort)._id for sort in flatten(sig)]
    if len(ids) < 2:
        raise SortError("an array needs the sorts of its indices, and then that of its elements")
    sort: ArraySortRef = sort_with_id(_native.array_sort(ids[:-1], ids[-1]))
    return sort


def Array(name: str | int, *sorts: Any) -> ArrayRef:
    """The array variable of this name, with the sorts of the indices and then that of the elements."""
    return _to_array(Const(name, ArraySort(*sorts)))


def Select(a: ArrayRef, *args: Operand) -> AnyExpr:
    """The element of `a` at these indices."""
    indices = coerce_each(_to_array(a)._sort._domain, flatten(args), "an index of this array")
    return wrap(SELECT.apply([a._id, *indices]))


def Store(a: ArrayRef, *args: Operand) -> ArrayRef:
    """The array that is `a`, but holds the last argument at the indices before it."""
    sort = _to_array(a)._sort
    parts = coerce_each([*sort._domain, sort._range], flatten(args), "Store, after this array,")
    return ArrayRef(STORE.apply([a._id, *parts]), sort)


Update = Store


def K(dom: SortRef, v: Operand) -> ArrayRef:
    """The array with indices of sort `dom` that holds `v` everywhere."""
    element = to_term(v)
    sort = ArraySort(dom, element.sort())
    return ArrayRef(_native.constant_array(sort._id, element._id), sort)
