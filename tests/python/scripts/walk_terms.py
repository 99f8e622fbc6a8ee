from z3 import *


def variables(term):
    if is_const(term):
        return {str(term)} if term.decl().kind() == Z3_OP_UNINTERPRETED else set()
    return set().union(*map(variables, term.children()))


def mirrored(term):
    return term.decl()(*reversed([mirrored(child) for child in term.children()])) if is_add(term) else term


x, y = Ints("x y")
f = Function("f", IntSort(), IntSort())
claim = And(f(x) + 2 * y + 1 >= 3, Not(x == y))
print(claim, sorted(variables(claim)), claim.num_args(), claim.arg(0).decl().name(), is_ge(claim.arg(0)))
print(mirrored(claim.arg(0).arg(0)), substitute(claim, (x, y), (y, IntVal(0))))
print(simplify(substitute(x * x - y, [(x, IntVal(7)), (y, IntVal(9))])), {x: 1, y: 2}[Int("y")], x in [y, x])
prove(simplify(claim) == claim)
