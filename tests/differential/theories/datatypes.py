"""Datatypes: enumerations, records, finite and recursive ones, mutual and parametric, with arrays inside and around."""

from functools import partial
from typing import NamedTuple

from ..script import BOOL, Term, apply, predicate
from ..terms import Terms, Theory
from .arrays import add_array_sort


class Case(NamedTuple):
    name: str
    fields: list[tuple[str, str]]
    head: str
    """The name as a term writes it."""


class Datatypes(Theory):
    most_atoms = 30

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        self.cases: dict[str, list[Case]] = {}
        self.names = 0
        if terms.chance(0.15):
            terms.declare_sort("W", "w", 2)
        if terms.chance(0.15):
            add_array_sort(terms, self.any_sort(), self.any_sort())
        for _ in range(self.random.choice([1, 1, 2, 3])):
            self.random.choice([self.add_enumeration, self.add_plain, self.add_recursive, self.add_parametric])()
            if terms.chance(0.15):
                add_array_sort(terms, *self.random.sample([self.own_sort(), self.any_sort()], 2))

    def name(self, stem: str) -> str:
        self.names += 1
        return f"{stem}{self.names}"

    def own_sort(self) -> str:
        return self.random.choice(list(self.cases))

    def any_sort(self) -> str:
        return self.random.choice(self.terms.sorts())

    def case(self, sorts: list[str]) -> Case:
        name = self.name("make")
        return Case(name, [(self.name("get"), sort) for sort in sorts], name)

    def some_sorts(self, least: int) -> list[str]:
        return [self.any_sort() for _ in range(self.random.randint(least, 2))]

    def add_enumeration(self) -> None:
        self.declare({self.name("D"): [self.case([]) for _ in range(self.random.randint(1, 4))]})

    def add_plain(self) -> None:
        others = [self.case(self.some_sorts(0)) for _ in range(self.random.choice([0, 0, 1, 2]))]
        self.declare({self.name("D"): [self.case(self.some_sorts(1)), *others]})

    def add_recursive(self) -> None:
        sorts = [self.name("D") for _ in range(self.random.choice([1, 1, 2]))]
        family = {}
        for place, sort in enumerate(sorts):
            # A later one may have no way out but through the first.
            cases = [self.case([sorts[0]] if place and self.terms.chance(0.5) else self.some_sorts(0)[:1])]
            for _ in range(self.random.choice([0, 1] if place else [1, 1, 2])):
                fields = self.random.choices(sorts, k=self.random.choice([1, 1, 2])) + self.some_sorts(0)[:1]
                cases.append(self.case(self.random.sample(fields, len(fields))))
            family[sort] = self.random.sample(cases, len(cases))
        self.declare(family)
        if len(sorts) == 1 and self.terms.chance(0.25):
            self.add_parity(sorts[0])

    def add_parametric(self) -> None:
        name, parameter = self.name("P"), self.any_sort()
        cases = [self.case([]), self.case(["T", f"({name} T)"][: self.random.randint(1, 2)])]
        self.terms.declarations.append(f"(declare-datatypes (({name} 1)) ((par (T) {_body(cases)})))")
        sort = f"({name} {parameter})"
        instance = [
            Case(
                case.name,
                [(field, own.replace("T", parameter)) for field, own in case.fields],
                f"(as {case.name} {sort})",
            )
            for case in cases
        ]
        self.add_sorts({sort: instance})

    def add_parity(self, sort: str) -> None:
        """A recursive function that needs no induction."""
        name, cases = self.name("odd"), []
        for case in self.cases[sort]:
            below = [f"({name} {field}!)" for field, own in case.fields if own == sort]
            cases.append(f"({_pattern(case)} {f'(not {below[0]})' if below else 'false'})")
        self.terms.declarations.append(f"(define-fun-rec {name} ((x {sort})) Bool (match x ({' '.join(cases)})))")
        self.terms.bridges[BOOL].append(lambda depth: predicate(name, self.terms.term(sort, depth)))

    def declare(self, family: dict[str, list[Case]]) -> None:
        heads, bodies = " ".join(f"({sort} 0)" for sort in family), " ".join(map(_body, family.values()))
        self.terms.declarations.append(f"(declare-datatypes ({heads}) ({bodies}))")
        self.add_sorts(family)

    def add_sorts(self, family: dict[str, list[Case]]) -> None:
        terms = self.terms
        self.cases |= family
        if any(terms.holds_declared(own) for cases in family.values() for case in cases for _, own in case.fields):
            terms.declared |= {sort for sort in family if "(" not in sort}
        for sort, cases in family.items():
            constants = [Term(sort, case.head) for case in cases if not case.fields]
            literal = partial(self.random.choice, constants) if constants else None
            terms.add_sort(sort, "d", self.random.randint(2, 4), literal)
            terms.operators[sort].append(partial(self.match, sort))
            terms.bridges[BOOL].append(partial(self.test, sort))
            for case in cases:
                terms.operators[sort] += [partial(self.construct, sort, case)] * 3
                for field in case.fields:
                    terms.bridges[field[1]].append(partial(self.select, sort, field))

    def construct(self, sort: str, case: Case, depth: int) -> Term:
        fields = [self.terms.term(own, depth) for _, own in case.fields]
        return apply(case.head, *fields, sort=sort) if fields else Term(sort, case.head)

    def select(self, sort: str, field: tuple[str, str], depth: int) -> Term:
        """Nothing keeps it from a value of another constructor."""
        return apply(field[0], self.terms.term(sort, depth), sort=field[1])

    def test(self, sort: str, depth: int) -> Term:
        return predicate(f"(_ is {self.random.choice(self.cases[sort]).name})", self.terms.term(sort, depth))

    def match(self, sort: str, depth: int) -> Term:
        case = self.random.choice(self.cases[sort])
        own = [f"{field}!" for field, kind in case.fields if kind == sort] or [str(self.terms.leaf(sort))]
        return Term(sort, f"(match {self.terms.term(sort, depth)} (({_pattern(case)} {own[0]}) (other! other!)))")

    def atom(self) -> Term:
        sort, depth = self.own_sort(), self.random.choice([0, 0, 1, 1, 2])
        fields = [field for case in self.cases[sort] for field in case.fields]
        if fields and self.terms.chance(0.3):
            selection = self.select(sort, self.random.choice(fields), depth)
            return predicate("=", selection, self.terms.term(selection.sort, 1))
        return self.test(sort, depth) if self.terms.chance(0.3) else self.terms.equation(depth, sort)


def _body(cases: list[Case]) -> str:
    texts = (" ".join([case.name, *(f"({field} {sort})" for field, sort in case.fields)]) for case in cases)
    return "(" + " ".join(f"({text})" for text in texts) + ")"


def _pattern(case: Case) -> str:
    return f"({case.name} {' '.join(f'{field}!' for field, _ in case.fields)})" if case.fields else case.name
