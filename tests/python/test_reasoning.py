"""What is computed from several checks, or from the form of the assertions."""

import itertools
import pickle
import random

import pytest
import z3
from mcsat import *

x, y, z = Reals("x y z")
i, j = Ints("i j")
p, q, r = Bools("p q r")


def solver_of(*formulas):
    solver = Solver()
    solver.add(formulas)
    return solver


def is_valid(formula):
    return solver_of(Not(formula)).check() == unsat


def test_consequences():
    solver = solver_of(Implies(p, q), Not(r), Implies(q, i == 3))
    answer, found = solver.consequences([p], [q, r, i, j])
    assert (answer, str(found)) == (sat, "[Implies(p, q), Implies(True, Not(r)), Implies(p, i == 3)]")
    assert solver.consequences([r], [p]) == (unsat, [])


def test_a_minimal_core():
    solver = solver_of(Implies(p, q), Not(And(q, r)))
    solver.set("core.minimize", True)
    assert solver.check(q, p, x > 0, r, x > 1) == unsat
    assert str(solver.unsat_core()) in ("[p, r]", "[q, r]")


def test_labels_in_cores_consequences_and_scopes():
    solver = Solver()
    solver.set("core.minimize", True)
    solver.assert_and_track(i > 2, "low")
    with solver:
        solver.assert_and_track(j > 0, "idle")
        solver.assert_and_track(i < 4, "high")
        assert str(solver.consequences([], [i])) == "(sat, [Implies(And(low, high), i == 3)])"
        assert (solver.check(i == 7), str(solver.unsat_core())) == (unsat, "[high, i == 7]")
    assert (solver.check(i == 7), str(solver)) == (sat, "[Implies(low, i > 2)]")


def test_a_refused_check_leaves_no_limit_behind():
    solver = solver_of(i * i + j * j == 1105, i > 0, j > i, Distinct(Ints("a b c d e f")))
    solver.set(rlimit=1)
    with pytest.raises(UnsupportedError):
        solver.check(BitVec("wide", 2**21) == 0)
    solver.set(rlimit=0)
    assert solver.check() == sat


def test_units_and_cubes():
    solver = solver_of(Or(p, q), Not(Or(r, x > 0)))
    assert (str(solver.units()), str(solver.non_units())) == ("[Not(r), Not(x > 0)]", "[p, q]")
    assert (str(list(solver.cube([r, q]))), solver.cube_vars()) == ("[[q], [Not(q)]]", [q])
    assert list(Solver().cube()) == [[]]


def test_solve_for():
    solver = solver_of(2 * x + y == 1, y == z * z, 2 * i == j)
    solved = solver.solve_for([x, z, y, i])
    assert [variable for variable, _, _ in solved] == [x, y]
    assert all(is_valid(Implies(And(*solver.assertions(), guard), a == b)) for a, b, guard in solved)


def random_formula(rng, depth):
    if not depth:
        return rng.choice([p, q, r, p, q, r, BoolVal(True), BoolVal(False)])
    a, b, c = (random_formula(rng, rng.randrange(depth)) for _ in range(3))
    return rng.choice([And(a, b, c), Or(a, b), Not(a), Xor(a, b), Implies(a, b), If(a, b, c), a == b, a != b])


def test_dimacs_has_the_models_of_the_assertions():
    assert solver_of(Or(p, q), Not(r)).dimacs() == "p cnf 3 2\n1 2 0\n-3 0\nc 1 p\nc 2 q\nc 3 r\n"
    rng = random.Random(0)
    for _ in range(60):
        solver, reread = solver_of(random_formula(rng, 3)), Solver()
        rows = [line.split() for line in solver.dimacs().splitlines()[1:]]
        names = {row[1]: row[2] for row in rows if row[0] == "c"}
        for row in rows[: len(rows) - len(names)]:
            reread.add(Or([Bool(names.get(lit.lstrip("-"), lit.lstrip("-"))) == (lit[0] != "-") for lit in row[:-1]]))
        assert sorted(map(str, reread.solutions([p, q, r]))) == sorted(map(str, solver.solutions([p, q, r])))


def test_projection():
    formula, model = And(x * x + y * y < 1, Or(p, x > 5)), Model(eval={x: 0.5, y: 0, p: True})
    projection = model.project([x, p], formula)
    assert z3util.get_vars(projection) == [y]
    assert model.eval(projection)
    assert is_valid(Implies(projection, y * y < 1))
    condition, witnesses = model.project_with_witness([x], formula)
    assert is_valid(condition == substitute(formula, (x, witnesses[x])))


def test_a_function_moves_between_models():
    f, other = Function("f", IntSort(), IntSort()), Model()
    solver = solver_of(f(1) == 5, f(2) == 6)
    assert solver.check() == sat
    other.update_value(f, solver.model()[f])
    assert other.eval(f(1) + f(2)) == 11


def test_maps_and_functions_as_arrays():
    f, a = Function("f", IntSort(), IntSort()), Array("a", IntSort(), IntSort())
    assert Default(Store(K(IntSort(), 3), 1, 2)) == 3
    assert Map(f, Map(f, a))[i].eq(f(f(a[i])))
    solver = solver_of(Store(AsArray(f), 1, 2) == a, a[0] == 7)
    assert (solver.check(f(0) != 7), solver.check(f(1) != 2)) == (unsat, sat)
    assert solver_of(parse_smt2_string(solver.to_smt2())).check() == sat


def test_recursion_ends_at_each_limit_and_leaves_nothing_behind():
    depth = RecFunction("depth", IntSort(), IntSort())
    RecAddDefinition(depth, i, If(i <= 0, 0, 1 + depth(i - 1)))
    solver = solver_of(depth(j) == 3)
    assert (solver.check(), str(solver.model())) == (sat, "[j = 3]")
    solver.set(timeout=50)
    assert (solver.check(depth(i) < 0), solver.reason_unknown()) == (unknown, "timeout")
    solver.set(timeout=0, rlimit=1000)
    assert (solver.check(depth(i) < 0), solver.reason_unknown()) == (unknown, "max. resource limit exceeded")
    assert (str(solver), solver.num_scopes()) == ("[depth(j) == 3]", 0)


def test_recursion_and_powers_are_written_and_read():
    even, odd = (RecFunction(name, IntSort(), BoolSort()) for name in ("even", "odd"))
    RecAddDefinition(even, i, If(i <= j, i == j, odd(i - 1)))
    RecAddDefinition(odd, i, And(i > j, even(i - 1)))
    solver = solver_of(i >= 0, i < 7, even(i), j == 1, 2**i > 4, Q(1, 2) ** i > Q(1, 20))
    for reread in solver_of(parse_smt2_string(solver.to_smt2())), solver:
        assert (reread.check(), reread.model()[i], reread.check(i != 3)) == (sat, 3, unsat)
        assert solver_of(parse_smt2_string(reread.to_smt2())).check(i != 3) == unsat
    assert solver.check() == sat and str(solver.model().eval(And(odd(4), p))) == "p"


def test_the_recursive_functions_of_scripts_are_their_own():
    script = "(declare-const i Int) (define-fun-rec f ((n Int)) Int (ite (<= n 0) %s (f (- n 1)))) (assert (= (f 2) j))"
    first, second = (solver_of(parse_smt2_string(script % end, decls={"j": j})) for end in ("i", "(+ i 1)"))
    assert (first.check(i != j), second.check(i == j), second.check()) == (unsat, unsat, sat)
    with pytest.raises(UnsupportedError, match="lambda"):
        Solver().from_string("(declare-const a (Array Int Int)) (assert (= a (lambda ((n Int)) (+ n 1))))")


def test_what_z3py_writes_is_read():
    a, b, u, n = *z3.Bools("p q"), z3.BitVec("u", 8), z3.Int("i")
    for formula in z3.AtMost(a, b, 1), z3.PbEq([(a, 2), (b, 3)], 3), z3.BVMulNoOverflow(u, u, False), n % 2 == 1:
        theirs = z3.Solver()
        theirs.add(formula)
        ours = solver_of(Not(And(parse_smt2_string(theirs.to_smt2()))))
        assert ours.check() == sat
        theirs.from_string(ours.to_smt2())
        assert theirs.check() == z3.unsat


def random_word(rng, depth):
    if not depth:
        return rng.choice([*BitVecs("u v u", 4), BitVecVal(rng.choice([0, 1, 2, 4, 8, 15, rng.randrange(16)]), 4)])
    a, b, low = random_word(rng, depth - 1), random_word(rng, rng.randrange(depth)), rng.randrange(5)
    words = [a + b, a - b, a * b, -a, ~a, a & b, a | b, a ^ b, a << b, a >> b, LShR(a, b), a / b, a % b, UDiv(a, b)]
    words += [URem(a, b), RotateLeft(a, low), Concat(Extract(3, 2, a), Extract(1, 0, b))]
    words += [Extract(low + 3, low, wide) for wide in (Concat(a, b), ZeroExt(4, a), SignExt(4, a) * ZeroExt(4, b))]
    return rng.choice(words + [If(test, a, b + 1) for test in (a == b, a < b, ULE(a, b), a != b)])


def test_simplify_keeps_the_value_of_words():
    rng, (u, v) = random.Random(0), BitVecs("u v", 4)
    for term in u + 1 - 1, Extract(3, 0, ZeroExt(8, u)), Concat(Extract(3, 2, u), Extract(1, 0, u)):
        assert simplify(term).eq(u)
    models = [Model(eval={u: rng.randrange(16), v: rng.randrange(16)}) for _ in range(12)]
    for _ in range(400):
        simple = simplify(term := random_word(rng, 4))
        assert all(model.eval(simple).eq(model.eval(term)) for model in models), term


def test_an_exponent_may_be_an_integer_variable():
    solver = solver_of(2**i == 1024, x == Q(1, 2), x**j == 8)
    assert (str(solver.assertions()[0]), solver.check()) == ("2**i == 1024", sat)
    assert [solver.model().eval(term) for term in (i, j, 3**i)] == [10, -3, 3**10]
    assert solver_of(i >= 0, i < 12, 2**i == 1000).check() == unsat


def test_complex_numbers():
    u, w = Complexes("u w")
    solver = solver_of(u**2 == -2, ImagPart(u) > 0, w * (1 + 1j) == x + u, x == 2)
    assert solver.check() == sat
    model = pickle.loads(pickle.dumps(solver.model()))
    assert str(model[u]) == "ComplexVal(0, 1.4142135623?)"
    assert model[w] == (2 + model[u]) / (1 + 1j)
    assert is_valid(Implies(w != 0, u / w * w == u))
    assert not is_valid(u / 0 == w / 0)


def test_more_pigeons_than_holes_need_no_search():
    for columns_first in (False, True):
        seats = [BoolVector(f"pigeon{k}", 30) for k in range(31)]
        lines = [*seats, *zip(*seats, strict=True)]
        solver = solver_of([PbEq([(seat, 1) for seat in line], 1) for line in lines[:: -1 if columns_first else 1]])
        assert (solver.check(), solver.statistics().decisions) == (unsat, 0)


@pytest.mark.parametrize("seed", range(4))
def test_assignment_problems_have_the_answers_of_z3(seed):
    rng, answers = random.Random(seed), set()
    for _ in range(50):
        grid = [[Bool(f"g{k}_{n}") if rng.random() < 0.9 else Not(p) for n in range(3)] for k in range(4)]
        rules = []
        for line, kinds in itertools.chain(
            ((row, "ooglee") for row in grid), ((c, "llle") for c in zip(*grid, strict=True))
        ):
            cells = rng.sample(line, rng.randint(2, len(line)))
            total, bound = Sum([If(cell, 2, 0) for cell in cells]), rng.choice([1, 2, 2, 2, 4])
            forms = {"o": Or(cells), "g": RealVal(bound) <= total, "l": total <= bound, "e": total == bound & 6}
            rules.append(forms[rng.choice(kinds)])
        rng.shuffle(rules)
        ours, theirs = solver_of(rules), z3.Solver()
        theirs.from_string(ours.to_smt2())
        answers.add(answer := str(theirs.check()))
        assert str(ours.check()) == answer, rules
    assert answers == {"sat", "unsat"}
