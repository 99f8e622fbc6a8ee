"""Integer arithmetic, and its conversions to and from the reals."""

from ..script import INT, REAL, Term, apply, predicate
from ..terms import Terms
from .arithmetic import Arithmetic


class Ints(Arithmetic):
    def __init__(self, terms: Terms) -> None:
        super().__init__(terms, INT)
        self.is_linear = terms.chance(0.85 if terms.is_lean else 0.65)
        self.largest = self.random.choice([1, 3, 3, 7, 20])
        terms.add_sort(INT, "i", self.random.randint(2, 5 if self.is_linear else 3), self.constant)
        terms.operators[INT].append(self.operation)
        self.shapes = [self.bound, self.line, self.line, self.strip]
        self.shapes += self.random.choices([self.line, self.nested, self.divisible], k=2)
        self.most_atoms = 24
        if not self.is_linear:
            self.most_atoms = 12
            self.shapes += [self.curve] * 3
        if REAL in terms.symbols:
            terms.bridges[INT].append(lambda depth: apply("to_int", terms.term(REAL, depth), sort=INT))
            terms.bridges[REAL].append(lambda depth: apply("to_real", terms.term(INT, depth), sort=REAL))
            self.shapes.append(lambda: predicate("is_int", terms.term(REAL, 1)))

    def atom(self) -> Term:
        return self.random.choice(self.shapes)()

    def constant(self) -> Term:
        return self.number(self.small() if self.terms.chance(0.8) else self.random.randint(-30, 30))

    def bound(self) -> Term:
        return self.compare(self.variable(), self.constant(), 0.1)

    def line(self) -> Term:
        return self.compare(self.linear(self.largest), self.constant(), 0.3)

    def strip(self) -> Term:
        """Unbounded and thin: it has real points, but perhaps no integer ones."""
        low = self.small()
        high = low + self.random.randint(0, 3)
        return predicate("<=", self.number(low), self.linear(self.largest + 2), self.number(high))

    def curve(self) -> Term:
        return self.compare(self.polynomial(self.random.choice([2, 2, 2, 3])), self.constant())

    def divisible(self) -> Term:
        return predicate(f"(_ divisible {self.random.randint(1, 6)})", self.sum(self.linear(), self.constant()))

    def nested(self) -> Term:
        return self.compare(self.terms.term(INT, 2), self.terms.term(INT, 1), 0.35)

    def operation(self, depth: int) -> Term:
        head = self.random.choice(["+", "+", "-", "*", "div", "mod", "abs"])
        left = self.terms.term(INT, depth)
        if head == "abs":
            return apply(head, left)
        by_constant = head in ("*", "div", "mod") and (self.is_linear or self.terms.chance(0.5))
        return apply(head, left, self.constant() if by_constant else self.terms.term(INT, depth))
