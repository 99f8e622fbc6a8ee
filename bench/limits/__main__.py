"""The command line of the benchmark."""

import argparse
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from . import __doc__ as description
from .scripts import HARD, LARGE, SYMBOLS

ADDRESS_SPACE_MEBIBYTES = 4096
TIMEOUT_SECONDS = 0.5
MEMORY_LIMIT_MEBIBYTES = 100


class Run(NamedTuple):
    outcome: str
    """The last answer, `refused` after an error, `over the cap` or `CRASH`."""
    seconds: float
    mebibytes: float

    def __str__(self) -> str:
        return f"{self.outcome:>12} {self.seconds:6.2f} s {self.mebibytes:5.0f} MiB"


def execute(command: list[str], script: Path, cap: int) -> Run:
    """Seconds are processor time, of which the run gets `cap`."""
    caps = f'ulimit -c 0; ulimit -v {ADDRESS_SPACE_MEBIBYTES << 10}; ulimit -S -t {cap}; exec "$@"'
    with tempfile.TemporaryFile() as output:
        child = subprocess.Popen(["sh", "-c", caps, "sh", *command, script], stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        replies = output.read().decode()
    seconds = usage.ru_utime + usage.ru_stime
    answers = [line for line in replies.splitlines() if line in ("sat", "unsat", "unknown")]
    if child.returncode not in (0, 1) or "internal error" in replies:
        outcome = "over the cap" if child.returncode == -signal.SIGXCPU else "CRASH"
    else:
        outcome = "refused" if child.returncode else answers[-1]
    return Run(outcome, seconds, usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("bench.limits", None, description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--solver", default="target/release/mcsat", help="default: %(default)s")
    parser.add_argument("--only", nargs="+", default=[""], metavar="PREFIX", help="run the scripts named so")
    parser.add_argument("--size", type=int, default=200_000, help="the larger size; default: %(default)s")
    parser.add_argument("--cap", type=int, default=10, help="processor seconds for a run; default: %(default)s")
    parser.add_argument("--out", type=Path, default=Path("build/limits"), help="for the scripts; default: %(default)s")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    arguments.out.mkdir(parents=True, exist_ok=True)
    has_failed = False

    def run(name: str, text: str, *flags: str) -> Run:
        script = arguments.out / f"{name}.smt2"
        script.write_text(SYMBOLS + text)
        return execute([arguments.solver, *flags], script, arguments.cap)

    sizes = (arguments.size // 10, arguments.size)
    print(f"{'':20} {f'size {sizes[0]}':>31} {f'size {sizes[1]}':>31}   time  memory")
    for name, script in LARGE.items():
        if name.startswith(tuple(arguments.only)):
            small, large = (run(f"{name}-{size}", script(size)) for size in sizes)
            ratios = f"{large.seconds / max(small.seconds, 0.001):5.0f}× {large.mebibytes / small.mebibytes:6.0f}×"
            print(f"{name:20} {small} {large} {ratios}", flush=True)
            has_failed |= bool({small.outcome, large.outcome} & {"CRASH", "unsat"})

    limits = (f"--timeout={TIMEOUT_SECONDS}", f"--memory-limit={MEMORY_LIMIT_MEBIBYTES}")
    print(f"\n{'':20} {limits[0]:>31} {limits[1]:>31}")
    for name, text in HARD.items():
        if name.startswith(tuple(arguments.only)):
            timed, confined = (run(name, text, limit) for limit in limits)
            print(f"{name:20} {timed} {confined}", flush=True)
            has_failed |= "CRASH" in (timed.outcome, confined.outcome)
    return has_failed


sys.exit(main())
