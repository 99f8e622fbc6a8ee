"""Each script prints the same under z3py and under mcsat. The scripts print only what has one right answer."""

import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples" / "python"
SCRIPTS = sorted([*(HERE / "scripts").glob("*.py"), *EXAMPLES.glob("*.py")])

RUNNER = """
import importlib, runpy, sys
sys.modules["z3"] = sys.modules["mcsat"] = importlib.import_module(sys.argv[1])
runpy.run_path(sys.argv[2], run_name="__main__")
"""


def output(module, script):
    run = subprocess.run([sys.executable, "-c", RUNNER, module, script], capture_output=True, text=True, timeout=300)
    assert run.returncode == 0, run.stderr
    return run.stdout


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_same_output_as_z3py(script):
    assert output("mcsat", script) == output("z3", script) != ""


def test_circle():
    assert output("mcsat", EXAMPLES / "circle.py") == "x = 0.70710678118654752440?\nx² = 1/2\n"
