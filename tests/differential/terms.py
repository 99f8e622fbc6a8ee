"""The source of random terms that the theories of one script share."""

import re
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable
from random import Random
from typing import ClassVar

from .oracle import Z3, Peer
from .script import BOOL, Term, apply, predicate

Maker = Callable[[int], Term]
"""Makes a term, given how much deeper its arguments may nest."""


class Terms:
    """Theories meet here: each offers terms of some sorts, and asks for arguments of any sort."""

    def __init__(self, random: Random, is_lean: bool) -> None:
        self.random = random
        self.is_lean = is_lean
        """Whether so many theories meet that each should seldom be at its hardest."""
        self.theories: list[Theory] = []
        self.declarations: list[str] = []
        self.declared: set[str] = set()
        """The names of the declared sorts, and of the datatypes that hold one."""
        self.symbols: dict[str, list[Term]] = {}
        self.literals: dict[str, Callable[[], Term]] = {}
        self.operators: dict[str, list[Maker]] = defaultdict(list)
        self.bridges: dict[str, list[Maker]] = defaultdict(list)
        self.made: dict[tuple[str, int], list[Term]] = defaultdict(list)
        self.add_sort(BOOL, "p", random.randint(1, 4), lambda: Term(BOOL, random.choice(["true", "false"])))
        self.operators[BOOL].append(self.equation)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def sorts(self) -> list[str]:
        return list(self.symbols)

    def add_sort(self, sort: str, prefix: str, count: int, literal: Callable[[], Term] | None = None) -> None:
        """Declares `count` symbols of the sort, or two at most in a lean script."""
        symbols = self.symbols.setdefault(sort, [])
        for _ in range(min(count, 2) if self.is_lean else count):
            symbols.append(Term(sort, f"{prefix}{len(self.declarations)}"))
            self.declarations.append(f"(declare-const {symbols[-1]} {sort})")
        if literal:
            self.literals[sort] = literal

    def declare_sort(self, name: str, prefix: str, count: int) -> None:
        self.declarations.append(f"(declare-sort {name} 0)")
        self.declared.add(name)
        self.add_sort(name, prefix, count)

    def holds_declared(self, sort: str) -> bool:
        return not self.declared.isdisjoint(re.findall(r"\w+", sort))

    def symbol(self, sort: str) -> Term:
        return self.random.choice(self.symbols[sort])

    def leaf(self, sort: str) -> Term:
        return self.literals[sort]() if sort in self.literals and self.chance(0.25) else self.symbol(sort)

    def variable(self, sort: str) -> Term:
        """What a theory sees as a variable: a symbol, or a term that another theory makes."""
        if self.bridges[sort] and self.chance(0.35):
            return self._reuse_or_make(sort, 1, self.bridges[sort])
        return self.symbol(sort)

    def term(self, sort: str, depth: int) -> Term:
        if depth <= 0 or self.chance(0.15):
            return self.leaf(sort)
        if self.chance(0.08):
            return apply("ite", self.term(BOOL, depth - 1), self.term(sort, depth - 1), self.term(sort, depth - 1))
        makers = self.operators[sort] + self.bridges[sort]
        return self._reuse_or_make(sort, depth, makers) if makers else self.leaf(sort)

    def equation(self, depth: int, sort: str | None = None) -> Term:
        sort = sort or self.random.choice(self.sorts())
        head, count = ("=", 2) if self.chance(0.85) else ("distinct", self.random.randint(2, 4))
        return predicate(head, *(self.term(sort, depth) for _ in range(count)))

    def _reuse_or_make(self, sort: str, depth: int, makers: list[Maker]) -> Term:
        # Atoms constrain each other only through the terms that they share.
        made = self.made[sort, depth]
        if self.chance(len(made) / (len(made) + 4)):
            return self.random.choice(made)
        made.append(self.random.choice(makers)(depth - 1))
        return made[-1]


class Theory(ABC):
    """A theory's part of one script. Its constructor adds its sorts, operators and bridges to `terms`."""

    oracle: ClassVar[Peer] = Z3
    options: ClassVar[dict[str, list[str]]] = {}
    """Options of mcsat that concern this theory, with the values to draw from."""

    most_atoms = 30

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.random = terms.random
        terms.theories.append(self)

    @abstractmethod
    def atom(self) -> Term:
        """A random atom."""

    def typical_atoms(self) -> list[Term]:
        """Atoms that are sure to use the theory. Every script of the theory asserts something about them."""
        return [self.atom()]

    def facts(self) -> list[Term]:
        """Formulas that a script asserts first, as they are."""
        return []
