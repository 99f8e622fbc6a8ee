"""What terms, sorts and declarations have in common."""

from __future__ import annotations

from typing import Any, ClassVar, TypeVar

from .._base.contexts import Context, main_ctx
from .._base.objects import Z3PPObject

__all__ = ["AstRef"]

_Ast = TypeVar("_Ast", bound="AstRef")


class AstRef(Z3PPObject):
    """A term, a sort or a declaration. Its meaning never changes."""

    __slots__ = ("_id",)
    _id: int
    # Sets the ids of this class apart from those of the others.
    _id_space: ClassVar[int]
    ctx = main_ctx()

    def get_id(self) -> int:
        """A number that no other term, sort or declaration has in this process."""
        return self._id_space << 60 | self._id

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
