"""What reals and integers share."""

from fractions import Fraction

from ..script import BOOL, INT, Term, apply, predicate
from ..terms import Terms, Theory


class Arithmetic(Theory):
    """Sums, products and comparisons over one sort."""

    def __init__(self, terms: Terms, sort: str) -> None:
        super().__init__(terms)
        self.sort = sort
        terms.operators[BOOL].append(lambda depth: self.compare(terms.term(sort, depth), terms.term(sort, depth)))

    def number(self, value: int | Fraction) -> Term:
        suffix = "" if self.sort == INT else ".0"
        text = f"{abs(value.numerator)}{suffix}"
        if value.denominator > 1:
            text = f"(/ {text} {value.denominator}{suffix})"
        return Term(self.sort, f"(- {text})" if value < 0 else text)

    def small(self) -> int:
        return self.random.choice([0, 0, 1, 1, -1, -1, 2, -2, 3, -3, 4, 5])

    def variable(self) -> Term:
        return self.terms.variable(self.sort)

    def scaled(self, term: Term, coefficient: int) -> Term:
        if coefficient == 1:
            return term
        return apply("-", term) if coefficient == -1 else apply("*", self.number(coefficient), term)

    def sum(self, *summands: Term) -> Term:
        return apply("+", *summands) if len(summands) > 1 else summands[0]

    def linear(self, largest: int = 3) -> Term:
        variables = dict.fromkeys(self.variable() for _ in range(self.random.choice([2, 3, 3, 4])))
        return self.sum(*(self.scaled(x, self.random.randint(-largest, largest) or 1) for x in variables))

    def polynomial(self, degree: int) -> Term:
        def monomial(size: int) -> Term:
            product = apply("*", *(self.variable() for _ in range(size))) if size > 1 else self.variable()
            return self.scaled(product, self.small() or 1)

        degrees = [degree, *(self.random.randint(1, degree) for _ in range(self.random.randint(0, 2)))]
        return self.sum(*map(monomial, degrees))

    def compare(self, left: Term, right: Term, share_equal: float = 0.2) -> Term:
        head = "=" if self.terms.chance(share_equal) else self.random.choice(["<", "<=", ">", ">="] * 4 + ["distinct"])
        return predicate(head, left, right)
