"""Integers with few values: all-different, differences, 0-1 sums, and short products."""

from typing import ClassVar

from ..script import INT, Term, apply, predicate
from ..terms import Terms, Theory

RELATIONS = ["=", "=", "<=", "<", ">=", "distinct"]


def integer(value: int) -> Term:
    return Term(INT, str(value) if value >= 0 else f"(- {-value})")


class Puzzles(Theory):
    options: ClassVar[dict[str, list[str]]] = {"shrink-thresholds": ["true"], "strategy": ["auto"]}

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        self.least, self.span = self.random.randint(-2, 1), self.random.choice([1, 1, 2, 3, 4, 5])
        terms.add_sort(INT, "cell", self.random.randint(4, 8), self.constant)
        self.cells = terms.symbols[INT]

    def constant(self) -> Term:
        return integer(self.random.randint(-self.span, self.span + 1))

    def facts(self) -> list[Term]:
        bounded = [cell for cell in self.cells if self.terms.chance(0.95)]
        ranges = [predicate("<=", integer(self.least), cell, integer(self.least + self.span)) for cell in bounded]
        count = min(len(self.cells), self.span + self.random.choice([0, 1, 1, 1, 2]))
        return ranges + [predicate("distinct", *self.cells[:count])] * (count > 1 and self.terms.chance(0.5))

    def summand(self) -> Term:
        cell, other = self.terms.variable(INT), self.terms.symbol(INT)
        scaled = apply("*", integer(self.random.choice([-3, -2, -1, -1, 2, 5])), cell)
        rare = [apply("abs", apply("-", cell, other)), apply("*", cell, other)]
        return self.random.choices([cell, scaled, *rare], [10, 10, 1, 0.4])[0]

    def atom(self) -> Term:
        summands = [self.summand() for _ in range(self.random.choice([1, 2, 2, 2, 3, 5]))]
        return predicate(self.random.choice(RELATIONS), apply("+", integer(0), *summands), self.constant())
