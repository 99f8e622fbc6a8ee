"""One check, split into cubes for the workers of an executor."""

import sys
import time
from collections.abc import Mapping
from concurrent.futures import Executor
from contextlib import closing
from fractions import Fraction

from .. import _native
from .._base.options import Steering
from .._terms.declarations import is_recursive
from .._terms.expressions import AND, EQ
from .._terms.shapes import TRUE_ID
from .checking import OUT_OF_WORK, Assumed, Finding, check, work_of
from .cubes import Cube, Task, pack
from .executors import DaskClient, Job, start
from .progress import Progress

_POLL_SECONDS = 0.02


class _GaveUp(Exception):
    """The answer is `unknown`, for this reason."""


class ClusterCheck:
    """Searches briefly, and leaves the rest to an executor."""

    def __init__(
        self,
        solver: _native.Solver,
        stop: _native.Stop,
        steering: Steering,
        executor: Executor | DaskClient,
        settings: Mapping[str, object],
    ) -> None:
        self._solver, self._stop, self._steering = solver, stop, steering
        self._executor, self._settings = executor, settings
        self._renew_limits()

    def run(self, assumed: Assumed) -> Finding:
        """Search here on the first budget, and then on the executor."""
        before = work_of(self._solver)
        finding = check(self._solver, assumed, self._stop, self._budget(Cube()))
        if finding.reason != OUT_OF_WORK:
            return finding
        self._work_left -= work_of(self._solver) - before
        labels = [(label, TRUE_ID) for label in self._solver.assertions(tracked=True)]
        cubes = Cube().split(self._solver)
        finding = self._distribute(cubes, labels + assumed)
        # The cores of the cubes are minimal, but their union need not be.
        for pair in finding.failed if self._steering.minimizes_cores else []:
            if pair in finding.failed:
                self._renew_limits()
                smaller = self._distribute(cubes, [other for other in finding.failed if other != pair])
                if smaller.answer == "unknown":
                    break
                finding = smaller if smaller.answer == "unsat" else finding
        return finding

    def _renew_limits(self) -> None:
        self._deadline = time.monotonic() + self._steering.seconds if self._steering.seconds else None
        self._work_left = self._steering.work or sys.maxsize

    def _distribute(self, cubes: list[Cube], assumed: Assumed) -> Finding:
        assertions = self._solver.assertions()
        try:
            self._enforce_limits()
            with closing(self._start(pack(assertions, assumed, self._settings))) as job:
                return self._conquer(job, cubes, assertions, assumed)
        except _GaveUp as reason:
            return Finding("unknown", str(reason))

    def _conquer(self, job: Job, cubes: list[Cube], assertions: list[int], assumed: Assumed) -> Finding:
        """Only a refutation adds to `refuted`, so no failure can make the answer `unsat`."""
        refuted, blamed = Fraction(0), set[int]()
        self._submit(job, cubes)
        with closing(Progress()) as progress:
            while refuted < 1:
                progress.show(refuted)
                self._enforce_limits()
                if (ended := job.wait(_POLL_SECONDS)) is None:
                    continue
                task, report = ended
                self._work_left -= report.work
                if report.model is not None:
                    return _confirm(report.model._model, assertions, assumed)
                if report.answer == "unsat":
                    refuted += task.cube.share
                    blamed.update(report.failed)
                elif report.parts:
                    self._submit(job, report.parts)
                else:
                    raise _GaveUp(report.reason)
        return Finding("unsat", failed=[assumed[position] for position in sorted(blamed)])

    def _start(self, problem: bytes) -> Job:
        try:
            return start(self._executor, problem)
        except Exception as error:
            raise _refusal(error) from error

    def _submit(self, job: Job, cubes: list[Cube]) -> None:
        for cube in cubes:
            self._enforce_limits()
            seconds = 0 if self._deadline is None else max(self._deadline - time.monotonic(), _POLL_SECONDS)
            task = Task(job.name, cube, self._budget(cube), seconds)
            try:
                job.submit(task)
            except Exception as error:
                raise _refusal(error) from error

    def _budget(self, cube: Cube) -> int:
        return max(min(cube.work(), self._work_left), 1)

    def _enforce_limits(self) -> None:
        if self._stop.is_set():
            raise _GaveUp("interrupted")
        if self._deadline is not None and time.monotonic() > self._deadline:
            raise _GaveUp("timeout")
        if self._work_left <= 0:
            raise _GaveUp(OUT_OF_WORK)


def _refusal(error: Exception) -> _GaveUp:
    return _GaveUp(f"the executor refused a task: {type(error).__name__}: {error}")


def _confirm(found: _native.Model, assertions: list[int], assumed: Assumed) -> Finding:
    """Check a worker's model, without the symbols that only its cube has."""
    problem, model = AND.apply(assertions + [EQ.binary(*pair) for pair in assumed]), _native.Model()
    for symbol in _native.Model.unspecified() + found.accessors() + _native.symbols([problem]):
        if not is_recursive(symbol):
            model.set(symbol, found.eval(symbol, True))
    if model.eval(problem, True) != TRUE_ID:
        raise _GaveUp("a task returned a model that does not satisfy the problem")
    return Finding("sat", model=model)
