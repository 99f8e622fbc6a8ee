"""Times SMT-LIB files without an executor and on two Dask workers, and simulates more workers."""

import argparse
import heapq
import math
import time
from collections import deque
from collections.abc import Mapping
from pathlib import Path
from unittest.mock import patch

import mcsat
from distributed import Client, LocalCluster
from mcsat._solving.cubes import Cube, Report, Task
from mcsat._solving.executors import Job

SIMULATED = (16, 64)


class Recording:
    """The tasks of one check: when the first was sent, and the reports."""

    def __init__(self) -> None:
        self.first_sent = math.inf
        self.roots: list[Cube] = []
        self.reports: dict[Cube, Report] = {}

    def check(self, solver: mcsat.Solver, client: Client) -> mcsat.CheckSatResult:
        real_submit, real_wait = Job.submit, Job.wait

        def submit(job: Job, task: Task) -> None:
            self.first_sent = min(self.first_sent, time.perf_counter())
            if len(task.cube.path) == 1:
                self.roots.append(task.cube)
            real_submit(job, task)

        def wait(job: Job, seconds: float) -> tuple[Task, Report] | None:
            if (ended := real_wait(job, seconds)) is not None:
                self.reports[ended[0].cube] = ended[1]
            return ended

        with patch.object(Job, "submit", submit), patch.object(Job, "wait", wait):
            return solver.check(executor=client)


def simulate(roots: list[Cube], reports: Mapping[Cube, Report], workers: int) -> float:
    """The time of a list schedule: a free worker takes the oldest cube, and the first model ends it.

    A cube that was cancelled has no recorded time, and is taken to use up as long as the longest that has one.
    """
    cancelled = Report("unknown", seconds=max((report.seconds for report in reports.values()), default=0))
    waiting, now = deque(roots), 0.0
    running: list[tuple[float, tuple[bytes, ...], Report]] = []
    while waiting or running:
        while waiting and len(running) < workers:
            cube = waiting.popleft()
            report = reports.get(cube, cancelled)
            heapq.heappush(running, (now + report.seconds, cube.path, report))
        now, _, report = heapq.heappop(running)
        if report.answer == "sat":
            break
        waiting.extend(report.parts)
    return now


def load(path: Path, timeout: float) -> mcsat.Solver:
    solver = mcsat.Solver()
    solver.set(timeout=timeout * 1000)
    solver.from_file(path)
    return solver


def measure(path: Path, client: Client, timeout: float) -> list[str]:
    """The cells of a file's row."""
    solver, start = load(path, timeout), time.perf_counter()
    expected = solver.check()
    alone = time.perf_counter() - start
    solver, recording, start = load(path, timeout), Recording(), time.perf_counter()
    answer = recording.check(solver, client)
    end = time.perf_counter()
    if {expected, answer} == {mcsat.sat, mcsat.unsat}:
        raise SystemExit(f"{path}: {expected} without an executor, but {answer} on the cluster")

    def cell(seconds: float) -> str:
        if answer == mcsat.unknown:
            return solver.reason_unknown()
        return f"{seconds:.1f} s ({'>' if expected == mcsat.unknown else ''}{alone / seconds:.1f}×)"

    local = min(recording.first_sent, end) - start
    times = [end - start, *(local + simulate(recording.roots, recording.reports, count) for count in SIMULATED)]
    return [path.name, str(expected), f"{alone:.1f} s", str(len(recording.reports)), *map(cell, times)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--timeout", type=float, default=300, help="the seconds that each check may take")
    arguments = parser.parse_args()
    if missing := [str(path) for path in arguments.files if not path.is_file()]:
        parser.error(f"no such file: {', '.join(missing)}")

    simulated = [f"{count} workers (simulation)" for count in SIMULATED]
    header = ["file", "answer", "no executor", "cubes", "2 workers (measured)", *simulated]
    print(f"| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:  # type: ignore[no-untyped-call]
        # So that the first file does not pay for importing the package.
        client.run(mcsat.get_version_string)
        for path in arguments.files:
            print(f"| {' | '.join(measure(path, client, arguments.timeout))} |", flush=True)


if __name__ == "__main__":
    main()
