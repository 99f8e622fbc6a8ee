"""What terms, sorts and declarations have in common."""

from __future__ import annotations

from typing import Any, TypeVar

from . import _native

__all__ = ["AstRef", "AstVector", "Context", "get_full_version", "get_version", "get_version_string", "main_ctx"]

_Ast = TypeVar("_Ast", bound="AstRef")
_Item = TypeVar("_Item", bound="AstRef")


class Context:
    """Accepted wherever z3py takes a context, and ignored: any term may be used with any solver, on any thread."""

    def __init__(self, *args: object, **settings: object) -> None:
        pass


_MAIN_CONTEXT = Context()


def main_ctx() -> Context:
    """The context of everything."""
    return _MAIN_CONTEXT


class AstRef:
    """A term, a sort or a declaration. It never changes."""

    __slots__ = ("_id",)
    _id: int
    ctx = _MAIN_CONTEXT

    def get_id(self) -> int:
        """A number that no other term has, or no other sort."""
        return self._id

    def eq(self, other: AstRef) -> bool:
        """Whether both are the same, part for part."""
        return type(self) is type(other) and self._id == other._id

    def hash(self) -> int:
        """The same as `hash(self)`."""
        return hash(self)

    def sexpr(self) -> str:
        """The text in SMT-LIB syntax."""
        raise NotImplementedError

    def translate(self: _Ast, target: Context) -> _Ast:
        """Itself, since all contexts are one."""
        return self

    def __copy__(self: _Ast) -> _Ast:
        return self

    def __deepcopy__(self: _Ast, memo: dict[int, Any]) -> _Ast:
        return self


class AstVector(list[_Item]):
    """A list of terms."""

    def push(self, item: _Item) -> None:
        """The same as `append`."""
        self.append(item)

    def __contains__(self, item: object) -> bool:
        return isinstance(item, AstRef) and any(item.eq(member) for member in self)

    def translate(self, target: Context) -> AstVector[_Item]:
        """A copy."""
        return AstVector(self)

    def sexpr(self) -> str:
        """The terms in SMT-LIB syntax, one a line."""
        return "\n".join(item.sexpr() for item in self)


def get_version_string() -> str:
    """The version of mcsat."""
    return _native.version()


def get_full_version() -> str:
    """The name and the version of mcsat."""
    return f"mcsat {_native.version()}"


def get_version() -> tuple[int, ...]:
    """The major, minor and patch numbers of the version, and a 0."""
    return (*map(int, _native.version().partition("-")[0].split(".")), 0)
