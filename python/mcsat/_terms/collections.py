"""Lists and maps of terms."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar

from .._base.contexts import Context, main_ctx
from .._base.exact import quote, to_index
from .._base.objects import Z3PPObject, pretty
from .._errors import InvalidValueError
from .ast import AstRef

__all__ = ["AstMap", "AstVector"]

_Item = TypeVar("_Item", bound=AstRef)


class AstVector(list[_Item], Z3PPObject):
    """A list of terms."""

    ctx = main_ctx()

    def __init__(self, v: Iterable[_Item] | None = None, ctx: Context | None = None) -> None:
        super().__init__(() if v is None else v)

    def push(self, v: _Item) -> None:
        """The same as `append`."""
        self.append(v)

    def resize(self, sz: int) -> None:
        """Cut the list to this length, or fill it up with `None`."""
        filling: list[Any] = [None] * (to_index(sz, "a length") - len(self))
        self[sz:] = filling

    def __contains__(self, item: object) -> bool:
        return isinstance(item, AstRef) and any(item.eq(member) for member in self)

    def translate(self, other_ctx: Context) -> AstVector[_Item]:
        """A copy."""
        return AstVector(self)

    def sexpr(self) -> str:
        """The terms in SMT-LIB syntax, one a line."""
        return "(ast-vector" + "".join(f"\n  {item.sexpr()}" for item in self) + ")"

    __repr__ = pretty


def _key(item: AstRef) -> tuple[type, object]:
    """Unlike the item itself, this equals only the key of the same term: 1 differs from 1.0."""
    return type(item), item


class AstMap:
    """A map whose keys are terms, sorts or declarations."""

    ctx = main_ctx()

    def __init__(self, m: None = None, ctx: Context | None = None) -> None:
        self._entries: dict[tuple[type, object], tuple[AstRef, Any]] = {}

    def __len__(self) -> int:
        return len(self._entries)

    def __contains__(self, key: AstRef) -> bool:
        return _key(key) in self._entries

    def __getitem__(self, key: AstRef) -> Any:
        if key not in self:
            raise InvalidValueError(f"the map has no key {quote(key)}")
        return self._entries[_key(key)][1]

    def __setitem__(self, k: AstRef, v: AstRef) -> None:
        self._entries[_key(k)] = k, v

    def erase(self, k: AstRef) -> None:
        """Remove a key, if it is there."""
        self._entries.pop(_key(k), None)

    def reset(self) -> None:
        """Remove all keys."""
        self._entries.clear()

    def keys(self) -> AstVector[Any]:
        """The keys, oldest first."""
        return AstVector(key for key, _ in self._entries.values())

    def __repr__(self) -> str:
        return "(ast-map" + "".join(f"\n  ({k.sexpr()}\n   {v.sexpr()})" for k, v in self._entries.values()) + ")"
