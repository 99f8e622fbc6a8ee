"""Options: those of the solver, the names that z3py has for them, and those of printing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields

from . import _native
from ._errors import OptionError, UnsupportedError
from ._exact import MAX_INDEX, quote, to_fraction, to_integer

__all__ = ["get_param", "in_html_mode", "reset_params", "set_html_mode", "set_option", "set_param", "set_pp_option"]

# These only tune Z3, or ask for what mcsat always gives. So do the names that start with one of its modules.
_IGNORED = {
    "model", "unsat_core", "auto_config", "logic", "mbqi", "verbose", "html_mode", "max_lines", "proof",
    "model_validate", "relevancy", "phase_selection", "ematching", "macro_finder", "well_sorted_check", "type_check",
    "warning", "ctrl_c", "fpa_pretty", "bounded", "solver2_timeout", "ignore_solver1", "smtlib2_compliant", "stats",
    "case_split", "restart_strategy", "model_compress",
}  # fmt: skip
_IGNORED_MODULES = {
    "smt", "sat", "nlsat", "arith", "core", "parallel", "rewriter", "model", "pp", "tactic", "solver", "lp", "sls",
    "combined_solver", "model_evaluator", "algebraic", "bv", "array", "qi", "pb", "cardinality", "restart", "opt",
}  # fmt: skip
_OF_PYTHON = {
    "rlimit": ("0", "The work that each check may take, the same in every run; 0 means no limit."),
    "core.minimize": ("false", "After unsat, check again until nothing can be left out of the core."),
}
# So that a unit of `rlimit` takes about as long as in Z3.
_WORK_PER_RLIMIT = 50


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
    """The options that Python itself acts on. A limit of 0 is none."""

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
    return {str(name).removeprefix(":").lower().replace("-", "_"): value for name, value in pairs}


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


def configure(solver: _native.Solver, steering: Steering, name: str, value: object) -> None:
    """Set an option, which may have z3py's name and unit."""
    module, _, last = name.rpartition(".")
    if last == "timeout":
        seconds = _amount(name, value, "milliseconds") / 1000
        solver.set_option("timeout", str(seconds))
        steering.seconds = seconds
    elif last == "rlimit":
        steering.work = round(_amount(name, value, "units of work") * _WORK_PER_RLIMIT)
    elif name.endswith("core.minimize"):
        steering.minimizes_cores = _switch(name, value)
    elif name == "interpolation":
        steering.interpolates = _switch(name, value)
        solver.set_option(name, str(steering.interpolates).lower())
    elif last in ("max_memory", "memory_max_size"):
        solver.set_option("memory-limit", str(round(_amount(name, value, "megabytes"))))
    elif last in ("seed", "random_seed"):
        solver.set_option("seed", str(value))
    elif name not in _IGNORED and module.partition(".")[0] not in _IGNORED_MODULES:
        solver.set_option(name.replace("_", "-"), str(value).lower() if isinstance(value, bool) else str(value))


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
            defaults[name] = value


set_option = set_param


def get_param(name: str) -> str:
    """The value that `set_param` gave an option, or else its default."""
    known = {option: default for option, (default, _) in descriptions().items()}
    value = {**known, **vars(printing), **defaults}.get(next(iter(settings([name, None], {}))))
    if value is None:
        raise OptionError(f"there is no option {name!r}; Solver.help() lists the options")
    return str(value).lower()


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
        raise UnsupportedError("mcsat does not print terms as HTML; use html.escape(str(term))")
