"""The file of all runs."""

import csv
from pathlib import Path

from .corpus import Problem
from .runs import Run

COLUMNS = ["solver", "file", "outcome", "answers", "seconds", "mebibytes"]


def write(runs: list[Run], path: Path) -> None:
    with path.open("w", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(COLUMNS)
        for solver, problem, outcome, answers, seconds, mebibytes in runs:
            writer.writerow([solver, problem.name, outcome, ",".join(answers), f"{seconds:.4f}", f"{mebibytes:.1f}"])


def read(path: Path, problems: list[Problem], limit: float) -> list[Run]:
    """The runs on `problems`, as they would have ended within `limit` seconds. Each keeps its whole peak of memory."""
    rows: dict[str, list[list[str]]] = {}
    with path.open(newline="") as file:
        reader = csv.reader(file, delimiter="\t")
        for row in reader:
            if len(row) != len(COLUMNS):
                raise ValueError(f"{path}:{reader.line_num} needs the columns {', '.join(COLUMNS)}")
            rows.setdefault(row[1], []).append(row)
    runs = []
    for problem in problems:
        if problem.name not in rows:
            raise ValueError(f"{path} has no run on {problem.name}")
        for solver, _, outcome, answers, seconds, mebibytes in rows[problem.name]:
            if outcome == "timeout" and float(seconds) < limit:
                raise ValueError(f"{path} was recorded with a time limit below {limit:g} s")
            if outcome in ("solved", "failed") and float(seconds) >= limit:
                outcome = "timeout"
            given = tuple(filter(None, answers.split(",")))
            runs.append(Run(solver, problem, outcome, given, float(seconds), float(mebibytes)))
    return runs
