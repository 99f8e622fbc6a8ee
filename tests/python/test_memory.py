"""What is dropped is freed, and what is held keeps its meaning."""

import gc
import pickle
import random
import subprocess
import sys
import threading
import weakref
from pathlib import Path

import pytest
from mcsat import *
from mcsat import _native
from mcsat._terms.expressions import _SORTS


@pytest.fixture
def eager():
    _native.collect_always(True)
    yield
    _native.collect_always(False)


def churn():
    """Give the places of all that was dropped to other terms and sorts."""
    for k in range(3):
        sort = DeclareSort(f"churned{k}")
        Distinct([FreshConst(sort) for _ in range(5)])


def exercise(seed):
    """Build and drop at random. Each thing that is held comes with a test of what it meant at first."""
    rng, held = random.Random(seed), []

    def term(depth):
        if not depth:
            number = rng.randrange(30)
            return Int(f"v{number}"), f"v{number}", number
        (a, left, x), (b, right, y), k = term(depth - 1), term(rng.randrange(depth)), rng.randrange(1000)
        return rng.choice([(a + b, f"(+ {left} {right})", x + y), (a * k, f"(* {left} {k})", x * k)])

    def kept_term():
        t, text, _ = term(3)
        identity = repr((t.get_id(), t.arg(0).get_id(), hash(t), t.decl().get_id()))
        return lambda: (
            " ".join(t.sexpr().split()) == text
            and repr((t.get_id(), t.arg(0).get_id(), hash(t), t.decl().get_id())) == identity
        )

    def problem():
        t, text, value = term(2)
        solver, names = Solver(), [word.strip(")") for word in text.split() if word[0] == "v"]
        solver.add([Int(name) == int(name[1:]) for name in names])
        solver.assert_and_track(Int(f"result{value}") == t, f"label{value}")
        return solver, value, pickle.dumps(t)

    def kept_solver():
        solver, value, _ = problem()
        text = solver.sexpr()

        def holds():
            with solver:
                solver.add(Int(f"result{value}") != value)
                assert solver.check() == unsat
            churn()
            return solver.sexpr() == text and solver.unsat_core()[0].eq(Bool(f"label{value}"))

        return holds

    def kept_model():
        solver, value, pickled = problem()
        assert solver.check() == sat
        model = solver.model()
        return lambda: model[Int(f"result{value}")].as_long() == model.eval(pickle.loads(pickled)).as_long() == value

    def kept_sort():
        name, solver = f"S{rng.randrange(5)}", Solver()
        f = FreshFunction(DeclareSort(name), EnumSort(name, ["a", "b"])[0])
        solver.add(f(Const("c", f.domain(0))) != f.range().a)
        assert solver.check() == sat
        model, pickled = solver.model(), pickle.dumps(f)
        return lambda: str(model.eval(pickle.loads(pickled)(Const("c", DeclareSort(name))))) == "b"

    for _ in range(40):
        held.append(rng.choice([kept_term, kept_solver, kept_model, kept_sort])())
        if len(held) > 6:
            assert held.pop(rng.randrange(len(held)))()
        assert rng.choice(held)()
    return True


def run_alone(call):
    """In a new process, no other test's terms count."""
    code = f"from test_memory import *; {call}"
    path = f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})"
    subprocess.run([sys.executable, "-c", f"{path}; {code}"], check=True)


def exercise_in_threads():
    # Python shares its small integers, so terms and sorts with such ids are never freed.
    taken = [Const("taken", BitVecSort(width)) for width in range(1, 260)]
    _native.collect_always(True)
    sys.setswitchinterval(1e-5)
    ended = []
    threads = [threading.Thread(target=lambda seed=seed: ended.append(exercise(seed))) for seed in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert ended == [True, True]
    assert taken[0].size() == 1


def test_all_that_is_held_keeps_its_meaning():
    run_alone("exercise_in_threads()")


def test_an_id_is_never_given_to_another_term(eager):
    ids = [str(Int(f"once{k}").get_id()) for k in range(300)]
    assert len(set(ids)) == len(ids)
    kept = (Int("cached") + 12345).get_id()
    churn()
    assert (Int("cached") + 12345).get_id() == kept


def test_definitions_and_readers_keep_their_symbols(eager):
    RecAddDefinition(RecFunction("shifted", IntSort(), IntSort()), Int("n"), Int("n") + Int("shift"))
    solver = Solver()
    solver.from_string("(declare-sort Kept 0) (declare-const k Kept) (declare-const l Kept) (assert (= k l))")
    churn()
    solver.add(Int("shift") == 2, RecFunction("shifted", IntSort(), IntSort())(1) == Int("sum"))
    assert solver.check() == sat
    assert solver.model()[Int("sum")].as_long() == 3
    assert solver.check(Distinct(Consts("k l", DeclareSort("Kept")))) == unsat


def test_a_finalizer_may_use_its_terms(eager):
    seen = []

    class Cycle:
        def __del__(self):
            churn()
            seen.append(str(self.f(self.x) == self.x))

    cycle = Cycle()
    cycle.x = Const("x", DeclareSort("Final"))
    cycle.f, cycle.itself = Function("f", cycle.x.sort(), cycle.x.sort()), cycle
    del cycle
    gc.collect()
    assert seen == ["f(x) == x"]


def test_a_sort_stays_one_object_while_a_solver_has_it(eager):
    solver = Solver()
    solver.add(Distinct(Consts("a b", DeclareSort("Watched"))))
    watched = weakref.ref(DeclareSort("Watched"))
    churn()
    assert watched() is solver.assertions()[0].arg(0).sort()


def solve_round(k, solver):
    sort, (_, (first, _)) = DeclareSort(f"S{k}"), EnumSort(f"E{k}", ["a", "b"])
    f, x, y = Function(f"f{k}", sort, IntSort()), Int(f"x{k}"), FreshInt()
    with solver:
        solver.add(f(FreshConst(sort)) == x + k, y > x, FreshConst(first.sort()) != first)
        assert solver.check() == sat
    assert solver.model().eval(y - x).as_long() > 0
    assert len({f.get_id(), sort.get_id(), Var(0, sort).get_id()}) == 3


def table_sizes():
    return [*_native.table_sizes(), len(_SORTS)]


def assert_flat(sizes):
    halves = sizes[: len(sizes) // 2], sizes[len(sizes) // 2 :]
    early, late = ([max(column) for column in zip(*half, strict=True)] for half in halves)
    assert all(after <= 1.3 * before for before, after in zip(early, late, strict=True)), (early, late)


def solve_rounds(is_shared):
    solver, sizes = Solver(), []
    solver._solver.set_option("shrink-thresholds", "true")
    for k in range(800):
        solve_round(k, solver if is_shared else Solver())
        _native.collect_always(k % 10 == 0)
        sizes.append(table_sizes())
        _native.collect_always(False)
    # The sorts that have small ids stay.
    assert_flat(sizes[200:])


@pytest.mark.parametrize("is_shared", [False, True])
def test_tables_do_not_grow_with_the_rounds(is_shared):
    run_alone(f"solve_rounds({is_shared})")


def build_rounds():
    sizes = []
    for k in range(20_000):
        Or(FreshConst(DeclareSort(f"S{k}")) == Const(k, DeclareSort(f"S{k}")), Int(k) + k > 0)
        sizes.append(table_sizes())
    assert_flat(sizes)


def test_collections_come_unasked():
    run_alone("build_rounds()")
