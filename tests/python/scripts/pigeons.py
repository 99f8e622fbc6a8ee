from z3 import *

for pigeons, holes in [(4, 4), (5, 4)]:
    sits = [BoolVector(f"pigeon{p}", holes) for p in range(pigeons)]
    s = Solver()
    for row in sits:
        s.add(PbEq([(seat, 1) for seat in row], 1))
    for column in zip(*sits):
        s.add(AtMost(*column, 1))
    print(pigeons, holes, s.check())
