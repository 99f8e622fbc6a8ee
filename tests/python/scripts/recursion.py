from z3 import *

n, k = Ints("n k")
fib = RecFunction("fib", IntSort(), IntSort())
even, odd = (RecFunction(name, IntSort(), BoolSort()) for name in ("even", "odd"))
RecAddDefinition(fib, n, If(n < 2, n, fib(n - 1) + fib(n - 2)))
RecAddDefinition(even, n, If(n <= 0, True, odd(n - 1)))
RecAddDefinition(odd, n, If(n <= 0, False, even(n - 1)))
print(simplify(fib(15)), simplify(even(7)))

s = Solver()
s.add(k >= 0, k < 12)
print(s.check(fib(k) == 34), s.model()[k], s.model().eval(fib(k + 1)))
print(s.check(fib(k) == 35), s.check(fib(k) == 21, odd(k)), s.check(fib(k) == 13, odd(k)))
print(s)
