"""Sorted terms, and scripts made of them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

BOOL, INT, REAL = "Bool", "Int", "Real"


class Term:
    """An application, or without arguments a symbol or a literal. Sorts are SMT-LIB text.

    It never changes, and keeps its text, since terms are shared and printed many times.
    """

    __slots__ = ("arguments", "head", "sort", "text")

    def __init__(self, sort: str, head: str, arguments: tuple[Term, ...] = ()) -> None:
        self.sort, self.head, self.arguments = sort, head, arguments
        self.text: str = f"({head} {' '.join([argument.text for argument in arguments])})" if arguments else head

    def with_arguments(self, arguments: tuple[Term, ...]) -> Term:
        return Term(self.sort, self.head, arguments)

    def __str__(self) -> str:
        return self.text

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Term) and self.text == other.text

    def __hash__(self) -> int:
        return hash(self.text)


def apply(head: str, *arguments: Term, sort: str | None = None) -> Term:
    """An application, by default of the sort of its last argument."""
    return Term(sort or arguments[-1].sort, head, arguments)


def predicate(head: str, *arguments: Term) -> Term:
    return Term(BOOL, head, arguments)


@dataclass(frozen=True)
class Assert:
    formula: Term
    name: str | None = None

    def __str__(self) -> str:
        return f"(assert (! {self.formula} :named {self.name}))" if self.name else f"(assert {self.formula})"


@dataclass(frozen=True)
class Check:
    assumptions: tuple[Term, ...] = ()
    limit: float = 0
    """Seconds after which this check alone is interrupted."""

    def __str__(self) -> str:
        check = f"(check-sat-assuming ({' '.join(map(str, self.assumptions))}))" if self.assumptions else "(check-sat)"
        return f"(set-option :timeout {self.limit:f})\n{check}\n(set-option :timeout 0)" if self.limit else check


@dataclass(frozen=True)
class Scope:
    """A push or a pop of one level."""

    opens: bool

    def __str__(self) -> str:
        return "(push 1)" if self.opens else "(pop 1)"


class Objective(NamedTuple):
    command: str
    term: Term
    attributes: str = ""

    def __str__(self) -> str:
        return f"({self.command} {self.term}{self.attributes})"


Command = Assert | Check | Scope | Objective


class Query(NamedTuple):
    """What one check decides."""

    assertions: tuple[Assert, ...]
    assumptions: tuple[Term, ...]
    objectives: tuple[Objective, ...] = ()

    def formulas(self) -> tuple[str, ...]:
        asserted = [assertion.formula.text for assertion in self.assertions]
        return (*asserted, *(literal.text for literal in self.assumptions))


@dataclass(frozen=True)
class Script:
    options: tuple[tuple[str, str], ...]
    declarations: tuple[str, ...]
    commands: tuple[Command, ...]

    def preamble(self) -> list[str]:
        options = [f"(set-option :{name} {value})" for name, value in self.options]
        return [*options, "(set-logic ALL)", *self.declarations]

    def queries(self) -> Iterator[Query]:
        """The query of each check, in order."""
        stated: list[Assert | Objective] = []
        marks: list[int] = []
        for command in self.commands:
            if isinstance(command, Assert | Objective):
                stated.append(command)
            elif isinstance(command, Check):
                assertions = tuple(entry for entry in stated if isinstance(entry, Assert))
                objectives = tuple(entry for entry in stated if isinstance(entry, Objective))
                yield Query(assertions, command.assumptions, objectives)
            elif command.opens:
                marks.append(len(stated))
            else:
                del stated[marks.pop() :]

    def __str__(self) -> str:
        return "\n".join([*self.preamble(), *map(str, self.commands)])
