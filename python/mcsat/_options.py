"""Options: those of the solver, the names that z3py has for them, and those of printing."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from . import _native
from ._errors import OptionError
from ._exact import MAX_INDEX, to_fraction, to_integer

__all__ = ["get_param", "reset_params", "set_option", "set_param"]

# These only tune Z3, or ask for what mcsat always gives.
_IGNORED = {"model", "unsat_core", "auto_config", "logic", "mbqi", "verbose", "threads", "html_mode", "max_lines"}
_IGNORED |= {"max_width", "model_validate", "relevancy", "phase_selection"}
_IGNORED_MODULES = {"smt", "sat", "nlsat", "arith", "core", "parallel", "rewriter", "model", "pp", "tactic"}


@dataclass
class Printing:
    """How terms print."""

    precision: int = 10
    rational_to_decimal: bool = False
    max_depth: int = 20
    max_args: int = 128
    max_visited: int = 10_000


printing = Printing()
# What `set_param` has set, as it was given. Each new solver starts with these.
defaults: dict[str, object] = {}


def settings(args: Sequence[object], keywords: dict[str, object]) -> dict[str, object]:
    """The options in a call like `set("name", value, other=value)`."""
    if len(args) % 2:
        raise OptionError("options come in pairs: set('timeout', 1000) or set(timeout=1000)")
    pairs = [*zip(args[::2], args[1::2], strict=True), *keywords.items()]
    return {str(name).removeprefix(":").lower().replace("-", "_"): value for name, value in pairs}


def configure(solver: _native.Solver, name: str, value: object) -> None:
    """Set an option, which may have z3py's name and unit."""
    module, _, last = name.rpartition(".")
    if last == "timeout":
        milliseconds = to_fraction(value)
        if milliseconds < 0:
            raise OptionError(f"the option 'timeout' takes milliseconds, 0 or more, not {value!r}")
        solver.set_option("timeout", "0" if milliseconds >= MAX_INDEX else str(float(milliseconds / 1000)))
    elif name in ("max_memory", "memory_max_size"):
        solver.set_option("memory-limit", str(value))
    elif last in ("seed", "random_seed"):
        solver.set_option("seed", str(value))
    elif name not in _IGNORED and module.partition(".")[0] not in _IGNORED_MODULES:
        solver.set_option(name.replace("_", "-"), str(value).lower() if isinstance(value, bool) else str(value))


def help_text() -> str:
    """A line for each option of the solver."""
    lines = []
    for name, values, default, text in _native.options():
        takes = "milliseconds" if name == "timeout" else values
        lines.append(f"{name.replace('-', '_')} (default: {default}) {text} Takes {takes}.")
    return "\n".join(lines)


def set_param(*args: object, **kws: object) -> None:
    """Set options of printing, and options for the solvers that are made from now on: `set_param(precision=30)`."""
    for name, value in settings(args, kws).items():
        if name in vars(printing):
            setattr(printing, name, to_integer(value))
        else:
            configure(_native.Solver(), name, value)
            defaults[name] = value


set_option = set_param


def get_param(name: str) -> str:
    """The value that `set_param` gave an option, or else its default."""
    known = {option.replace("-", "_"): default for option, _, default, _ in _native.options()}
    value = {**known, **vars(printing), **defaults}.get(next(iter(settings([name, None], {}))))
    if value is None:
        raise OptionError(f"there is no option {name!r}; Solver.help() lists the options")
    return str(value).lower()


def reset_params() -> None:
    """Undo every `set_param`."""
    defaults.clear()
    for field in fields(printing):
        setattr(printing, field.name, field.default)
