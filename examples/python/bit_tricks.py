"""Proves three tricks with bits, and refutes a fourth."""

import mcsat as z3

x, y = z3.BitVecs("x y", 16)
sign = x >> 15
claims = {
    "absolute value": (x ^ sign) - sign == z3.If(x < 0, -x, x),
    "power of two": z3.And(x != 0, x & (x - 1) == 0) == z3.Or([x == 1 << place for place in range(16)]),
    "opposite signs": (x ^ y < 0) == z3.Xor(x < 0, y < 0),
    "midpoint": z3.Implies(z3.ULE(x, y), z3.ULE(x, z3.LShR(x + y, 1))),
}
for name, claim in claims.items():
    solver = z3.Solver()
    solver.add(z3.Not(claim))
    print(f"{name}: {'holds' if solver.check() == z3.unsat else 'fails'}")
