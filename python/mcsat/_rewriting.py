"""Substitution and simplification."""

from typing import Any

from . import _native
from ._errors import SortError
from ._exact import describe
from ._expressions import AnyExpr, ExprRef, Operand, to_term, wrap

__all__ = ["simplify", "substitute"]


def _is_pair(value: object) -> bool:
    return isinstance(value, (tuple, list)) and len(value) == 2 and isinstance(value[0], ExprRef)


def substitute(t: ExprRef, *m: Any) -> AnyExpr:
    """`t` with all replacements made at once: `substitute(t, (x, y + 1), (y, 0))`. Takes a list or a dict too."""
    pairs: Any = m
    if len(m) == 1 and not _is_pair(m[0]) and hasattr(m[0], "__iter__"):
        pairs = m[0].items() if isinstance(m[0], dict) else m[0]
    replacements = []
    for pair in pairs:
        if not _is_pair(pair):
            raise SortError(f"expected a pair of a term and its replacement, not {describe(pair)}")
        replacements.append((pair[0]._id, pair[0]._sort._coerce(pair[1])))
    return wrap(_native.replace([to_term(t)._id], replacements)[0])


def simplify(a: Operand, *arguments: object, **keywords: object) -> AnyExpr:
    """An equivalent term, with constants folded, units dropped and polynomials multiplied out.

    The options by which z3py chooses a form are accepted and ignored.
    """
    return wrap(_native.simplify(to_term(a)._id))
