"""`Optimize`. Its optima are tested in tests/differential, and what it shares with z3py in scripts/."""

import copy
import os
import signal

import pytest
from mcsat import *

x, y = Reals("x y")
i, j = Ints("i j")


def pell(*more):
    """It has ever greater solutions, on no ray."""
    optimize = Optimize()
    optimize.add(i * i == 2 * j * j + 1, *more)
    return optimize, optimize.maximize(i)


def test_a_limit_leaves_the_best_model_and_both_bounds():
    optimize, top = pell(i < 10**12)
    # The work after which an upper bound is sought is a matter of tuning, so no one limit is relied on.
    for doublings in range(6):
        optimize.set(rlimit=100_000 << doublings)
        assert (optimize.check(), optimize.reason_unknown()) == (unknown, "max. resource limit exceeded")
        assert 3 <= optimize.model()[i].as_long() == top.lower().as_long()
        if is_int_value(top.upper()):
            break
    assert top.lower().as_long() < top.upper().as_long() < 10**14
    assert (optimize.check(i < 50), top.lower(), top.upper()) == (sat, 17, 17)


def test_ctrl_c_leaves_the_best_model():
    optimize, top = pell()
    seen = []

    def press(model):
        seen.append(model[i].as_long())
        if len(seen) == 2:
            os.kill(os.getpid(), signal.SIGINT)

    optimize.set_on_model(press)
    with pytest.raises(KeyboardInterrupt):
        optimize.check()
    assert seen == sorted(set(seen))
    assert (optimize.model()[i], top.lower(), str(top.upper())) == (seen[-1], seen[-1], "oo")


def test_a_listener_reads_the_bounds_and_may_stop_the_check():
    optimize, top = pell()
    optimize.set_on_model(lambda model: model[i] == top.lower() == optimize.model()[i] and optimize.interrupt())
    assert (optimize.check(), optimize.reason_unknown()) == (unknown, "interrupted")
    optimize.set_on_model(lambda model: optimize.add(False))
    with pytest.raises(StateError, match="in use"):
        optimize.check()
    assert len(optimize.assertions()) == 1


def test_objectives_belong_to_their_scope():
    optimize = Optimize()
    optimize.add(x >= 0, y >= 0, x + y <= 1)
    with optimize:
        first = optimize.maximize(x)
        assert optimize.check() == sat
    second = optimize.maximize(y)
    with pytest.raises(StateError, match="no value yet"):
        second.value()
    assert (optimize.check(), first.value(), second.value(), len(optimize.objectives())) == (sat, 1, 1, 1)


def test_a_script_and_a_copy_have_the_same_optima():
    optimize, hidden = Optimize(), Int("and")
    optimize.set("opt.priority", "box")
    optimize.add(x * x <= 2, hidden < 3)
    optimize.assert_and_track(hidden < 1, "label")
    optimize.maximize(x)
    optimize.add_soft([hidden > 1, x < 0], -2.5, "a |group")
    optimize.maximize(hidden)
    read = Optimize()
    read.set(priority="box")
    read.from_string(optimize.sexpr())
    for other in (optimize, read, copy.deepcopy(optimize)):
        assert other.check() == sat
        assert [str(OptimizeObjective(other, place, True).value()) for place in range(3)] == [
            "1.4142135623?",
            "-5",
            "0",
        ]


@pytest.mark.parametrize(
    ("misuse", "error", "words"),
    [
        (lambda optimize: optimize.maximize(x > 0), SortError, "a number or a bit-vector"),
        (lambda optimize: optimize.minimize(Complex("z")), SortError, "a number or a bit-vector"),
        (lambda optimize: optimize.add_soft([x > 0, x]), SortError, "Bool"),
        (lambda optimize: optimize.add_soft(x > 0, "heavy"), InvalidValueError, "finite number"),
        (lambda optimize: optimize.lower(x), SortError, "what maximize"),
        (lambda optimize: optimize.set_on_model(3), SortError, "a function"),
        (lambda optimize: optimize.set(priority="best"), OptionError, "lex, box or pareto"),
        (lambda optimize: optimize.from_string("(maximize 1)(maximize true)"), SortError, "a number or a bit-vector"),
        (lambda optimize: optimize.pop(), StateError, "cannot pop"),
        (lambda optimize: optimize.model(), StateError, "no model"),
    ],
)
def test_misuse_changes_nothing(misuse, error, words):
    optimize = Optimize()
    with pytest.raises(error, match=words):
        misuse(optimize)
    assert (optimize.sexpr(), optimize.check()) == ("(check-sat)\n", sat)
