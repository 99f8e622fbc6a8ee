"""What a worker does with one cube. Terms travel as bytes, which no executor looks into."""

from __future__ import annotations

import functools
import os
import pickle
import time
from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from .. import _native
from .._base import options
from .._formats.pickling import decode, encode
from .checking import OUT_OF_WORK, Assumed, check, work_of
from .model import ModelRef

# The work of the local search, about 0.2 s. Each generation of cubes gets twice as much as the one before.
FIRST_WORK = 20_000_000
# The first split is wide, to occupy the workers. Later ones are narrow, since each part starts its search anew.
_FIRST_DEPTH, _LATER_DEPTH = 4, 2

# The searches that run in this process, with their jobs.
_running: dict[_native.Stop, str] = {}
# A task may start just after its job was stopped.
_stopped: deque[str] = deque(maxlen=100)


@dataclass(frozen=True)
class Cube:
    """A part of the space: the literals that each split on the way to it has added."""

    path: tuple[bytes, ...] = ()
    share: Fraction = Fraction(1)

    def work(self) -> int:
        """Its budget. That grows even where a split adds no literal, so some search is long enough in the end."""
        return FIRST_WORK << len(self.path)

    def split(self, solver: _native.Solver) -> list[Cube]:
        """Cubes that partition this one, from a solver that has just given up on it."""
        parts = solver.cubes(_FIRST_DEPTH if self.share == 1 else _LATER_DEPTH)
        return [Cube((*self.path, pickle.dumps(encode(part))), self.share / len(parts)) for part in parts]


@dataclass(frozen=True)
class Task:
    """A cube to check, within limits. Seconds of 0 are no limit."""

    job: str
    cube: Cube
    work: int
    seconds: float


@dataclass(frozen=True)
class Report:
    """What a task found, and what that cost. `failed` has positions among the assumptions."""

    answer: str
    reason: str = ""
    model: ModelRef | None = None
    failed: list[int] = field(default_factory=list)
    parts: list[Cube] = field(default_factory=list)
    work: int = 0
    seconds: float = 0


def pack(assertions: Sequence[int], assumed: Assumed, settings: Mapping[str, object]) -> bytes:
    """What all tasks of a check have in common."""
    roots = [*assertions, *(term for pair in assumed for term in pair)]
    definitions = [encode([f, *parts]) for f in _native.symbols(roots) if (parts := _native.definition(f))]
    return pickle.dumps((encode(roots), len(assertions), dict(settings), definitions, os.urandom(16).hex()))


@functools.lru_cache(maxsize=1)
def _unpack(problem: bytes) -> tuple[list[int], Assumed, dict[str, object], str]:
    encoded, count, settings, definitions, owner = pickle.loads(problem)
    for function, *parameters, body in (decode(definition, owner) for definition in definitions):
        _native.define(function, parameters, body)
    roots = decode(encoded, owner)
    return roots[:count], list(zip(roots[count::2], roots[count + 1 :: 2], strict=True)), settings, owner


def check_cube(problem: bytes, task: Task) -> Report:
    """Decide a cube, or split it if its budget is too small."""
    start, solver, search = time.perf_counter(), _native.Solver(), _native.Stop()
    assertions, assumed, settings, owner = _unpack(problem)
    for name, value in settings.items():
        options.configure(solver, options.Steering(), name, value)
    solver.set_option("timeout", str(task.seconds))
    # The cube is asserted, since a split takes what the assertions leave open.
    solver.add(assertions + [literal for part in task.cube.path for literal in decode(pickle.loads(part), owner)])
    try:
        _running[search] = task.job
        if task.job in _stopped:
            return Report("unknown", "interrupted")
        finding = check(solver, assumed, search, task.work)
    finally:
        del _running[search]
    model = None if finding.model is None else ModelRef(finding.model)
    blamed = set(finding.failed)
    failed = [position for position, pair in enumerate(assumed) if pair in blamed]
    parts = task.cube.split(solver) if finding.reason == OUT_OF_WORK else []
    return Report(finding.answer, finding.reason, model, failed, parts, work_of(solver), time.perf_counter() - start)


def stop(job: str) -> None:
    """End the tasks of a job that run in this process."""
    _stopped.append(job)
    for search, its_job in _running.copy().items():
        if its_job == job:
            search.interrupt()
