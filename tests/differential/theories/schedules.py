"""Difference logic over integers or reals, where bounds may be distances from one symbol."""

from typing import ClassVar

from ..script import INT, REAL, Term, apply, predicate
from ..terms import Terms, Theory


class Schedules(Theory):
    most_atoms = 30
    options: ClassVar[dict[str, list[str]]] = {"shrink-thresholds": ["true"], "strategy": ["auto"]}

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        self.sort = self.random.choice([INT, REAL])
        terms.add_sort(self.sort, "time", self.random.randint(5, 12), self.constant)
        self.has_origin = terms.chance(0.4)

    def constant(self) -> Term:
        size = self.random.randint(0, 3) if self.terms.chance(0.99) else 10**15
        text = f"(/ {size} 3)" if self.sort == REAL and self.terms.chance(0.1) else str(size)
        return Term(self.sort, text if self.terms.chance(0.5) else f"(- {text})")

    def facts(self) -> list[Term]:
        symbols = self.terms.symbols[self.sort]
        origin, ends = self.random.choice(symbols), [Term(self.sort, end) for end in ("(- 1)", "4")]
        return [predicate("<=", ends[0], apply("-", time, origin), ends[1]) for time in symbols if self.has_origin]

    def atom(self) -> Term:
        x, y = self.terms.variable(self.sort), self.terms.symbol(self.sort)
        sides = [apply("-", x, y), x, apply("+", x, y)]
        side = self.random.choices(sides, [30, 0 if self.has_origin else 4, 0.5])[0]
        return predicate(self.random.choice(["<=", "<", ">=", ">", "="]), side, self.constant())
