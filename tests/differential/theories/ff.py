"""Finite fields. The oracle reads a small field as an enumeration with tables, so it needs no algebra of its own."""

import re
from functools import partial, reduce
from itertools import product
from typing import ClassVar

from ..oracle import Z3
from ..script import Term, apply, predicate
from ..terms import Terms, Theory

# Each small field, with the lower coefficients of its documented modulus.
MODULI = {(2, 1): [0], (3, 1): [0], (5, 1): [0], (7, 1): [0], (2, 2): [1, 1], (2, 3): [1, 1, 0], (3, 2): [1, 0]}

Element = tuple[int, ...]


def sort_of(prime: int, degree: int) -> str:
    return f"(_ FiniteField {prime})" if degree == 1 else f"(_ FiniteField {prime} {degree})"


def _tables(prime: int, degree: int) -> str:
    """The field as a datatype, with its operators for up to three arguments."""
    sort, elements = f"F{prime**degree}", list(product(range(prime), repeat=degree))

    def name(element: Element) -> str:
        return f"{sort}e{'.'.join(str(digit % prime) for digit in element)}"

    def add(a: Element, b: Element) -> Element:
        return tuple(x + y for x, y in zip(a, b, strict=True))

    def mul(a: Element, b: Element) -> Element:
        result = (0,) * degree
        for digit in reversed(a):
            shifted = add((0, *result[:-1]), tuple(-result[-1] * c for c in MODULI[prime, degree]))
            result = add(shifted, tuple(digit * c for c in b))
        return result

    def cases(variable: str, results: list[str]) -> str:
        rows = zip(elements[1:], results[1:], strict=True)
        return reduce(lambda rest, row: f"(ite (= {variable} {name(row[0])}) {row[1]} {rest})", rows, results[0])

    text = f"(declare-datatypes (({sort} 0)) (({' '.join(f'({name(a)})' for a in elements)})))"
    for head, operation in (("add", add), ("mul", mul)):
        rows = [cases("b", [name(operation(a, b)) for b in elements]) for a in elements]
        text += f"(define-fun {head} ((a {sort}) (b {sort})) {sort} {cases('a', rows)})"
    opposites = [name(tuple(-digit for digit in a)) for a in elements]
    text += f"(define-fun neg ((a {sort})) {sort} {cases('a', opposites)})"
    two, three = f"((a {sort}) (b {sort})) {sort}", f"((a {sort}) (b {sort}) (c {sort})) {sort}"
    text += f"(define-fun add {three} (add a (add b c)))(define-fun mul {three} (mul a (mul b c)))"
    return text + f"(define-fun bitsum {two} (add a b b))(define-fun bitsum {three} (bitsum a (bitsum b c)))"


def _enumerate(problem: str) -> str:
    """Rewrites the sorts, elements and operators of small fields into those of the tables."""

    def element(match: re.Match[str]) -> str:
        digits, prime, degree = match[1].split("."), int(match[2]), int(match[3] or 1)
        return f"F{prime**degree}e{'.'.join(digits + ['0'] * (degree - len(digits)))}"

    sort = r"\(_ FiniteField (\d+)(?: (\d+))?\)"
    problem = re.sub(rf"\(as ff([\d.]+) {sort}\)", element, problem)
    problem = re.sub(r"#f(\d+)m(\d+)", r"F\2e\1", problem)
    problem = re.sub(sort, lambda match: f"F{int(match[1]) ** int(match[2] or 1)}", problem)
    return Z3.translate(problem).replace("(ff.", "(")


class SmallFields(Theory):
    oracle = Z3._replace(translate=_enumerate, prelude="".join(_tables(*field) for field in MODULI))
    fields: ClassVar[list[tuple[int, int]]] = list(MODULI)
    most_atoms = 16

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        self.prime, self.degree = self.random.choice(self.fields)
        self.sort = sort_of(self.prime, self.degree)
        self.heads = self.random.choice([["ff.add", "ff.mul"], ["ff.add", "ff.add", "ff.mul", "ff.neg", "ff.bitsum"]])
        terms.add_sort(self.sort, "k", self.random.randint(2, 5), self.literal)
        terms.operators[self.sort].append(self.operation)

    def literal(self) -> Term:
        digits = (self.random.choice([0, 1, 2, -1, self.random.randrange(self.prime)]) for _ in range(self.degree))
        return Term(self.sort, f"(as ff{'.'.join(str(digit % self.prime) for digit in digits)} {self.sort})")

    def operation(self, depth: int) -> Term:
        head = self.random.choice(self.heads)
        count = 1 if head == "ff.neg" else self.random.choice([2, 2, 3])
        return apply(head, *(self.terms.term(self.sort, depth) for _ in range(count)))

    def typical_atoms(self) -> list[Term]:
        return [predicate("=", self.operation(0), self.terms.term(self.sort, 1))]

    def atom(self) -> Term:
        if self.terms.chance(0.15):
            bit = self.terms.symbol(self.sort)
            return predicate("=", apply("ff.mul", bit, bit), bit)
        side = partial(self.terms.term, self.sort)
        return predicate("=", side(self.random.choice([0, 1, 1, 2, 2])), side(self.random.choice([0, 0, 1])))


class LargeFields(SmallFields):
    """Prime fields that the oracle decides itself."""

    oracle = Z3._replace(query="(reset){}(check-sat)")
    fields: ClassVar[list[tuple[int, int]]] = [(13, 1), (211, 1), (65537, 1), (2**61 - 1, 1), (2**255 - 19, 1)]
    most_atoms = 10
