"""The table of scores."""

import math
import statistics
from collections import Counter

from .runs import Run

TIME_FLOOR = 0.002
"""Seconds. Below this, a time is the noise of starting a process."""


def solved_times(runs: list[Run], solver: str) -> dict[str, float]:
    solved = (run for run in runs if run.solver == solver and run.outcome == "solved")
    return {run.problem.name: max(run.seconds, TIME_FLOOR) for run in solved}


def print_faults(runs: list[Run], ours: str) -> None:
    for run in runs:
        if run.outcome in ("wrong", "disputed") or (run.outcome == "failed" and run.solver == ours):
            given, expected = ",".join(run.answers)[:40] or "nothing", ",".join(run.problem.expected)[:40]
            print(f"{run.outcome}: {run.solver} on {run.problem.name}: answered {given}, expected {expected}")


def print_scores(runs: list[Run], solvers: list[str], depth: int, limit: float) -> None:
    parts: dict[str, list[Run]] = {}
    for run in runs:
        parts.setdefault(run.problem.folder(depth), []).append(run)
    rows = [["files", "solver", "solved", "wrong", "failed", "PAR-2", "time ratio", "peak MiB"]]
    for label, part in [*sorted(parts.items()), *([("all", runs)] if len(parts) > 1 else [])]:
        rows += [[label, solver, *_score(part, solver, solvers[0], limit)] for solver in solvers]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(f"{cell:{'<' if i < 2 else '>'}{widths[i]}}" for i, cell in enumerate(row)))


def _score(runs: list[Run], solver: str, ours: str, limit: float) -> list[str]:
    own = [run for run in runs if run.solver == solver]
    outcomes = Counter(run.outcome for run in own)
    baseline = solved_times(runs, ours)
    ratios = [seconds / baseline[name] for name, seconds in solved_times(runs, solver).items() if name in baseline]
    return [
        f"{outcomes['solved']}/{len(own)}",
        str(outcomes["wrong"]),
        str(outcomes["failed"]),
        f"{math.fsum(run.seconds if run.outcome == 'solved' else 2 * limit for run in own):.1f}",
        f"{statistics.geometric_mean(ratios):.2f}" if ratios else "-",
        f"{max(run.mebibytes for run in own):.0f}",
    ]
