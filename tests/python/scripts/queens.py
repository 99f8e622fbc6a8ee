from z3 import *

queens = [Int(f"q{row}") for row in range(6)]
s = Solver()
s.add([And(q >= 0, q < 6) for q in queens] + [Distinct(queens)])
s.add([If(i == j, True, Abs(queens[i] - queens[j]) != abs(i - j)) for i in range(6) for j in range(i + 1)])
boards = []
while s.check() == sat:
    m = s.model()
    boards.append([m.evaluate(q).as_long() for q in queens])
    s.add(Or([d() != m[d] for d in m if d.arity() == 0]))
print(sorted(boards))
