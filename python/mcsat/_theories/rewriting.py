"""Substitution and simplification."""

import os
from typing import Any

from .. import _native
from .._base.contexts import Context
from .._base.exact import describe, flatten, quote, to_index
from .._errors import SortError
from .._terms.declarations import BOUND, FREE, FuncDeclRef, declaration_with_id, role, symbol
from .._terms.expressions import AnyExpr, ExprRef, Operand, SortRef, to_sort, to_term, wrap
from .._terms.shapes import shape
from .arithmetic import REAL

__all__ = [
    "RealVar", "RealVarVector", "Var", "get_var_index", "simplify", "substitute", "substitute_funs", "substitute_vars",
]  # fmt: skip


def _is_pair(value: object, kind: type) -> bool:
    return isinstance(value, (tuple, list)) and len(value) == 2 and isinstance(value[0], kind)


def _pairs(args: tuple[Any, ...], kind: type, what: str) -> list[Any]:
    """Pairs that start with a `kind`, from the arguments themselves, or from one list or dict."""
    pairs = list(args)
    if len(args) == 1 and not _is_pair(args[0], kind) and getattr(args[0], "__iter__", None):
        pairs = list(args[0].items() if isinstance(args[0], dict) else args[0])
    for pair in pairs:
        if not _is_pair(pair, kind):
            raise SortError(f"expected a pair of a {what} and its replacement, not {describe(pair)}")
    return pairs


def substitute(t: ExprRef, *m: Any) -> AnyExpr:
    """`t` with all replacements made at once: `substitute(t, (x, y + 1), (y, 0))`. Takes a list or a dict too."""
    replacements = [(old._id, old._sort._coerce(new)) for old, new in _pairs(m, ExprRef, "term")]
    return wrap(_native.replace([to_term(t)._id], replacements)[0])


def Var(idx: int, s: SortRef) -> AnyExpr:
    """The placeholder with this number, for `substitute_vars` and `substitute_funs`."""
    return wrap(symbol(f"Var({to_index(idx, 'the number of a Var')})", to_sort(s)._id, False, f"{FREE} {idx}"))


def RealVar(idx: int, ctx: Context | None = None) -> AnyExpr:
    """The real placeholder with this number."""
    return Var(idx, REAL)


def RealVarVector(n: int, ctx: Context | None = None) -> list[AnyExpr]:
    """The first `n` real placeholders."""
    return [RealVar(index) for index in range(n)]


def get_var_index(a: ExprRef) -> int:
    """The number of a `Var`."""
    if role(to_term(a)._id) != FREE:
        raise SortError(f"expected a Var, not {quote(a)}")
    return int(_native.tag(a._id).split()[1])


def substitute_vars(t: ExprRef, *m: Operand) -> AnyExpr:
    """`t` with the first of these terms for `Var(0)`, the second for `Var(1)`, and so on."""
    terms = flatten(m)
    variables = [wrap(part) for part in _native.symbols([to_term(t)._id]) if role(part) == FREE]
    return substitute(t, [(var, terms[index]) for var in variables if (index := get_var_index(var)) < len(terms)])


def _with_own_variables(term: AnyExpr) -> AnyExpr:
    """`term`, whose binders then capture no variable of what is put under them."""
    variables = [wrap(part) for part in _native.subterms([term._id]) if _native.head(part)[0] == BOUND]
    pairs = [(x._id, symbol(str(x), x._sort._id, False, f"{BOUND} {os.urandom(16).hex()}")) for x in variables]
    return wrap(_native.replace([term._id], pairs)[0])


def substitute_funs(t: ExprRef, *m: Any) -> AnyExpr:
    """`t` with functions replaced by terms over their arguments: `substitute_funs(t, (f, Var(0, IntSort()) + 1))`."""
    bodies = {f: _with_own_variables(f._range.cast(body)) for f, body in _pairs(m, FuncDeclRef, "function")}
    images: dict[int, AnyExpr] = {}
    for part in _native.subterms([to_term(t)._id]):
        top, parts = declaration_with_id(part), shape(part).args
        args = [images.get(arg, wrap(arg)) for arg in parts]
        if shape(part).operator != "function" and top in bodies:
            images[part] = substitute_vars(bodies[top], args)
        elif any(arg in images for arg in parts):
            images[part] = top(*args)
    return images.get(to_term(t)._id, t)


def simplify(a: Operand, *arguments: object, **keywords: object) -> AnyExpr:
    """An equivalent term, with constants folded, units dropped and polynomials multiplied out.

    The options by which z3py chooses a form are accepted and ignored.
    """
    return wrap(_native.simplify(to_term(a)._id))
