; A division by zero is one function, inside a quantifier and outside.
(declare-const a Int)
(push 1)
(assert (forall ((x Int)) (= (div x 0) 5)))
(check-sat)
;; sat
(assert (= (div a 0) 6))
(check-sat)
;; unsat
(pop 1)
(push 1)
(assert (forall ((x Real)) (= (/ x x) 1.0)))
(check-sat)
;; sat
(get-value ((/ 0.0 0.0)))
;; ((? 1.0))
(pop 1)
(assert (forall ((y Int)) (exists ((x Int)) (distinct (mod y 0) (mod (+ y (* 0 x)) 0)))))
(check-sat)
;; unsat
