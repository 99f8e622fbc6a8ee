"""Generates scripts in the language of Yices, over the theories that its default solver decides."""

import random

DEFINITIONS = [
    "(define-type colour (scalar red green blue))",
    "(define-type thing)",
    "(define-type word (bitvector 3))",
    "(define-type pair (tuple int bool))",
    "(define-type table (-> int int))",
    "(define twice::(-> real real) (lambda (n::real) (* 2 n)))",
    "(define weight::(-> thing word))",
]
# For each type its unknowns, its constants, and forms in which {type} stands for a term.
GRAMMAR = {
    "bool": (
        "p q r",
        "",
        "(not {bool})|(and {bool} {bool})|(or {bool} {bool} {bool})|(xor {bool} {bool})|(=> {bool} {bool})"
        "|(<=> {bool} {bool})|(< {real} {real})|(>= {int} {int})|(= {int} {real})|(is-int {real})|(divides 3 {int})"
        "|(bv-lt {word} {word})|(bv-sge {word} {word})|(bit {word} 1)|(/= {word} {word})|(= {thing} {thing})"
        "|(distinct {colour} {colour} {colour})|(select {pair} 2)|(= {pair} {pair})|(= {table} {table})"
        # Yices 2.6.5 lets the first of several bindings outlive their `let`.
        "|(let ((p {bool})) (or p {bool}))",
    ),
    "int": (
        "i j",
        "0 1 -2 7",
        "(+ {int} {int})|(- {int})|(* -3 {int})|(div {int} 2)|(mod {int} -3)|(abs {int})|(floor {real})|(ceil {real})"
        "|({table} {int})|(select {pair} 1)|(if {bool} {int} {int})",
    ),
    "real": ("x y", "1/2 -1.25 3e1", "(- {real} {int} {real})|(/ {real} 4)|(twice {real})|(ite {bool} {real} {int})"),
    "word": (
        "u v",
        "0b000 0b101",
        "(bv-add {word} {word})|(bv-mul {word} {word})|(bv-sdiv {word} {word})|(bv-rem {word} {word})|(bv-neg {word})"
        "|(bv-smod {word} {word})|(bv-xnor {word} {word})|(bv-ashr {word} {word})|(bv-rotate-left {word} 1)"
        "|(bv-extract 3 1 (bv-concat {word} {word}))|(bool-to-bv {bool} {bool} {bool})|(weight {thing})|(mk-bv 3 12)",
    ),
    "colour": ("c d", "red blue", "(if {bool} {colour} {colour})"),
    "thing": ("s t", "", "(if {bool} {thing} {thing})"),
    "pair": ("g h", "", "(mk-tuple {int} {bool})|(tuple-update {pair} 1 {int})"),
    "table": ("a b", "", "(update {table} ({int}) {int})"),
}
PRELUDE = DEFINITIONS + [f"(define {name}::{sort})" for sort, row in GRAMMAR.items() for name in row[0].split()]
# Without bounds, Yices often branches for ever.
PRELUDE += [
    f"(assert (and (< -9 {name}) (< {name} 9)))" for name in ("i", "j", "x", "y", "(select g 1)", "(select h 1)")
]


class Terms:
    """`terms[type]` is a new term."""

    def __init__(self, chance: random.Random, depth: int) -> None:
        self.chance, self.depth = chance, depth

    def __getitem__(self, sort: str) -> str:
        unknowns, constants, forms = GRAMMAR[sort]
        if self.depth == 0 or (sort != "bool" and self.chance.random() < 0.3):
            return self.chance.choice(f"{unknowns} {constants}".split())
        return self.chance.choice(forms.split("|")).format_map(Terms(self.chance, self.depth - 1))
