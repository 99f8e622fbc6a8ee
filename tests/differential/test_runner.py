"""The differential tests must notice a faulty solver. Each fault here is a filter on the replies of mcsat."""

import re
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from tests.differential.campaign import batches
from tests.differential.generate import generate
from tests.differential.judge import DISPUTE, Case, Judge
from tests.differential.oracle import Z3, Oracle, create_cache
from tests.differential.process import Process
from tests.differential.script import BOOL, Assert, Check, Script, Term

ROOT = Path(__file__).resolve().parents[2]
FILTER = """
import re, subprocess, sys
for line in subprocess.Popen(["target/debug/mcsat"], stdout=subprocess.PIPE, text=True).stdout:
    print(re.sub({!r}, {!r}, line), end="", flush=True)
"""


def differential(folder, solver, *arguments, mix="reals"):
    (folder / "solver.py").write_text(solver)
    command = [sys.executable, "-m", "tests.differential", mix, "--max-failures", "1", "--cache", folder / "cache"]
    command += ["--solver", f"'{sys.executable}' '{folder}/solver.py'", "--proof-share", "0", *arguments]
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
        (FILTER.format(r"\(\) Real .*", "() Real 77.0)"), "wrong model"),
        ("raise SystemExit(3)", "crash"),
    ],
)
def test_a_fault_is_a_failure(tmp_path, solver, kind):
    assert f": {kind}" in differential(tmp_path, solver, "--shrink", "0").splitlines()[0]


def test_a_rejected_certificate_is_a_failure(tmp_path):
    (tmp_path / "mcsat").symlink_to(ROOT / "target/debug/mcsat")
    (tmp_path / "mcsat-check").write_text("#!/bin/sh\nexit 1\n")
    (tmp_path / "mcsat-check").chmod(0o755)
    report = differential(tmp_path, "", "--shrink", "0", "--proof-share", "1", "--solver", tmp_path / "mcsat", mix="uf")
    assert ": certificate rejected" in report.splitlines()[0]


@pytest.mark.parametrize(
    ("found", "shown"),
    [(r"^( \(.*) (\d+)\)$", r"\1 1\2)"), (r"^( \(.*) \d+\)$", r"\1 oo)"), (r"\(\* \(- 1.0\) epsilon\)", "0.0")],
)
def test_a_wrong_optimum_is_a_failure(tmp_path, found, shown):
    output = differential(tmp_path, FILTER.format(found, shown), "--shrink", "0", "--count", "10", mix="best:reals")
    assert ": wrong optimum" in output.splitlines()[0]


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
    assert output.endswith("0 passed, 0 failed, 0 disputed, 2 skipped\n")


@pytest.mark.parametrize(("reply", "kind", "witnesses"), [("sat", DISPUTE, []), ("unknown", None, [{"cvc5"}])])
def test_cvc5_is_asked_if_z3_does_not_agree(tmp_path, reply, kind, witnesses):
    script = Script((), (), (Assert(Term(BOOL, "false")), Check()))
    case = Case(script, Z3._replace(query=f'(echo "{reply}")'), asks_both=False, reads_models=False)
    with closing(Process([str(ROOT / "target/debug/mcsat")], 20)) as solver:
        outcome = Judge(solver, Oracle(create_cache(tmp_path / "cache"), 5)).judge(case)
    assert (outcome.failure and outcome.failure.kind, outcome.witnesses) == (kind, witnesses)


def test_each_script_of_all_has_every_theory():
    for seed in range(200):
        script = generate("all", seed)[0]
        asserted = " ".join(next(script.queries()).formulas())
        for pattern in (
            r"\(ff\.",
            r"\(select ",
            r"\(f\d",
            r"bv_to_int|bv2nat|int_to_bv|int2bv",
            r"\bx\d",
        ):
            assert re.search(pattern, asserted), (seed, pattern)


def test_the_parts_of_the_campaign_make_the_whole():
    def scripts(part, parts):
        return [(batch.mix, seed, batch.options) for batch in batches(0, part, parts) for seed in batch.seeds]

    whole = scripts(1, 1)
    assert len({script[:2] for script in whole}) == len(whole) >= 200_000
    assert sorted(script for part in range(1, 8) for script in scripts(part, 7)) == sorted(whole)
