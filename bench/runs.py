"""Runs a solver on a file under limits, and judges what it answered."""

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from typing import NamedTuple

from .corpus import Problem
from .solvers import Solver

DECIDED = {"sat", "unsat"}


class Limits(NamedTuple):
    seconds: float
    mebibytes: int


class Run(NamedTuple):
    solver: str
    problem: Problem
    outcome: str
    """solved, wrong, disputed, failed or timeout."""
    answers: tuple[str, ...]
    seconds: float
    mebibytes: float


def execute(solver: Solver, problem: Problem, limits: Limits) -> Run:
    flags = solver.incremental_flags if problem.is_incremental else ()
    capped = ["sh", "-c", f'ulimit -v {limits.mebibytes << 10}; exec "$@"', "sh"]
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        start = time.perf_counter()
        child = subprocess.Popen(
            [*capped, *solver.command, *flags, problem.path.absolute()],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        with _killed_after(limits.seconds, child.pid):
            _, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        lines = [line.strip() for line in output]
    answers = tuple(line for line in lines if line in DECIDED or line == "unknown")
    has_erred = child.returncode != 0 or any(line.startswith("(error") for line in lines)
    if _contradict(answers, problem.expected):
        outcome = "wrong"
    elif seconds >= limits.seconds:
        outcome = "timeout"
    else:
        outcome = "failed" if has_erred or len(answers) != len(problem.expected) or "unknown" in answers else "solved"
    mebibytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return Run(solver.name, problem, outcome, answers, seconds, mebibytes)


def mark_disputes(runs: list[Run]) -> list[Run]:
    """Of the runs on one file: where no answer is known and two contradict each other, neither has solved it."""
    credible = [run for run in runs if run.outcome != "wrong"]
    disputed = [run for run in credible if any(_contradict(run.answers, other.answers) for other in credible)]
    return [run._replace(outcome="disputed") if run in disputed else run for run in runs]


def _contradict(first: tuple[str, ...], second: tuple[str, ...]) -> bool:
    return any(set(pair) == DECIDED for pair in zip(first, second, strict=False))


@contextlib.contextmanager
def _killed_after(seconds: float, group: int) -> Iterator[None]:
    def kill() -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(group, signal.SIGKILL)

    timer = threading.Timer(seconds, kill)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
