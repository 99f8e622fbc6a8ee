"""Mostly strict comparisons of high degree in two or three reals, one of which may be a surd."""

from typing import ClassVar

from ..script import REAL, Term, apply, predicate
from ..terms import Terms, Theory


class Curves(Theory):
    most_atoms = 4
    options: ClassVar[dict[str, list[str]]] = {"check-lemmas": ["true", "false"]}

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        terms.add_sort(REAL, "curve", self.random.choice([2, 2, 3]), self.constant)

    def constant(self) -> Term:
        return Term(REAL, self.random.choice(["1", "2", "3", "(- 1)", "(- 2)", "0"]))

    def facts(self) -> list[Term]:
        surd = self.terms.symbol(REAL)
        power = apply("*", self.random.choice([Term(REAL, "1"), Term(REAL, "(- 2)")]), surd, surd)
        return [predicate("=", apply("+", power, surd), Term(REAL, "0.1"))] * self.terms.chance(0.2)

    def factor(self) -> Term:
        def monomial() -> Term:
            powers = [self.terms.symbol(REAL) for _ in range(self.random.randint(1, 3))]
            return apply("*", self.constant(), *powers)

        return apply("+", monomial(), monomial(), self.constant())

    def atom(self) -> Term:
        factors = [self.factor() for _ in range(self.random.choice([1, 1, 2]))]
        return predicate(self.random.choice("<<>>="), apply("*", Term(REAL, "1"), *factors), Term(REAL, "0"))
