"""Writes the lemmas of a verifier's arithmetic library as SMT-LIB files, for `make bench CORPUS=DIR`.

A line is `name | hypotheses | conclusion`. A name that ends in `?` is a false lemma. Over words, `N:k` is the number k,
`N:max` the largest, `N:half` the least that needs over half the bits, and `wide` doubles the width.
"""

import re
import sys
from pathlib import Path

INTEGERS = """
add-mod | (> m 0) | (= (mod (+ (mod a m) (mod b m)) m) (mod (+ a b) m))
sub-mod | (> m 0) | (= (mod (- (mod a m) (mod b m)) m) (mod (- a b) m))
mul-mod | (> m 0) | (= (mod (* (mod a m) (mod b m)) m) (mod (* a b) m))
mul-mod-right | (> m 0) | (= (mod (* a (mod b m)) m) (mod (* a b) m))
mod-twice | (> m 0) | (= (mod (mod a m) m) (mod a m))
mod-of-multiple | (> m 0) | (= (mod (* a m) m) 0)
multiples-vanish | (> m 0) | (= (mod (+ (* m a) b) m) (mod b m))
mod-mod | (> m 0) (> b 0) | (= (mod (mod a (* m b)) m) (mod a m))
mod-breakdown | (> m 0) (> b 0) | (= (mod a (* m b)) (+ (* m (mod (div a m) b)) (mod a m)))
truncate-middle | (> m 0) (> b 0) | (= (mod (* b a) (* b m)) (* b (mod a m)))
equivalence | (> m 0) (= (mod a m) (mod b m)) | (= (mod (- a b) m) 0)
equivalence-back | (> m 0) (= (mod (- a b) m) 0) | (= (mod a m) (mod b m))
congruent-sums | (> m 0) (= (mod a m) (mod b m)) | (= (mod (+ a c) m) (mod (+ b c) m))
congruent-products | (> m 0) (= (mod a m) (mod b m)) | (= (mod (* a c) m) (mod (* b c) m))
congruent-squares | (> m 0) (= (mod a m) (mod b m)) | (= (mod (* a a) m) (mod (* b b) m))
divides-sum | (> m 0) (= (mod a m) 0) (= (mod b m) 0) | (= (mod (+ a b) m) 0)
divides-combination | (> m 0) (= (mod a m) 0) (= (mod b m) 0) | (= (mod (+ (* a c) (* b d)) m) 0)
divides-transitive | (> m 0) (> a 0) (= (mod a m) 0) (= (mod b a) 0) | (= (mod b m) 0)
divisor-is-smaller | (> m 0) (> a 0) (= (mod a m) 0) | (<= m a)
square-of-predecessor | (> m 1) | (= (mod (* (- m 1) (- m 1)) m) 1)
cube-mod | (> m 0) | (= (mod (* (mod (* a a) m) a) m) (mod (* a a a) m))
small-mod | (<= 0 a) (< a m) | (= (mod a m) a)
mod-decreases | (> m 0) (>= a 0) | (<= (mod a m) a)
div-of-multiple | (> m 0) | (= (div (* a m) m) a)
div-plus-one | (> m 0) | (= (div (+ a m) m) (+ (div a m) 1))
hoist-over-div | (> m 0) | (= (+ (div a m) b) (div (+ a (* b m)) m))
div-denominator | (> m 0) (> b 0) | (= (div (div a m) b) (div a (* m b)))
div-commutes | (> m 0) (> b 0) | (= (div (div a m) b) (div (div a b) m))
div-cancel | (> m 0) (> b 0) | (= (div (* b a) (* b m)) (div a m))
div-ordered | (> m 0) (<= a b) | (<= (div a m) (div b m))
div-by-larger | (>= a 0) (< 0 m b) | (<= (div a b) (div a m))
div-decreases | (> a 0) (> m 1) | (< (div a m) a)
div-of-sum | (> m 0) | (<= (+ (div a m) (div b m)) (div (+ a b) m) (+ (div a m) (div b m) 1))
hoist-inequality | (> m 0) (>= b 0) | (<= (* b (div a m)) (div (* b a) m))
division-is-unique | (= a (+ (* m b) c)) (<= 0 c) (< c m) | (and (= (div a m) b) (= (mod a m) c))
ceiling | (> m 0) | (<= a (* m (div (+ a m (- 1)) m)) (+ a m (- 1)))
exact-division | (> m 0) (= (mod a m) 0) | (= (div (* a b) m) (* (div a m) b))
share-is-bounded | (<= 0 a m) (> m 0) (>= b 0) | (<= (div (* a b) m) b)
round-trip-loses | (> m 0) (> b 0) (>= a 0) | (<= (div (* (div (* a b) m) m) b) a)
consecutive-even | | (= (mod (* a (+ a 1)) 2) 0)
three-consecutive | | (= (mod (* a (+ a 1) (+ a 2)) 6) 0)
fermat-five | | (= (mod (* a a a a a) 5) (mod a 5))
fermat-seven | (distinct (mod a 7) 0) | (= (mod (* a a a a a a) 7) 1)
odd-square | (= (mod a 2) 1) | (= (mod (* a a) 8) 1)
two-squares | | (distinct (mod (+ (* a a) (* b b)) 4) 3)
three-squares | | (distinct (mod (+ (* a a) (* b b) (* c c)) 8) 7)
odd-product | (= (mod (* a b) 2) 1) | (= (mod a 2) 1)
prime-divides | (= (mod (* a b) 7) 0) | (or (= (mod a 7) 0) (= (mod b 7) 0))
pythagorean-three | (= (+ (* a a) (* b b)) (* c c)) | (= (mod (* a b) 3) 0)
large-modulus | | (= (mod (* (mod a 1000000007) (mod b 1000000007)) 1000000007) (mod (* a b) 1000000007))
sum-of-range | | (= (+ (div (* a (+ a 1)) 2) a 1) (div (* (+ a 1) (+ a 2)) 2))
mul-ordered | (<= 0 a b) (<= 0 c d) | (<= (* a c) (* b d))
mul-cancels | (distinct m 0) (= (* m a) (* m b)) | (= a b)
add-mod-unreduced? | (> m 0) | (= (+ (mod a m) (mod b m)) (mod (+ a b) m))
mod-mod-any? | (> m 0) (> b m) | (= (mod (mod a b) m) (mod a m))
composite-divides? | (> m 1) (= (mod (* a b) m) 0) | (or (= (mod a m) 0) (= (mod b m) 0))
congruent-cancels? | (> m 1) (distinct (mod c m) 0) (= (mod (* a c) m) (mod (* b c) m)) | (= (mod a m) (mod b m))
div-distributes? | (> m 0) | (= (div (+ a b) m) (+ (div a m) (div b m)))
hoist-equality? | (> m 0) (> b 0) | (= (* b (div a m)) (div (* b a) m))
div-denominator-any? | (distinct m 0) (distinct b 0) | (= (div (div a m) b) (div a (* m b)))
fermat-nine? | | (= (mod (* a a a a a a a a a) 9) (mod a 9))
three-squares-six? | | (distinct (mod (+ (* a a) (* b b) (* c c)) 8) 6)
round-trip-exact? | (> m 1000) (> b 1000) (> a 1000) | (= (div (* (div (* a b) m) m) b) a)
"""

WORDS = """
quotient-remainder | | (= a (bvadd (bvmul (bvudiv a b) b) (bvurem a b)))
signed-quotient-remainder | | (= a (bvadd (bvmul (bvsdiv a b) b) (bvsrem a b)))
floor-multiple | | (bvule (bvmul (bvudiv a b) b) a)
remainder-is-less | (distinct b N:0) | (bvult (bvurem a b) b)
guard-before | (distinct b N:0) (bvule a (bvudiv N:max b)) | (not (bvumulo a b))
guard-is-tight | (distinct b N:0) (bvugt a (bvudiv N:max b)) | (bvumulo a b)
guard-after | (distinct a N:0) (= (bvudiv (bvmul a b) a) b) | (not (bvumulo a b))
product-divides-back | (distinct a N:0) (not (bvumulo a b)) | (= (bvudiv (bvmul a b) a) b)
product-ordered | (bvule a b) (not (bvumulo b c)) | (bvule (bvmul a c) (bvmul b c))
quotient-ordered | (bvule a b) | (bvule (bvudiv a c) (bvudiv b c))
halves-fit | (bvult a N:half) (bvult b N:half) | (= (wide (bvmul a b)) (bvmul (wide a) (wide b)))
divide-twice | | (= (bvudiv (bvudiv a N:7) N:9) (bvudiv a N:63))
last-digit | | (= (bvurem (bvurem a N:100) N:10) (bvurem a N:10))
fee-is-bounded | (bvule b N:100) (not (bvumulo a b)) | (bvule (bvudiv (bvmul a b) N:100) a)
share-is-bounded | (bvule b c) (distinct c N:0) (not (bvumulo a b)) | (bvule (bvudiv (bvmul a b) c) a)
add-mod | (bvult a N:half) (bvult b N:half) | (= (bvurem (bvadd (bvurem a c) (bvurem b c)) c) (bvurem (bvadd a b) c))
shift-is-division | | (= (bvlshr a b) (ite (= (bvshl N:1 b) N:0) N:0 (bvudiv a (bvshl N:1 b))))
or-is-at-most-sum | | (<= (ubv_to_int (bvor a b)) (+ (ubv_to_int a) (ubv_to_int b)))
remainder-as-integer | (distinct b N:0) | (= (ubv_to_int (bvurem a b)) (mod (ubv_to_int a) (ubv_to_int b)))
unguarded-back? | (bvugt a N:1) | (= (bvudiv (bvmul a b) a) b)
unguarded-ordered? | (bvule a b) (bvugt a N:9) | (bvule (bvmul a c) (bvmul b c))
divide-first? | (bvugt c N:2) (not (bvumulo a b)) | (= (bvmul (bvudiv a c) b) (bvudiv (bvmul a b) c))
unguarded-add-mod? | (bvugt c N:2) | (= (bvurem (bvadd (bvurem a c) (bvurem b c)) c) (bvurem (bvadd a b) c))
"""

WIDTHS = (8, 32, 64, 256)


def script(line: str, width: int | None) -> tuple[str, str]:
    """The file name and the text for one lemma, over words of `width` bits or else over integers."""
    name, hypotheses, conclusion = (part.strip() for part in line.split("|"))
    formula = f"(not (=> (and true {hypotheses}) {conclusion}))"
    sort, logic = ("Int", "QF_NIA") if width is None else (f"(_ BitVec {width})", "QF_BV")
    if width is not None:
        named = {"max": 2**width - 1, "half": 2 ** (width // 2)}
        formula = re.sub(r"N:(\w+)", lambda match: f"(_ bv{named.get(match[1], match[1])} {width})", formula)
        formula = formula.replace("(wide ", f"((_ zero_extend {width}) ")
    lines = [
        f"(set-logic {'ALL' if 'ubv_to_int' in formula else logic})",
        f"(set-info :status {'sat' if name.endswith('?') else 'unsat'})",
        *(f"(declare-const {symbol} {sort})" for symbol in sorted(set(re.findall(r"\b[abcdm]\b", formula)))),
        f"(assert {formula})",
        "(check-sat)\n",
    ]
    name = name.rstrip("?")
    return f"integers/{name}.smt2" if width is None else f"words/{name}-{width}.smt2", "\n".join(lines)


def main(folder: Path) -> None:
    """Writes each lemma to a file under `folder`."""
    scripts = [script(line, None) for line in INTEGERS.strip().splitlines()]
    scripts += [script(line, width) for line in WORDS.strip().splitlines() for width in WIDTHS]
    for name, text in scripts:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
