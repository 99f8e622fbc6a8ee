from z3 import *

memory = Array("memory", IntSort(), IntSort())
i, j = Ints("i j")


def swap(a, i, j):
    return Store(Store(a, i, a[j]), j, Select(a, i))


prove(swap(swap(memory, i, j), j, i) == memory)
s = Solver()
s.add(memory == Store(K(IntSort(), 0), 3, 7), swap(memory, i, 5)[5] > 0)
print(s.check(), s.model()[i], s.model().eval(memory[3]))
