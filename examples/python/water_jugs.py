"""Bounded model checking: the fewest moves that measure 4 litres with jugs of 3 and 5."""

import itertools

import mcsat as z3


def move(small: z3.ArithRef, big: z3.ArithRef, small_next: z3.ArithRef, big_next: z3.ArithRef) -> z3.BoolRef:
    to_big = z3.If(small < 5 - big, small, 5 - big)
    to_small = z3.If(big < 3 - small, big, 3 - small)
    results = [(3, big), (small, 5), (0, big), (small, 0)]
    results += [(small - to_big, big + to_big), (small + to_small, big - to_small)]
    return z3.Or([z3.And(small_next == s, big_next == b) for s, b in results])


small, big = [z3.Int("small_0")], [z3.Int("big_0")]
solver = z3.Solver()
solver.add(small[0] == 0, big[0] == 0)
for depth in itertools.count(1):
    small.append(z3.Int(f"small_{depth}"))
    big.append(z3.Int(f"big_{depth}"))
    solver.add(move(small[-2], big[-2], small[-1], big[-1]))
    answer = solver.check(big[-1] == 4)
    print(depth, "moves:", answer)
    if answer != z3.unsat:
        break

model = solver.model()
print([(model[s].as_long(), model[b].as_long()) for s, b in zip(small, big, strict=True)])
