"""A check lets other threads run, and can be stopped."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from mcsat import *

HARD = Bool("hard")


@pytest.fixture
def solver():
    """It has no model where HARD holds, and no check lives to see that."""
    seats = [BoolVector(f"pigeon{k}", 20) for k in range(21)]
    solver = Solver()
    # Only so that a lost interruption fails its test, and does not hang it.
    solver.set(timeout=300_000)
    solver.add(Implies(HARD, Or(row)) for row in seats)
    solver.add(
        Not(a & b) for k, row in enumerate(seats) for other in seats[:k] for a, b in zip(row, other, strict=True)
    )
    return solver


def wait_until_busy(solver):
    with pytest.raises(StateError, match="in use"):
        while True:
            solver.assertions()


@contextmanager
def once_busy(solver, action):
    """Runs `action` on another thread, once the solver is in a check."""
    with ThreadPoolExecutor(1) as pool:
        done = pool.submit(lambda: (wait_until_busy(solver), action()))
        yield
        done.result()


@pytest.fixture
def ctrl_c():
    """A process that a shell starts in the background inherits an ignored SIGINT."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


def test_ctrl_c_raises_and_leaves_the_solver_usable(solver, ctrl_c):
    def press():
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    with once_busy(solver, press), pytest.raises(KeyboardInterrupt):
        solver.check(HARD)
    assert solver.check(Not(HARD)) == sat


def test_another_thread_builds_and_solves_during_a_check(solver):
    def work():
        try:
            other, x = Solver(), Real("x")
            other.add(x * x == 2)
            assert other.check(x > 0) == sat
        finally:
            solver.interrupt()

    with once_busy(solver, work):
        assert (solver.check(HARD), solver.reason_unknown()) == (unknown, "interrupted")


def test_the_timeout_is_in_milliseconds(solver):
    solver.set(timeout=200)
    assert (solver.check(HARD), solver.reason_unknown()) == (unknown, "timeout")


def test_a_context_interrupts_its_solvers(solver):
    with once_busy(solver, main_ctx().interrupt):
        assert (solver.check(HARD), solver.reason_unknown()) == (unknown, "interrupted")


def test_the_option_threads_reaches_the_solver():
    solver, (x, y) = Solver(), Ints("x y")
    solver.set(threads=2, without="head-start")
    solver.add(x**3 + y**3 == 1729, x > 1, x < y)
    assert (solver.check(), solver.model()[x].as_long(), solver.check(x > 9)) == (sat, 9, unsat)
    with pytest.raises(OptionError, match="from 1 to 256"):
        solver.set(threads=1000)
