"""Times the Python package: building and asserting against z3py, two threads against one, Ctrl-C, and memory."""

import argparse
import importlib
import multiprocessing
import signal
import threading
import time
from collections.abc import Callable
from typing import Any

import mcsat


def seconds(job: Callable[[], object]) -> float:
    """CPU time, which other processes disturb less than the time on the clock."""
    start = time.process_time()
    job()
    return time.process_time() - start


def assert_constraints(api: Any, count: int) -> None:
    """Linear, non-linear and Boolean constraints, all different, over a variable for each ten."""
    xs = [api.Real(f"x{k}") for k in range(count // 10 + 1)]
    solver = api.Solver()
    for k in range(count):
        x, y, z = xs[k % len(xs)], xs[k * 7 % len(xs)], xs[k * 13 % len(xs)]
        if k % 3 == 0:
            solver.add(x + 2 * y - z <= k)
        elif k % 3 == 1:
            solver.add(x * y + z > k)
        else:
            solver.add(api.Or(x < y, z == k))


def pigeons(holes: int) -> mcsat.Solver:
    seats = [mcsat.BoolVector(f"pigeon{k}", holes) for k in range(holes + 1)]
    solver = mcsat.Solver()
    solver.add(mcsat.Or(row) for row in seats)
    solver.add(~a | ~b for k, row in enumerate(seats) for other in seats[:k] for a, b in zip(row, other, strict=True))
    return solver


def check_in_threads(count: int, holes: int) -> float:
    threads = [threading.Thread(target=pigeons(holes).check) for _ in range(count)]
    start = time.perf_counter()
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return time.perf_counter() - start


def dense_polynomials() -> mcsat.Solver:
    """Its check spends its time in resultants."""
    xs, solver = mcsat.RealVector("x", 6), mcsat.Solver()
    for k in range(6):
        solver.add(mcsat.Sum([(k + i + 2) ** (i + 1) * xs[i] ** 5 * xs[(i + k + 1) % 6] ** k for i in range(6)]) == 1)
    return solver


def ctrl_c_delay(solver: mcsat.Solver) -> float:
    """The time from the signal until `check` raises."""
    pressed = []
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def press() -> None:
        pressed.append(time.perf_counter())
        signal.raise_signal(signal.SIGINT)

    timer = threading.Timer(1, press)
    timer.start()
    try:
        solver.check()
    except KeyboardInterrupt:
        return time.perf_counter() - pressed[0]
    timer.cancel()
    raise SystemExit("the check ended before Ctrl-C: it needs a harder problem")


def megabytes_after(rounds: int, is_shared: bool) -> list[float]:
    """The peak memory after a tenth of the rounds, and after all. Each builds, solves and drops new terms and sorts."""
    shared, peaks = mcsat.Solver(), []
    for k in range(1, rounds + 1):
        sort, x, y = mcsat.DeclareSort(f"S{k}"), mcsat.Int(f"x{k}"), mcsat.FreshInt()
        with shared if is_shared else mcsat.Solver() as solver:
            solver.add(mcsat.Function(f"f{k}", sort, x.sort())(mcsat.FreshConst(sort)) == x + k, y > x)
            solver.check()
            solver.model().eval(y - x)
        if k in (rounds // 10, rounds):
            peaks.append(solver.statistics()["max memory"])
    return peaks


def report_memory(rounds: int) -> None:
    for is_shared, label in enumerate(["a solver each", "scopes of one solver"]):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            early, late = pool.apply(megabytes_after, (rounds, bool(is_shared)))
        print(f"{label}: {early} MiB after {rounds // 10} rounds, {late} after {rounds}, ratio {late / early:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--constraints", type=int, default=100_000)
    parser.add_argument("--holes", type=int, default=9, help="the size of the problem that the threads solve")
    parser.add_argument("--rounds", type=int, default=100_000, help="how many problems are solved to measure memory")
    arguments = parser.parse_args()

    # First, since a child's peak starts at the size of its parent.
    report_memory(arguments.rounds)
    z3 = importlib.import_module("z3")
    ours = seconds(lambda: assert_constraints(mcsat, arguments.constraints))
    theirs = seconds(lambda: assert_constraints(z3, arguments.constraints))
    print(f"{arguments.constraints} constraints: mcsat {ours:.2f} s, z3py {theirs:.2f} s, ratio {theirs / ours:.1f}")
    one, two = (check_in_threads(count, arguments.holes) for count in (1, 2))
    print(f"one problem on one thread {one:.2f} s, two on two {two:.2f} s, ratio {two / one:.2f}")
    print(f"Ctrl-C: {ctrl_c_delay(pigeons(20)):.3f} s in search, {ctrl_c_delay(dense_polynomials()):.3f} s in algebra")


if __name__ == "__main__":
    main()
