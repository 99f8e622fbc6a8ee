"""Z3 refutes each query that --dump-lemmas writes."""

import subprocess
from contextlib import closing

import pytest

from tests.differential.oracle import ROOT, Z3
from tests.differential.process import Process

CELLS = [
    "--option=without=intervals,simplex,virtual-substitution",
    "--option=strategy=values-first",
]
REALS = "(declare-const x Real) (declare-const y Real) (declare-const z Real)"
WORDS = "(declare-const a (_ BitVec 4)) (declare-const b (_ BitVec 4)) (declare-const c (_ BitVec 4))"

# Flags, an unsatisfiable script, and a text that some query must have.
CASES = {
    "simplex": ([], f"{REALS} (assert (< x y z x))", "Real"),
    "intervals": ([], f"{REALS} (assert (= (* x y) 1)) (assert (< (+ (* x x) (* y y)) 1))", "Real"),
    "root atoms": (
        CELLS,
        f"{REALS} (assert (< (* x x) 2)) (assert (< (* y y) x)) (assert (> (* y y y) 3))",
        "(exists",
    ),
    "virtual substitution": (
        ["--option=without=intervals,simplex"],
        f"{REALS} (assert (< (+ (* x x) (* y y)) 1)) (assert (< (+ (* (- x 2) (- x 2)) (* (- y 2) (- y 2))) 1))",
        "Real",
    ),
    "integers": (
        [],
        "(declare-const i Int) (declare-const j Int)"
        "(assert (<= 27 (+ (* 11 i) (* 13 j)) 45)) (assert (<= (- 10) (- (* 7 i) (* 9 j)) 4))",
        "Int",
    ),
    "division by zero": ([], f"{REALS} (assert (<= x y x)) (assert (< (/ x 0) (/ y 0)))", "Real"),
    "arrays": (
        [],
        "(declare-sort U 0) (declare-const a (Array U U)) (declare-const i U) (declare-const j U)"
        "(assert (distinct i j)) (assert (distinct (store (store a i j) j i) (store (store a j i) i j)))",
        "store",
    ),
    "bit-vectors": (
        ["--option=strategy=values-first"],
        f"{WORDS} (assert (bvult a b)) (assert (bvult b c)) (assert (bvult c a))",
        "bvult",
    ),
    "datatypes": (
        [],
        "(declare-sort U 0) (declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))"
        "(declare-datatype Tree ((node (label U) (kids (List Tree))))) (declare-const t Tree)"
        "(assert ((_ is cons) (kids t))) (assert (= t (head (kids t))))",
        "(declare-datatypes",
    ),
    "awkward symbols": (
        [],
        '(declare-sort |a (sort| 0) (declare-fun |f ;"| (|a (sort|) |a (sort|) (declare-const |1 )| |a (sort|)'
        '(declare-const |é| |a (sort|) (assert (= |é| |1 )|)) (assert (distinct (|f ;"| |é|) (|f ;"| |1 )|)))',
        '(declare-fun |f ;"| (|a (sort|) |a (sort|)',
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_z3_refutes_every_query(case, tmp_path):
    flags, script, mark = CASES[case]
    command = [ROOT / "target/debug/mcsat", "--option=solve-equalities=false", "--dump-lemmas", tmp_path, *flags]
    assert subprocess.check_output(command, input=f"{script} (check-sat)", encoding="utf-8") == "unsat\n"
    queries = [path.read_text(encoding="utf-8") for path in sorted(tmp_path.iterdir())]
    assert any(mark in query for query in queries)
    with closing(Process(Z3.command(), 20)) as z3:
        for query in queries:
            assert z3.ask(f"(reset){query}") == "unsat", query
