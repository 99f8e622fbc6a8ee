from z3 import *

n, a, b, c = Ints("n a b c")
solve(n > 0, n < 105, n % 3 == 2, n % 5 == 3, n % 7 == 2)
s = Solver()
s.add(a > 0, a < b, b < c, a + b + c == 30, a * a + b * b == c * c)
print(s.check(), [s.model()[side] for side in (a, b, c)])
prove(Implies(n >= 0, n / 2 * 2 <= n))
prove(ToInt(ToReal(n) + 0.5) == n)
