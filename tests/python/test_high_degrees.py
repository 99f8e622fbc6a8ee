"""Arithmetic on algebraic numbers ends at once, whatever their degree, and no long job keeps others from terms."""

import functools
import math
import os
import pickle
import random
import subprocess
import sys
from decimal import Decimal, localcontext

import pytest
import sympy
from mcsat import *

PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29]
ROOTS = [Sqrt(p) for p in PRIMES]


@pytest.fixture
def total():
    return simplify(Sum(ROOTS))


def test_digits(total):
    with localcontext() as context:
        context.prec = 100
        exact = sum(Decimal(p).sqrt() for p in PRIMES)
        for value, expected in (total, exact), (-total, -exact), (1 / total, 1 / exact), (Sqrt(total), exact.sqrt()):
            assert value.as_decimal(60) == f"{expected:.90f}"[:-30] + "?"
            assert (float(value), math.floor(value)) == (float(expected), math.floor(expected))
        assert is_algebraic_value(total) and ToInt(total**20).as_long() == int(exact**20)


def test_comparisons(total):
    other = sum(Sqrt(4 * p) for p in reversed(PRIMES)) / 2
    assert other.eq(total) and hash(other) == hash(total) and is_true(simplify(Sum(ROOTS[::-1]) == total))
    assert total - Q(1, 10**400) < total < total.approx(400) and total != total + Sqrt(31) / 10**400
    assert total * total == sum(a * b for a in ROOTS for b in ROOTS)
    assert total * total == sum(Sqrt(a * b) for a in PRIMES for b in PRIMES)
    assert sum(-Cbrt(p) / 3 for p in PRIMES) == -sum(map(Cbrt, PRIMES)) / 3
    assert sum((1 - root) / 3 for root in ROOTS) == (10 - total) / 3
    assert Sqrt(total) ** 2 == total == Sqrt(total * total) == -(Cbrt(-total) ** 3)


def test_a_check_decides_a_comparison_of_constants(total):
    solver = Solver()
    solver.set(rlimit=10**7)
    for number in total, Sum(ROOTS):
        assert [solver.check(claim) for claim in (number > 30, number > 35, number == 33)] == [sat, unsat, unsat]


def test_a_rational_result_is_a_rational_value(total):
    results = [total - total, (3 * total + 3) / (total + 1), total + Sqrt(6) - (total + Sqrt(2) * Sqrt(3)) + Q(1, 7)]
    assert [result.as_string() for result in results] == ["0", "3", "1/7"]


def test_minimal_polynomials(total):
    for value, degree in (sum(ROOTS[:6]), 64), (1 / (sum(ROOTS[:3]) * Cbrt(2) + Cbrt(5)), 72):
        coefficients = value.minimal_polynomial()
        assert len(coefficients) == degree + 1
        assert functools.reduce(lambda rest, coefficient: rest * value + coefficient, coefficients[::-1]) == 0
    assert (total - sum(ROOTS[2:])).minimal_polynomial() == [1, 0, -10, 0, 1]
    assert (len(sum(Sqrt(n) for n in range(21)).minimal_polynomial()), sum(ROOTS[:5]).index()) == (257, 32)
    coefficients = total.minimal_polynomial()
    assert (len(coefficients), coefficients[-3:]) == (1025, [-512 * sum(PRIMES), 0, 1])


def test_nested_roots():
    value = Sqrt(2)
    for _ in range(40):
        value = Sqrt(2 + value)
    assert (2**42 * Sqrt(2 - value)).as_decimal(15) == "3.141592653589793?"
    with pytest.raises(LimitError):
        for _ in range(40):
            value = Sqrt(2 + value)


@pytest.mark.parametrize("seed", range(10))
def test_random_arithmetic_agrees_with_sympy(seed):
    rng = random.Random(seed)
    pairs = [(RealVal(n) ** Q(1, k), sympy.root(n, k)) for n in rng.sample(range(2, 30), 5) for k in (2, 3)]
    for _ in range(12):
        text = rng.choice(["a + b", "a - b", "a * b", "a / (b * b + 1)", "2 - a", "abs(a) ** half"])
        operands = zip(rng.choice(pairs), rng.choice(pairs[-3:]), (Q(1, 2), sympy.S.Half), strict=True)
        ours, theirs = (eval(text, {"a": a, "b": b, "half": half}) for a, b, half in operands)
        assert float(ours) == pytest.approx(float(theirs.evalf(30)), rel=1e-14, abs=1e-20)
        pairs.append((ours, theirs))


@pytest.mark.parametrize("seed", range(10))
def test_related_radicals_have_a_polynomial_that_vanishes(seed):
    rng = random.Random(seed)
    squares = [(rng.randint(-3, 3) - Sqrt(Q(n, rng.choice([1, 2, 3])))) / rng.choice([-2, 1, 5]) for n in (2, 6, 8, 27)]
    cubes = [Cbrt(Q(rng.choice([-2, 4, 16]), rng.choice([1, 2, -27]))) for _ in range(2)]
    value = (sum(squares) + cubes[0]) / (cubes[1] * squares[0] + 100)
    coefficients, point = value.minimal_polynomial(), value.approx(1000).as_fraction()
    assert 12 % (len(coefficients) - 1) == 0
    assert abs(sum(coefficient * point**power for power, coefficient in enumerate(coefficients))) * 10**800 < 1


def test_models(total):
    xs, y, solver = RealVector("x", 10), Real("y"), Solver()
    solver.add([And(x * x == p, x > 0) for x, p in zip(xs, PRIMES, strict=True)], y == total)
    assert solver.check() == sat
    model = pickle.loads(pickle.dumps(solver.model()))
    assert model.eval(Sum(xs)).eq(total) and model[y].eq(total) and is_true(model.eval(Sum(xs) == y))
    assert model.eval(Sqrt(Sum(xs)) + 1).eq(Sqrt(total) + 1) and is_false(model.eval(IsInt(Sum(xs))))
    assert simplify(model.eval(Sum(xs) + Real("absent")) - Real("absent")).eq(total)


def test_it_is_written_and_pickled_as_its_formula(total):
    for value in total, 1 / total, -Sqrt(total):
        assert simplify(deserialize(value.serialize())).eq(value) and pickle.loads(pickle.dumps(value)).eq(value)


# Each job runs for much longer than its test.
JOBS = {
    "polynomial": "total.minimal_polynomial()",
    "digits": "total.as_decimal(10**8)",
    "simplify": "simplify(substitute(x**1000, (x, total)))",
    "evaluation": "Model(eval={x: total}).eval(x**1000)",
}
PROGRAM = """
import os, signal, threading, time
from mcsat import *
x, total = Real("x"), sum(Sqrt(n) for n in range(200))
model = Model(eval={x: total})
def job():
    %s
def build():
    return model.eval(x + 1).as_decimal(30), simplify(Int("k") + 1 + 1)
"""
IN_A_HANDLER = """
def handler(*_):
    raise TimeoutError(build())
signal.signal(signal.SIGALRM, handler)
signal.setitimer(signal.ITIMER_REAL, 0.3)
try:
    job()
except TimeoutError:
    print("built")
"""
IN_A_CHILD = """
threading.Thread(target=job, daemon=True).start()
for _ in range(10):
    time.sleep(0.03)
    if not (child := os.fork()):
        signal.alarm(100)
        build()
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0
print("built", flush=True)
os._exit(0)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs signals and fork")
@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("where", [IN_A_HANDLER, IN_A_CHILD], ids=["handler", "child"])
def test_terms_are_built_during_a_long_job(job, where):
    run = subprocess.run([sys.executable, "-c", PROGRAM % JOBS[job] + where], capture_output=True, timeout=200)
    assert run.stdout == b"built\n", run.stderr
