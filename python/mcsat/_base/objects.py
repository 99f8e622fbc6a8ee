"""The base of the objects that print, and the calls that go against the direction of imports."""

from collections.abc import Callable
from typing import Any

__all__ = ["Z3PPObject"]


class _Upward:
    """z3py makes methods of these, though they need modules that build on terms. Each such module sets its own."""

    declaration: Callable[[int], Any]
    binder: Callable[[int, Any], Any]
    number: Callable[[int, Any], Any]
    text: Callable[[object], str]
    html: Callable[[object], str]
    operator_text: Callable[[str], str]
    sexpr: Callable[[int], str]
    serialize: Callable[[Any], str]
    reduce: Callable[[int, bool], tuple[Any, ...]]


upward = _Upward()


def pretty(self: object) -> str:
    """The `__repr__` of what the printer can lay out."""
    return upward.text(self)


class Z3PPObject:
    """What prints in the notation of Python."""

    def use_pp(self) -> bool:
        """True."""
        return True

    def _repr_html_(self) -> str:
        return upward.html(self)
