"""Turns a mix and a seed into a script: Boolean structure over the theories' atoms, scopes, checks and options."""

from random import Random

from .objectives import make_objectives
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

SWITCHES = {"interpolation": 0.15, "check-lemmas": 0.1, "shrink-thresholds": 0.5, "minimize-cores": 0.1}
"""With the share of scripts that have them on."""
TECHNIQUES = """intervals simplex virtual-substitution value-propagation fixed-orders relaxation descent jumps bits
    equations model-reuse repair restating graph domains lazy-circuits"""

# The widths of clauses, the clauses for each atom, and the relative number of atoms.
# Units lead straight into the theory; wide clauses near the threshold of satisfiability give many conflicts.
SHAPES = [([1, 1, 2], 0.45, 1), ([1, 2, 2, 3], 0.7, 1), ([2, 3, 3, 3], 1.8, 1.5), ([3], 2.5, 2), ([3, 4], 3.5, 1.5)]
WEIGHTS, LEAN_WEIGHTS = [3, 3, 2, 1, 1], [6, 5, 2, 1, 0]
SHARE_PLANTED = 0.7
SHARE_LONG = 0.04
"""Of scripts with a long run of scopes and checks."""
INTERRUPTIONS = [1e-6, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4]

ALL = ["reals", "ints", "bv", "ff", "arrays", "datatypes", "uf"]
"""The theories of the mixes `all` and `mixed`."""


LONG = "long:"
"""Before a mix: each script has hundreds of scopes and checks."""


BEST = "best:"
"""Before a mix: its scripts have objectives."""


def is_mix(mix: str) -> bool:
    mix = mix.removeprefix(LONG).removeprefix(BEST)
    return mix in ("all", "mixed") or set(mix.split("+")) <= set(THEORIES)


def generate(mix: str, seed: int) -> tuple[Script, Peer]:
    """The script, and the solver that can check it."""
    random = Random(f"{mix} {seed}")
    kinds = _choose_theories(mix.removeprefix(LONG).removeprefix(BEST), random)
    terms = Terms(random, is_lean=len(kinds) > 3)
    commands = _Commands(terms, [kind(terms) for kind in kinds], BEST in mix).make(mix.startswith(LONG))
    # Options are drawn last, so that a new one changes no formula and cached verdicts stay useful.
    options = [(f"produce-{what}", "true") for what in ("models", "unsat-cores", "unsat-assumptions")]
    options.append(("seed", str(random.randrange(1000))))
    for table in (OPTIONS, *(kind.options for kind in kinds)):
        options += [(name, random.choice(values)) for name, values in table.items()]
    options += [(name, "true") for name, share in SWITCHES.items() if terms.chance(share)]
    if terms.chance(0.4) and (without := [name for name in TECHNIQUES.split() if terms.chance(0.35)]):
        options.append(("without", f'"{",".join(without)}"'))
    if BEST in mix:
        options.append(("opt.priority", random.choice(["lex", "lex", "box", "pareto"])))
    oracle = next((kind.oracle for kind in kinds if kind.oracle != Z3), Z3)
    return Script(tuple(options), tuple(terms.declarations), tuple(commands)), oracle


def _choose_theories(mix: str, random: Random) -> list[type[Theory]]:
    names = ALL if mix == "all" else random.sample(ALL, random.randint(2, 3)) if mix == "mixed" else mix.split("+")
    return [kind for name, kind in THEORIES.items() if name in names]


class _Commands:
    def __init__(self, terms: Terms, theories: list[Theory], optimises: bool) -> None:
        self.terms, self.optimises = terms, optimises
        self.random = random = terms.random
        self.widths, density, scale = random.choices(SHAPES, LEAN_WEIGHTS if terms.is_lean else WEIGHTS)[0]
        most = round(scale * min(theory.most_atoms for theory in theories))
        # Atoms of many theories constrain each other less, and it takes more clauses to be near the threshold.
        density *= 1.6 if terms.is_lean else 1
        # Objectives need models to choose from.
        density *= 0.6 if optimises else 1
        self.unused = [atom for theory in theories for atom in theory.typical_atoms()]
        more = random.randint(most // 2, most) - len(self.unused)
        self.atoms = self.unused + [random.choice(theories).atom() for _ in range(more)]
        random.shuffle(self.unused)
        # If each clause has one of these literals, the clauses alone have a model: only a theory can refute them.
        self.planted = {atom: self.signed(atom, 0.3) for atom in self.atoms} if terms.chance(SHARE_PLANTED) else {}
        self.size = max(2, round(len(self.atoms) * density * random.uniform(0.8, 1.2)))
        self.share_named = random.choice([0, 0, 0, 0.3, 1])
        self.commands: list[Command] = [Assert(fact) for theory in theories for fact in theory.facts()]
        self.depth = 0

    def make(self, is_very_long: bool) -> list[Command]:
        if is_very_long:
            self.add_long_run(range(150, 300), share_pop=0.6, share_interrupted=0.02)
        elif self.terms.chance(SHARE_LONG):
            self.add_long_run(range(10, 31), share_pop=0.5, share_interrupted=0.3)
        elif self.terms.chance(0.5):
            self.add_base(self.size)
            self.add_check()
        else:
            self.add_short_run()
        return self.commands

    def add_short_run(self) -> None:
        self.add_base(self.size // 2)
        for _ in range(self.random.randint(2, 4)):
            self.change_scopes(share_pop=0.6, share_push=0.75)
            self.add_assertions(self.random.randint(0, self.size * 2 // 3))
            self.add_check()

    def add_long_run(self, checks: range, share_pop: float, share_interrupted: float) -> None:
        """Little is asserted for good, lest all later checks be unsat for one reason."""
        self.add_base(self.size // 3)
        for _ in range(self.random.choice(checks)):
            self.change_scopes(share_pop, share_push=0.8)
            self.add_assertions(self.random.randint(0, max(2, self.size // 4)) if self.depth else 0)
            self.add_check(self.random.choice(INTERRUPTIONS) if self.terms.chance(share_interrupted) else 0)
        self.add_check()

    def change_scopes(self, share_pop: float, share_push: float) -> None:
        while self.depth and self.terms.chance(share_pop):
            self.commands.append(Scope(opens=False))
            self.depth -= 1
        if self.terms.chance(share_push):
            self.commands.append(Scope(opens=True))
            self.depth += 1

    def add_base(self, count: int) -> None:
        """The assertions that no pop takes back. They hold the typical atoms of all theories."""
        self.add_assertions(count)
        while self.unused:
            self.add_assertions(1)

    def add_assertions(self, count: int) -> None:
        for _ in range(count):
            name = f"n{len(self.commands)}" if self.terms.chance(self.share_named) else None
            self.commands.append(Assert(self.formula(), name))

    def add_check(self, limit: float = 0) -> None:
        if self.optimises and (self.depth or not any(isinstance(command, Check) for command in self.commands)):
            for _ in range(self.random.choice([1, 1, 1, 2, 3])):
                self.commands += make_objectives(self.terms, [self.literal() for _ in range(12)])
            limit = limit or self.terms.chance(0.1) * 5 * self.random.choice(INTERRUPTIONS)
        symbols = self.terms.symbols[BOOL]
        assumed = self.random.sample(symbols, self.random.randint(1, len(symbols))) if self.terms.chance(0.3) else []
        for symbol in assumed:
            if self.terms.chance(0.5) and (self.depth or len(self.commands) < 100):
                self.commands.append(Assert(predicate(self.random.choice(["=", "=>"]), symbol, self.literal())))
        self.commands.append(Check(tuple(self.signed(symbol, 0.3) for symbol in assumed), limit))

    def formula(self) -> Term:
        width = self.random.choice(self.widths)
        atom = self.atom()
        first = self.planted.get(atom) or self.signed(atom, 0.2 if width == 1 else 0.45)
        literals = [self.gate() if self.terms.chance(0.1) else self.literal() for _ in range(width - 1)]
        literals.insert(self.random.randrange(width), first)
        return predicate("or", *literals) if width > 1 else first

    def gate(self) -> Term:
        head = self.random.choice(["and", "and", "xor", "=>", "=", "ite"])
        count = 3 if head == "ite" or self.terms.chance(0.2) else 2
        return self.signed(predicate(head, *(self.literal() for _ in range(count))), 0.3)

    def literal(self) -> Term:
        return self.signed(self.terms.symbol(BOOL) if self.terms.chance(0.08) else self.atom(), 0.45)

    def atom(self) -> Term:
        return self.unused.pop() if self.unused else self.random.choice(self.atoms)

    def signed(self, formula: Term, share_negated: float) -> Term:
        return predicate("not", formula) if self.terms.chance(share_negated) else formula
