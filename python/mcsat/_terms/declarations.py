"""Variables, functions, and the operators at the top of terms."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Sequence
from typing import Any

from .. import _native
from .._base import kinds
from .._base.exact import flatten, to_name, to_names
from .._base.objects import upward
from .._errors import InvalidValueError, SortError, UnsupportedError
from .._native import Operator
from .ast import AstRef
from .expressions import (
    BOOL,
    AnyExpr,
    Operand,
    SortRef,
    common_sort,
    sort_with_id,
    to_sort,
    to_term,
    wrap,
)
from .shapes import COUNTS, PARTS, TRUE_ID, count, datatype_of, shape

__all__ = ["Const", "Consts", "FreshConst", "FreshFunction", "FuncDeclRef", "Function"]

SELECT = Operator("select")

# A tag sets a symbol apart from its namesakes, in other processes too. One that starts with one of these words marks a
# symbol that is not uninterpreted.
BOUND, FREE, MAP, RECURSIVE = "bound", "free", "map", "recursive"
POWER = f"{RECURSIVE} power"
# Those of `FREE` and `MAP` that any symbol has had. No check takes such a symbol.
SPECIAL: set[str] = set()
# The function that each symbol of a `Map` applies. It stays, since a pickle has only the symbol.
MAPPED: dict[int, FuncDeclRef] = {}
_FRESH_NUMBERS = itertools.count()
# The operators whose id was asked for.
_OPERATOR_IDS: dict[object, int] = {}
_FREE_IDS = itertools.count(2**31)

_Z3_NAMES = {"ite": "if", "neg": "-", "root": "^"}
_VARIADIC = {"and", "or", "distinct", "+", "-", "*", "ff.add", "ff.mul", "ff.bitsum"}


class FuncDeclRef(AstRef):
    """A declared function or variable, or an operator. Call it to build a term."""

    _id_space = 2

    def __init__(self, symbol: int, domain: Sequence[SortRef], result: SortRef) -> None:
        self._id = symbol
        self._domain = tuple(domain)
        self._range = result

    def name(self) -> str:
        """The name."""
        return _native.head(self._id)[1]

    def kind(self) -> int:
        """One of the constants `Z3_OP_...`."""
        special = {MAP: kinds.Z3_OP_ARRAY_MAP, RECURSIVE: kinds.Z3_OP_RECURSIVE}
        return special.get(role(self._id), kinds.Z3_OP_UNINTERPRETED)

    def params(self) -> list[int]:
        """The indices of an operator, such as the positions of `Extract`."""
        return []

    def arity(self) -> int:
        """The number of arguments."""
        return len(self._domain)

    def domain(self, i: int) -> Any:
        """The sort of the argument at this position, from 0."""
        if not 0 <= i < self.arity():
            raise InvalidValueError(f"{self.name()!r} has {self.arity()} arguments, so none at position {i}")
        return self._domain[i]

    def range(self) -> Any:
        """The sort of the result."""
        return self._range

    def sexpr(self) -> str:
        """The declaration in SMT-LIB syntax."""
        domain = " ".join(sort.sexpr() for sort in self._domain)
        name = _native.display(self._id) if type(self) is FuncDeclRef else self.name()
        return f"(declare-fun {name} ({domain}) {self._range.sexpr()})"

    def __call__(self, *args: Operand) -> AnyExpr:
        terms = self._arguments(args)
        return wrap(SELECT.apply([self._id, *terms]) if terms else self._id)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FuncDeclRef) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        return self.name()

    def __copy__(self) -> FuncDeclRef:
        return type(self)(self._id, self._domain, self._range)

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.reduce(self._id, True)

    def _key(self) -> tuple[object, ...]:
        """What tells declarations apart."""
        return type(self), self._id

    def _arguments(self, args: Iterable[Operand]) -> list[int]:
        return coerce_each(self._domain, flatten(args), repr(self.name()))


class _Builtin(FuncDeclRef):
    """The operator or the value at the top of a term, which it keeps as an example."""

    def get_id(self) -> int:
        if shape(self._id).operator == "value":
            return super().get_id()
        key = self._key()
        return _OPERATOR_IDS.get(key) or _OPERATOR_IDS.setdefault(key, next(_FREE_IDS))

    def eq(self, other: AstRef) -> bool:
        return self == other

    def name(self) -> str:
        operator = shape(self._id).operator
        if operator != "value":
            return _Z3_NAMES.get(operator, operator)
        is_named = self._range.kind() in (kinds.Z3_BOOL_SORT, kinds.Z3_DATATYPE_SORT, kinds.Z3_UNINTERPRETED_SORT)
        if not is_named:
            return self._range.name()
        return _native.display(self._id) if self._id <= TRUE_ID else str(wrap(self._id))

    def kind(self) -> int:
        operator, indices, _ = shape(self._id)
        if operator == "part":
            return kinds.Z3_OP_IMAG_PART if indices[0] else kinds.Z3_OP_REAL_PART
        if operator != "value":
            return kinds._OF_OPERATOR.get(operator, kinds.Z3_OP_INTERNAL)
        if self._id <= TRUE_ID:
            return kinds.Z3_OP_TRUE if self._id == TRUE_ID else kinds.Z3_OP_FALSE
        return {
            kinds.Z3_BV_SORT: kinds.Z3_OP_BNUM,
            kinds.Z3_FINITE_FIELD_SORT: kinds.Z3_OP_FF_NUM,
            kinds.Z3_DATATYPE_SORT: kinds.Z3_OP_DT_CONSTRUCTOR,
            kinds.Z3_COMPLEX_SORT: kinds.Z3_OP_COMPLEX,
            kinds.Z3_UNINTERPRETED_SORT: kinds.Z3_OP_INTERNAL,
        }.get(self._range.kind()) or (kinds.Z3_OP_ANUM if _native.fraction(self._id) else kinds.Z3_OP_AGNUM)

    def params(self) -> list[int]:
        return shape(self._id).indices

    def __repr__(self) -> str:
        operator = shape(self._id).operator
        if operator == "value":
            return str(wrap(self._id)) if self._range is BOOL else self.name()
        return upward.operator_text(operator)

    def __call__(self, *args: Operand) -> AnyExpr:
        (operator, indices, examples), operands = shape(self._id), flatten(args)
        if operator in _VARIADIC and operands:
            sort = common_sort([*operands, *map(wrap, examples[:1])])
            return wrap(Operator(operator).apply([sort._coerce(operand) for operand in operands]))
        if operator in ("^", "root") and len(operands) == 2:
            return to_term(operands[0]) ** operands[1]
        terms = self._arguments(operands)
        if operator in COUNTS:
            return wrap(count(COUNTS[operator], terms, indices[1:] or [1] * len(terms), indices[0]))
        if operator == "const":
            return wrap(_native.constant_array(self._range._id, terms[0]))
        return wrap(Operator(operator, *indices).apply(terms) if terms else self._id)

    def _key(self) -> tuple[object, ...]:
        operator = shape(self._id).operator
        if operator == "value":
            return (self._id,)
        # Any number of arguments may share an operator, and the result tells their sort, but for `distinct`.
        domain = self._domain[: operator == "distinct"] if operator in _VARIADIC else self._domain
        return self.kind(), self.name(), *self.params(), *map(SortRef.get_id, [*domain, self._range])


class Part(_Builtin):
    """A constructor with fields, an accessor or a recognizer."""

    def __init__(self, example: int, domain: Sequence[SortRef], result: SortRef) -> None:
        super().__init__(example, domain, result)
        self._head, self._name, self._indices = _native.head(example)
        self._operator = _native.datatype_operator(datatype_of(example), self._head, self._indices)

    def name(self) -> str:
        return "is" if self._head == "is" else self._name

    def kind(self) -> int:
        return (kinds.Z3_OP_DT_CONSTRUCTOR, kinds.Z3_OP_DT_ACCESSOR, kinds.Z3_OP_DT_IS)[PARTS.index(self._head)]

    def params(self) -> list[Any]:
        sort: Any = self._domain[0]
        return [sort.constructor(self._indices[0])] if self._head == "is" else []

    def __repr__(self) -> str:
        return f"is({self._name})" if self._head == "is" else self._name

    def __call__(self, *args: Operand) -> AnyExpr:
        return wrap(self._operator.apply(self._arguments(args)))

    def _key(self) -> tuple[object, ...]:
        return self._head, datatype_of(self._id), *self._indices


def coerce_each(sorts: Sequence[SortRef], args: Sequence[Operand], owner: str) -> list[int]:
    """The native terms of one argument for each of `sorts`."""
    if len(args) != len(sorts):
        raise SortError(f"{owner} takes {len(sorts)} arguments, but has {len(args)}")
    return [sort._coerce(arg) for sort, arg in zip(sorts, args, strict=True)]


def declaration_with_id(term: int) -> FuncDeclRef:
    """The declaration of a native symbol, or the one at the top of another native term."""
    (operator, indices, args), sort = shape(term), sort_with_id(_native.classify(term)[0])
    if operator == "function":
        return FuncDeclRef(term, sort._domain, sort._range)
    if operator == "symbol":
        return FuncDeclRef(term, (), sort)
    if operator == "apply":
        return declaration_with_id(indices[0])
    return (Part if operator in PARTS else _Builtin)(
        term, [sort_with_id(_native.classify(arg)[0]) for arg in args], sort
    )


upward.declaration = declaration_with_id


def symbol(name: str, sort: int, is_function: bool, tag: str) -> int:
    """The native symbol with these attributes."""
    if (kind := tag.partition(" ")[0]) in (FREE, MAP):
        SPECIAL.add(kind)
    return _native.symbol(name, sort, is_function, tag)


def role(term: int) -> str:
    """The first word of the tag of a native term."""
    return _native.tag(term).partition(" ")[0]


def is_recursive(term: int) -> bool:
    """Whether a native term is the symbol of a recursive function or of a power."""
    return _native.tag(term).startswith(RECURSIVE)


def refuse_special(terms: Sequence[int], task: str) -> None:
    """Raise an error if native terms have a `Var` or a whole `Map`."""
    what = {
        FREE: "a free Var; replace it with substitute_vars",
        MAP: "a whole Map, which is a quantifier; read it at each index that matters: Map(f, a)[i]",
    }
    for kind in map(role, _native.symbols(terms) if SPECIAL else []):
        if kind in what:
            raise UnsupportedError(f"{task} does not support {what[kind]}")


def fresh(prefix: str, sort: int, is_function: bool) -> int:
    """A native symbol that differs from every other."""
    return symbol(f"{to_name(prefix)}!{next(_FRESH_NUMBERS)}", sort, is_function, os.urandom(16).hex())


def Const(name: str | int, sort: SortRef) -> AnyExpr:
    """The variable of this name and sort."""
    return to_sort(sort)._class(_native.symbol(to_name(name), sort._id, False, ""), sort)


def Consts(names: str | Iterable[str], sort: SortRef) -> list[AnyExpr]:
    """Variables of one sort: `a, b = Consts("a b", sort)`."""
    return [Const(name, sort) for name in to_names(names)]


def FreshConst(sort: SortRef, prefix: str = "c") -> AnyExpr:
    """A variable that differs from every other."""
    return wrap(fresh(prefix, to_sort(sort)._id, False))


def signature(sorts: Iterable[Any]) -> tuple[int, bool]:
    """The native sort of a symbol with these argument and result sorts, and whether it has arguments."""
    ids = [to_sort(sort)._id for sort in flatten(sorts)]
    if not ids:
        raise SortError("a function needs the sorts of its arguments, and then that of its result")
    return (_native.array_sort(ids[:-1], ids[-1]), True) if len(ids) > 1 else (ids[0], False)


def Function(name: str | int, *sig: SortRef | Iterable[SortRef]) -> FuncDeclRef:
    """The uninterpreted function of this name, with the sorts of its arguments and then that of its result."""
    return declaration_with_id(symbol(to_name(name), *signature(sig), ""))


def FreshFunction(*sig: SortRef | Iterable[SortRef]) -> FuncDeclRef:
    """A function that differs from every other."""
    return declaration_with_id(fresh("f", *signature(sig)))
