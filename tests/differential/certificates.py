"""Runs a script once more with a certificate, and has the checker read that."""

import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .process import WALL_FACTOR, OutOfTimeError
from .script import Script

CHECKED, TRUSTED = 0, 3


class Certified(NamedTuple):
    replies: list[str]
    """A line for each check, or what went wrong."""
    status: int
    report: str

    def claims(self) -> int:
        return len(re.findall(r"^check \d+: ", self.report, re.MULTILINE))

    def refuted(self) -> set[int]:
        """The numbers of the checks whose unsat is proved."""
        return {int(number) for number in re.findall(r"^check (\d+): unsat$", self.report, re.MULTILINE)}


def certify(solver: Sequence[str], script: Script, limit: float) -> Certified:
    """The checker lies beside the solver. Each check has `limit` seconds."""
    checker = Path(solver[0]).with_name("mcsat-check")
    with tempfile.TemporaryDirectory() as folder:
        problem, certificate = Path(folder, "problem.smt2"), Path(folder, "certificate")
        problem.write_text(str(script).replace(":timeout 0)", f":timeout {limit:f})"), encoding="utf-8")
        solved = _run([*solver, "--timeout", f"{limit:f}", "--certificate", certificate, problem], limit)
        checked = _run([checker, problem, certificate], limit)
    return Certified(solved.stdout.splitlines(), checked.returncode, checked.stdout)


def _run(command: Sequence[str | Path], limit: float) -> subprocess.CompletedProcess[str]:
    try:
        pipe, both = subprocess.PIPE, subprocess.STDOUT
        return subprocess.run(command, stdout=pipe, stderr=both, text=True, timeout=WALL_FACTOR * limit, check=False)
    except subprocess.TimeoutExpired:
        raise OutOfTimeError from None
