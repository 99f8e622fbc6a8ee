"""Terms and models pickle, within a process and between processes."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from mcsat import *

x, i, a, fresh = Real("x"), Int("i"), BitVec("a", 70), FreshBool()
color, (red, green) = EnumSort("Color", ["red", "green"])
u = Const("u", DeclareSort("U"))
f = Function("f", u.sort(), color, RealSort())
e = FiniteFieldElem("e", FiniteFieldSort(5, degree=2))

SAMPLES = [
    And(fresh, True, Or(), x**3 - Sqrt(x) / Q(1, 3) > -Sqrt(2) * i),
    Extract(68, 1, a + 2**69),
    Store(K(color, 1), red, i % 10**30),
    f(u, green),
    e * e.sort().generator() - 1,
    PbEq([(fresh, 2), (x > 0, 3)], 3),
    Complex("z") * 1j == 2,
    2**i,
    f,
    x.decl(),
    (x + 1).decl(),
    color.recognizer(1),
    ArraySort(color, a.sort()),
    RealSort(),
]


@pytest.mark.parametrize("sample", SAMPLES, ids=str)
def test_round_trip(sample):
    assert pickle.loads(pickle.dumps(sample)).eq(sample)


def test_a_deep_term():
    term = x
    for _ in range(5000):
        term = term * x + 1
    assert pickle.loads(pickle.dumps(term)).eq(term)


def test_another_process_reads_a_model_and_its_formula():
    formula = And(x * x == 2, f(u, red) == x, f(u, green) == x / 0, x / 0 == 7, fresh)
    solver = Solver()
    solver.add(formula)
    assert solver.check() == sat
    program = """
import pickle, sys
from mcsat import *
own = FreshBool()
answer, model, formula = pickle.load(sys.stdin.buffer)
print(answer == sat, model.eval(formula), model[Real("x")].minimal_polynomial(), model[own])
"""
    data = pickle.dumps((sat, solver.model(), formula))
    printed = subprocess.run([sys.executable, "-c", program], input=data, capture_output=True, check=True).stdout
    assert printed.decode().strip() == "True True [-2, 0, 1] None"


def test_the_pickles_of_the_first_release_open():
    subprocess.run([sys.executable, Path(__file__).with_name("released") / "stored.py"], check=True)
