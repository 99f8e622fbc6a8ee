"""The derivation of a check, rule by rule."""

import html
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import overload

from .results import CheckSatResult

__all__ = ["Trace", "TraceStep"]

_ROWS_SHOWN = 1000


@dataclass(frozen=True)
class TraceStep:
    """One application of a rule of the calculus."""

    rule: str
    """`"Decide"`, `"Propagate"`, `"Conflict"`, `"Resolve"` and so on."""
    assignment: str | None
    """What it adds to the trail or removes: `x ↣₂ 1.0` is a decision at level 2, and `x ↣* 1.0` a propagation."""
    clause: str | None
    """A justification, the conflict clause after the step, or what is learned."""
    _line: str = field(repr=False)

    def __str__(self) -> str:
        return self._line


@dataclass(frozen=True, repr=False)
class Trace:
    """The steps of a check. It prints a step a line, and a notebook shows it as a table."""

    result: CheckSatResult
    """The answer."""
    steps: tuple[TraceStep, ...]
    """The steps, in order."""
    is_complete: bool
    """False if the check went on after the last step that was kept."""

    def __len__(self) -> int:
        return len(self.steps)

    def __iter__(self) -> Iterator[TraceStep]:
        return iter(self.steps)

    @overload
    def __getitem__(self, index: int) -> TraceStep: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[TraceStep, ...]: ...
    def __getitem__(self, index: int | slice) -> TraceStep | tuple[TraceStep, ...]:
        return self.steps[index]

    def __repr__(self) -> str:
        return "\n".join([*map(str, self), *([] if self.is_complete else ["..."])])

    def _repr_html_(self) -> str:
        shown = self.steps[:_ROWS_SHOWN]
        rows = [_row("th", "#", "Rule", "Assignment", "Clause")]
        rows += [_row("td", str(number), step.rule, step.assignment, step.clause) for number, step in enumerate(shown)]
        cut = "" if self.is_complete and len(shown) == len(self) else f"; the first {len(shown)} steps"
        return "\n".join([f"<table><caption>{self.result}{cut}</caption>", *rows, "</table>"])


def _row(tag: str, *texts: str | None) -> str:
    cells = (f'<{tag} style="text-align: left">{html.escape(text or "")}</{tag}>' for text in texts)
    return f"<tr>{''.join(cells)}</tr>"
