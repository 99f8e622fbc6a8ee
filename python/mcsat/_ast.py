"""What terms, sorts and declarations have in common."""

from __future__ import annotations

import itertools
from typing import TYPE_CHECKING, Any, TypeVar

from . import _native
from ._errors import SortError
from ._exact import describe
from ._options import settings

if TYPE_CHECKING:
    from ._checking import Check
    from ._parameters import ParamDescrsRef

__all__ = [
    "AstRef", "Context", "Z3PPObject", "get_ctx", "get_full_version", "get_version", "get_version_string", "main_ctx",
    "z3_debug",
]  # fmt: skip

_Ast = TypeVar("_Ast", bound="AstRef")


class Context:
    """A group of solvers, with options for them. Any term may be used with any solver, on any thread."""

    def __init__(self, *args: object, **kws: object) -> None:
        self._settings = settings(args, kws)
        self._checks: set[Check] = set()

    def interrupt(self) -> None:
        """From another thread: make the running checks of this context's solvers answer `unknown`."""
        for check in self._checks.copy():
            check.interrupt()

    def param_descrs(self) -> ParamDescrsRef:
        """The options."""
        from ._parameters import ParamDescrsRef

        return ParamDescrsRef()


_MAIN_CONTEXT = Context()


def main_ctx() -> Context:
    """The context of all terms, and of the solvers that are given no other."""
    return _MAIN_CONTEXT


def get_ctx(ctx: Context | None) -> Context:
    """`ctx`, or else the main context."""
    if ctx is not None and not isinstance(ctx, Context):
        raise SortError(f"expected a Context, not {describe(ctx)}")
    return _MAIN_CONTEXT if ctx is None else ctx


def z3_debug() -> bool:
    """True: arguments are always checked."""
    return True


class Z3PPObject:
    """What prints in the notation of Python."""

    def use_pp(self) -> bool:
        """True."""
        return True

    def _repr_html_(self) -> str:
        from ._printing import to_html

        return to_html(self)


# The ids of sorts and declarations, which lie above those of all terms.
_IDS: dict[object, int] = {}
_FREE_IDS = itertools.count(2**31)


class AstRef(Z3PPObject):
    """A term, a sort or a declaration. Its meaning never changes."""

    __slots__ = ("_id",)
    _id: int
    ctx = _MAIN_CONTEXT

    def get_id(self) -> int:
        """A number that no other term, sort or declaration has in this process."""
        key = self._key()
        return _IDS.get(key) or _IDS.setdefault(key, next(_FREE_IDS))

    def _key(self) -> tuple[object, ...]:
        """What tells sorts and declarations apart."""
        return type(self), self._id

    def eq(self, other: AstRef) -> bool:
        """Whether both are the same, part for part."""
        return isinstance(other, AstRef) and self.get_id() == other.get_id()

    def hash(self) -> int:
        """The same as `hash(self)`."""
        return hash(self)

    def sexpr(self) -> str:
        """The text in SMT-LIB syntax."""
        raise NotImplementedError

    def py_value(self) -> Any:
        """The `bool`, `int` or `Fraction` that this is, or `None` if it is none."""
        return None

    def translate(self: _Ast, target: Context) -> _Ast:
        """Itself, since all contexts are one."""
        return self

    def __copy__(self: _Ast) -> _Ast:
        return self

    def __deepcopy__(self: _Ast, memo: dict[int, Any]) -> _Ast:
        return self.__copy__()


def get_version_string() -> str:
    """The version of mcsat."""
    return _native.version()


def get_full_version() -> str:
    """The name and the version of mcsat."""
    return f"mcsat {_native.version()}"


def get_version() -> tuple[int, ...]:
    """The major, minor and patch numbers of the version, and a 0."""
    return (*map(int, _native.version().partition("-")[0].split(".")), 0)
