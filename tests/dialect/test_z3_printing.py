"""What z3py prints, before and after its simplify, has the same answer here.

Each variable is fixed, so that an answer tests the meaning of every operator. No power has the base 0, since Z3 leaves
0 to the power 0 open, and no root a negative one.
"""

import operator
import random
import subprocess

import pytest
import z3

from tests.differential.oracle import ROOT

INT = z3.IntSort()
F = z3.Function("f", INT, INT)
SUM = z3.RecFunction("sum", INT, INT)
N = z3.Int("n")
z3.RecAddDefinition(SUM, N, z3.If(N <= 0, 0, N + SUM(N - 1)))


class Terms:
    def __init__(self, seed):
        self.random = r = random.Random(seed)
        self.width = r.choice([1, 3, 8])
        self.values = {
            "bool": [(z3.Bool(name), r.random() < 0.5) for name in ("p", "q", "rem")],
            "int": [(z3.Int(name), r.randint(-4, 4)) for name in ("x", "a|b")],
            "real": [(z3.Real(name), z3.Q(r.randint(-6, 6), 2)) for name in ("r", "s t")],
            "word": [(z3.BitVec(name, self.width), r.getrandbits(self.width)) for name in "uv"],
            "array": [(z3.Array("a", INT, INT), z3.Store(z3.K(INT, 2), 1, r.randint(-4, 4)))],
        }
        self.depth = 0

    def make(self, kind):
        if self.depth >= 3 or (self.depth and self.random.random() < 0.3):
            return self.random.choice(self.values[kind])[0]
        self.depth += 1
        term = self.random.choice(getattr(self, kind)())()
        self.depth -= 1
        return term

    def over(self, kinds, *functions):
        return [lambda f=f: f(*map(self.make, kinds.split())) for f in functions]

    def bool(self):
        r, comparisons = self.random, (operator.eq, operator.ne, operator.lt, operator.ge)

        def weighed(build):
            return lambda *args: build([(arg, r.randint(-3, 3)) for arg in args], r.randint(-2, 3))

        def with_sign(build):
            return lambda a, b: build(a, b, r.random() < 0.5)

        return [
            *self.over("bool bool", z3.And, z3.Or, z3.Xor, z3.Implies, operator.eq, lambda *_: z3.And()),
            *self.over("bool bool bool", z3.If, z3.Distinct, *map(weighed, (z3.PbEq, z3.PbLe, z3.PbGe))),
            *self.over("bool bool bool", lambda *args: z3.AtMost(*args, 1), lambda *args: z3.AtLeast(*args, 2)),
            *self.over("int int", *comparisons) * 2,
            *self.over("real real", *comparisons, lambda a, _: z3.IsInt(a)) * 2,
            *self.over("word word", *comparisons, z3.ULT, z3.UGE, z3.BVAddNoUnderflow, z3.BVSubNoOverflow) * 2,
            *self.over("word word", z3.BVMulNoUnderflow, z3.BVSDivNoOverflow, lambda a, _: z3.BVSNegNoOverflow(a)),
            *self.over("word word", *map(with_sign, (z3.BVMulNoOverflow, z3.BVAddNoOverflow, z3.BVSubNoUnderflow))),
        ]

    def int(self):
        return [
            *self.over("int int", operator.add, operator.sub, operator.mul),
            *self.over("int int", lambda a, b: a / (2 * b + 1), lambda a, b: a % (2 * b + 1)),
            *self.over("int int", lambda a, b: (2 * a + 1) ** (b % 4), lambda a, _: a**2),
            *self.over("int", z3.Abs, operator.neg, lambda a: SUM(a % 5)),
            *self.over("bool bool int", z3.Sum, lambda p, q, a: z3.If(p, q * a, 3)),
            *self.over("real", z3.ToInt),
            *self.over("word", z3.BV2Int, lambda a: z3.BV2Int(a, True)),
            *self.over("array int", z3.Select, lambda a, i: z3.Map((N + N).decl(), a, a)[i]),
            *self.over("array int", lambda a, i: z3.Map(F, a)[i] - z3.AsArray(F)[a[i]]),
        ]

    def real(self):
        exponent = self.random.choice([-2, -1, 3, 0.5, 1.5])
        return [
            *self.over("real real", operator.add, operator.mul, lambda a, b: a / (b * b + 1)),
            *self.over("real", lambda a: (a * a + 1) ** exponent, lambda a: z3.Sqrt(z3.Abs(a))),
            *self.over("int", z3.ToReal),
            *self.over("bool real real", z3.If),
        ]

    def word(self):
        width = self.width
        return [
            *self.over("word word", operator.add, operator.sub, operator.mul, operator.truediv, operator.mod),
            *self.over("word word", operator.and_, operator.or_, operator.xor, operator.lshift, operator.rshift),
            *self.over("word word", z3.UDiv, z3.URem, z3.SRem, z3.LShR, z3.RotateLeft, z3.RotateRight),
            *self.over("word word", lambda a, b: z3.Extract(width, 1, z3.Concat(a, b))),
            *self.over("word", operator.invert, operator.neg, lambda a: z3.RotateLeft(a, 1)),
            *self.over("word", lambda a: z3.RepeatBitVec(width, z3.BVRedOr(a))),
            *self.over("word", lambda a: z3.SignExt(width - 1, z3.BVRedAnd(a))),
            *self.over("int", lambda a: z3.Int2BV(a, width)),
        ]

    def array(self):
        return [*self.over("array int int", z3.Store), *self.over("int", lambda a: z3.K(INT, a))]


@pytest.mark.parametrize("first", range(0, 600, 200))
def test_printed_terms_keep_their_answers(first):
    cases = []
    for seed in range(first, first + 200):
        terms = Terms(seed)
        formula, pairs = terms.make("bool"), [pair for pairs in terms.values.values() for pair in pairs]
        truth = z3.simplify(z3.substitute(formula, [(x, x.sort().cast(value)) for x, value in pairs]))
        if not z3.is_true(truth) and not z3.is_false(truth):
            continue
        for form in (formula, z3.simplify(formula)):
            solver = z3.Solver()
            solver.add(form, *(x == value for x, value in pairs))
            cases.append((solver.to_smt2(), "sat" if z3.is_true(truth) else "unsat"))
    script = "(reset)".join(text for text, _ in cases)
    command = [ROOT / "target/debug/mcsat", "--timeout=60"]
    replies = subprocess.run(command, input=script, capture_output=True, text=True).stdout.splitlines()
    for (text, answer), reply in zip(cases, replies, strict=False):
        assert reply == answer, text
    assert len(replies) == len(cases) > 350
    assert 100 < replies.count("sat") < 300
