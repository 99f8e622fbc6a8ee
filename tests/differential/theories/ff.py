"""Finite fields. The oracle reads a small field as an enumeration with tables, so it needs no algebra of its own."""

import re
from functools import cache, partial, reduce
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


@cache
def _tables(prime: int, degree: int) -> str:
    """The field as a datatype, with its sum, product and opposite."""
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
    return text + f"(define-fun neg ((a {sort})) {sort} {cases('a', opposites)})"


def _binary(text: str) -> str:
    """Rewrites the operators of fields into those of the tables."""
    stack: list[list[str]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            stack.append([])
        elif token != ")":
            stack[-1].append(token)
        else:
            parts = stack.pop()
            head = parts[0] if parts else ""
            form = {"ff.add": "(add {0} {1})", "ff.mul": "(mul {0} {1})", "ff.bitsum": "(add {1} (add {0} {0}))"}
            if head in form:
                stack[-1].append(reduce(form[head].format, reversed(parts[1:])))
            else:
                stack[-1].append(f"({' '.join(parts)})".replace("ff.neg", "neg"))
    return "".join(stack[0])


def _enumerate(problem: str) -> str:
    tables = ""
    for prime, degree in MODULI:
        sort, name = sort_of(prime, degree), f"F{prime**degree}"
        if sort in problem:
            tables += _tables(prime, degree)
            problem = re.sub(rf"\(as ff([\d.]+) {re.escape(sort)}\)", rf"{name}e\1", problem).replace(sort, name)
    return tables + _binary(Z3.translate(problem))


class SmallFields(Theory):
    oracle = Z3._replace(translate=_enumerate)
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

    def atom(self) -> Term:
        if self.terms.chance(0.15):
            bit = self.terms.symbol(self.sort)
            return predicate("=", apply("ff.mul", bit, bit), bit)
        side = partial(self.terms.term, self.sort)
        return predicate("=", side(self.random.choice([0, 1, 1, 2, 2])), side(self.random.choice([0, 0, 1])))


class LargeFields(SmallFields):
    """Prime fields that the oracle decides itself."""

    oracle = Z3._replace(query="(reset){}(check-sat)", fallbacks=())
    fields: ClassVar[list[tuple[int, int]]] = [(13, 1), (211, 1), (65537, 1), (2**61 - 1, 1), (2**255 - 19, 1)]
    most_atoms = 10
