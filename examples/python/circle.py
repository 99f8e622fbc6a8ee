"""A point on the unit circle, exactly."""

from mcsat import Reals, Solver, sat

x, y = Reals("x y")
solver = Solver()
solver.add(x**2 + y**2 == 1, x == y, x > 0)
if solver.check() == sat:
    model = solver.model()
    print("x =", model[x].as_decimal(20))
    print("x² =", model.eval(x * x))
