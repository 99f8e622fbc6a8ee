"""A long-lived solver process that is spoken to in SMT-LIB."""

import contextlib
import os
import select
import subprocess
import sys
import time
from collections.abc import Sequence

END = "end-of-reply"
POLL_SECONDS = 0.01
WALL_FACTOR = 50
"""A process that hangs without computing is stopped after this many times its limit."""


class OutOfTimeError(Exception):
    """The solver used up its time."""


class CrashError(Exception):
    """The solver ended. The message is its last output."""


class Process:
    """It starts at the first question, and again after a timeout or a crash."""

    def __init__(self, command: Sequence[str], limit: float) -> None:
        self.command = command
        self.limit = limit
        self.child: subprocess.Popen[bytes] | None = None

    def ask(self, commands: str, limit: float | None = None) -> str:
        """All that the solver prints in reply, on either stream, within the limit of processor time."""
        if self.child is None:
            pipe = subprocess.PIPE
            self.child = subprocess.Popen(self.command, stdin=pipe, stdout=pipe, stderr=subprocess.STDOUT)
        try:
            return self._exchange(self.child, commands, limit or self.limit)
        except (OutOfTimeError, CrashError):
            self.close()
            raise

    def close(self) -> None:
        if self.child:
            self.child.kill()
            self.child.communicate()
            self.child = None

    def _exchange(self, child: subprocess.Popen[bytes], commands: str, limit: float) -> str:
        assert child.stdin
        assert child.stdout
        start, deadline = _seconds_used(child.pid), time.monotonic() + WALL_FACTOR * limit
        with contextlib.suppress(BrokenPipeError):
            child.stdin.write(f'{commands}\n(echo "{END}")\n'.encode())
            child.stdin.flush()
        reply = ""
        while not reply.endswith((f"{END}\n", f'{END}"\n')):
            if select.select([child.stdout], [], [], POLL_SECONDS)[0]:
                chunk = os.read(child.stdout.fileno(), 1 << 16)
                if not chunk:
                    raise CrashError(f"exit status {child.wait()}: {reply.strip()}")
                reply += chunk.decode(errors="replace")
            elif _seconds_used(child.pid) - start > limit or time.monotonic() > deadline:
                raise OutOfTimeError
        return reply.rstrip().rpartition("\n")[0].strip()


def _seconds_used(pid: int) -> float:
    """Processor time, which the machine's load does not change; wall time on other systems than Linux."""
    # The number of the clock is what clock_getcpuclockid gives, which Python lacks.
    return time.clock_gettime(~pid << 3 | 2) if sys.platform == "linux" else time.monotonic()
