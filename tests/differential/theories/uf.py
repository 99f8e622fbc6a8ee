"""Declared sorts, and functions over every sort of the script."""

from ..script import BOOL, Term, apply
from ..terms import Maker, Terms, Theory


class Functions(Theory):
    most_atoms = 40

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        is_alone = terms.sorts() == [BOOL]
        for name in ["U", "V"][: self.random.choice([1, 1, 2] if is_alone else [0, 0, 1])]:
            terms.declare_sort(name, "u", self.random.randint(2, 5))
        self.sorts = [sort for sort in terms.sorts() if sort != BOOL]
        self.functions = [self.declare_function() for _ in range(self.random.randint(1, 4))]

    def any_sort(self) -> str:
        return BOOL if self.terms.chance(0.2) else self.random.choice(self.sorts)

    def declare_function(self) -> Maker:
        name, result = f"f{len(self.terms.declarations)}", self.any_sort()
        domain = [self.any_sort() for _ in range(self.random.choice([1, 1, 1, 2, 2, 3]))]
        self.terms.declarations.append(f"(declare-fun {name} ({' '.join(domain)}) {result})")

        def application(depth: int) -> Term:
            return apply(name, *(self.terms.term(sort, depth) for sort in domain), sort=result)

        self.terms.bridges[result].append(application)
        return application

    def atom(self) -> Term:
        if self.terms.chance(0.5):
            return self.terms.equation(self.random.choice([0, 0, 1, 2]), self.random.choice(self.sorts))
        return self.call()

    def typical_atoms(self) -> list[Term]:
        return [self.call()]

    def call(self) -> Term:
        left = self.random.choice(self.functions)(self.random.choice([0, 0, 1]))
        return left if left.sort == BOOL else apply("=", left, self.terms.term(left.sort, 1), sort=BOOL)
