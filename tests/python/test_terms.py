"""Terms mean and print what they do in z3py."""

import itertools
import random
import re

import mcsat
import pytest
import z3
from mcsat import And, ArithRef, Bools, Int, Ints, Real, Reals, simplify, substitute

DECLARATIONS = """
x, y = Reals("x y"); i, j = Ints("i j"); p, q = Bools("p q"); a, b = BitVecs("a b", 8)
A = Array("A", IntSort(), IntSort()); f = Function("f", IntSort(), RealSort(), BoolSort())
Color, (red, green) = EnumSort("Color", ["red", "green"]); u = Const("u", DeclareSort("U"))
"""


def namespace(module):
    names = {}
    exec(f"from {module.__name__} import *" + DECLARATIONS, names)
    return names


OURS, THEIRS = namespace(mcsat), namespace(z3)

SAME_TEXT = """
i / 2; i / 2.0; i + x; i == 0.5; 7 % i; 1 - x; 1 < x; x != y; -(x + y); x - (y - 1); x + y + x; (x + y) * 2; x * -1
(-x) ** 2; x ** 0.5; x + Q(1, 3); p + 1; p + q; Sum([p, q]); Sum([]); Sum(1, 2); Product(i, j, 2); Or(True, p); p & q
~p; p ^ q; Implies(p, q); If(p, 1, 0); If(p, a, 1); Distinct(i, j, 1); ToInt(x); IsInt(x); a / b; a % b; a >> 1
1 << a; ~a; a & b | a; a & (b | a); a < b; UDiv(a, b); ULT(a, 3); LShR(a, 1); Extract(3, 0, a); Concat(a, b, a)
ZeroExt(2, a); RotateLeft(a, 2); RepeatBitVec(2, a); BV2Int(a); BitVecVal(-1, 8); BitVecVal(200, 8).as_signed_long()
A[i]; Store(A, 1, 2); K(IntSort(), 0); f(1, 2); f(i, i); f(i, x).children(); f.arity(); f.domain(1); f.range(); f
A.sort(); A.range(); a.sort(); a.size(); u.sort(); Color; red; red.decl(); red.sexpr(); Color.constructor(1)()
(x + y).decl(); (i / j).decl().name(); If(p, x, y).decl().name(); Extract(3, 0, a).params(); (x ** 2).children()
p * a; p * q; x * p; 3 * p; BitVecVal(IntVal(3), 8)
IntVector("v", 2); Int(3); RealVal("1e3"); RealVal(1.5).numerator(); Q(-1, 3).as_decimal(4); RealVal(2).as_decimal(4)
x == None; x != None; x.eq(Real("x")); x.eq(Int("x")); bool(x == x); bool(x == y); x.sort() == RealSort()
IntSort().subsort(RealSort()); RealSort().cast(i); (x + y).decl() == (y + y).decl(); (x + y).update(y, x)
(i + x).sexpr(); f.sexpr(); A.sort().sexpr(); simplify(And(p, True, q)); simplify(x + 0); simplify(Store(A, 1, 2)[1])
AtMost(p, q, 1); AtLeast(p, q, 1).decl().name(); PbLe([(p, 1), (q, 1)], 1); PbEq([(p, 1), (q, 1)], 1).children()
PbGe([(p, 2), (q, 3)], 4); PbLe([(p, 2), (q, 3)], 4).params(); substitute(AtMost(p, q, 1), (p, x < y)); mk_not(~p)
AtMost(p, q, 1).decl()(q, p); (x == y).decl(); And(p, q).decl(); BoolVal(True).decl(); x * y / x; i % j % i; x * Q(1, 2)
x - y + x; x + (y - x); x + y - x; a << 1 << 2; -(-x); Var(1, IntSort()); get_var_index(RealVar(2)); AstVector().sexpr()
substitute_vars(f(Var(0, IntSort()), RealVar(1)), j, y); Map(Function("g", IntSort(), IntSort()), A)
substitute_funs(And(f(i, x), p), (f, Var(0, IntSort()) < ToInt(RealVar(1)))); deserialize((x + y).serialize())
Sum(IntVector("long", 12)) == Product(IntVector("long", 12)); And([Or(BoolVector(f"b{k}", 9)) for k in range(3)])
obj_to_string([IntVector("row", 9), (x, y)]); If(Distinct(IntVector("n", 20)), A[Sum(IntVector("n", 20))], -i)
Model(eval={x: RealVal(1)}); args2params(["model", True], {"timeout": 5}); Array("B", *[IntSort()] * 3)[1, 2]
simplify(ImagPart(ComplexVal(1, 2) * ComplexVal(3, 4))); Complex("c")
""".replace("\n", ";").strip(";").split(";")  # fmt: skip


@pytest.mark.parametrize("text", SAME_TEXT)
def test_prints_as_in_z3py(text):
    assert repr(eval(text, OURS)) == repr(eval(text, THEIRS))


def test_predicates_agree_with_z3py():
    samples = [*SAME_TEXT, "x <= y", "x >= y", "x / y", "p | q", "ToReal(i)", "BoolVal(False)", "simplify(Sqrt(2))"]
    for name, text in itertools.product([name for name in mcsat.__all__ if re.match("is_(?!app_of)", name)], samples):
        ours, theirs = eval(text, OURS), eval(text, THEIRS)
        if z3.is_expr(theirs):
            assert OURS[name](ours) == THEIRS[name](theirs), (name, text)


BIT_VECTOR_OPERATIONS = """
a + b; a - b; a * b; a / b; a % b; a << b; a >> b; a ^ b; a <= b; a > b; -a; 3 - a; 3 / a; 3 % a; 5 >> a; UDiv(a, b)
URem(a, b); SRem(a, b); LShR(a, b); ULE(a, b); UGT(a, b); RotateLeft(a, b); RotateRight(a, b); RotateRight(a, 4)
BvNand(a, b); BvNor(a, b); BvXnor(a, b); BVRedAnd(a); BVRedOr(a); BV2Int(a, True); Int2BV(BV2Int(a) - 9, 5); Abs(a)
SignExt(2, a); BVAddNoOverflow(a, b, True); BVAddNoOverflow(a, b, False); BVAddNoUnderflow(a, b); BVSubNoOverflow(a, b)
BVSubNoUnderflow(a, b, True); BVSubNoUnderflow(a, b, False); BVMulNoOverflow(a, b, True); BVMulNoOverflow(a, b, False)
BVMulNoUnderflow(a, b); BVSDivNoOverflow(a, b); BVSNegNoOverflow(a)
""".replace("\n", ";").strip(";").split(";")  # fmt: skip


@pytest.mark.parametrize("text", BIT_VECTOR_OPERATIONS)
def test_bit_vector_operation_has_the_table_of_z3py(text):
    def table(names):
        values = [names["BitVecVal"](number, 3) for number in range(8)]
        return [str(names["simplify"](eval(text, names, {"a": a, "b": b}))) for a in values for b in values]

    assert table(OURS) == table(THEIRS)


SHAPES = {
    "B": "p|q|BoolVal(True)|BoolVal(False)|And(B, B, B)|Or(B, B)|Not(B)|Xor(B, B)|Implies(B, B)|If(B, B, B)|(B == B)"
    "|(B != B)|(N <= N)|(N > N)|(N == N)|(V == V)|ULT(V, V)",
    "N": "x|i|IntVal(0)|RealVal(2)|(N + N)|(N - N)|(N * N)|(N / 3)|(-N)|If(B, N, N)|Store(Store(A, 1, j), 2, 5)[i]"
    "|Store(K(IntSort(), 3), 1, j)[2]",
    "V": "a|BitVecVal(0, 8)|BitVecVal(1, 8)|BitVecVal(255, 8)|(V + V)|(V - V)|(V * V)|(V & V)|(V ^ V)|V.__or__(V)|(~V)"
    "|(-V)|(V >> V)|Extract(7, 0, V)",
}


def random_text(rng, kind, depth):
    shapes = SHAPES[kind].split("|")
    pieces = re.split(r"\b([BNV])\b", rng.choice(shapes if depth else shapes[:4]))
    return "".join(random_text(rng, piece, depth - 1) if piece in SHAPES else piece for piece in pieces)


def test_simplify_keeps_sort_and_meaning():
    rng = random.Random(0)
    for _ in range(300):
        term = eval(random_text(rng, rng.choice("BBNV"), 3), OURS)
        assert simplify(term).sort() == term.sort()
        ours, theirs = mcsat.Solver(), z3.Solver()
        ours.add(simplify(term) != term)
        theirs.from_string(ours.to_smt2())
        assert theirs.check() == z3.unsat, term


def test_simplify_multiplies_out_and_cancels():
    x, y = Reals("x y")
    assert str(simplify((x + y) * (x - y) + y * y)) == "x**2"
    assert mcsat.is_true(simplify(x + 1 > x))
    assert str(simplify(x / 0)) == "x/0"


def test_builders_take_any_collection():
    p, q = Bools("p q")
    assert all(And(*args).eq(And(p, q)) for args in ([[p, q]], [(p, q)], [iter([p, q])], [[[p], [q]]], [p, [q]]))


def test_substitute_takes_python_values_and_dicts():
    x, y = Reals("x y")
    assert str(substitute(x - y, {x: y, y: 0.5})) == "y - 1/2"


def test_fresh_variables_differ_from_their_namesakes():
    fresh = mcsat.FreshInt()
    assert not fresh.eq(Int(str(fresh)))
    assert not mcsat.FreshFunction(fresh.sort(), fresh.sort()).eq(mcsat.FreshFunction(fresh.sort(), fresh.sort()))


def test_deep_and_shared_terms_need_no_recursion():
    x = deep = shared = Real("x")
    for _ in range(20_000):
        deep = -(deep + 1)
    for _ in range(200):
        shared = shared * shared
    assert simplify(deep).eq(x)
    assert substitute(deep, (x, 0)).sexpr().count("+") == 20_000
    assert "..." in str(deep)
    assert len(str(shared)) < 100_000


def test_long_sums_print_their_start():
    assert str(sum(Ints([f"v{k}" for k in range(1000)]))).startswith("0 +\nv0 +\nv1 +\n")
    assert isinstance(sum(Bools("p q")), ArithRef)
