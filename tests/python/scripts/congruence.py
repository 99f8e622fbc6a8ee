from z3 import *

Thing = DeclareSort("Thing")
a, b = Consts("a b", Thing)
f = Function("f", Thing, Thing)
prove(Implies(And(f(f(f(a))) == a, f(f(f(f(f(a))))) == a), f(a) == a))
s = Solver()
s.add(f(f(a)) == a, f(a) == b, a != b)
print(s.check(), s.model().eval(f(b) == a), s.model().sorts())
g = Function("g", IntSort(), IntSort(), RealSort())
s.add(g(1, 2) == 0.5, g(2, 1) > g(1, 2))
print(s.check(), s.model().eval(g(1, 1 + 1)), s.model()[g].arity())
