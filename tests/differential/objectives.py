"""Objectives for generated scripts, and the plain questions that confirm what mcsat says of their optima."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .commands import parse
from .script import BOOL, INT, REAL, Assert, Command, Objective, Term, apply, predicate
from .terms import Terms

NEAR, FAR = f"0.{1:030}", f"{10**30}"
"""An optimum that is approached has a model so near it, and an infinite one a model beyond this."""
SLACK, LARGE = "0.001", "1000"
"""So near such an optimum, a later goal is within this of its limit, or beyond this if that is infinite."""
WEIGHTS = ["1", "1", "1", "2", "3", "5", "17", "2.5", "0", "(- 2)"]


def make_objectives(terms: Terms, literals: Sequence[Term]) -> list[Command]:
    """One objective or one group, perhaps with bounds that make it finite."""
    random = terms.random
    sorts = [sort for sort in terms.sorts() if sort in (INT, REAL) or _width(sort)]
    if not sorts or terms.chance(0.2):
        group = random.choice(["", " :id g", " :id h"])
        weights = WEIGHTS if terms.chance(0.6) else ["1"]
        wishes = random.sample(literals, random.randint(1, len(literals)))
        return [Objective("assert-soft", wish, f" :weight {random.choice(weights)}{group}") for wish in wishes]
    sort = random.choice(sorts)
    term = terms.variable(sort) if terms.chance(0.4) else terms.term(sort, random.randint(1, 2))
    commands: list[Command] = []
    if sort in (INT, REAL):
        if terms.chance(0.3):
            term = apply("+", term, apply("*", terms.literals[sort](), terms.variable(sort)))
        elif terms.chance(0.15):
            choices = (apply("ite", wish, terms.literals[sort](), terms.literals[sort]()) for wish in literals)
            term = apply("+", terms.literals[sort](), *choices)
        share = random.choice([0, 0.5, 1, 1])
        for symbol in [*terms.symbols.get(INT, []), *terms.symbols.get(REAL, [])]:
            if terms.chance(share):
                size = Term(symbol.sort, random.choice(["2", "7", "1000"]) + ".0" * (symbol.sort == REAL))
                commands.append(Assert(predicate(random.choice(["<=", "<=", "<"]), apply("-", size), symbol, size)))
    return [*commands, Objective(random.choice(["maximize", "minimize"]), term)]


def _width(sort: str) -> int:
    return int(found[1]) if (found := re.fullmatch(r"\(_ BitVec (\d+)\)", sort)) else 0


def items(text: str) -> list[str]:
    """The members of a list."""
    commands = parse(text.strip()[1:-1])
    return [" ".join(command).replace("( ", "(").replace(" )", ")") for command in commands]


class Claim(NamedTuple):
    """Formulas that have this verdict together with the assertions."""

    verdict: str
    formulas: tuple[str, ...]
    is_of_model: bool = False
    """Whether mcsat's model must be a witness."""


class Goal(NamedTuple):
    """An objective, or a group of soft constraints."""

    term: str
    is_greatest: bool
    width: int = 0

    def number(self) -> str:
        return f"(bv2nat {self.term})" if self.width else self.term

    def compare(self, relation: str, number: str) -> str:
        """Says that it is better than, or no worse than, or equal to `number`: `relation` is >, >= or =."""
        relation = relation if self.is_greatest else relation.replace(">", "<")
        if not self.width:
            return f"({relation} {self.term} {number})"
        names = {">": "bvugt", ">=": "bvuge", "<": "bvult", "<=": "bvule", "=": "="}
        return f"({names[relation]} {self.term} (_ bv{number} {self.width}))"

    def worse(self, number: str, by: str) -> str:
        return f"({'-' if self.is_greatest else '+'} {number} {by})"

    def comes_to(self, bound: str) -> str:
        """Says that it is at `bound` or better, or nearly so if no model need be."""
        if _is_infinite(bound):
            return self.compare(">", self.worse("0", f"(- {FAR})")) if (bound == "oo") == self.is_greatest else "true"
        if "epsilon" in bound:
            return self.compare(">", self.worse(_standard(bound), "0" if self.is_beyond(bound) else NEAR))
        return self.compare(">=", bound)

    def is_beyond(self, bound: str) -> bool:
        """Whether `bound` is a limit that models come to from the better side."""
        return "epsilon" in bound and ("(* (- 1.0) epsilon)" in bound) != self.is_greatest

    def exceeds(self, bound: str, by_margin: bool) -> str:
        """Says that it is better than `bound`."""
        if _is_infinite(bound):
            return "false" if (bound == "oo") == self.is_greatest else self.compare(">", self.worse("0", LARGE))
        if by_margin:
            return self.compare(">", self.worse(_standard(bound), f"(- {SLACK})"))
        return self.compare(">=" if "epsilon" in bound else ">", _standard(bound))


def _is_infinite(bound: str) -> bool:
    return bound in ("oo", "(* (- 1) oo)")


def _standard(bound: str) -> str:
    """A finite bound, less its infinitesimal."""
    return bound if "epsilon" not in bound else items(bound)[1] if bound.startswith("(+") else "0"


def is_attained(printed: str) -> bool:
    return not re.search(r"\b(oo|epsilon|interval)\b", printed)


def goals(objectives: Sequence[Objective]) -> list[Goal]:
    """In the order of `get-objectives`."""
    found: dict[object, Goal] = {}
    for place, (command, term, attributes) in enumerate(objectives):
        if term.sort == BOOL:
            weight, _, group = attributes.removeprefix(" :weight ").partition(" :id ")
            earlier = found.get(group, Goal("0.0", False)).term
            found[group] = Goal(f"(+ {earlier} (ite {term} 0.0 (+ 0.0 {weight})))", False)
        else:
            found[place] = Goal(term.text, command == "maximize", _width(term.sort))
    return list(found.values())


def beats(all_goals: Sequence[Goal], point: Sequence[str]) -> str:
    """Says that some goal is better than at `point`."""
    return f"(or false {' '.join(goal.compare('>', value) for goal, value in zip(all_goals, point, strict=True))})"


def claims(priority: str, all_goals: Sequence[Goal], printed: Sequence[str], point: Sequence[str]) -> Iterator[Claim]:
    """What follows from the `printed` bounds of a check, in whose model the goals have the values `point`."""
    triples = list(zip(all_goals, printed, point, strict=True))
    ties = tuple(goal.compare("=", value) for goal, _, value in triples)
    if priority == "pareto":
        floors = tuple(goal.compare(">=", value) for goal, _, value in triples)
        yield Claim("unsat", (*floors, beats(all_goals, point)))
    else:
        earlier: tuple[str, ...] = ()
        for place, (goal, bounds, _) in enumerate(triples):
            ends = items(bounds)[1:] if bounds.startswith("(interval") else [bounds] * 2
            reached, limit = ends if goal.is_greatest else ends[::-1]
            is_limit = priority == "lex" and not all(map(is_attained, printed[:place]))
            # Such a bound holds only in the limit, and not yet at the distance NEAR.
            by_margin = is_limit and not goal.width and (goal.is_beyond(limit) or reached != limit)
            yield Claim("sat", (*earlier, goal.comes_to(reached)))
            yield Claim("unsat", (*earlier, goal.exceeds(limit, by_margin)))
            earlier += (goal.comes_to(reached),) * (priority == "lex")
    shown = triples[:1] if priority == "box" else triples
    optima = tuple(goal.compare("=", bounds) for goal, bounds, _ in shown if is_attained(bounds))
    yield Claim("sat", (*ties, *optima), is_of_model=True)
