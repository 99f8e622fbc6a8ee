"""The tasks of one check, on Dask or on an executor of `concurrent.futures`. Dask itself is never imported."""

import contextlib
import os
import threading
from concurrent.futures import Executor, Future
from queue import Empty, SimpleQueue
from typing import Any, Protocol, runtime_checkable

from .._base.exact import describe
from .._errors import SortError, UnsupportedError
from .cubes import Report, Task, check_cube, stop

# How often Dask runs a task again that has raised an exception. Those of a lost worker it runs again anyway.
_RETRIES = 2


@runtime_checkable
class DaskClient(Protocol):
    """What is used of a `distributed.Client`."""

    def get_executor(self, *args: Any, **kwargs: Any) -> Any: ...
    def submit(self, *args: Any, **kwargs: Any) -> Any: ...
    def run(self, *args: Any, **kwargs: Any) -> Any: ...


def require_executor(executor: object) -> None:
    """Raise an error unless tasks can be run on this."""
    if not isinstance(executor, (Executor, DaskClient)):
        raise SortError(f"expected a Dask client or an executor of concurrent.futures, not {describe(executor)}")
    if getattr(executor, "asynchronous", False):
        raise UnsupportedError("a check blocks, so it needs a Dask client that is not asynchronous")


class Job:
    """Tasks on one problem, which goes along with each."""

    def __init__(self, executor: Executor, problem: Any) -> None:
        self.name = os.urandom(16).hex()
        self._executor = executor
        self._problem = problem
        self._open: dict[Future[Report], Task] = {}
        self._ended: SimpleQueue[Future[Report]] = SimpleQueue()

    def submit(self, task: Task) -> None:
        """Have a task run."""
        future = self._executor.submit(check_cube, self._problem, task)
        self._open[future] = task
        future.add_done_callback(self._ended.put)

    def wait(self, seconds: float) -> tuple[Task, Report] | None:
        """The next task that ends, if one does so soon. If it has failed, its report is `unknown`."""
        try:
            future = self._ended.get(timeout=seconds)
        except Empty:
            return None
        task = self._open.pop(future)
        if future.cancelled():
            return task, Report("unknown", "a task was cancelled")
        if (error := future.exception()) is not None:
            return task, Report("unknown", f"a task failed: {type(error).__name__}: {error}")
        return task, future.result()

    def close(self) -> None:
        """Cancel the tasks that wait, and stop those that can be reached. The others end with their budgets."""
        for future in self._open:
            future.cancel()
        stop(self.name)


class DaskJob(Job):
    """Sends the problem once, as a task: unlike scattered data, Dask can restore that when its workers are lost."""

    def __init__(self, client: DaskClient, problem: bytes) -> None:
        sent = client.submit(bytes, problem, key=f"mcsat-problem-{os.urandom(16).hex()}")
        super().__init__(client.get_executor(pure=False, retries=_RETRIES), sent)
        self._client = client

    def close(self) -> None:
        """Cancel the problem, and with it all tasks. The answer stands even if the cluster is gone."""
        with contextlib.suppress(Exception):
            self._problem.cancel()
        if self._open:
            # A worker that does not reply must not hold up the answer.
            threading.Thread(target=self._stop_workers, daemon=True).start()

    def _stop_workers(self) -> None:
        with contextlib.suppress(Exception):
            self._client.run(stop, self.name, on_error="ignore")


def start(executor: Executor | DaskClient, problem: bytes) -> Job:
    """A job without tasks."""
    return DaskJob(executor, problem) if isinstance(executor, DaskClient) else Job(executor, problem)
