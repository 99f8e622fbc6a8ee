from z3 import *

x, y = Reals("x y")
n, word = Int("n"), BitVec("word", 4)
a, b = Bools("a b")
each = Optimize()
each.set(priority="box")
each.add(x < 2, x > 1.5, y <= 3, y >= 0.5, n > 1, ULT(word, 9))
handles = [aim(term) for term in (x, y, n, -n, word) for aim in (each.maximize, each.minimize)]
handles += [each.maximize(x - 2), each.add_soft(a, 2, "g"), each.add_soft(Not(a), "2.5", "g")]
handles += each.add_soft([b, Not(b)], 1.5)
print(each.objectives(), each.check())
for handle in handles:
    print(handle, handle.value(), handle.value().sort(), each.lower(handle), each.upper_values(handle))
print([each.check() for _ in range(14)])

front, points = Optimize(), []
front.set(priority="pareto")
front.add(n >= 0, n <= 3, BV2Int(word) <= 6 - 2 * n)
pair = front.maximize(n), front.maximize(word)
while front.check() == sat:
    points.append([handle.value().as_long() for handle in pair])
print(sorted(points))

ranked = Optimize()
ranked.assert_and_track(n < 9, a)
ranked.add(Implies(b, n > 20), x * x <= n)
most, root = ranked.maximize(n), ranked.minimize(x)
print(ranked.check(), most.value(), root.value(), ranked.check(b), sorted(map(str, ranked.unsat_core())))
