"""What certificates cover and cost, on the unsat files of a corpus that mcsat solves."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from . import corpus
from .corpus import Problem

ROOT = Path(__file__).resolve().parents[1]
SOLVING_SECONDS, CHECKING_SECONDS = 5, 30
"""The second is for writing and checking together."""


class Run(NamedTuple):
    status: int
    lines: list[str]
    seconds: float
    """Processor time."""


class Trial(NamedTuple):
    problem: Problem
    solving: Run
    writing: Run
    checking: Run

    def miss(self) -> str:
        """Why it is not checked, if it is not."""
        if self.writing.status < 0 or self.checking.status < 0:
            return "out of time"
        if self.writing.lines != self.solving.lines:
            return f"other replies: {self.writing.lines[:3]}"
        return "; ".join(line for line in self.checking.lines if line.startswith(("trusted", "rejected")))


def execute(command: Sequence[str | Path], seconds: float) -> Run:
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as child:
        assert child.stdout
        timer = threading.Timer(seconds, child.kill)
        timer.start()
        lines = child.stdout.read().splitlines()
        timer.cancel()
        timer.join()
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    return Run(child.returncode, lines, usage.ru_utime + usage.ru_stime)


def attempt(folder: Path, problem: Problem) -> Trial | None:
    solving = execute([folder / "mcsat", problem.path], SOLVING_SECONDS)
    if solving.status < 0 or "unsat" not in solving.lines:
        return None
    with tempfile.NamedTemporaryFile() as file:
        writing = execute([folder / "mcsat", "--certificate", file.name, problem.path], CHECKING_SECONDS)
        checking = execute([folder / "mcsat-check", problem.path, file.name], CHECKING_SECONDS - writing.seconds)
    return Trial(problem, solving, writing, checking)


def row(title: str, trials: list[Trial]) -> str:
    checked = [trial for trial in trials if not trial.miss()]
    ratios = [(trial.writing.seconds, trial.checking.seconds, trial.solving.seconds) for trial in checked]
    means = [statistics.geometric_mean([own[part] / own[2] for own in ratios] or [1]) for part in (0, 1)]
    return f"| {title} | {len(trials)} | {len(checked)} | {means[0]:.2f} | {means[1]:.2f} |"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m bench.certificates", description=__doc__)
    parser.add_argument("corpus", type=Path, metavar="CORPUS", help="a folder with .smt2 files, at any depth")
    parser.add_argument("--only", action="append", default=[], metavar="FOLDER", help="only this part; may be repeated")
    parser.add_argument("--commands", type=Path, default=ROOT / "target/release", metavar="FOLDER")
    parser.add_argument("--jobs", type=int, default=1, help="files at a time (default %(default)s)")
    arguments = parser.parse_args()
    problems = [
        problem for problem in corpus.load(arguments.corpus, arguments.only) if set(problem.expected) != {"sat"}
    ]
    with ThreadPoolExecutor(arguments.jobs) as workers:
        trials = [trial for trial in workers.map(lambda own: attempt(arguments.commands, own), problems) if trial]
    for trial in trials:
        if trial.miss():
            print(f"{trial.problem.name}: {trial.miss()}")
    print("| group | files | checked | writing | checking |\n| --- | --- | --- | --- | --- |")
    for group in sorted({trial.problem.folder(1) for trial in trials}):
        print(row(f"`{group}`", [trial for trial in trials if trial.problem.folder(1) == group]))
    print(row("all", trials))
    return int(any(trial.miss().startswith(("rejected", "other")) for trial in trials))


if __name__ == "__main__":
    sys.exit(main())
