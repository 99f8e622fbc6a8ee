"""What model checkers write: counters, differences, small memories, and definitions by recursion or by a lambda."""

from ..script import BOOL, INT, Term, apply, predicate
from ..terms import Terms, Theory

ADDRESS, WORD = "(_ BitVec 2)", "(_ BitVec 3)"
MEMORY = f"(Array {ADDRESS} {WORD})"
DEFINITIONS = [
    "(define-fun-rec total ((k Int) (step Int)) Int (ite (<= k 0) step (+ k (total (- k 1) (- step)))))",
    "(define-fun ramp ((top Int)) (Array Int Int) (lambda ((k Int)) (ite (< k top) (* 2 k) top)))",
]


class Steps(Theory):
    most_atoms = 24

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        terms.declarations += DEFINITIONS
        terms.add_sort(INT, "t", self.random.randint(3, 7), lambda: self.number(-3, 3))
        self.counters = [self.number(0, 2)]
        self.kinds = self.random.sample([self.difference, self.counter, self.call, self.memory], 2)[
            : 1 + terms.chance(0.4)
        ]
        if self.memory in self.kinds:
            terms.add_sort(ADDRESS, "w", 3, lambda: Term(ADDRESS, f"#b{self.random.getrandbits(2):02b}"))
            terms.add_sort(WORD, "w", 3, lambda: Term(WORD, f"#b{self.random.getrandbits(3):03b}"))
            terms.add_sort(MEMORY, "m", 2, lambda: Term(MEMORY, f"((as const {MEMORY}) #b000)"))
            terms.operators[MEMORY].append(self.store)
            terms.operators[WORD].append(self.load)

    def number(self, least: int, most: int) -> Term:
        number = self.random.randint(least, most)
        return Term(INT, str(number) if number >= 0 else f"(- {-number})")

    def atom(self) -> Term:
        return self.random.choice(self.kinds)()

    def compare(self, term: Term, other: Term) -> Term:
        return predicate(self.random.choice(["<=", "<", ">=", "="]), term, other)

    def difference(self) -> Term:
        return self.compare(apply("-", self.terms.symbol(INT), self.terms.leaf(INT)), self.number(-4, 4))

    def counter(self) -> Term:
        last = self.counters[-1]
        if len(self.counters) < 6:
            step = apply("+", last, self.number(-2, 3))
            self.counters.append(
                apply("ite", self.terms.symbol(BOOL), step, self.random.choice(self.counters), sort=INT)
            )
        return self.compare(self.random.choice(self.counters), self.number(-2, 6))

    def call(self) -> Term:
        first, second = self.terms.symbol(INT), self.terms.leaf(INT)
        if self.terms.chance(0.5):
            term = Term(INT, f"(total (mod {first} 4) {second})")
        else:
            term = Term(INT, f"(select (store (ramp {second}) 1 {self.terms.leaf(INT)}) {first})")
        return self.compare(term, self.terms.leaf(INT))

    def store(self, depth: int) -> Term:
        parts = (self.terms.term(sort, depth) for sort in (MEMORY, ADDRESS, WORD))
        return apply("store", *parts, sort=MEMORY)

    def load(self, depth: int) -> Term:
        return apply("select", self.terms.term(MEMORY, depth), self.terms.term(ADDRESS, 0), sort=WORD)

    def memory(self) -> Term:
        return self.terms.equation(self.random.randint(1, 3), self.random.choice([WORD, WORD, MEMORY]))
