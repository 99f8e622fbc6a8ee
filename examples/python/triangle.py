"""Proves that the altitudes of a triangle meet in a point, and measures an equilateral one."""

import mcsat as z3

Point = tuple[z3.ArithRef, z3.ArithRef]


def perpendicular(p: Point, q: Point, r: Point, s: Point) -> z3.BoolRef:
    return (q[0] - p[0]) * (s[0] - r[0]) + (q[1] - p[1]) * (s[1] - r[1]) == 0


u, v, x, y = z3.Reals("u v x y")
zero, one = z3.RealVal(0), z3.RealVal(1)
a, b, c, h = (zero, zero), (one, zero), (u, v), (x, y)
z3.prove(z3.Implies(z3.And(perpendicular(a, h, b, c), perpendicular(b, h, a, c)), perpendicular(c, h, a, b)))

solver = z3.Solver()
solver.add(u**2 + v**2 == 1, (u - 1) ** 2 + v**2 == 1, v > 0)
print(solver.check())
height = solver.model()[v]
print("height:", height.as_decimal(12), "a root of", height.poly())
