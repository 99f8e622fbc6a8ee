"""Recursive functions, which are unfolded as far as a check or an evaluation needs."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from .. import _native
from .._base.exact import describe, flatten, quote, to_name
from .._errors import SortError, StateError, UnsupportedError
from .._native import Operator
from .._terms.declarations import (
    FREE,
    MAP,
    RECURSIVE,
    SPECIAL,
    FuncDeclRef,
    declaration_with_id,
    fresh,
    signature,
    symbol,
)
from .._terms.expressions import AND, EQ, NOT, OR, ExprRef, Operand, SortRef
from .._terms.shapes import BOOL_ID, TRUE_ID, shape

__all__ = ["RecAddDefinition", "RecFunction"]

_IMPLIES = Operator("=>")
# The parameters and the body of each function.
_DEFINITIONS: dict[int, tuple[list[int], int]] = {}


def RecFunction(name: str | int, *sig: SortRef | Iterable[SortRef]) -> FuncDeclRef:
    """Like `Function`, for one that `RecAddDefinition` defines."""
    return declaration_with_id(symbol(to_name(name), *signature(sig), RECURSIVE))


def RecAddDefinition(f: FuncDeclRef, args: Any, body: Operand) -> None:
    """Define `f(args)` as `body`, which may call it and other such functions. The recursion must end."""
    if not isinstance(f, FuncDeclRef) or SPECIAL.get(f._id) != RECURSIVE:
        raise SortError(f"expected a function from RecFunction, not {describe(f)}")
    variables = flatten([args])
    parameters = f._arguments(variables)
    are_variables = all(isinstance(variable, ExprRef) for variable in variables)
    if not are_variables or _native.symbols(parameters) != parameters or any(map(_native.arguments, parameters)):
        raise SortError(f"the parameters of {f} must be different variables of its sorts, not {quote(args)}")
    _DEFINITIONS[f._id] = parameters, f._range._coerce(body)


def special_symbols(terms: list[int]) -> list[int]:
    """The symbols of these terms that the native solver must not take for uninterpreted."""
    return [part for part in _native.symbols(terms) if part in SPECIAL] if SPECIAL else []


def refuse_special(terms: list[int], task: str, allowed: str = "") -> None:
    """Raise an error if the terms have a special symbol of another kind than `allowed`."""
    for part in special_symbols(terms):
        if SPECIAL[part] != allowed:
            what = {
                FREE: "a free Var; replace it with substitute_vars",
                MAP: "a whole Map, which is a quantifier; read it at each index that matters: Map(f, a)[i]",
                RECURSIVE: f"{_native.head(part)[1]!r}, which is defined by recursion",
            }
            raise UnsupportedError(f"{task} does not support {what[SPECIAL[part]]}")


def _callee(term: int) -> int | None:
    operator, indices, _ = shape(term)
    function = indices[0] if operator == "apply" else term if operator == "symbol" else None
    return function if function is not None and SPECIAL.get(function) == RECURSIVE else None


def _body(call: int, function: int) -> int:
    if function not in _DEFINITIONS:
        raise StateError(f"{_native.head(function)[1]!r} has no definition in this process: call RecAddDefinition")
    parameters, body = _DEFINITIONS[function]
    return _native.replace([body], list(zip(parameters, shape(call).args, strict=True)))[0]


def unfolded(term: int, reduce: Callable[[int], int]) -> int:
    """`reduce(term)`, in which the calls with constant arguments are computed."""
    while True:
        term = reduce(term)
        parts = _native.subterms([term]) if special_symbols([term]) else []
        calls = [(part, function) for part in parts if (function := _callee(part)) in _DEFINITIONS]
        bodies = [(call, _body(call, function)) for call, function in calls if not _native.symbols(shape(call).args)]
        if not bodies:
            return term
        term = _native.replace([term], bodies)[0]


def _conditions(term: int) -> Iterator[tuple[int, int]]:
    """Each argument of a term, and a formula that holds wherever the term's value depends on it."""
    operator, _, args = shape(term)
    if operator == "ite":
        yield from zip(args, [TRUE_ID, args[0], NOT.apply(args[:1])], strict=True)
        return
    condition = TRUE_ID
    for arg in args:
        yield arg, condition
        if operator in ("and", "or", "=>"):
            condition = AND.binary(condition, NOT.apply([arg]) if operator == "or" else arg)


class Unfolding:
    """Tells a solver what calls mean. Each call has a flag, which holds if its value matters.

    A model in which no open call matters is a real one, and so is a refutation that does not assume this.
    """

    def __init__(self, solver: _native.Solver, roots: list[int]) -> None:
        self._solver = solver
        self.flags: dict[int, int] = {}
        # The calls that are not unfolded yet, and their functions.
        self.open: dict[int, int] = {}
        self._flag_calls(roots, TRUE_ID)

    def unfold(self, call: int) -> None:
        """Assert the definition of an open call."""
        body = _native.simplify(_body(call, self.open.pop(call)))
        refuse_special([body], "a check", allowed=RECURSIVE)
        self._solver.add_one(_IMPLIES.binary(self.flags[call], EQ.binary(call, body)))
        self._flag_calls([body], self.flags[call])

    def _flag_calls(self, roots: list[int], premise: int) -> None:
        ways = {root: [premise] for root in roots}
        for term in reversed(_native.subterms(roots)):
            if term not in ways:
                continue
            if SPECIAL.get(term) == RECURSIVE and _callee(term) is None:
                raise UnsupportedError("a check does not support AsArray of a recursive function; call the function")
            matters = OR.apply(ways[term])
            if (function := _callee(term)) is not None:
                if term not in self.flags:
                    self.flags[term], self.open[term] = fresh("call", BOOL_ID, False), function
                self._solver.add_one(_IMPLIES.binary(matters, self.flags[term]))
            for arg, condition in _conditions(term):
                ways.setdefault(arg, []).append(matters if condition == TRUE_ID else AND.binary(matters, condition))
