from z3 import *

items = [(12, 4), (2, 2), (1, 1), (1, 2), (4, 10), (7, 8)]
taken = BoolVector("taken", len(items))
s = Solver()
s.add(PbLe([(t, weight) for t, (weight, _) in zip(taken, items)], 13))
worth = Sum([If(t, value, 0) for t, (_, value) in zip(taken, items)])
while s.check() == sat:
    best = s.model().eval(worth, model_completion=True).as_long()
    s.add(worth > best)
print(best)
