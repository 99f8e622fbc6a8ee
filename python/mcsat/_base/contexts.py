"""Contexts, and the version."""

from .. import _native
from .._errors import SortError
from .exact import describe
from .options import settings
from .parameters import ParamDescrsRef

__all__ = ["Context", "get_ctx", "get_full_version", "get_version", "get_version_string", "main_ctx", "z3_debug"]


class Context:
    """A group of solvers, with options for them. Any term may be used with any solver, on any thread."""

    def __init__(self, *args: object, **kws: object) -> None:
        self._settings = settings(args, kws)
        self._checks: set[_native.Stop] = set()

    def interrupt(self) -> None:
        """From another thread: make the running checks of this context's solvers answer `unknown`."""
        for check in self._checks.copy():
            check.interrupt()

    def param_descrs(self) -> ParamDescrsRef:
        """The options."""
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


def get_version_string() -> str:
    """The version of mcsat."""
    return _native.version()


def get_full_version() -> str:
    """The name and the version of mcsat."""
    return f"mcsat {_native.version()}"


def get_version() -> tuple[int, ...]:
    """The major, minor and patch numbers of the version, and a 0."""
    return (*map(int, _native.version().partition("-")[0].split(".")), 0)
