"""Algebraic datatypes, of which enumerations, tuples and sums are cases. Those that are declared alike are the same."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

from .. import _native
from .._base import kinds
from .._base.contexts import Context
from .._base.exact import describe, flatten, to_name, to_names
from .._errors import InvalidValueError, SortError, UnsupportedError
from .._terms.declarations import FuncDeclRef, Part, declaration_with_id
from .._terms.expressions import AnyExpr, ExprRef, Operand, SortRef, sort_with_id, to_sort

__all__ = ["CreateDatatypes", "Datatype", "DatatypeRef", "DatatypeSortRef", "DisjointSum", "EnumSort", "TupleSort"]

# Each datatype with its constructors, and each of those with its fields. A number is the position of a datatype here.
Description: TypeAlias = list[tuple[str, list[tuple[str, list[tuple[str, SortRef | int]]]]]]


class DatatypeRef(ExprRef):
    """A term of a datatype."""

    _sort: DatatypeSortRef

    def update_field(self, field_accessor: FuncDeclRef, new_value: Operand) -> DatatypeRef:
        """The same value but for one field. A value of a constructor without that field stays as it is."""
        if not isinstance(field_accessor, FuncDeclRef) or field_accessor.kind() != kinds.Z3_OP_DT_ACCESSOR:
            raise SortError(f"expected an accessor of a datatype, not {describe(field_accessor)}")
        whole, field = field_accessor.domain(0)._coerce(self), field_accessor.range()._coerce(new_value)
        return DatatypeRef(_native.update_field(field_accessor._id, whole, field), self._sort)

    def _text(self) -> str:
        return self._sort._cases[_native.index(self._id)][0]


class DatatypeSortRef(SortRef, native_kind="datatype"):
    """A datatype. For a constructor `cons` with a field `car`, it has the attributes `cons`, `is_cons` and `car`."""

    _class = DatatypeRef
    _kind = kinds.Z3_DATATYPE_SORT

    def __init__(self, sort: int) -> None:
        super().__init__(sort)
        self._name = _native.describe_sort(sort)[1]
        self._cases = _native.constructors(sort)
        # It keeps no declarations, since they would keep it alive.
        self._parts: dict[str, tuple[str, list[int]]] = {}
        for index, (name, fields) in enumerate(self._cases):
            self._parts.setdefault(f"is_{name}", ("is", [index]))
            self._parts[name] = "constructor", [index]
            self._parts |= {field: ("accessor", [index, place]) for place, (field, _) in enumerate(fields)}

    def __getattribute__(self, name: str) -> Any:
        found = super().__getattribute__(name)
        if name in ("name", "kind") and self._parts.get(name, ("",))[0] == "accessor":
            return _Hiding(self._part(*self._parts[name]), found)
        return found

    def __getattr__(self, name: str) -> Any:
        if name not in self._parts:
            raise AttributeError(f"the datatype {self._name!r} has no constructor, field or attribute {name!r}")
        part = self._part(*self._parts[name])
        return part if part.arity() else part()

    def name(self) -> str:
        """The name."""
        return self._name

    def num_constructors(self) -> int:
        """The number of constructors."""
        return len(self._cases)

    def constructor(self, idx: int) -> FuncDeclRef:
        """The constructor at this position, from 0."""
        return self._part("constructor", [idx])

    def recognizer(self, idx: int) -> FuncDeclRef:
        """The predicate that holds for the values of the constructor at this position."""
        return self._part("is", [idx])

    def accessor(self, i: int, j: int) -> FuncDeclRef:
        """The function that gives field `j` of constructor `i`. On other constructors it may give anything."""
        return self._part("accessor", [i, j])

    def __reduce__(self) -> tuple[Any, ...]:
        return _member, (self._describe(), _native.family(self._id).index(self._id))

    def _part(self, operator: str, indices: list[int]) -> FuncDeclRef:
        if not 0 <= indices[0] < len(self._cases):
            raise InvalidValueError(f"{self._name!r} has {len(self._cases)} constructors, so none at {indices[0]}")
        name, fields = self._cases[indices[0]]
        if not all(0 <= place < len(fields) for place in indices[1:]):
            raise InvalidValueError(f"{name!r} has {len(fields)} fields, so none at position {indices[1]}")
        domain = [sort for _, sort in fields] if operator == "constructor" else [self._id]
        examples = [_native.symbol("x", sort, False, "") for sort in domain]
        return declaration_with_id(_native.datatype_operator(self._id, operator, indices).apply(examples))

    def _describe(self) -> Description:
        """Its family."""
        family = [sort_with_id(member) for member in _native.family(self._id)]
        places = {member._id: place for place, member in enumerate(family)}

        def case(name: str, fields: list[tuple[str, int]]) -> tuple[str, list[tuple[str, SortRef | int]]]:
            return name, [(field, places[sort] if sort in places else sort_with_id(sort)) for field, sort in fields]

        return [(member._name, [case(*own) for own in member._cases]) for member in family]


class _Hiding(Part):
    """An accessor that has the name of a method of its sort. Called without arguments, it is that method."""

    def __init__(self, accessor: FuncDeclRef, method: Callable[[], Any]) -> None:
        super().__init__(accessor._id, accessor._domain, accessor._range)
        self._method = method

    def __call__(self, *args: Operand) -> AnyExpr:
        return super().__call__(*args) if args else self._method()

    def __copy__(self) -> _Hiding:
        return self


def create(description: Description) -> list[DatatypeSortRef]:
    """The one sort for each of these datatypes."""

    def field(name: str, sort: SortRef | int) -> tuple[str, tuple[int | None, int]]:
        return name, (None, sort) if isinstance(sort, int) else (sort._id, 0)

    plain = [(name, [(case, [field(*x) for x in fields]) for case, fields in cases]) for name, cases in description]
    return [sort_with_id(sort) for sort in _native.datatype_sorts(plain)]


def _member(family: Description, place: int) -> DatatypeSortRef:
    """Pickles name this, so it is part of their format."""
    return create(family)[place]


def _enumeration(name: str, members: Sequence[str]) -> DatatypeSortRef:
    """Pickles name this, so it is part of their format."""
    return create([(name, [(member, []) for member in members])])[0]


class Datatype:
    """Collects the constructors of a datatype: `declare` each, and then `create` the sort."""

    def __init__(self, name: str, ctx: Context | None = None) -> None:
        self.name = to_name(name)
        self.constructors: list[tuple[str, str, tuple[tuple[str, SortRef | Datatype], ...]]] = []

    def declare(self, name: str, *args: tuple[str, SortRef | Datatype]) -> None:
        """Add a constructor. Each field is a pair of a name and a sort, or a `Datatype` that is created with this."""
        self.declare_core(name, f"is-{name}", *args)

    def declare_core(self, name: str, rec_name: str, *args: tuple[str, SortRef | Datatype]) -> None:
        """Like `declare`. The name of the recognizer is only shown."""
        for field in args:
            if not isinstance(field, tuple) or len(field) != 2 or not isinstance(field[1], (SortRef, Datatype)):
                raise SortError(f"a field of {name!r} must be a pair of a name and a sort, not {describe(field)}")
        self.constructors.append((to_name(name), rec_name, tuple((to_name(field), sort) for field, sort in args)))

    def create(self) -> DatatypeSortRef:
        """The sort. Datatypes that hold each other need `CreateDatatypes`."""
        return CreateDatatypes(self)[0]

    def create_polymorphic(self, type_params: object) -> DatatypeSortRef:
        """Not supported."""
        raise UnsupportedError("mcsat does not support type variables; create() a datatype for each sort")

    def __repr__(self) -> str:
        return f"Datatype({self.name}, {self.constructors})"

    def _cases(self, places: dict[Datatype, int]) -> list[tuple[str, list[tuple[str, SortRef | int]]]]:
        names = [name for name, _, _ in self.constructors]
        if not names or len(set(names)) < len(names):
            raise InvalidValueError(f"{self.name!r} needs at least one constructor, and a different name for each")

        def resolve(sort: SortRef | Datatype) -> SortRef | int:
            if isinstance(sort, Datatype) and sort not in places:
                raise SortError(f"{self.name!r} holds {sort.name!r}: create that first, or both with CreateDatatypes")
            return places[sort] if isinstance(sort, Datatype) else sort

        return [(name, [(field, resolve(sort)) for field, sort in fields]) for name, _, fields in self.constructors]


def CreateDatatypes(*ds: Datatype | Iterable[Datatype]) -> tuple[DatatypeSortRef, ...]:
    """The sort of each `Datatype`. They may hold each other."""
    datatypes = flatten(ds)
    for datatype in datatypes:
        if not isinstance(datatype, Datatype):
            raise SortError(f"expected a Datatype, not {describe(datatype)}")
    places = {datatype: place for place, datatype in enumerate(datatypes)}
    return tuple(create([(datatype.name, datatype._cases(places)) for datatype in datatypes]))


def _sum(name: str, cases: Iterable[tuple[str, Iterable[tuple[str, SortRef]]]]) -> DatatypeSortRef:
    datatype = Datatype(name)
    for case, fields in cases:
        datatype.declare(case, *fields)
    return datatype.create()


def _projections(sorts: Iterable[SortRef]) -> list[tuple[str, SortRef]]:
    return [(f"project{place}", to_sort(sort)) for place, sort in enumerate(flatten([sorts]))]


def EnumSort(name: str, values: Iterable[str], ctx: Context | None = None) -> tuple[DatatypeSortRef, list[DatatypeRef]]:
    """An enumeration and its members: `Color, (red, blue) = EnumSort("Color", ["red", "blue"])`."""
    sort = _sum(name, [(member, []) for member in to_names(values)])
    return sort, [DatatypeRef(_native.literal(sort._id, index), sort) for index in range(sort.num_constructors())]


def TupleSort(
    name: str, sorts: Iterable[SortRef], ctx: Context | None = None
) -> tuple[DatatypeSortRef, FuncDeclRef, list[FuncDeclRef]]:
    """A datatype with one constructor, that constructor, and its accessors."""
    fields = _projections(sorts)
    sort = _sum(name, [(name, fields)])
    return sort, sort.constructor(0), [sort.accessor(0, place) for place in range(len(fields))]


def DisjointSum(
    name: str, sorts: Iterable[SortRef], ctx: Context | None = None
) -> tuple[DatatypeSortRef, list[tuple[FuncDeclRef, FuncDeclRef]]]:
    """A datatype with a constructor for each sort, and each constructor with its accessor."""
    sort = _sum(name, [(f"inject{place}", [field]) for place, field in enumerate(_projections(sorts))])
    return sort, [(sort.constructor(place), sort.accessor(place, 0)) for place in range(sort.num_constructors())]
