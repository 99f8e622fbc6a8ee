"""Real arithmetic, aimed at the degenerate cases of cell construction."""

from fractions import Fraction

from ..script import REAL, Term, apply, predicate
from ..terms import Terms
from .arithmetic import Arithmetic


class Reals(Arithmetic):
    def __init__(self, terms: Terms) -> None:
        super().__init__(terms, REAL)
        self.is_linear = terms.chance(0.6 if terms.is_lean else 0.2)
        count = self.random.randint(3, 7) if self.is_linear else self.random.choice([1, 2, 2, 2, 2, 3, 3, 3, 3, 4])
        terms.add_sort(REAL, "x", count, self.constant)
        terms.operators[REAL].append(self.operation)
        # Many shapes are degenerate at this one point, and bounds on single variables lead the search there.
        self.point = {symbol: self.random.choice([0, 0, 0, 1, -1, 2]) for symbol in terms.symbols[REAL]}
        self.shapes = [self.bound, self.line, self.line]
        if terms.chance(0.4):
            self.shapes.append(self.nested)
        if not self.is_linear:
            self.most_atoms = {1: 24, 2: 20, 3: 14, 4: 11}[len(self.point)]
            self.factors = [self.factor() for _ in range(self.random.randint(2, 4))]
            curved = [self.curve, self.product, self.nullified, self.vanishing_lead, self.algebraic, self.tangent]
            self.shapes += self.random.choices(curved, k=self.random.randint(3, 7))

    def atom(self) -> Term:
        return self.random.choice(self.shapes)()

    def typical_atoms(self) -> list[Term]:
        return [self.compare(self.sum(self.terms.symbol(REAL), self.variable()), self.constant())]

    def constant(self) -> Term:
        return self.number(Fraction(self.small(), self.random.choice([1, 1, 1, 1, 2, 3, 10])))

    def offset(self, symbol: Term | None = None, shift: int = 0) -> Term:
        """A variable less its coordinate of the point."""
        symbol = symbol or self.variable()
        centre = self.point.get(symbol, 0) + shift
        return apply("-", symbol, self.number(centre)) if centre else symbol

    def factor(self) -> Term:
        if self.terms.chance(0.3):
            return self.offset()
        return apply("-", self.polynomial(self.random.randint(1, 2)), self.constant())

    def sign(self, term: Term) -> Term:
        return self.compare(term, self.number(0), 0.25)

    def bound(self) -> Term:
        return self.sign(self.offset(shift=self.random.choice([0, 0, 0, 1, -1])))

    def line(self) -> Term:
        if self.terms.chance(0.1):
            return predicate(self.random.choice(["<", "<=", "="]), self.variable(), self.linear(), self.variable())
        return self.compare(self.linear(), self.constant())

    def curve(self) -> Term:
        degree = self.random.choice([2, 2, 2, 3, 4 if len(self.point) < 3 else 2])
        return self.compare(self.polynomial(degree), self.constant())

    def product(self) -> Term:
        """Shared and repeated factors, which make resultants and discriminants zero."""
        return self.sign(apply("*", *self.random.choices(self.factors, k=self.random.choice([2, 2, 3]))))

    def nullified(self) -> Term:
        """All coefficients of one variable vanish at the point."""
        x = self.variable()
        powers = [[], [x], [x, x]][: self.random.choice([2, 2, 3])]
        parts = [apply("*", self.number(self.small() or 1), self.offset(), *power) for power in powers]
        return self.sign(self.sum(*parts))

    def vanishing_lead(self) -> Term:
        x = self.variable()
        lead = self.offset() if self.terms.chance(0.7) else self.random.choice(self.factors)
        return self.sign(self.sum(apply("*", lead, *[x] * self.random.randint(1, 2)), self.linear(), self.constant()))

    def algebraic(self) -> Term:
        """Equations with irrational solutions, also one on top of another."""
        power = apply("*", *[self.variable()] * self.random.choice([2, 2, 2, 3]))
        radicand = self.number(self.random.choice([2, 2, 3, 8]))
        return self.compare(power, self.sum(self.variable(), radicand) if self.terms.chance(0.4) else radicand, 0.6)

    def tangent(self) -> Term:
        """Spheres and paraboloids that touch each other and the bounds, at the point."""
        axis, *others = self.random.sample(list(self.point), min(len(self.point), self.random.choice([2, 2, 3])))
        squares = [apply("*", self.offset(other), self.offset(other)) for other in others]
        radius = self.random.choice([1, -1, 2, -2, 0])
        if squares and self.terms.chance(0.3):
            return self.compare(self.sum(*squares), self.scaled(self.offset(axis), radius))
        shifted = self.offset(axis, radius)
        return self.compare(self.sum(apply("*", shifted, shifted), *squares), self.number(radius**2), 0.3)

    def nested(self) -> Term:
        return self.compare(self.terms.term(REAL, 2), self.terms.term(REAL, 1))

    def operation(self, depth: int) -> Term:
        head = self.random.choice(["+", "-", "*", "/", "/", "abs"])
        left = self.terms.term(REAL, depth)
        if head == "abs":
            return apply(head, left)
        by_constant = head in "*/" and (self.is_linear or self.terms.chance(0.3))
        return apply(head, left, self.constant() if by_constant else self.terms.term(REAL, depth))
