from itertools import pairwise

from z3 import *

Light = Datatype("Light")
for colour in ("red", "green", "amber"):
    Light.declare(colour)
print(Light)
Light = Light.create()

now = Consts("t0 t1 t2 t3", Light)
s = Solver()
for a, b in pairwise(now):
    s.add(b == If(Light.is_red(a), Light.green, If(a == Light.green, Light.amber, Light.red)))
print(s.check(now[0] != now[3]), s.check(now[2] == Light.red), [s.model()[light] for light in now])

again = Solver()
again.from_string(s.to_smt2())
print(again.check(now[0] == now[1]), again.check(now[0] == Light.amber), again.model()[now[1]])
print(z3util.get_vars(And(s.assertions()[:1])), Light.is_amber, Light.constructor(1))
