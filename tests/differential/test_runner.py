"""The differential tests must notice a faulty solver. Each fault here is a filter on the replies of mcsat."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FILTER = """
import re, subprocess, sys
for line in subprocess.Popen(["target/debug/mcsat"], stdout=subprocess.PIPE, text=True).stdout:
    print(re.sub({!r}, {!r}, line), end="", flush=True)
"""


def differential(folder, solver, *arguments):
    (folder / "solver.py").write_text(solver)
    command = [sys.executable, "-m", "tests.differential", "reals", "--max-failures", "1", "--cache", folder / "cache"]
    command += ["--solver", f"'{sys.executable}' '{folder}/solver.py'", *arguments]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 1, result.stdout + result.stderr
    return result.stdout


@pytest.mark.parametrize(
    ("solver", "kind"),
    [
        (FILTER.format("^unsat$", "sat"), "error"),
        (FILTER.format("^unsat$", "unknown"), "no answer"),
        (FILTER.format(r"^\(n\d.*", "()"), "wrong core"),
        (FILTER.format(r"^\(n\d.*", "(stranger)"), "foreign core"),
        ("raise SystemExit(3)", "crash"),
    ],
)
def test_a_fault_is_a_failure(tmp_path, solver, kind):
    assert f": {kind}" in differential(tmp_path, solver, "--shrink", "0").splitlines()[0]


def test_a_wrong_answer_is_shrunk(tmp_path):
    solver = """
import sys
for line in sys.stdin:
    print("unsat" if "(check-sat" in line else line[6:-2] if "(echo" in line else "", flush=True)
"""
    output = differential(tmp_path, solver)
    assert "wrong unsat" in output
    assert "(set-logic ALL)\n(check-sat)\n" in output


def test_a_timeout_is_not_agreement(tmp_path):
    output = differential(tmp_path, "while True: pass", "--count", "2", "--timeout", "0.05")
    assert "mcsat timed out on 2: seeds 0 1" in output
    assert output.endswith("0 passed, 0 failed, 2 skipped\n")
