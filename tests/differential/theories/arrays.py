"""Arrays: nested, constant, over finite sorts, and as indices of other arrays."""

from ..script import BOOL, Term, apply, predicate
from ..terms import Terms, Theory


def add_array_sort(terms: Terms, index: str, element: str) -> str:
    sort = f"(Array {index} {element})"
    terms.add_sort(sort, "a", terms.random.randint(2, 3))

    def store(depth: int) -> Term:
        array = terms.term(sort, depth)
        return apply("store", array, terms.term(index, depth - 1), terms.term(element, depth), sort=sort)

    terms.operators[sort].append(store)
    terms.bridges[element].append(lambda depth: select(terms, index, element, depth))
    # With a constant array, a formula can bound the size of a declared sort, which solvers take to be infinite.
    if element in terms.literals and not terms.holds_declared(index) and terms.chance(0.6):
        terms.literals[sort] = lambda: Term(sort, f"((as const {sort}) {terms.literals[element]()})")
    return sort


def select(terms: Terms, index: str, element: str, depth: int) -> Term:
    return apply("select", terms.term(f"(Array {index} {element})", depth), terms.term(index, depth - 1), sort=element)


class Arrays(Theory):
    most_atoms = 24

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        if terms.sorts() == [BOOL] or terms.chance(0.15):
            for name in ["I", "E"][: self.random.randint(1, 2)]:
                terms.declare_sort(name, "e", self.random.randint(2, 4))
        self.scalars = [sort for sort in terms.sorts() if sort != BOOL]
        self.parts: dict[str, tuple[str, str]] = {}
        for _ in range(self.random.choice([1, 1, 2, 3])):
            parts = self.part(share_nested=0.15), self.part(share_nested=0.6)
            self.parts[add_array_sort(terms, *parts)] = parts

    def part(self, share_nested: float) -> str:
        if self.parts and self.terms.chance(share_nested):
            return self.random.choice(list(self.parts))
        return BOOL if self.terms.chance(0.25) else self.random.choice(self.scalars)

    def atom(self) -> Term:
        sort = self.random.choice(list(self.parts))
        if self.terms.chance(0.35):
            return self.terms.equation(self.random.randint(0, 3), sort)
        if self.terms.chance(0.3):
            return self.terms.equation(0, self.random.choice(self.parts[sort]))
        return self.read(sort)

    def typical_atoms(self) -> list[Term]:
        return [self.read(self.random.choice(list(self.parts)))]

    def read(self, sort: str) -> Term:
        read = select(self.terms, *self.parts[sort], self.random.randint(0, 2))
        return predicate("=", read, self.terms.term(read.sort, 1))
