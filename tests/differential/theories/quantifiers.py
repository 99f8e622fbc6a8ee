"""Quantifiers around the atoms of the other theories. A variable takes the name of a symbol, and hides that."""

import re

from ..oracle import Z3_AFRESH
from ..script import BOOL, Term, predicate
from ..terms import Terms, Theory


def _parts(term: Term) -> list[Term]:
    return [term, *(part for argument in term.arguments for part in _parts(argument))]


class Quantifiers(Theory):
    oracle = Z3_AFRESH
    most_atoms = 5

    def __init__(self, terms: Terms) -> None:
        self.others = list(terms.theories)
        super().__init__(terms)
        self.symbols = {symbol.text: symbol for symbols in terms.symbols.values() for symbol in symbols}

    def atom(self) -> Term:
        return self.quantified(self.random.choice([0, 0, 1, 1, 2]), self.terms.chance(0.7))

    def typical_atoms(self) -> list[Term]:
        return [self.atom(), self.atom()]

    def quantified(self, depth: int, is_universal: bool) -> Term:
        """A quantifier with `depth` more inside, which mostly alternate."""
        parts = [self.literal() for _ in range(self.random.choice([1, 1, 2, 2, 3]))]
        if depth:
            parts.append(self.quantified(depth - 1, is_universal == self.terms.chance(0.2)))
        # The other connective would only split the quantifier.
        usual = ["or", "or", "=>"] if is_universal else ["and"] * 3
        head = self.random.choice([*usual * 3, "and", "or", "=", "xor"])
        body = predicate(head, *parts) if len(parts) > 1 else parts[0]
        used = [self.symbols[word] for word in dict.fromkeys(re.findall(r"\w+", body.text)) if word in self.symbols]
        variables = self.random.sample(used, min(len(used), self.random.choice([1, 1, 1, 2, 2, 3])))
        if not variables:
            return body
        listed = " ".join(f"({variable} {variable.sort})" for variable in variables)
        return predicate(f"{'forall' if is_universal else 'exists'} ({listed})", self.with_pattern(body, variables))

    def literal(self) -> Term:
        atom = self.random.choice(self.others).atom() if self.others else self.terms.term(BOOL, 1)
        return predicate("not", atom) if self.terms.chance(0.4) else atom

    def with_pattern(self, body: Term, variables: list[Term]) -> Term:
        calls = [part for part in _parts(body) if re.fullmatch(r"f\d+|select", part.head)]
        plain = [call for call in calls if all(argument.text in self.symbols for argument in call.arguments)]
        covering = [call for call in plain if all(variable in call.arguments for variable in variables)]
        if not covering or self.terms.chance(0.6):
            return body
        # With a sort of its own, shrinking does not move it away from its quantifier.
        return Term("body", "!", (body, Term("pattern", f":pattern ({self.random.choice(covering)})")))
