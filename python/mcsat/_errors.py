"""The exceptions. Each is a `McsatError`, and also the built-in exception that fits."""

__all__ = [
    "InternalError",
    "InvalidValueError",
    "LimitError",
    "McsatError",
    "OptionError",
    "ParseError",
    "SortError",
    "StateError",
    "TruthValueError",
    "UnsupportedError",
    "Z3Exception",
]


class McsatError(Exception):
    """The base of all that mcsat raises."""

    @property
    def value(self) -> str:
        """The message."""
        return str(self)


Z3Exception = McsatError


class SortError(McsatError, TypeError):
    """An argument has the wrong sort or type, or there are too few or too many."""


class TruthValueError(McsatError, TypeError):
    """Python asked for the truth of a formula that only a solver can decide."""


class InvalidValueError(McsatError, ValueError):
    """A number, a width or an index is out of range."""


class StateError(McsatError, RuntimeError):
    """The solver cannot do this now: it has no model, no core or no open scope, or it is in use."""


class OptionError(McsatError, ValueError):
    """There is no such option, or it does not take this value."""


class ParseError(McsatError, ValueError):
    """SMT-LIB text is malformed."""


class UnsupportedError(McsatError, NotImplementedError):
    """mcsat lacks this feature."""


class LimitError(McsatError, OverflowError):
    """An exact result would be too large to hold."""


class InternalError(McsatError):
    """mcsat found a fault in itself, and gives no answer rather than a doubtful one."""
