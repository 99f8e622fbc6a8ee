from z3 import *

x, y, r = Reals("x y r")
s = Solver()
s.add(x == 3, y == 4, r == Sqrt(x * x + y * y))
print(s.check(), s.model()[r])
s.reset()
s.add(x**3 == 2, y == x**-1)
print(s.check(), is_algebraic_value(s.model()[x]), s.model()[y].as_decimal(8))
print(simplify(Sqrt(2) + Sqrt(3)), simplify(Sqrt(2) * Sqrt(8)))
