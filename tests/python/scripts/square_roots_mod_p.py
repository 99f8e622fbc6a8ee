from z3 import *

field = FiniteFieldSort(13)
x, y = FiniteFieldElems("x y", field)
s = Solver()
s.add(x**2 == 10, x * y - 1 == 0)
roots = []
while s.check() == sat:
    roots.append((s.model()[x].as_long(), s.model()[y].as_long()))
    s.add(x != s.model()[x])
print(sorted(roots), field.size())
