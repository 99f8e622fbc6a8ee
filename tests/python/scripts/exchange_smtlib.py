from z3 import *

s = Solver()
s.from_string("(declare-const x Real) (define-fun sq ((v Real)) Real (* v v)) (assert (= (sq x) 9)) (check-sat)")
x = Real("x")
s.add(x < 0)
print(s.check(), s.model()[x])
copy = Solver()
copy.from_string(s.to_smt2())
copy.add(parse_smt2_string("(assert (> v (- 2)))", decls={"v": x}))
print(copy.check(), len(copy.assertions()))
