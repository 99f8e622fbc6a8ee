"""Items that each take one of a few places. Preprocessing counts them, and breaks the symmetry of the places."""

from ..script import INT, Term, apply, predicate
from ..terms import Terms, Theory

PLACE = "Place"


class Tables(Theory):
    most_atoms = 10

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        sort = f"(define-sort {PLACE} () Int)" if terms.chance(0.3) else f"(declare-sort {PLACE} 0)"
        terms.declarations += [sort, f"(declare-fun next ({PLACE}) {PLACE})"]
        self.places, self.items = self.symbols("place", 4), self.symbols("item", 5)
        self.items += [apply("next", symbol) for symbol in self.random.choice([[], self.places, self.items[:2]])]
        self.counts = terms.chance(0.5)

    def symbols(self, prefix: str, most: int) -> list[Term]:
        symbols = [Term(PLACE, f"{prefix}{k}") for k in range(self.random.randint(2, most))]
        self.terms.declarations += [f"(declare-const {symbol} {PLACE})" for symbol in symbols]
        return symbols

    def facts(self) -> list[Term]:
        rows = [[predicate("=", item, place) for place in self.places] for item in self.items]
        facts = [self.count(row) if self.counts and self.terms.chance(0.2) else predicate("or", *row) for row in rows]
        facts += [self.count(list(column)) for column in zip(*rows, strict=True) if self.counts]
        return [fact for fact in [*facts, predicate("distinct", *self.places)] if self.terms.chance(0.97)]

    def count(self, formulas: list[Term], heaviest: int = 1) -> Term:
        def number(least: int, most: int) -> Term:
            return Term(INT, str(self.random.randint(least, most)))

        total = apply("+", *(apply("ite", formula, number(1, heaviest), number(0, 0)) for formula in formulas))
        return predicate(self.random.choice(["<=", "<=", "<=", "=", "<", ">="]), total, number(1, 2 * heaviest))

    def atom(self) -> Term:
        if self.counts and self.terms.chance(0.2):
            return self.count([self.equation() for _ in range(self.random.randint(2, 5))], 3)
        return self.equation()

    def equation(self) -> Term:
        first, second = self.random.sample(self.items, 2)
        return predicate("=", first, self.random.choice(self.places) if self.terms.chance(0.05) else second)
