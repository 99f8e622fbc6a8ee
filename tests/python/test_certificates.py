"""The option `certificate`, and the command `mcsat-check` of the package."""

import copy
import subprocess
import sys
from pathlib import Path

from mcsat import *

x, y = Reals("x y")


def checked(problem, certificate):
    command = [Path(sys.executable).with_name("mcsat-check"), problem, certificate]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    return result.returncode, [line for line in result.stdout.splitlines() if line.startswith("check")]


def test_a_certificate_fits_the_exported_problem(tmp_path):
    solver = Solver()
    solver.set(certificate=tmp_path / "proof")
    solver.add(x * y == 1, x**2 + y**2 < Q(19, 10))
    assert solver.check() == unsat
    assert copy.copy(solver).check(x == -1) == unsat
    (tmp_path / "problem").write_text(solver.to_smt2())
    assert checked(tmp_path / "problem", tmp_path / "proof") == (0, ["check 1: unsat"])
    (tmp_path / "problem").write_text(solver.to_smt2().replace("19", "21"))
    assert checked(tmp_path / "problem", tmp_path / "proof")[0] == 1


def test_a_solver_writes_the_problem_of_all_its_checks(tmp_path):
    solver = Solver()
    solver.set(certificate=tmp_path / "proof", certificate_problem=tmp_path / "problem")
    solver.assert_and_track(x > 0, "positive")
    with solver:
        solver.add(x + Int("x") < 0)
        assert [solver.check(), solver.check(Int("x") > 0)] == [sat, unsat]
    assert solver.check(x * x < 0) == unsat
    assert checked(tmp_path / "problem", tmp_path / "proof") == (0, ["check 2: unsat", "check 3: unsat"])


def test_an_optimum_is_certified(tmp_path):
    optimize = Optimize()
    optimize.set(certificate=tmp_path / "proof", certificate_problem=tmp_path / "problem")
    optimize.add(x * x + y * y <= 25, y >= 4)
    optimize.maximize(x)
    assert optimize.check() == sat
    assert checked(tmp_path / "problem", tmp_path / "proof") == (0, ["check 1: objective 1 has the maximum 3"])
