"""One check, and what it finds."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from .. import _native

# Terms, each with the value that it is assumed to have.
Assumed = list[tuple[int, int]]
OUT_OF_WORK = "max. resource limit exceeded"


@dataclass(frozen=True)
class Finding:
    """The answer of a check, and its evidence."""

    answer: str
    reason: str = ""
    model: _native.Model | None = None
    failed: Assumed = field(default_factory=list)
    """The labels and the assumptions that a refutation used."""
    interpolant: int | None = None
    steps: list[tuple[str, str | None, str | None, str]] = field(default_factory=list)
    """The rule, the assignment, the clause and the whole text of each step that was traced."""
    consequences: list[tuple[int, int, Assumed]] = field(default_factory=list)
    """Terms, each with its only value and what that rests on."""


def check(
    solver: _native.Solver,
    assumed: Assumed,
    stop: _native.Stop,
    work: int,
    steps: int = 0,
    subjects: Sequence[int] = (),
) -> Finding:
    """Decide the solver's assertions under `assumed`. A `work` of 0 is no limit."""
    return Finding(**solver.check(assumed, stop, work, steps, subjects))


def work_of(solver: _native.Solver) -> int:
    """The work of all its checks so far."""
    return dict(solver.statistics())["work"]
