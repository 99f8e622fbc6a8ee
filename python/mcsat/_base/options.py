"""Options: those of the solver, the names that z3py has for them, and those of printing."""

import functools
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path

from .. import _native
from .._errors import OptionError, UnsupportedError
from .exact import MAX_INDEX, decoded, quote, to_fraction, to_integer

__all__ = ["get_param", "in_html_mode", "reset_params", "set_html_mode", "set_option", "set_param", "set_pp_option"]

_OF_PYTHON = {
    "rlimit": ("0", "The work that each check may take, the same in every run; 0 means no limit."),
    "core.minimize": ("false", "After unsat, check again until nothing can be left out of the core."),
}
# So that a unit of `rlimit` takes about as long as in Z3.
WORK_PER_RLIMIT = 50


@dataclass
class Printing:
    """How terms print."""

    precision: int = 10
    rational_to_decimal: bool = False
    max_depth: int = 20
    max_args: int = 128
    max_visited: int = 10_000
    max_width: int = 60
    max_indent: int = 40


@dataclass
class Steering:
    """The options that a check on an executor must know, and `rlimit`. A limit of 0 is none."""

    seconds: float = 0
    work: int = 0
    minimizes_cores: bool = False
    interpolates: bool = False


printing = Printing()
# What `set_param` has set, as it was given. Each new solver starts with these.
defaults: dict[str, object] = {}


def settings(args: Sequence[object], keywords: Mapping[str, object]) -> dict[str, object]:
    """The options in a call like `set("name", value, other=value)`."""
    if len(args) % 2:
        raise OptionError("options come in pairs: set('timeout', 1000) or set(timeout=1000)")
    pairs = [*zip(args[::2], args[1::2], strict=True), *keywords.items()]
    return {_spelled(name): value for name, value in pairs}


def _spelled(name: object) -> str:
    return str(decoded(name)).removeprefix(":").lower().replace("-", "_")


@functools.cache
def _z3_options() -> dict[str, str | None]:
    """The default of each option of Z3, by its name with and without the module."""
    full: dict[str, str | None] = {}
    short: dict[str, str | None] = {}
    for word in shlex.split(Path(__file__).with_name("z3_options.txt").read_text(), comments=True):
        if word.startswith("["):
            module = word.strip("[]")
        else:
            name, has_default, default = word.partition("=")
            full[f"{module}.{name}".lstrip(".")] = short[name] = default if has_default else None
    return short | full


@functools.cache
def _z3_groups() -> set[str]:
    return {name.partition(".")[0] for name in _z3_options() if "." in name}


def is_of_z3(name: str) -> bool:
    """Whether Z3 has this option. Each version adds some, so any name in one of its groups counts."""
    return name in _z3_options() or name.rpartition(".")[0].partition(".")[0] in _z3_groups()


def _amount(name: str, value: object, unit: str) -> float:
    """A limit, for which z3py's largest number means none."""
    amount = to_fraction(value)
    if amount < 0:
        raise OptionError(f"the option {name!r} takes {unit}, 0 or more, not {quote(value)}")
    return 0 if amount >= MAX_INDEX else float(amount)


def _switch(name: str, value: object) -> bool:
    if str(value).lower() not in ("true", "false", "1", "0"):
        raise OptionError(f"the option {name!r} takes True or False, not {quote(value)}")
    return str(value).lower() in ("true", "1")


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def configure(solver: _native.Solver, steering: Steering, name: str, value: object) -> None:
    """Set an option, which may have z3py's name and unit."""
    last = name.rpartition(".")[2]
    if last == "timeout":
        seconds = _amount(name, value, "milliseconds") / 1000
        solver.set_option("timeout", str(seconds))
        steering.seconds = seconds
    elif last == "rlimit":
        steering.work = round(_amount(name, value, "units of work") * WORK_PER_RLIMIT)
    elif name.endswith("core.minimize") or name == "minimize_cores":
        steering.minimizes_cores = _switch(name, value)
        solver.set_option("minimize-cores", _text(steering.minimizes_cores))
    elif name == "interpolation":
        steering.interpolates = _switch(name, value)
        solver.set_option(name, str(steering.interpolates).lower())
    elif last in ("max_memory", "memory_max_size"):
        solver.set_option("memory-limit", str(round(_amount(name, value, "megabytes"))))
    elif name == "opt.priority":
        solver.set_option(last, str(value))
    elif last in ("seed", "random_seed"):
        solver.set_option("seed", str(value))
    elif name in descriptions() or not is_of_z3(name):
        solver.set_option(name.replace("_", "-"), _text(value))


@functools.cache
def descriptions() -> dict[str, tuple[str, str]]:
    """The default and the help of each option of a solver."""
    return {
        name.replace("-", "_"): (default, f"{text} Takes {'milliseconds' if name == 'timeout' else values}.")
        for name, values, default, text in _native.options()
    } | _OF_PYTHON


def set_pp_option(k: str, v: object) -> bool:
    """Set an option of printing, and say whether there is one of this name."""
    if k in vars(printing):
        setattr(printing, k, _switch(k, v) if k == "rational_to_decimal" else to_integer(v))
    return k in vars(printing)


def set_param(*args: object, **kws: object) -> None:
    """Set options of printing, and options for the solvers that are made from now on: `set_param(precision=30)`."""
    for name, value in settings(args, kws).items():
        if not set_pp_option(name, value):
            configure(_native.Solver(), Steering(), name, value)
            # The latest of several names for one option must come last.
            defaults.pop(name, None)
            defaults[name] = value


set_option = set_param


def get_param(name: str) -> str:
    """The value that `set_param` gave an option, or else its default, which is that of Z3 if Z3 has it."""
    known = {option: default for option, (default, _) in descriptions().items()}
    value = {**known, **_z3_options(), **vars(printing), **defaults}.get(_spelled(name))
    if value is None:
        raise OptionError(f"there is no option {name!r}; Solver.help() lists the options")
    return _text(value)


def reset_params() -> None:
    """Undo every `set_param`."""
    defaults.clear()
    for field in fields(printing):
        setattr(printing, field.name, field.default)


def in_html_mode() -> bool:
    """False: terms print as plain text."""
    return False


def set_html_mode(flag: bool = True) -> None:
    """Only `False` is supported."""
    if flag:
        raise UnsupportedError("mcsat has no mode in which terms print as HTML; use term._repr_html_()")
