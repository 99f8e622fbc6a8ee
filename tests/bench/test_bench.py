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


RECORD = """solver\tfile\toutcome\tanswers\tseconds\tmebibytes
mcsat\ta.smt2\tsolved\tsat\t1.0\t10
peer\ta.smt2\tsolved\tsat\t3.0\t20
mcsat\tb.smt2\tsolved\tsat\t7.0\t30
peer\tb.smt2\ttimeout\t\t30.0\t40
"""


def rescore(folder, names, record, limit):
    files = {**dict.fromkeys(names, SAT), "runs.tsv": record}
    return bench(folder, files, "--recorded", folder / "corpus/runs.tsv", "--timeout", limit)


@pytest.mark.parametrize(
    ("limit", "ours", "theirs"), [("30", "2/2 0 0 8.0", "1/2 0 0 63.0"), ("5", "1/2 0 0 11.0", "1/2 0 0 13.0")]
)
def test_scores_recorded_runs_within_a_limit(tmp_path, limit, ours, theirs):
    result = rescore(tmp_path, ["a.smt2", "b.smt2"], RECORD, limit)
    rows = [" ".join(line.split()[1:7]) for line in result.stdout.splitlines()[1:-1]]
    assert rows == [f"mcsat {ours} 1.00", f"peer {theirs} 3.00"]


@pytest.mark.parametrize(
    ("name", "record", "cause"),
    [
        ("b.smt2", RECORD, "time limit below 60 s"),
        ("c.smt2", RECORD, "has no run on c.smt2"),
        ("a.smt2", RECORD + "mcsat\n", "runs.tsv:6 needs the columns"),
    ],
    ids=["short limit", "missing file", "short row"],
)
def test_a_record_that_cannot_tell_is_refused(tmp_path, name, record, cause):
    result = rescore(tmp_path, [name], record, "60")
    assert result.returncode == 2
    assert cause in result.stderr


def test_generated_matrix_interpretations_are_read(tmp_path):
    command = [sys.executable, "-m", "bench.matrices", tmp_path, "--seeds", "0", "1"]
    subprocess.run(command, cwd=ROOT, check=True)
    for sort in ("Int", "Real"):
        script = (tmp_path / sort / "0.smt2").read_text().replace("(check-sat)", "(assert (< n1 1)) (check-sat)")
        result = subprocess.run([ROOT / "target/debug/mcsat"], input=script, capture_output=True, text=True)
        assert result.stdout == "unsat\n"
