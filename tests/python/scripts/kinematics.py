from z3 import *

d, a, t, v_i, v_f = Reals("d a t v_i v_f")
s = Solver()
s.add(d == v_i * t + (a * t**2) / 2, v_f == v_i + a * t, v_i == 30, v_f == 0, a == -8)
print(s.check(), s.model()[d], s.model()[t].as_fraction(), s.model()[t].as_decimal(5))
set_option(rational_to_decimal=True, precision=4)
print(s.model()[d], s.model().eval(d / 7))
prove(Implies(And(a > 0, t > 0), a / t + t / a >= 2))
solve(a * a < 0)
