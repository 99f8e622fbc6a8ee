"""Programs that were written for Yices, unchanged, on the drop-in library and command."""

import json
import re
import shutil
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

import pytest
from pysmt import shortcuts as smt
from pysmt.logics import QF_UFLIRA
from pysmt.typing import INT, REAL

from .conftest import run, using

MODEL = """
(set-option :produce-unsat-cores true) (get-model)
(declare-fun unused ((_ BitVec 8)) Bool) (declare-const x (_ BitVec 8))
(assert (! (= x #x05) :named <1>)) (check-sat) (get-model)
(assert (! (= x #x06) :named <23>)) (check-sat) (get-unsat-core)
"""

# The tests of the PyPI binding that pin one of several right models, with the values for each of their checks.
PINS = {
    "test_bool_models": [["b1 = false", "b2 = false", "b3 = true"], ["b1 = false", "b2 = true"]],
    "test_tuple_models": [["t1 = (mk-tuple false 1 0)"]],
    "test_int_models": [["i1 = 4", "i2 = 3"]],
    "test_mpz_models": [["i1 = 987654321987654321987654322", "i2 = (- i1 1)"]],
    "test_mpq_models": [["r2 = 987654321987654321987654321/3456666334217777794", "r1 = (+ r2 1)"]],
    "test_model_sat": [["r1 = 7/2", "r2 = 5"]],
    "test_implicant": [["i1 = 7"]],
    "test_bv_models": [["bv2 = 0b100", "bv3 = 0b100"]],
    "test_scalar_models": [["sc1 = 9", "sc2 = 8", "sc3 = 8"]],
    "test_function_models": [
        [
            "b1 = false",
            "i1 = 1463",
            "r1 = -579",
            "fun1 = (update (update (lambda (i::int b::bool r::real) 2) (1463 false -579) 1) (1464 true -2042) 0)",
        ]
    ],
    # It pins the handle of a type and the counts of terms and types, and we make other auxiliary ones.
    "test_terms": [],
}


def replies(prefix, script, *flags):
    result = subprocess.run(
        [prefix / "bin/yices-smt2", *flags], input=script, capture_output=True, text=True, check=True
    )
    assert result.stderr == ""
    return result.stdout.splitlines()


def failures_of_the_binding(prefix, folder, pinned):
    """Which of its tests fail if their checks assume the values `pinned`."""
    for package in ("test", "test_api"):
        shutil.copytree(distribution("yices").locate_file(package), folder / f"yices_{package}")
    shutil.copy(Path(__file__).with_name("pinned.py"), folder / "conftest.py")
    command = [sys.executable, "-m", "pytest", "-q", "-rf", "--tb=short", "-p", "no:cacheprovider", "."]
    # The binding asks the system for an installed Yices first, and only this prefix should answer.
    environment = using(prefix) | {"PATH": "", "MCSAT_PINNED": json.dumps(pinned)}
    report = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False).stdout
    print(report)
    assert sum(map(int, re.findall(r"(\d+) (?:passed|failed)", report.splitlines()[-1]))) == 47
    assert set(re.findall(r"^E   +(\w+Error|\w+Exception)", report, re.MULTILINE)) <= {"AssertionError"}
    return re.findall(r"^FAILED \S+::(\w+)", report, re.MULTILINE)


def test_the_tests_of_the_python_binding_fail_only_if_they_pin_an_answer(dropin_26, tmp_path):
    assert set(failures_of_the_binding(dropin_26, tmp_path, {})) <= set(PINS)


def test_the_tests_of_the_python_binding_pass_with_the_models_that_they_pin(dropin_26, tmp_path):
    assert failures_of_the_binding(dropin_26, tmp_path, PINS) == ["test_terms"]


def test_a_model_is_dumped_after_each_sat(dropin_27):
    script = '(declare-const x Int) (assert (= x 5)) (check-sat) (echo "sat") (check-sat-assuming ((< x 0)))'
    assert replies(dropin_27, script, "--dump-models") == ["sat", "(= x 5)", "sat", "unsat"]


def test_an_interactive_run_replies_to_each_command(dropin_27):
    assert replies(dropin_27, "(set-logic QF_UF) (check-sat)", "--interactive") == ["success", "sat"]


def test_models_and_cores_have_the_form_that_halmos_reads(dropin_27):
    error, *rest = replies(dropin_27, MODEL, "--smt2-model-format", "--bvconst-in-decimal")
    assert re.fullmatch(r'\(error "[^)]*"\)', error)
    assert rest == ["sat", "(model", "  (define-fun x () (_ BitVec 8) (_ bv5 8))", ")", "unsat", "(<1> <23>)"]


def test_an_echo_has_no_quotes(dropin_27):
    assert replies(dropin_27, '(echo "a ""b""")') == ['a "b"']


def test_models_are_equations_by_default_and_tuning_flags_are_accepted(dropin_27):
    assert replies(dropin_27, MODEL, "--mcsat", "--delegate=cadical", "-v", "0")[1:3] == ["sat", "(= x #b00000101)"]


def test_a_timeout_has_a_reason_and_the_version_is_recent(dropin_27):
    script = """(set-option :print-success true) (set-logic ALL)
        (declare-const a Int) (declare-const b Int) (declare-const c Int)
        (assert (and (> a 0) (> b 0) (= (+ (* a a a) (* b b b)) (* c c c)))) (check-sat) (get-info :reason-unknown)"""
    assert replies(dropin_27, script, "--incremental", "-t", "1") == [
        *["success"] * 6,
        "unknown",
        "(:reason-unknown timeout)",
    ]
    assert re.findall(r"\d+\.\d+\.\d+", replies(dropin_27, "", "--version")[0])[0] == "2.7.0"


def test_the_command_exports_clauses(dropin_27, tmp_path):
    script = "(declare-const x (_ BitVec 8)) (assert (bvult (bvmul x x) x)) (check-sat)"
    assert replies(dropin_27, script, f"--dimacs={tmp_path}/x.cnf") == []
    assert (tmp_path / "x.cnf").read_text().startswith("p cnf ")


def test_pysmt_drives_the_command(dropin_27, monkeypatch):
    # Or pySMT would try to load a library through the binding.
    monkeypatch.setitem(sys.modules, "yices_api", None)
    smt.get_env().factory.add_generic_solver("ours", [str(dropin_27 / "bin/yices-smt2"), "--incremental"], [QF_UFLIRA])
    x, n = smt.Symbol("x", REAL), smt.Symbol("n", INT)
    with smt.Solver(name="ours", logic=QF_UFLIRA) as solver:
        solver.add_assertion(smt.And(smt.Equals(2 * x, smt.ToReal(n)), smt.Equals(n + 3, smt.Int(0))))
        solver.push()
        solver.add_assertion(x > 0)
        assert not solver.solve()
        solver.pop()
        assert solver.solve()
        assert (solver.get_py_value(x), solver.get_py_value(n)) == (-1.5, -3)


@pytest.mark.skipif(not shutil.which("yosys-smtbmc"), reason="needs yosys")
@pytest.mark.parametrize(("limit", "flags", "verdict"), [(9, [], "PASSED"), (9, ["-i"], "PASSED"), (5, [], "FAILED")])
def test_yosys_checks_a_counter(dropin_27, tmp_path, limit, flags, verdict):
    design = Path(__file__).with_name("counter.v")
    run(
        "yosys",
        "-q",
        "-p",
        f"read_verilog -formal -DLIMIT={limit} {design}; prep; write_smt2 -wires counter.smt2",
        cwd=tmp_path,
    )
    command = ["yosys-smtbmc", "-s", "yices", "-t", "12", *flags, "--dump-vcd", "trace.vcd", "counter.smt2"]
    result = subprocess.run(command, cwd=tmp_path, env=using(dropin_27), capture_output=True, text=True, check=False)
    assert f"Status: {verdict}" in result.stdout, result.stdout + result.stderr
    assert (tmp_path / "trace.vcd").exists() == (verdict == "FAILED")


@pytest.mark.skipif(not shutil.which("yosys-smtbmc"), reason="needs yosys")
@pytest.mark.parametrize(("split", "verdict"), [(4, "PASSED"), (3, "FAILED")])
def test_yosys_finds_a_constant_for_all_words(dropin_27, tmp_path, split, verdict):
    design = Path(__file__).with_name("allconst.v")
    script = f"read_verilog -formal -DSPLIT={split} {design}; prep; write_smt2 -stbv -wires undo.smt2"
    run("yosys", "-q", "-p", script, cwd=tmp_path)
    command = ["yosys-smtbmc", "-s", "yices", "-c", "-t", "2", "--dump-vcd", "trace.vcd", "undo.smt2"]
    result = subprocess.run(command, cwd=tmp_path, env=using(dropin_27), capture_output=True, text=True, check=False)
    assert f"Status: {verdict}" in result.stdout, result.stdout + result.stderr
    assert verdict == "FAILED" or "b11111101" in (tmp_path / "trace.vcd").read_text()
