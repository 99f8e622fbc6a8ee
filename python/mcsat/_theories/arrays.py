"""Arrays."""

from __future__ import annotations

import os
from typing import Any

from .. import _native
from .._base import kinds
from .._base.exact import describe, flatten, quote
from .._errors import SortError, UnsupportedError
from .._native import Operator
from .._terms.declarations import (
    MAP,
    MAPPED,
    SELECT,
    Const,
    FuncDeclRef,
    coerce_each,
    declaration_with_id,
    signature,
    symbol,
)
from .._terms.expressions import AnyExpr, ExprRef, Operand, SortRef, mismatch, sort_with_id, to_sort, to_term, wrap
from .._terms.shapes import shape

__all__ = [
    "Array", "ArrayRef", "ArraySort", "ArraySortRef", "AsArray", "Default", "K", "Map", "Select", "Store", "Update",
    "get_as_array_func", "get_map_func",
]  # fmt: skip

STORE = Operator("store")
# The symbol for each function that `Map` applies, and each sort of its result.
_MAPS: dict[tuple[FuncDeclRef, int, SortRef], int] = {}


class ArrayRef(ExprRef):
    """An array. `a[i]` reads it, and `Store(a, i, v)` is another array."""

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

    def default(self) -> AnyExpr:
        """What an array that is built from `K` by `Store`, as in a model, holds at the indices that were not stored."""
        array = self._id
        while (top := shape(array)).operator == "store":
            array = top.args[0]
        if top.operator != "const":
            raise UnsupportedError(f"{quote(self)} is not built from K, so it has no default; ask a model for it first")
        return wrap(top.args[0])

    def __getitem__(self, arg: Operand) -> AnyExpr:
        return Select(self, arg)

    def __setitem__(self, index: Operand, value: Operand) -> None:
        raise SortError("an array term never changes: write a = Store(a, index, value)")


class ArraySortRef(SortRef, native_kind="array"):
    """A sort of arrays."""

    _class = ArrayRef
    _kind = kinds.Z3_ARRAY_SORT

    def __init__(self, sort: int) -> None:
        super().__init__(sort)
        parts: list[SortRef] = [sort_with_id(part) for part in _native.sort_parts(sort)]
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
    return wrap(_read(a._id, indices) if MAPPED else SELECT.apply([a._id, *indices]))


def _mapped(array: int) -> FuncDeclRef | None:
    operator, function, _ = shape(array)
    return MAPPED.get(function[0]) if operator == "apply" else None


def _read(array: int, indices: list[int]) -> int:
    """The native element of an array. That of a `Map` is computed from the elements of its arguments."""
    elements: dict[int, int] = {}
    pending = [array]
    while pending:
        term = pending[-1]
        function = _mapped(term)
        args = shape(term).args if function else []
        if unread := [arg for arg in args if arg not in elements]:
            pending += unread
            continue
        parts = [wrap(elements[arg]) for arg in args]
        elements[pending.pop()] = function(*parts)._id if function else SELECT.apply([term, *indices])
    return elements[array]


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


def Default(a: ArrayRef) -> AnyExpr:
    """The same as `a.default()`."""
    return _to_array(a).default()


def _to_function(f: object) -> FuncDeclRef:
    if not isinstance(f, FuncDeclRef) or not f.arity():
        raise SortError(f"expected a function with arguments, not {describe(f)}")
    return f


def Map(f: FuncDeclRef, *args: Any) -> ArrayRef:
    """The array of the results of `f` on the elements of these arrays. A check supports only reads of it."""
    arrays, function = [_to_array(arg) for arg in flatten(args)], _to_function(f)
    sorts = [array.sort() for array in arrays]
    if [sort._range for sort in sorts] != list(function._domain) or len({tuple(sort._domain) for sort in sorts}) > 1:
        raise SortError(f"Map({f}, ...) needs arrays with the same indices, and elements of the sorts {f._domain}")
    result = ArraySort(*sorts[0]._domain, f._range)
    if (key := (f, len(arrays), result)) not in _MAPS:
        created = symbol("Map", *signature([*sorts, result]), f"{MAP} {os.urandom(16).hex()}")
        MAPPED[created] = f
        _MAPS.setdefault(key, created)
    return _to_array(declaration_with_id(_MAPS[key])(*arrays))


def get_map_func(a: ArrayRef) -> FuncDeclRef:
    """The `f` of `Map(f, ...)`."""
    function = _mapped(_to_array(a)._id)
    if function is None:
        raise SortError(f"expected a Map, not {quote(a)}")
    return function


def AsArray(f: FuncDeclRef) -> ArrayRef:
    """The array that holds the results of a declared function."""
    if type(_to_function(f)) is not FuncDeclRef:
        raise SortError(f"expected a function from Function, not the operator {f}")
    return _to_array(wrap(f._id))


def get_as_array_func(n: ArrayRef) -> FuncDeclRef:
    """The `f` of `AsArray(f)`."""
    if shape(_to_array(n)._id).operator != "function":
        raise SortError(f"expected an AsArray, not {quote(n)}")
    return declaration_with_id(n._id)
