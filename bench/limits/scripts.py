"""Scripts that are large but easy, and scripts that are small but too hard."""

from collections.abc import Callable
from random import Random

SYMBOLS = """(declare-const p Bool) (declare-const q Bool) (declare-const x Real) (declare-const y Real)
(declare-const z Real) (declare-const i Int) (declare-const j Int) (declare-const v (_ BitVec 8))
(declare-const w (_ BitVec 8)) (declare-sort U 0) (declare-const u U) (declare-fun f (U) U)
(declare-fun g (Real) Real) (declare-const a (Array Int Int))
"""


def each(count: int, text: str) -> str:
    """`text` for each k below `count`. In it, {k} stands for k and {n} for k + 1."""
    return " ".join(text.format(k=k, n=k + 1) for k in range(count))


def nest(depth: int, opening: str, core: str) -> str:
    return f"{each(depth, opening)} {core}{')' * (depth * (opening.count('(') - opening.count(')')))}"


def check(formula: str, sort: str = "Real", count: int = 0) -> str:
    """Checks a formula over the fixed symbols and c0 … c`count` of `sort`."""
    return f"{constants(sort, count)} (assert {formula}) (check-sat)"


def constants(sort: str, count: int) -> str:
    return each(count + 1, f"(declare-const c{{k}} {sort})")


def squared(times: int, base: str, formula: str, product: str = "*") -> str:
    """Checks a formula in which s is `base` squared so many times."""
    return check(f"(let ((s {base})) {nest(times, f'(let ((s ({product} s s)))', formula)})")


def wide(width: int, formula: str) -> str:
    return check(formula, f"(_ BitVec {width})", 2)


# By size. Every check of these is satisfiable.
LARGE: dict[str, Callable[[int], str]] = {
    "deep-not": lambda n: check(nest(n, "(not", "p")),
    "deep-and-or": lambda n: check(nest(n // 2, "(and c{k} (or (not c{n})", "p"), "Bool", n // 2),
    "deep-implies": lambda n: check(nest(n, "(=> c{k}", "p"), "Bool", n),
    "deep-xor": lambda n: check(nest(n, "(xor c{k}", "p"), "Bool", n),
    "deep-ite-bool": lambda n: check(nest(n, "(ite c{k} q", "p"), "Bool", n),
    "deep-ite-real": lambda n: check(f"(< x {nest(n, '(ite c{k} y', 'z')})", "Bool", n),
    "deep-ite-table": lambda n: check(f"(= j {nest(n, '(ite (= i {k}) {n}', '0')})"),
    "deep-ite-sort": lambda n: check(f"(= (f u) {nest(n, '(ite c{k} u', '(f (f u))')})", "Bool", n),
    "deep-plus": lambda n: check(f"(< x {nest(n, '(+ c{k}', 'y')})", "Real", n),
    "deep-minus": lambda n: check(f"(< x {nest(n, '(- c{k}', 'y')})", "Real", n),
    "deep-negation": lambda n: check(f"(< x {nest(n // 2, '(- (+ c{k}', 'y')})", "Real", n // 2),
    "deep-scaling": lambda n: check(f"(< x {nest(n // 2, '(* (- 1) (+ c{k}', 'y')})", "Real", n // 2),
    "deep-times": lambda n: check(f"(<= 0 {nest(n, '(* c{k}', 'y')})", "Real", n),
    "deep-power": lambda n: check(f"(<= 0 {nest(n, '(* x', 'x')})"),
    "deep-abs": lambda n: check(f"(< x {nest(n, '(abs', 'y')})"),
    "deep-divide": lambda n: check(f"(<= x {nest(n, '(/ y', 'z')})"),
    "deep-div": lambda n: check(f"(<= j {nest(n, '(div i', '2')})"),
    "deep-floor": lambda n: check(f"(<= x {nest(n // 2, '(to_int (+ y', 'z')})"),
    "deep-apply": lambda n: check(f"(distinct u {nest(n, '(f', 'u')})"),
    "deep-apply-real": lambda n: check(f"(< x {nest(n, '(g', 'y')})"),
    "deep-select": lambda n: check(f"(< i {nest(n, '(select a', 'j')})"),
    "deep-store": lambda n: check(f"(< i (select {'(store ' * n} a {each(n, '{k} {n})')} j))"),
    "deep-bvadd": lambda n: check(f"(bvule v {nest(n, '(bvadd c{k}', 'w')})", "(_ BitVec 8)", n),
    "deep-bvmul": lambda n: check(f"(bvule v {nest(n, '(bvmul c{k}', 'w')})", "(_ BitVec 8)", n),
    "deep-bvand": lambda n: check(f"(bvule v {nest(n // 2, '(bvand c{k} (bvxor w', 'w')})", "(_ BitVec 8)", n // 2),
    "deep-bvshl": lambda n: check(f"(bvule v {nest(n, '(bvshl v', 'w')})"),
    "deep-concat": lambda n: check(
        f"(bvule (_ bv0 {n + 8}) (bvneg {nest(n, '(concat c{k}', 'w')}))", "(_ BitVec 1)", n
    ),
    "deep-extract": lambda n: check(
        f"(bvule v {nest(n // 2, '((_ extract 8 1) (concat c{k}', 'w')})", "(_ BitVec 1)", n
    ),
    "deep-field": lambda n: check(f"(distinct c0 {nest(n, '(ff.add c{n}', 'c0')})", "(_ FiniteField 101)", n),
    "deep-named": lambda n: check(f"{'(! (not ' * n} p {each(n, ') :named n{k})')}") + "(get-assignment)",
    "deep-calls": lambda n: (
        f"(define-fun d0 ((s Real)) Real s) {each(n, '(define-fun d{n} ((s Real)) Real (+ (d{k} s) 1))')}"
        + check(f"(< (d{n} x) y)")
    ),
    "print-value": lambda n: f"(check-sat) (get-value ({nest(n // 2, '(ite p y (- x', 'z')}))",
    "print-array": lambda n: f"(check-sat) (get-value ({'(store ' * n} a {each(n, '{k} {n})')}))",
    "print-model": lambda n: f"{each(n, '(assert (= (g {k}) {n}))')} (check-sat) (get-model)",
    "print-assertions": lambda n: (
        f"(assert (< x {nest(n, '(let ((y (+ y y)))', 'y')})) (get-assertions) (reset)(check-sat)"
    ),
    "declarations": lambda n: f"{constants('Int', n)} (check-sat) (get-model)",
    "let-shadowed": lambda n: check(nest(n, "(let ((x (+ x 1)))", "(< x y)")),
    "let-sums": lambda n: check(f"(let ((s0 x)) {nest(n, '(let ((s{n} (+ s{k} c{k})))', f'(< s{n} y)')})", "Real", n),
    "definitions": lambda n: (
        f"(define-fun d0 () Real x) {each(n, '(define-fun d{n} () Real (+ d{k} 1))')}" + check(f"(< d{n} y)")
    ),
    "wide-or": lambda n: check(f"(or {each(n, '(= x {k})')})"),
    "wide-sum": lambda n: check(f"(= 1 (+ {each(n, 'c{k}')}))", "Int", n),
    "distinct-sort": lambda n: check(f"(distinct {each(n, 'c{k}')})", "U", n),
    "distinct-int": lambda n: check(f"(distinct {each(n, 'c{k}')})", "Int", n),
    "distinct-bits": lambda n: check(f"(distinct {each(n, 'c{k}')})", "(_ BitVec 32)", n),
    "distinct-bounded": lambda n: check(f"(and (distinct {each(n, 'c{k}')}) {each(n, '(< 0 c{k})')})", "Int", n),
    "distinct-false": lambda n: check(f"(not (distinct {each(n, 'c{k}')}))", "U", n),
    "wide-product": lambda n: check(f"(< 0 (* {each(n, 'c{k}')}))", "Real", n),
    "numeral": lambda n: check(f"(= (* 3 x) (+ {'7' * n} 0.{'142857' * (n // 6)}3))") + "(get-value (x))",
    "numeral-int": lambda n: check(f"(< {'7' * n} (* {'3' * (n // 2)}1 i) {'8' * n})") + "(get-value (i))",
    "assert-clauses": lambda n: f"{constants('Bool', n)} {each(n, '(assert (or c{k} c{n}))')} (check-sat)",
    "assert-bounds": lambda n: f"{constants('Real', n)} {each(n, '(assert (< {k} c{k} {n}))')} (check-sat)",
    "assert-order": lambda n: f"{constants('Real', n)} {each(n, '(assert (< c{k} c{n}))')} (check-sat)",
    "assert-equations": lambda n: f"{constants('Int', n)} {each(n, '(assert (= c{n} (+ c{k} 1)))')} (check-sat)",
    "assert-named": lambda n: (
        f"(set-option :produce-unsat-cores true) {constants('Bool', n)}"
        + f"{each(n, '(assert (! (or c{k} c{n}) :named n{k}))')} (check-sat)"
    ),
    "scopes-in-turn": lambda n: each(n // 10, "(push) (assert (< {k} x y)) (check-sat) (pop)"),
    "scopes-open": lambda n: f"{each(n, '(push) (assert (< {k} x))')} (check-sat) {each(n, '(pop)')} (check-sat)",
    "scopes-nested": lambda n: each(n // 10, "(push) (assert (< {k} x)) (check-sat)"),
    "checks-assuming": lambda n: each(n // 10, "(check-sat-assuming ((< {k} x y)))"),
}

_SUM = f"(+ 1 {each(12, 'c{k}')})"
_DENSE = [f"(+ (^ (+ x (* {k} y) z 1) 14) (^ (- x y (* {k} z) 2) 13) {k})" for k in (2, 3, 5)]
_FACTORS = "(distinct (bvmul c0 c1) (bvadd (bvmul (bvand c0 c2) c1) (bvmul (bvand c0 (bvnot c2)) c1)))"
_PIGEONS = " ".join(f"(or {each(40, f'(= c{pigeon} {{k}})')})" for pigeon in range(41))

# Any answer but a crash will do, if it comes in time.
HARD: dict[str, str] = {
    "squared-symbol": squared(64, "x", "(= s 2)"),
    "squared-sum": squared(64, "(+ x y 1)", "(= s 2)"),
    "squared-integer": squared(64, "3", "(< s x)"),
    "squared-fraction": squared(64, "(/ 2 3)", "(< (+ s (/ 1 (+ s 1))) x)"),
    "squared-root": squared(64, "(root-obj (- (^ x 3) x 1) 1)", "(< s x)"),
    "squared-bits": squared(64, "(bvadd v w)", "(= s #x02)", "bvmul"),
    "squared-value": check("(= x 3)") + f"(get-value ((let ((s x)) {nest(64, '(let ((s (* s s)))', 's')})))",
    "squared-solved": constants("Real", 64) + each(64, "(assert (= c{n} (* c{k} c{k})))")
    + "(assert (= c0 3)) (check-sat)",
    "squared-searched": check(f"(and (> c0 2) {each(64, '(> c{n} (* c{k} c{k}))')})", "Real", 64),
    "doubled-definitions": "(define-fun d0 ((s Real)) Real (g s))"
    + each(64, "(define-fun d{n} ((s Real)) Real (d{k} (d{k} s)))")
    + check("(< (d64 x) y)"),
    "power-symbol": check("(= (^ x 4000000000) 2)"),
    "power-million": check("(= (^ x 1000000) (+ x 2))"),
    "power-roots": "(set-option :strategy activity)"
    + check("(and (< (^ x 700000) (^ y 600001)) (< (^ y 500000) (+ x (^ z 3))) (> (* x y z) 0.01) (< 0 x y 1))"),
    "power-integer": check("(> (^ i 1000000) (+ j 2) 1000)"),
    "power-constant": check("(< (^ 3 200000000) x)"),
    "power-denominator": check("(< (^ (/ x 1000000007) 1000000) y)"),
    "power-sum": check("(= (^ (+ x 1) 100000) y)"),
    "root-degree": check("(< x (root-obj (- (^ x 99999) x 1) 1))"),
    "root-dense": check("(< x (root-obj (- (^ (+ x 1) 50000) 2) 1))"),
    "root-exponent": check("(< x (root-obj (- (^ x 4000000000) 2) 1))"),
    "width-refused": wide(10**12, "(= c0 c1)"),
    "width-product": wide(2**28 - 1, "(= (bvmul c0 c1) (bvnot (bvudiv c2 c0)))"),
    "width-million": wide(10**6, _FACTORS),
    "width-blasted": wide(400, _FACTORS),
    "width-rotated": wide(2**20, "(bvult ((_ rotate_left 4000000000) c0) ((_ repeat 524288) ((_ extract 1 0) c1)))"),
    "width-constants": wide(2**28 - 1, f"(= c0 (bvudiv (bvnot (_ bv0 {2**28 - 1})) ((_ zero_extend {2**27 - 1})"
    f" ((_ repeat {2**26}) #b10))))"),
    "width-shift": wide(10**6, "(distinct (bvshl c0 c1) (bvlshr c2 c0) (bvurem c1 c2))"),
    "width-conversion": wide(10**6, "(= (* i i) (+ 2 (ubv_to_int c0)) (sbv_to_int c1))"),
    "field-prime": check("(= c0 c1)", f"(_ FiniteField {2**4423 - 1})", 1),
    "product": check(f"(= (^ {_SUM} 40) 2)", "Real", 12),
    "resultant": check(f"(= 0 {' '.join(_DENSE)})"),
    "pigeons": check(f"(and (distinct {each(41, 'c{k}')}) {_PIGEONS})", "Int", 41),
}  # fmt: skip


def numeral(digits: int, seed: int) -> str:
    return "".join(Random(seed).choices("123456789", k=digits))


def system(digits: int) -> str:
    """Linear inequalities whose solution takes many gcds."""
    rows = (" ".join(f"(* {numeral(digits, 5 * row + k)} c{k})" for k in range(5)) for row in range(5))
    return check(f"(< 1 {' '.join(f'(+ {row})' for row in rows)} 2)", "Real", 5)


# By size. These take long to read, to preprocess, or for each operation on their numbers.
HUGE: dict[str, Callable[[int], str]] = {
    "huge-commands": lambda n: LARGE["assert-bounds"](2 * n),
    "huge-term": lambda n: LARGE["let-shadowed"](5 * n),
    "huge-preprocessing": lambda n: LARGE["deep-bvadd"](n // 2),
    "huge-encoding": lambda n: LARGE["deep-abs"](n // 2),
    "huge-distinct": lambda n: check(f"(distinct {each(250, '(* c{k} (+ x y z {k}) (+ x c{n}))')})", "Real", 250),
    "huge-numeral": lambda n: check(f"(< x {'7' * 50 * n})"),
    "huge-decimal": lambda n: check(f"(< x 0.{numeral(5 * n, 0)})"),
    "huge-fractions": lambda n: check(f"(< x (+ {' '.join(f'(/ y {numeral(n, k)})' for k in range(6))}))"),
    "huge-simplex": system,
    "huge-roots": lambda n: check(
        f"(= (+ (* {numeral(n, 0)} x x x) (* {numeral(n, 1)} x y y)) {numeral(n, 2)} (* y x x))"
    ),
}
