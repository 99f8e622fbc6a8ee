"""Options as objects."""

from collections.abc import Mapping, Sequence

from .._errors import OptionError
from . import kinds
from .objects import Z3PPObject
from .options import descriptions, is_of_z3, settings

__all__ = ["ParamDescrsRef", "ParamsRef", "args2params"]


class ParamDescrsRef(Z3PPObject):
    """The options of a solver. Indexing by a position gives a name, and by a name its kind."""

    def __init__(self) -> None:
        self._options = descriptions()

    def size(self) -> int:
        """The number of options."""
        return len(self._options)

    __len__ = size

    def get_name(self, i: int) -> str:
        """The name of the option at this position, from 0."""
        return list(self._options)[i]

    def get_kind(self, n: str) -> int:
        """One of the constants `Z3_PK_...`: `Z3_PK_INVALID` if there is no such option."""
        if n not in self._options:
            return kinds.Z3_PK_INVALID
        default = self._options[n][0]
        is_switch = default in ("true", "false")
        return kinds.Z3_PK_BOOL if is_switch else kinds.Z3_PK_UINT if default.isdigit() else kinds.Z3_PK_SYMBOL

    def get_documentation(self, n: str) -> str:
        """What the option of this name does."""
        if n not in self._options:
            raise OptionError(f"there is no option {n!r}; Solver.help() lists the options")
        return self._options[n][1]

    def __getitem__(self, arg: int | str) -> str | int:
        return self.get_name(arg) if isinstance(arg, int) else self.get_kind(arg)

    def __repr__(self) -> str:
        return f"({', '.join(self._options)})"


class ParamsRef:
    """Options and their values, which `Solver.set` takes."""

    def __init__(self, ctx: object = None, params: None = None) -> None:
        self._settings: dict[str, object] = {}

    def set(self, name: str, val: object) -> None:
        """Give an option a value."""
        self._settings |= settings([name, val], {})

    def validate(self, ds: ParamDescrsRef) -> None:
        """Raise an error if one of these options is neither in `ds` nor one of Z3."""
        for name in self._settings:
            if not is_of_z3(name):
                ds.get_documentation(name)

    def __repr__(self) -> str:
        return "(params" + "".join(f" {name} {str(value).lower()}" for name, value in self._settings.items()) + ")"


def args2params(arguments: Sequence[object], keywords: Mapping[str, object], ctx: object = None) -> ParamsRef:
    """The options of a call like `set("name", value, other=value)`."""
    params = ParamsRef()
    params._settings = settings(arguments, keywords)
    return params
