"""Turns a mix and a seed into a script: Boolean structure over the theories' atoms, scopes, checks and options."""

from random import Random

from .oracle import Z3, Peer
from .script import BOOL, Assert, Check, Command, Scope, Script, Term, predicate
from .terms import Terms, Theory
from .theories import THEORIES

OPTIONS = {
    "shuffle": ["true", "true", "true", "false"],
    "restart-interval": ["1", "1", "2", "0"],
    "forget-interval": ["1", "2", "3", "4", "5", "0"],
    "strategy": ["auto", "activity", "atoms-first", "values-first"],
    "solve-equalities": ["true", "false"],
}

SWITCHES = {"interpolation": 0.15, "check-lemmas": 0.25}
"""With the share of scripts that have them on."""
TECHNIQUES = "intervals simplex fourier-motzkin equations value-propagation fixed-orders relaxation descent jumps"

# The widths of clauses, the clauses for each atom, and the relative number of atoms.
# Units lead straight into the theory; wide clauses near the threshold of satisfiability give many conflicts.
SHAPES = [([1, 1, 2], 0.45, 1), ([1, 2, 2, 3], 0.7, 1), ([2, 3, 3, 3], 1.8, 1.5), ([3], 2.5, 2), ([3, 4], 3.5, 1.5)]


def generate(mix: str, seed: int) -> tuple[Script, Peer]:
    """The script, and the solver that can check it."""
    random = Random(f"{mix} {seed}")
    kinds = _choose_theories(mix, random)
    terms = Terms(random)
    commands = _Commands(terms, [kind(terms) for kind in kinds]).make()
    # Options are drawn last, so that a new one changes no formula and cached verdicts stay useful.
    options = [(f"produce-{what}", "true") for what in ("models", "unsat-cores", "unsat-assumptions")]
    options.append(("seed", str(random.randrange(1000))))
    for table in (OPTIONS, *(kind.options for kind in kinds)):
        options += [(name, random.choice(values)) for name, values in table.items()]
    options += [(name, "true") for name, share in SWITCHES.items() if terms.chance(share)]
    if terms.chance(0.4) and (without := [name for name in TECHNIQUES.split() if terms.chance(0.35)]):
        options.append(("without", f'"{",".join(without)}"'))
    oracle = next((kind.oracle for kind in kinds if kind.oracle != Z3), Z3)
    return Script(tuple(options), tuple(terms.declarations), tuple(commands)), oracle


def _choose_theories(mix: str, random: Random) -> list[type[Theory]]:
    names = mix.split("+")
    if mix == "mixed":
        names = random.sample([name for name, kind in THEORIES.items() if kind.oracle == Z3], random.randint(2, 3))
    return [kind for name, kind in THEORIES.items() if name in names]


class _Commands:
    def __init__(self, terms: Terms, theories: list[Theory]) -> None:
        self.terms = terms
        self.random = random = terms.random
        self.widths, density, scale = random.choice(SHAPES)
        most = round(scale * min(theory.most_atoms for theory in theories))
        self.atoms = [random.choice(theories).atom() for _ in range(random.randint(most // 2, most))]
        self.size = max(2, round(len(self.atoms) * density * random.uniform(0.8, 1.2)))
        self.share_named = random.choice([0, 0, 0, 0.3, 1])
        self.commands: list[Command] = []

    def make(self) -> list[Command]:
        if self.terms.chance(0.5):
            self.add_assertions(self.size)
            self.add_check()
            return self.commands
        self.add_assertions(self.size // 2)
        depth = 0
        for _ in range(self.random.randint(2, 4)):
            while depth and self.terms.chance(0.6):
                self.commands.append(Scope(opens=False))
                depth -= 1
            if self.terms.chance(0.75):
                self.commands.append(Scope(opens=True))
                depth += 1
            self.add_assertions(self.random.randint(0, self.size * 2 // 3))
            self.add_check()
        return self.commands

    def add_assertions(self, count: int) -> None:
        for _ in range(count):
            name = f"n{len(self.commands)}" if self.terms.chance(self.share_named) else None
            self.commands.append(Assert(self.formula(), name))

    def add_check(self) -> None:
        symbols = self.terms.symbols[BOOL]
        assumed = self.random.sample(symbols, self.random.randint(1, len(symbols))) if self.terms.chance(0.3) else []
        for symbol in assumed:
            if self.terms.chance(0.5):
                self.commands.append(Assert(predicate(self.random.choice(["=", "=>"]), symbol, self.literal())))
        self.commands.append(Check(tuple(self.signed(symbol, 0.3) for symbol in assumed)))

    def formula(self) -> Term:
        width = self.random.choice(self.widths)
        if width == 1:
            return self.signed(self.random.choice(self.atoms), 0.2)
        return predicate("or", *(self.gate() if self.terms.chance(0.08) else self.literal() for _ in range(width)))

    def gate(self) -> Term:
        head = self.random.choice(["and", "and", "xor", "=>", "=", "ite"])
        count = 3 if head == "ite" or self.terms.chance(0.2) else 2
        return self.signed(predicate(head, *(self.literal() for _ in range(count))), 0.3)

    def literal(self) -> Term:
        return self.signed(self.terms.symbol(BOOL) if self.terms.chance(0.08) else self.random.choice(self.atoms), 0.45)

    def signed(self, formula: Term, share_negated: float) -> Term:
        return predicate("not", formula) if self.terms.chance(share_negated) else formula
