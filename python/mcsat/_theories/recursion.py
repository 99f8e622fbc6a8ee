"""Recursive functions, which are unfolded as far as a check or an evaluation needs."""

from collections.abc import Iterable
from typing import Any

from .. import _native
from .._base.exact import describe, quote, to_name
from .._errors import SortError
from .._terms.declarations import RECURSIVE, FuncDeclRef, declaration_with_id, is_recursive, signature, symbol
from .._terms.expressions import Operand, SortRef

__all__ = ["RecAddDefinition", "RecFunction"]


def RecFunction(name: str | int, *sig: SortRef | Iterable[SortRef]) -> FuncDeclRef:
    """Like `Function`, for one that `RecAddDefinition` defines."""
    return declaration_with_id(symbol(to_name(name), *signature(sig), RECURSIVE))


def RecAddDefinition(f: FuncDeclRef, args: Any, body: Operand) -> None:
    """Define `f(args)` as `body`, which may call it and other such functions. The recursion must end."""
    if not isinstance(f, FuncDeclRef) or not is_recursive(f._id):
        raise SortError(f"expected a function from RecFunction, not {describe(f)}")
    parameters = f._arguments([args])
    if len(set(parameters)) < len(parameters) or any(_native.head(term)[0] != "symbol" for term in parameters):
        raise SortError(f"the parameters of {f} must be different variables of its sorts, not {quote(args)}")
    _native.define(f._id, parameters, f._range._coerce(body))
