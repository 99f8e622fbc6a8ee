"""Models."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from .. import _native
from .._base import kinds
from .._base.contexts import Context, main_ctx
from .._base.exact import quote
from .._base.objects import Z3PPObject, pretty
from .._errors import InvalidValueError, SortError, UnsupportedError
from .._formats.layout import Block, Layout, Text, listed
from .._formats.pickling import Encoded, decode, encode
from .._formats.smtlib import definition
from .._terms.collections import AstMap, AstVector
from .._terms.declarations import FuncDeclRef, declaration_with_id, is_recursive, refuse_special
from .._terms.expressions import AND, BOOL, AnyExpr, BoolRef, ExprRef, Operand, SortRef, to_term, wrap
from .._theories.rewriting import simplify, substitute

__all__ = ["FuncEntry", "FuncInterp", "Model", "ModelRef"]


class FuncEntry:
    """A point of a function, and the result there."""

    def __init__(self, parts: list[AnyExpr]) -> None:
        self._parts = parts

    def num_args(self) -> int:
        """The number of arguments."""
        return len(self._parts) - 1

    def arg_value(self, idx: int) -> AnyExpr:
        """The argument at this position, from 0."""
        return self._parts[:-1][idx]

    def value(self) -> AnyExpr:
        """The result."""
        return self._parts[-1]

    def as_list(self) -> list[AnyExpr]:
        """The arguments, and then the result."""
        return list(self._parts)

    def __repr__(self) -> str:
        return repr(self._parts)


class FuncInterp(Z3PPObject):
    """The value of a function: its results at some points, and one result for all others."""

    def __init__(self, table: AnyExpr) -> None:
        self._table = table
        self._arity = len(table.sort()._domain)
        self._entries: list[FuncEntry] = []
        while len(parts := table.children()) > 1:
            table = parts[0]
            self._entries.append(FuncEntry(parts[1:]))
        self._entries.reverse()
        self._else = parts[0]

    def arity(self) -> int:
        """The number of arguments."""
        return self._arity

    def num_entries(self) -> int:
        """The number of listed points."""
        return len(self._entries)

    def entry(self, idx: int) -> FuncEntry:
        """The listed point at this position, from 0."""
        return self._entries[idx]

    def else_value(self) -> AnyExpr:
        """The result at the points that are not listed."""
        return self._else

    def as_list(self) -> list[Any]:
        """Each entry as a list, and then the `else_value`."""
        return [*(entry.as_list() for entry in self._entries), self._else]

    def translate(self, other_ctx: Context) -> FuncInterp:
        """Itself, since it never changes."""
        return self

    __repr__ = pretty

    def _layout(self, layout: Layout) -> Text:
        rows = [(tuple(point) if len(point) > 1 else point[0], result) for *point, result in self.as_list()[:-1]]
        return listed("[", (Block(map(layout, row), " -> ") for row in [*rows, ("else", self._else)]), "]")


class ModelRef(Z3PPObject):
    """Values for variables and functions: `model[x]`. Iterating gives their declarations."""

    ctx = main_ctx()

    def __init__(self, model: _native.Model) -> None:
        self._model = model

    def eval(self, t: Operand, model_completion: bool = False) -> AnyExpr:
        """The value of a term.

        A variable that the model lacks stays in the result. With `model_completion`, the model gives it a value.
        """
        return wrap(self._model.eval(to_term(t)._id, bool(model_completion)))

    evaluate = eval

    def decls(self) -> list[FuncDeclRef]:
        """The declarations of all that has a value."""
        return [declaration_with_id(symbol) for symbol in self._model.symbols()]

    def get_interp(self, decl: FuncDeclRef | ExprRef) -> Any:
        """The value of a variable, the `FuncInterp` of a function, or `None` if the model lacks it."""
        kind = _native.head(decl._id)[0] if isinstance(decl, (FuncDeclRef, ExprRef)) else None
        if kind not in ("symbol", "function", "value"):
            raise SortError(f"{quote(decl)} is neither a variable nor a function; use model.eval for other terms")
        value = self._model.get(decl._id)
        if value is None:
            return None
        return FuncInterp(wrap(value)) if kind == "function" else wrap(value)

    def update_value(self, x: FuncDeclRef | ExprRef, value: Operand) -> None:
        """Give a variable another value, or a function another `FuncInterp`."""
        if isinstance(x, FuncDeclRef) and isinstance(value, FuncInterp):
            variable, value = wrap(x._id), value._table
        else:
            variable = to_term(x() if isinstance(x, FuncDeclRef) else x)
        self._model.set(variable._id, variable._sort._coerce(value))

    def project(self, vars: Iterable[ExprRef], fml: Operand) -> BoolRef:
        """A formula without `vars` that holds here, and implies that some values of them satisfy `fml`, which holds."""
        symbols, formula = self._projected(vars, fml)
        projection: BoolRef = simplify(wrap(AND.apply(self._model.project([x._id for x in symbols], formula._id))))
        return projection

    def project_with_witness(self, vars: Iterable[ExprRef], fml: Operand) -> tuple[BoolRef, AstMap]:
        """Like `project`, with a term for each of `vars` that satisfies `fml` there: its value in this model."""
        (symbols, formula), witnesses = self._projected(vars, fml), AstMap()
        for variable in symbols:
            witnesses[variable] = self.eval(variable, model_completion=True)
        return simplify(substitute(formula, [(variable, witnesses[variable]) for variable in symbols])), witnesses

    def _projected(self, variables: Iterable[ExprRef], fml: Operand) -> tuple[list[ExprRef], BoolRef]:
        symbols, formula = list(map(to_term, variables)), BOOL.cast(fml)
        refuse_special([formula._id], "a projection")
        if any(map(is_recursive, _native.symbols([formula._id]))):
            raise UnsupportedError("a projection does not support recursive functions and variable exponents")
        if any(_native.head(symbol._id)[0] != "symbol" for symbol in symbols):
            raise SortError(f"only variables can be projected out, not all of {quote(symbols)}")
        if not self.eval(formula, model_completion=True):
            raise InvalidValueError(f"a projection needs a formula that holds in the model, unlike {quote(formula)}")
        return symbols, formula

    def sorts(self) -> list[SortRef]:
        """The uninterpreted sorts whose elements occur in the model."""
        return list(dict.fromkeys(element.sort() for element in self._elements()))

    def num_sorts(self) -> int:
        """The length of `sorts()`."""
        return len(self.sorts())

    def get_sort(self, idx: int) -> SortRef:
        """The same as `sorts()[idx]`."""
        return self.sorts()[idx]

    def get_universe(self, s: SortRef) -> AstVector[ExprRef] | None:
        """The elements of an uninterpreted sort that occur in the model, or `None` if none does."""
        return AstVector(element for element in self._elements() if element.sort() is s) or None

    def sexpr(self) -> str:
        """The model as SMT-LIB definitions."""
        return "\n".join(definition(decl, self._value(decl._id)) for decl in self)

    def translate(self, target: Context) -> ModelRef:
        """A copy."""
        return _decode_model(*self.__reduce__()[1])

    def __getitem__(self, idx: FuncDeclRef | ExprRef | SortRef | int) -> Any:
        if isinstance(idx, int):
            return declaration_with_id(self._model.symbols()[idx])
        return self.get_universe(idx) if isinstance(idx, SortRef) else self.get_interp(idx)

    def __contains__(self, item: object) -> bool:
        return isinstance(item, (FuncDeclRef, ExprRef)) and self._model.get(item._id) is not None

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self.decls())

    def __len__(self) -> int:
        return len(self._model.symbols())

    __repr__ = pretty

    def _layout(self, layout: Layout) -> Text:
        return listed("[", (Block([layout(self[decl])], start=f"{layout(decl)} = ") for decl in self), "]")

    def __reduce__(self) -> tuple[Any, tuple[Encoded, Encoded]]:
        symbols = self._model.symbols() + self._model.accessors()
        values = [self._value(symbol) for symbol in _native.Model.unspecified() + symbols]
        return _decode_model, (encode(symbols), encode(values))

    def _value(self, symbol: int) -> int:
        return self._model.eval(symbol, True)

    def _elements(self) -> list[ExprRef]:
        parts = _native.subterms([self._value(symbol) for symbol in self._model.symbols()])
        return [term for term in map(wrap, parts) if term.sort_kind() == kinds.Z3_UNINTERPRETED_SORT]


def _decode_model(symbols: Encoded, values: Encoded) -> ModelRef:
    """Pickles name this, so it is part of their format."""
    model = _native.Model()
    for symbol, value in zip(_native.Model.unspecified() + decode(symbols), decode(values), strict=True):
        model.set(symbol, value)
    return ModelRef(model)


def Model(ctx: Context | None = None, eval: Mapping[Any, Operand] | None = None) -> ModelRef:
    """A model with the values of the dict `eval`, and no others. `update_value` adds more."""
    model = ModelRef(_native.Model())
    for variable, value in (eval or {}).items():
        model.update_value(variable, value)
    return model
