from z3 import *

jobs = [[(0, 3), (1, 2), (2, 2)], [(0, 2), (2, 1), (1, 4)], [(1, 4), (2, 3)]]
end, s, tasks = Real("end"), Solver(), []
s.set("timeout", 60000)
for number, job in enumerate(jobs):
    ready = 0
    for start, (machine, length) in zip(RealVector(f"job{number}", len(job)), job):
        s.add(start >= ready)
        s.add([Or(start >= done, start + length <= began) for m, began, done in tasks if m == machine])
        ready = start + length
        tasks.append((machine, start, ready))
    s.add(end >= ready)
for deadline in (12, 11, 10.5, Q(32, 3)):
    s.push()
    s.add(end <= deadline)
    print(deadline, s.check())
    s.pop()
