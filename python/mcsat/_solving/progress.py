"""The line that shows how far a check on an executor has come."""

import sys
from fractions import Fraction


def _is_watched() -> bool:
    """Whether the standard error is a terminal, or the output of a notebook's cell."""
    stream = sys.stderr
    is_notebook = any(kind.__module__.startswith("ipykernel.") for kind in type(stream).__mro__)
    return is_notebook or (hasattr(stream, "isatty") and not getattr(stream, "closed", False) and stream.isatty())


class Progress:
    """One line on the standard error, which is written over."""

    def __init__(self) -> None:
        self._is_shown = _is_watched()
        self._line = ""

    def show(self, refuted: Fraction) -> None:
        """Show the share of the space that is refuted, rounded down so that 100% means all."""
        self._write(f"mcsat: {int(refuted * 1000) / 10:5.1f}% refuted")

    def close(self) -> None:
        """Erase the line."""
        self._write(" " * len(self._line))

    def _write(self, line: str) -> None:
        if self._is_shown and line != self._line:
            print(f"\r{line}", end="" if line.strip() else "\r", file=sys.stderr, flush=True)
            self._line = line
