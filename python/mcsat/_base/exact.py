"""Python's numbers and arguments, read exactly."""

import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any

from .._errors import InvalidValueError, LimitError, SortError

MAX_INDEX = 2**32 - 1
_LONGEST_QUOTE = 80
_LARGEST_EXPONENT = 10**8


def is_number(value: object) -> bool:
    """Whether this is a Python number, or a text that may spell one."""
    return isinstance(value, (numbers.Real, Decimal, str))


def to_fraction(value: object) -> Fraction:
    """The number that `value` stands for. A float stands for its shortest decimal form, a value for itself."""
    if hasattr(value, "py_value") and (plain := value.py_value()) is not None:
        value = plain
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not is_number(value):
        raise SortError(f"expected a number, not {describe(value)}")
    top, slash, bottom = (float.__repr__(value) if isinstance(value, float) else str(value)).partition("/")
    try:
        return _read_decimal(top) / _read_decimal(bottom if slash else "1")
    except (InvalidOperation, ValueError, ZeroDivisionError):
        raise InvalidValueError(f"expected a finite number such as 3, 0.25 or '1/3', not {quote(value)}") from None


def _read_decimal(text: str) -> Fraction:
    number = Decimal(text)
    if not number.is_finite():
        raise ValueError(text)
    if number and abs(number.adjusted()) > _LARGEST_EXPONENT + len(text):
        raise LimitError(f"the number {quote(text)} has too many digits to hold")
    return Fraction(number)


def to_integer(value: object) -> int:
    """The integer that `value` stands for."""
    if type(value) is int:
        return value
    number = to_fraction(value)
    if number.denominator != 1:
        raise SortError(f"expected an integer, not {quote(value)}; use a Real for fractions")
    return number.numerator


def to_index(value: object, what: str, least: int = 0) -> int:
    """`value` as a width, a position or a count."""
    if not isinstance(value, numbers.Integral):
        raise SortError(f"{what} must be a Python int, not {describe(value)}")
    if not least <= int(value) <= MAX_INDEX:
        raise InvalidValueError(f"{what} must be from {least} to {MAX_INDEX}, not {quote(value)}")
    return int(value)


def digits(number: int) -> str:
    """Like `str`, which refuses long numbers."""
    return format(Decimal(number), "f")


def quote(value: object) -> str:
    """A short text of `value`, for a message."""
    try:
        text = digits(value) if type(value) is int else " ".join(repr(value).split())
    except ValueError:  # Python prints no long integer.
        text = "..."
    return text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "..."


def describe(value: object) -> str:
    """`value` with its type, for a message."""
    return f"the {type(value).__name__} {quote(value)}"


def flatten(args: Iterable[Any]) -> list[Any]:
    """The arguments, with the items of lists, tuples, sets and generators in their place, however nested."""
    flat, pending = [], [iter(args)]
    while pending:
        for arg in pending[-1]:
            if getattr(arg, "__iter__", None) is not None and not isinstance(arg, (str, bytes, Mapping)):
                pending.append(iter(arg))
                break
            flat.append(arg)
        else:
            pending.pop()
    return flat


def decoded(name: Any) -> Any:
    """The text of a name that is given as bytes, or else `name` itself."""
    try:
        return name.decode() if isinstance(name, bytes) else name
    except UnicodeError:
        raise InvalidValueError(f"a name in bytes must be UTF-8, unlike {quote(name)}") from None


def to_name(name: object) -> str:
    """The text of a name, which may be given as a number or as bytes."""
    if isinstance(name, int):
        return f"k!{digits(name)}"
    if not isinstance(name, str):
        if isinstance(name, bytes):
            return str(decoded(name))
        raise SortError(f"a name must be a str, not {describe(name)}")
    if not name.isascii() and name.encode(errors="replace").decode() != name:
        raise InvalidValueError(f"a name must be Unicode text, without lone surrogates: {quote(name)}")
    return name


def to_names(names: str | Iterable[str]) -> list[str]:
    """Names from a list, or from one text with spaces between them."""
    return decoded(names).split() if isinstance(names, (str, bytes)) else list(names)
