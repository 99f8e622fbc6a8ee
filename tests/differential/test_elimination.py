"""Z3 confirms that an eliminated formula is equivalent to the one that was given."""

import re
from collections import Counter
from random import Random

import pytest

from .oracle import ROOT, Z3_AFRESH, Oracle, create_cache
from .process import OutOfTimeError, Process
from .terms import Terms
from .theories import THEORIES

DECLARATIONS = """(declare-const a Real)(declare-const b Real)(declare-const c Real)(declare-const m Int)
(declare-const n Int)(declare-const v (_ BitVec 6))(declare-const w (_ BitVec 6))(declare-fun f (Int) Int)"""
CLASSICS = [
    "(forall ((x Real)) (> (+ (* x x) (* b x) c) 0))",
    "(exists ((x Real)) (= (+ (* a x x) (* b x) c) 0))",
    "(forall ((x Real)) (>= (+ (* x x x x) (* a x x) (* b x) 1) 0))",
    "(exists ((x Real)) (and (= (+ (* x x x) (* (- 3) x) 1) 0) (< a x b)))",
    "(forall ((x Real)) (=> (< 0 x 1) (exists ((y Real)) (and (< (+ (* x x) (* y y)) a) (> y x)))))",
    "(exists ((k Int)) (< n (* 3 k) m))",
    "(exists ((j Int) (k Int)) (= n (+ (* 6 j) (* 10 k) m)))",
    "(forall ((k Int)) (=> (< (f n) k) (< m (* 2 k))))",
    "(exists ((x (_ BitVec 6))) (= (bvmul x w) v))",
    "(exists ((x (_ BitVec 6))) (= (bvadd x x) v))",
    "(forall ((x (_ BitVec 6))) (or (bvule x w) (bvuge x v)))",
]


@pytest.fixture(scope="module")
def judges(tmp_path_factory):
    solver = Process([str(ROOT / "target/debug/mcsat")], 2)
    yield solver, Oracle(create_cache(tmp_path_factory.mktemp("oracle") / "cache"), 0.5)
    solver.close()


def difference(judges, declarations, formula):
    """Z3's verdict on a point where the formula and the result differ; None if there is no result."""
    solver, oracle = judges
    try:
        result = solver.ask(f"(reset){declarations}(get-qe {formula})")
    except OutOfTimeError:
        return None
    if "incomplete" in result:
        return None
    assert not re.search("forall|exists|error", result), (formula, result)
    return oracle.verdict(Z3_AFRESH, f"{declarations}(assert (distinct {formula} {result}))")


@pytest.mark.parametrize("formula", CLASSICS)
def test_classics(judges, formula):
    assert difference(judges, DECLARATIONS, formula) == "unsat"


@pytest.mark.parametrize("theory", ["reals", "ints", "bv"])
def test_generated_formulas(judges, theory, seeds=range(25)):
    verdicts = Counter()
    for seed in seeds:
        terms = Terms(Random(f"{theory} {seed}"), is_lean=True)
        THEORIES[theory](terms)
        formula = THEORIES["quantifiers"](terms).atom()
        verdict = difference(judges, "".join(terms.declarations), formula)
        assert verdict != "sat", (seed, formula.text)
        verdicts[verdict] += 1
    assert verdicts["unsat"] >= 0.7 * len(seeds), verdicts
