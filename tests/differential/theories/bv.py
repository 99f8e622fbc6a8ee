"""Bit-vectors of small and odd widths, with every operator, and their conversions to and from integers."""

from functools import partial

from ..script import BOOL, INT, Term, apply, predicate
from ..terms import Maker, Terms, Theory

LINEAR = ["bvadd", "bvadd", "bvsub", "bvneg", "bvnot"]
BITWISE = ["bvand", "bvor", "bvxor", "bvnand", "bvnor", "bvxnor", "bvnot"]
SHIFTS = ["bvshl", "bvlshr", "bvashr", "rotate_left", "rotate_right"]
PRODUCTS = ["bvmul", "bvmul", "bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"]
SLICES = ["concat", "concat", "extract", "extract", "zero_extend", "sign_extend", "repeat", "bvcomp"]
ORDERS = ["bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge"]
OVERFLOWS = ["bvnego", "bvuaddo", "bvsaddo", "bvumulo", "bvsmulo", "bvusubo", "bvssubo", "bvsdivo"]


def sort_of(width: int) -> str:
    return f"(_ BitVec {width})"


class BitVectors(Theory):
    most_atoms = 20

    def __init__(self, terms: Terms) -> None:
        super().__init__(terms)
        # A script keeps to a few families, since each has explanations of its own.
        families = self.random.sample([LINEAR, BITWISE, SHIFTS, PRODUCTS, SLICES], self.random.choice([1, 1, 2, 3, 5]))
        self.heads = [head for family in families for head in family]
        widths = [1, 2, 3, 3, 4, 4, 5] + ([] if terms.is_lean else [7, 8])
        if PRODUCTS not in families and INT not in terms.symbols:
            widths += [13, 32, 65]
        self.widths = sorted(set(self.random.choices(widths, k=self.random.choice([1, 1, 2, 3]))))
        self.conversions: list[Maker] = []
        for width in self.widths:
            count = self.random.randint(2, 4) if len(self.widths) == 1 else self.random.randint(1, 2)
            terms.add_sort(sort_of(width), "b", count, partial(self.literal, width))
            terms.operators[sort_of(width)].append(partial(self.operation, width))
            if INT in terms.symbols:
                self.add_conversions(width)
        terms.operators[BOOL].append(self.comparison)

    def add_conversions(self, width: int) -> None:
        terms, sort = self.terms, sort_of(width)

        def to_int(depth: int) -> Term:
            return apply(self.random.choice(["ubv_to_int", "sbv_to_int", "bv2nat"]), terms.term(sort, depth), sort=INT)

        def from_int(depth: int) -> Term:
            return apply(
                f"(_ {self.random.choice(['int_to_bv', 'int2bv'])} {width})", terms.term(INT, depth), sort=sort
            )

        terms.bridges[INT].append(to_int)
        terms.bridges[sort].append(from_int)
        self.conversions += [to_int, from_int]

    def typical_atoms(self) -> list[Term]:
        conversions = [self.random.choice(self.conversions)(1)] if self.conversions else []
        return [self.atom(), *(predicate("=", term, self.terms.term(term.sort, 1)) for term in conversions)]

    def atom(self) -> Term:
        return self.comparison(self.random.choice([1, 1, 2, 2, 3]))

    def comparison(self, depth: int) -> Term:
        width = self.random.choice(self.widths)
        head = self.random.choice(self.random.choices([["=", "=", "=", "distinct"], ORDERS, OVERFLOWS], [4, 5, 1])[0])
        left = self.word(width, depth)
        return predicate(head, left) if head == "bvnego" else predicate(head, left, self.word(width, depth - 1))

    def literal(self, width: int) -> Term:
        half = 1 << (width - 1)
        value = self.random.choice([0, 1, 2, -1, half, half - 1, width, *[self.random.getrandbits(width)] * 4])
        return Term(sort_of(width), f"#b{value % (1 << width):0{width}b}")

    def word(self, width: int, depth: int) -> Term:
        """A term of any width, also of one that no symbol has."""
        if width in self.widths:
            return self.terms.term(sort_of(width), depth)
        return self.literal(width) if self.terms.chance(0.2) else self.resized(width, depth)

    def resized(self, width: int, depth: int) -> Term:
        source = self.random.choice(self.widths)
        argument = self.word(source, depth)
        if source < width:
            head = f"(_ {self.random.choice(['zero_extend', 'sign_extend'])} {width - source})"
        else:
            low = self.random.randint(0, source - width)
            head = f"(_ extract {low + width - 1} {low})"
        return apply(head, argument, sort=sort_of(width))

    def operation(self, width: int, depth: int) -> Term:
        head = self.random.choice(self.heads)
        if head in SLICES:
            return self.slicing(head, width, depth)
        if head.startswith("rotate"):
            return apply(f"(_ {head} {self.random.randint(0, width + 1)})", self.word(width, depth))
        count = 3 if head in ("bvadd", "bvmul", "bvand", "bvor", "bvxor") and self.terms.chance(0.15) else 2
        return apply(head, *(self.word(width, depth) for _ in range(1 if head in ("bvneg", "bvnot") else count)))

    def slicing(self, head: str, width: int, depth: int) -> Term:
        sort, part = sort_of(width), self.random.randint(1, width)
        if head == "concat" and part < width:
            return apply(head, self.word(part, depth), self.word(width - part, depth), sort=sort)
        if head.endswith("extend"):
            return apply(f"(_ {head} {width - part})", self.word(part, depth), sort=sort)
        if head == "repeat":
            count = self.random.choice([count for count in range(1, width + 1) if width % count == 0])
            return apply(f"(_ repeat {count})", self.word(width // count, depth), sort=sort)
        if head == "bvcomp":
            source = self.random.choice(self.widths)
            bit = apply(head, self.word(source, depth), self.word(source, depth), sort=sort_of(1))
            return apply(f"(_ zero_extend {width - 1})", bit, sort=sort)
        return self.resized(width, depth)
