"""The command, the docstrings and the manual."""

import doctest
import inspect
import re
import subprocess
import sys
from pathlib import Path

import mcsat
import pytest

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


@pytest.mark.parametrize(("script", "reply", "status"), [("(check-sat)", "sat", 0), ("(assert x)", "(error", 1)])
def test_the_command(script, reply, status):
    run = subprocess.run([Path(sys.executable).with_name("mcsat")], input=script, capture_output=True, text=True)
    assert (run.stdout.split()[0], run.returncode) == (reply, status)


@pytest.mark.parametrize("page", [MANUAL, MANUAL.with_name("optimisation.md")], ids=lambda page: page.stem)
def test_the_examples_of_the_manual_and_the_package_run(page):
    text = re.sub(r"^```.*$", "", page.read_text(encoding="utf-8"), flags=re.MULTILINE)
    manual = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0))
    for results in (manual, doctest.testmod(mcsat)):
        assert results.failed == 0 < results.attempted


def test_the_examples_of_parallel_solving_run(tmp_path):
    text = MANUAL.with_name("parallel.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", text, flags=re.DOTALL)
    assert examples
    for example in examples:
        (script := tmp_path / "example.py").write_text(example, encoding="utf-8")
        run = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
        assert run.stdout == example.rpartition("# ")[2]


def test_all_that_is_public_has_a_docstring():
    for name in set(mcsat.__all__) - {"Fraction"}:
        item = getattr(mcsat, name)
        members = [member for key, member in vars(item).items() if key[0] != "_"] if inspect.isclass(item) else []
        assert all(part.__doc__ for part in [item, *members] if callable(part)), name


def test_the_example_of_the_readme_prints_its_comment(capsys):
    example = (MANUAL.parents[1] / "README.md").read_text(encoding="utf-8").split("```python\n")[1].split("```")[0]
    exec(example, {})
    assert capsys.readouterr().out == example.rpartition("# ")[2]
