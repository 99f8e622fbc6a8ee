"""The benchmark runner, on tiny folders."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SAT = "(declare-const x Real)(assert (= (* x x) 2.0))(check-sat)"
UNSAT = "(declare-const x Real)(assert (< (* x x) 0.0))(check-sat)"


def bench(folder, files, *arguments):
    for name, text in files.items():
        path = folder / "corpus" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    command = [sys.executable, "-m", "bench", folder / "corpus", "--out", folder / "out", "--timeout", "60"]
    command += ["--mcsat", "target/debug/mcsat", "--peers", Path(sys.executable).parent, "--against", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def outcomes(folder):
    with (folder / "out/runs.tsv").open() as file:
        return {(row["solver"], row["file"]): row["outcome"] for row in csv.DictReader(file, delimiter="\t")}


def test_scores_each_family_and_draws_the_plot(tmp_path):
    files = {
        "nra/roots/a.smt2": f"(set-info :status sat){SAT}",
        "nra/signs/b.smt2": f"; (set-info :status sat)\n(set-info :source |(check-sat)|){UNSAT}",
        "nra/signs/two checks.smt2": f"(set-info :status sat){SAT}(assert (> x 0.0))(check-sat)",
        "other/c.smt2": SAT,
    }
    result = bench(tmp_path, files, "z3", "--by", "family", "--only", "nra")
    assert result.returncode == 0, result.stderr
    rows = [line.split()[:5] for line in result.stdout.splitlines()[1:-1]]
    scores = [("nra/roots", "1/1"), ("nra/signs", "2/2"), ("all", "3/3")]
    assert rows == [[label, solver, solved, "0", "0"] for label, solved in scores for solver in ("mcsat", "z3")]
    assert (tmp_path / "out/cactus.png").read_bytes().startswith(b"\x89PNG")


def test_tells_wrong_disputed_and_failed_runs_apart(tmp_path):
    files = {
        "index.tsv": "file\texpected\nindexed.smt2\tunsat\n",
        "indexed.smt2": UNSAT,
        "open.smt2": UNSAT,
        "mislabelled.smt2": f"(set-info :status sat){UNSAT}",
        "broken.smt2": "(assert y)(check-sat)",
    }
    result = bench(tmp_path, files, "--also", "yes=sh -c 'echo sat'")
    assert result.returncode == 1
    found = outcomes(tmp_path)
    assert {name: (found["mcsat", name], found["yes", name]) for _, name in found} == {
        "indexed.smt2": ("solved", "wrong"),
        "open.smt2": ("disputed", "disputed"),
        "mislabelled.smt2": ("wrong", "solved"),
        "broken.smt2": ("failed", "solved"),
    }
    assert "disputed: mcsat on open.smt2: answered unsat" in result.stdout


def test_a_timeout_costs_twice_the_limit(tmp_path):
    result = bench(tmp_path, {"a.smt2": SAT}, "--mcsat", "tail -f", "--timeout", "0.2")
    assert outcomes(tmp_path) == {("mcsat", "a.smt2"): "timeout"}
    assert result.stdout.splitlines()[1].split()[2:6] == ["0/1", "0", "0", "0.4"]


@pytest.mark.parametrize(
    ("files", "arguments", "cause"),
    [
        ({}, [], "found no .smt2 file"),
        ({"a.smt2": SAT, "index.tsv": "name\n"}, [], "needs the columns"),
        ({"a.smt2": SAT}, ["--also", "other=./absent"], "cannot run './absent'"),
    ],
)
def test_bad_input_is_named(tmp_path, files, arguments, cause):
    result = bench(tmp_path, files, *arguments)
    assert result.returncode == 2
    assert cause in result.stderr


@pytest.mark.parametrize(("third", "names"), [("only", "a/3"), ("skip", "a/1 a/2 a/4 b/1 b/2")])
def test_sets_a_third_of_each_folder_aside(tmp_path, third, names):
    bench(tmp_path, {f"{name}.smt2": SAT for name in ["a/1", "a/2", "a/3", "a/4", "b/1", "b/2"]}, "--third", third)
    assert sorted(name for _, name in outcomes(tmp_path)) == [f"{name}.smt2" for name in names.split()]
