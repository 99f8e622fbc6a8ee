"""A check on an executor gives the answer of one without, or `unknown` with the reason."""

import io
import multiprocessing
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from copy import copy
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from distributed import Client, Event, LocalCluster
from mcsat import *
from mcsat._solving import cubes, executors
from mcsat._solving.cubes import Cube, Report, Task, check_cube

from bench.cluster import simulate

FULL = FreshBool()


@pytest.fixture(autouse=True)
def small_budgets(monkeypatch):
    """Only the client reckons budgets, so this reaches all workers."""
    monkeypatch.setattr(cubes, "FIRST_WORK", 5000)


def leave_it_to_the_workers(monkeypatch):
    """The first search gives up, and no other."""
    monkeypatch.setattr(Cube, "work", lambda cube: 10**9 if cube.path else 10)


def pigeons(holes=5):
    """There is one too many if FULL holds. Symbols are fresh, so that a name alone does not identify them."""
    seats = [[FreshBool() for _ in range(holes)] for _ in range(holes + 1)]
    solver = Solver()
    solver.add(Implies(FULL, Or(seats[0])), *map(Or, seats[1:]))
    solver.add(~a | ~b for k, row in enumerate(seats) for other in seats[:k] for a, b in zip(row, other, strict=True))
    return solver


def assert_sat(solver, *assumptions, executor):
    assert solver.check(*assumptions, executor=executor) == sat, solver.reason_unknown()
    assert is_true(solver.model().eval(And(*solver.assertions(), *assumptions)))


class Inline(Executor):
    """Runs each task at once. `tamper` gets its number and its report, and gives a report or raises."""

    def __init__(self, tamper=lambda number, report: report):
        self.tamper, self.tasks = tamper, []

    def submit(self, function, problem, task):
        future = Future()
        self.tasks.append(task)
        try:
            future.set_result(self.tamper(len(self.tasks), function(problem, task)))
        except OSError as error:
            future.set_exception(error)
        return future


class Stuck(Executor):
    """Runs no task, and calls `action` with the first future."""

    def __init__(self, action=lambda future: None):
        self.action, self.futures = action, []

    def submit(self, *task):
        self.futures.append(Future())
        if len(self.futures) == 1:
            self.action(self.futures[0])
        return self.futures[-1]


@pytest.fixture(scope="module")
def dask():
    options = {"host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster, Client(cluster) as client:
        yield client


@pytest.fixture
def threads():
    with ThreadPoolExecutor(2) as pool:
        yield pool


@pytest.fixture
def processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.mark.parametrize("kind", ["dask", "threads", "processes"])
def test_answers_models_and_cores(kind, request, monkeypatch):
    executor, solver = request.getfixturevalue(kind), pigeons()
    assert solver.check(FULL, Bool("idle"), executor=executor) == unsat, solver.reason_unknown()
    assert list(solver.unsat_core()) == [FULL]
    leave_it_to_the_workers(monkeypatch)
    solver, x, u = pigeons(), Real("x"), Const("u", DeclareSort("U"))
    solver.add(x * x == 2, Function("f", u.sort(), RealSort())(u) == x / 0, x / 0 == 7)
    assert_sat(solver, x < 0, executor=executor)


def test_the_cube_of_a_stopped_worker_is_run_again(dask, monkeypatch):
    def die_once(problem, task):
        if not (died := Event("died")).is_set():
            died.set()
            os._exit(1)
        return check_cube(problem, task)

    monkeypatch.setattr(executors, "check_cube", die_once)
    solver = pigeons()
    assert solver.check(FULL, executor=dask) == unsat, solver.reason_unknown()
    assert Event("died").is_set()


def test_a_task_that_always_fails_on_dask(dask, monkeypatch):
    monkeypatch.setattr(executors, "check_cube", lambda problem, task: 1 // 0)
    solver = pigeons()
    assert solver.check(FULL, executor=dask) == unknown
    assert solver.reason_unknown().startswith("a task failed: ZeroDivisionError")


@pytest.mark.parametrize("kind", ["dask", "threads"])
def test_running_tasks_are_stopped(kind, request, monkeypatch):
    executor, solver = request.getfixturevalue(kind), pigeons(14)
    # Only so that a lost stop fails the test, and does not hang it.
    solver.set(timeout=300_000)
    started, stopped = (Event(name) if kind == "dask" else threading.Event() for name in ("started", "stopped"))

    def endless(problem, task):
        started.set()
        report = check_cube(problem, replace(task, cube=Cube(), work=2**60))
        if report.reason == "interrupted":
            stopped.set()
        return report

    monkeypatch.setattr(executors, "check_cube", endless)
    threading.Thread(target=lambda: (started.wait(300), solver.interrupt()), daemon=True).start()
    assert (solver.check(FULL, executor=executor), solver.reason_unknown()) == (unknown, "interrupted")
    assert stopped.wait(300)


def test_an_easy_check_sends_nothing():
    executor = Stuck()
    assert_sat(Solver(), FULL, executor=executor)
    assert not executor.futures


def test_cubes_are_split_again_on_growing_budgets():
    executor = Inline()
    assert pigeons(6).check(FULL, executor=executor) == unsat
    first, last = executor.tasks[0], executor.tasks[-1]
    assert (first.cube.share, first.work < last.work, first.cube.share > last.cube.share) == (
        Fraction(1, 16),
        True,
        True,
    )


def test_a_problem_that_cannot_be_split_ends(monkeypatch):
    monkeypatch.setattr(cubes, "_FIRST_DEPTH", 0)
    executor = Inline()
    assert pigeons().check(FULL, executor=executor) == unsat
    assert len(executor.tasks) > 1 and {task.cube.share for task in executor.tasks} == {1}


def test_the_core_is_the_union_over_the_cubes():
    solver, labels = Solver(), []
    for formula in [*pigeons(4).assertions(), FULL]:
        labels.append(FreshBool())
        solver.assert_and_track(formula, labels[-1])
    solver.assert_and_track(Bool("idle"), "spare")
    executor = Inline()
    assert solver.check(executor=executor) == unsat
    assert executor.tasks and list(solver.unsat_core()) == labels


def test_scopes_and_options(monkeypatch):
    solver, executor, popped = pigeons(), Inline(), Bool("popped")
    solver.set(threads=2, **{"core.minimize": True})
    with solver:
        solver.add(popped, FULL)
        assert solver.check(Bool("idle"), executor=executor) == unsat
        assert executor.tasks and not solver.unsat_core()
    leave_it_to_the_workers(monkeypatch)
    assert_sat(solver, executor=executor)
    assert popped not in solver.model()


def test_the_options_reach_the_workers():
    with pytest.raises(OptionError, match="threads"):
        check_cube(cubes.pack([], [], {"threads": 1000}), Task("job", Cube(), 1, 0))


def test_recursive_functions(monkeypatch):
    leave_it_to_the_workers(monkeypatch)
    solver, n, executor = Solver(), Int("n"), Inline()
    solver.add(n >= 0, n < 4)
    assert_sat(solver, 2**n == 4, executor=executor)
    assert solver.check(2**n == 3, executor=executor) == unsat
    assert executor.tasks
    double = RecFunction("double", IntSort(), IntSort())
    RecAddDefinition(double, n, If(n <= 0, 0, 2 + double(n - 1)))
    assert_sat(solver, double(n) == 4, executor=(executor := Inline()))
    assert solver.check(double(n) == 3, executor=executor) == unsat
    assert executor.tasks


def test_a_core_from_cubes_is_minimal():
    solver, (p, q) = pigeons(), Bools("p q")
    solver.set("core.minimize", True)
    solver.add(Implies(p, q), Implies(q, FULL))
    assert solver.check(p, q, FULL, executor=(executor := Inline())) == unsat
    assert executor.tasks and len(solver.unsat_core()) == 1


@pytest.mark.parametrize("name", ["extensionality", "as-indices", "as-arguments"])
def test_no_cube_has_an_operator_that_only_the_solver_knows(name, monkeypatch):
    alone = Solver()
    alone.from_file(Path(__file__).parents[1] / "scripts" / "arrays" / f"{name}.smt2")
    solver, expected = copy(alone), alone.check()
    monkeypatch.setattr(cubes, "FIRST_WORK", alone.statistics().work // 3)
    assert solver.check(executor=Inline()) == expected != unknown


def test_an_interpolant_needs_no_executor():
    solver = pigeons()
    solver.set(interpolation=True)
    assert solver.check(FULL, executor=Inline()) == unsat
    assert is_false(simplify(substitute(solver.model_interpolant(), (FULL, BoolVal(True)))))


def fail_the_third(number, report):
    if number == 3:
        raise OSError("no route")
    return report


def shut_down():
    (pool := ThreadPoolExecutor()).shutdown()
    return pool


@pytest.mark.parametrize(
    ("executor", "options", "reason"),
    [
        (Inline(fail_the_third), {}, "a task failed: OSError: no route"),
        (Inline(lambda *_: Report("unknown", "memout")), {}, "memout"),
        (Inline(lambda *_: Report("sat", model=Model())), {}, "a task returned a model that does not satisfy"),
        (Stuck(Future.cancel), {}, "a task was cancelled"),
        (shut_down(), {}, "the executor refused a task: RuntimeError"),
        (Stuck(), {"timeout": 200}, "timeout"),
        (Inline(), {"rlimit": 200}, "max. resource limit exceeded"),
    ],
)
def test_unknown_has_a_reason_and_leaves_the_solver_usable(executor, options, reason):
    solver = pigeons()
    solver.set(**options)
    assert solver.check(FULL, executor=executor) == unknown
    assert solver.reason_unknown().startswith(reason)
    solver.set(timeout=0, rlimit=0)
    assert (solver.check(FULL), solver.check()) == (unsat, sat)


def test_ctrl_c_cancels_the_tasks():
    class Pressing(Stuck):
        def submit(self, *task):
            if len(self.futures) == 3:
                signal.raise_signal(signal.SIGINT)
            return super().submit(*task)

    solver, executor = pigeons(), Pressing()
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            solver.check(FULL, executor=executor)
    finally:
        signal.signal(signal.SIGINT, inherited)
    assert [future.cancelled() for future in executor.futures] == [True] * 3
    assert solver.check() == sat


def test_what_is_no_executor():
    with pytest.raises(SortError, match="Dask client or an executor"):
        Solver().check(executor=4)


@pytest.mark.parametrize(
    ("members", "is_shown"),
    [({}, False), ({"isatty": lambda self: True}, True), ({"__module__": "ipykernel.iostream"}, True)],
)
def test_progress_is_shown_in_a_terminal_or_a_notebook(members, is_shown, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream := type("Stream", (io.StringIO,), members)())
    assert pigeons().check(FULL, executor=Inline()) == unsat
    shares = [float(share) for share in re.findall(r"([\d.]+)% refuted", stream.getvalue())]
    if is_shown:
        assert shares == sorted(shares) and shares[0] == 0 < shares[-1] < 100 and stream.getvalue().endswith(" \r")
    else:
        assert not stream.getvalue()


def test_dask_is_not_imported():
    program = """
import pickle, sys, concurrent.futures, mcsat
mcsat._solving.cubes.FIRST_WORK = 5000
solver = mcsat.Solver()
solver.add(pickle.load(sys.stdin.buffer))
print(solver.check(executor=concurrent.futures.ThreadPoolExecutor(1)), {"dask", "distributed"} & set(sys.modules))
"""
    data = pickle.dumps([FULL, *pigeons().assertions()])
    run = subprocess.run([sys.executable, "-c", program], input=data, capture_output=True, check=True)
    assert run.stdout.decode().strip() == "unsat set()"


def test_the_simulated_schedule():
    a, b, c, d = (Cube((name,)) for name in (b"a", b"b", b"c", b"d"))
    reports = {a: Report("unknown", parts=[c, d], seconds=1), b: Report("unsat", seconds=2)}
    reports |= {c: Report("unsat", seconds=3), d: Report("unsat", seconds=4)}
    assert [simulate([a, b], reports, workers) for workers in (1, 2, 3)] == [10, 6, 5]
    assert simulate([a, b], reports | {c: Report("sat", seconds=3)}, 2) == 4
