"""The scripts that model checkers and symbolic executors run, by size. Every answer is known by construction."""

import random
from collections.abc import Callable, Iterator

Script = Iterator[str]
"""Lines of commands. One with a check ends in its answer, as a comment."""


def query(condition: str, answer: str) -> str:
    return f"(push 1)(assert {condition})(check-sat)(pop 1) ; {answer}"


def word(value: int) -> str:
    return f"(_ bv{value % 2**32} 32)"


def lra_queries(n: int) -> Script:
    """n small queries, each about one of n independent parts."""
    yield "(set-logic QF_LRA)"
    for i in range(n):
        yield f"(declare-const x{i} Real)(declare-const y{i} Real)"
        yield f"(assert (and (<= 0 x{i} 9) (<= 0 y{i} 9) (or (<= (+ x{i} (* 2 y{i})) 12) (= x{i} 9))))"
    for i in range(n):
        yield query(f"(and (< x{i} 9) (> y{i} {5 + i % 2 * 2}))", "unsat" if i % 2 else "sat")


def nra_queries(n: int) -> Script:
    """The same over discs."""
    yield "(set-logic QF_NRA)"
    for i in range(n):
        yield f"(declare-const x{i} Real)(declare-const y{i} Real)(assert (< (+ (* x{i} x{i}) (* y{i} y{i})) 8))"
    for i in range(n):
        yield query(f"(> (* x{i} y{i}) {3 + i % 2})", "unsat" if i % 2 else "sat")


def uf_queries(n: int) -> Script:
    """The same over congruences."""
    yield "(set-logic QF_UF)(declare-sort U 0)(declare-fun f (U U) U)"
    for i in range(n):
        yield f"(declare-const a{i} U)(declare-const b{i} U)(declare-const c{i} U)"
        yield f"(assert (and (distinct (f a{i} c{i}) (f b{i} c{i})) (or (= a{i} c{i}) (= b{i} c{i}))))"
    for i in range(n):
        yield query(f"(= a{i} {'b' if i % 2 else 'c'}{i})", "unsat" if i % 2 else "sat")


def bv_unroll(n: int) -> Script:
    """Bounded model checking of a counter that wraps at 100: one step and one check at a time."""
    yield f"(set-logic QF_BV)(declare-const s0 (_ BitVec 32))(assert (bvult s0 {word(100)}))"
    for i in range(1, n + 1):
        yield f"(declare-const s{i} (_ BitVec 32))(declare-const go{i} Bool)"
        step = f"(ite (= s{i - 1} {word(99)}) {word(0)} (bvadd s{i - 1} {word(1)}))"
        yield f"(assert (= s{i} (ite go{i} {step} s{i - 1})))"
        yield query(f"(bvuge s{i} {word(100)})", "unsat")
        yield f"(assert (bvult s{i} {word(100)}))"


def lia_unroll(n: int) -> Script:
    """The same for two integer counters."""
    yield "(set-logic QF_LIA)(declare-const a0 Int)(declare-const b0 Int)(assert (<= 0 a0 b0))"
    for i in range(1, n + 1):
        a, b = f"a{i - 1}", f"b{i - 1}"
        yield f"(declare-const a{i} Int)(declare-const b{i} Int)"
        yield f"(assert (or (and (< {a} {b}) (= a{i} (+ {a} 1)) (= b{i} {b})) (and (= a{i} {a}) (= b{i} (+ {b} 2)))))"
        yield query(f"(> a{i} b{i})", "unsat")
        yield f"(assert (<= a{i} b{i}))"


def memory_path(n: int) -> Script:
    """Symbolic execution of a parser: the path condition gains a byte at a time, and both branches are asked."""
    yield "(set-logic QF_ABV)(declare-const input (Array (_ BitVec 32) (_ BitVec 8)))"
    rng = random.Random(1)
    for i in range(n):
        byte, bound = f"(select input {word(i)})", f"(_ bv{rng.randrange(1, 250)} 8)"
        yield query(f"(bvuge {byte} {bound})", "sat")
        yield f"(push 1)(assert (bvult {byte} {bound}))(check-sat) ; sat"


def ladder(n: int) -> Script:
    """One check of a schedule: n tasks in a row, each 1 to 5 after the last."""
    yield "(set-logic QF_IDL)(declare-const t0 Int)"
    for i in range(1, n + 1):
        yield f"(declare-const t{i} Int)(assert (>= (- t{i} t{i - 1}) 1))(assert (<= (- t{i} t{i - 1}) 5))"
    yield f"(assert (>= (- t{n} t0) {3 * n}))(check-sat) ; sat"


def server(n: int) -> Script:
    """A solver that lives long: n unrelated problems, each popped. Memory must not grow."""
    yield "(set-logic QF_LIA)"
    for i in range(n):
        yield f"(push 1)(declare-const x Int)(declare-const y Int)(assert (< {i} (+ (* 3 x) (* {i + 2} y)) {i + 9}))"
        yield f"(assert (or (> x {i}) (> y (+ x {i}))))(check-sat)(pop 1) ; sat"


# With their usual sizes.
SHAPES: dict[str, tuple[Callable[[int], Script], int]] = {
    "lra-queries": (lra_queries, 400),
    "nra-queries": (nra_queries, 200),
    "uf-queries": (uf_queries, 400),
    "bv-unroll": (bv_unroll, 200),
    "lia-unroll": (lia_unroll, 200),
    "memory-path": (memory_path, 400),
    "ladder": (ladder, 1000),
    "server": (server, 10000),
}
