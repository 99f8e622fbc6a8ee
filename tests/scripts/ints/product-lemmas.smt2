; No finite number of values refutes these, but monotonicity and a scaled equation do.
(set-option :strategy atoms-first)
(set-logic QF_NIA)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (> z 0))
(assert (< x y))
(check-sat)
;; sat
(push 1)
(assert (> (+ (* x z) z) (* y z)))
(check-sat)
;; unsat
(pop 1)
(assert (= (* x y) (+ (* z z) 11)))
(check-sat)
;; sat
