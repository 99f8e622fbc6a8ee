"""Runs a command on a cap of processor time, and tells what it cost."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

ADDRESS_SPACE_MEBIBYTES = 8192


class Run(NamedTuple):
    status: int
    replies: str
    seconds: float
    """Of processor time."""
    mebibytes: float
    """At the peak. On Linux that is at least the size of this process."""
    elapsed: float
    """By the clock, until the process is gone."""

    @property
    def is_over_cap(self) -> bool:
        return self.status == -signal.SIGXCPU

    @property
    def outcome(self) -> str:
        """Of mcsat: the last answer, `refused` after an error, `over the cap` or `CRASH`."""
        if self.status not in (0, 1) or "internal error" in self.replies:
            return "over the cap" if self.is_over_cap else "CRASH"
        answers = [line for line in self.replies.splitlines() if line in ("sat", "unsat", "unknown")]
        return "refused" if self.status else answers[-1]

    def __str__(self) -> str:
        return f"{self.outcome:>12} {self.seconds:6.2f} s {self.mebibytes:5.0f} MiB"


def execute(command: Sequence[str | Path], cap: int) -> Run:
    caps = f'ulimit -c 0; ulimit -v {ADDRESS_SPACE_MEBIBYTES << 10}; ulimit -S -t {cap}; exec "$@"'
    with tempfile.TemporaryFile() as output:
        start = time.monotonic()
        child = subprocess.Popen(["sh", "-c", caps, "sh", *command], stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        elapsed = time.monotonic() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        replies = output.read().decode()
    mebibytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
    return Run(child.returncode, replies, usage.ru_utime + usage.ru_stime, mebibytes, elapsed)
