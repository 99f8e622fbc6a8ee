"""What verifiers ask: quotients and remainders of products by a few shared divisors, over integers or over words."""

from typing import ClassVar

from ..script import INT, Term, apply, predicate
from ..terms import Terms, Theory

WORD_OPERATORS = ["bvadd", "bvsub", "bvmul", "bvmul", "bvand", "bvor", "bvxor", "bvshl", "bvlshr", "bvashr"]
WORD_DIVISIONS = ["bvudiv", "bvudiv", "bvurem", "bvurem", "bvsdiv", "bvsrem", "bvsmod"]


class Quotients(Theory):
    most_atoms = 6
    options: ClassVar[dict[str, list[str]]] = {"shrink-thresholds": ["true"]}

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        self.width = self.random.choice([0, 0, 0, 3, 5, 8, 17])
        self.sort = f"(_ BitVec {self.width})" if self.width else INT
        terms.add_sort(self.sort, "q", 3, lambda: self.number(self.random.randint(-3, 7)))
        self.divisors = [terms.leaf(self.sort), terms.symbol(self.sort)]
        self.divisors.append(apply("bvmul" if self.width else "*", *self.divisors))
        terms.operators[self.sort] += [self.operation, self.division, self.division]

    def number(self, value: int) -> Term:
        if self.width:
            return Term(self.sort, f"(_ bv{value % 2**self.width} {self.width})")
        return Term(INT, str(value) if value >= 0 else f"(- {-value})")

    def operation(self, depth: int) -> Term:
        head = self.random.choice(WORD_OPERATORS if self.width else "+-**")
        return apply(head, self.terms.term(self.sort, depth), self.terms.term(self.sort, depth))

    def division(self, depth: int) -> Term:
        head = self.random.choice(WORD_DIVISIONS if self.width else ["div", "mod", "mod"])
        return apply(head, self.terms.term(self.sort, depth), self.random.choice(self.divisors))

    def facts(self) -> list[Term]:
        """Small integers keep the oracle sure, and equations can fix a remainder."""
        symbols = [] if self.width else self.terms.symbols[INT]
        ranges = [predicate("<=", self.number(-6), symbol, self.number(9)) for symbol in symbols]
        sides = [self.random.choice([self.operation, self.division])(1) for _ in range(self.random.randint(0, 2))]
        return ranges + [predicate("=", side, self.terms.leaf(self.sort)) for side in sides]

    def atom(self) -> Term:
        head = self.random.choice(["=", "=", "bvult", "bvsle", "bvumulo"] if self.width else ["=", "=", "<", "<="])
        return predicate(head, self.division(self.random.randint(1, 2)), self.terms.term(self.sort, 2))
