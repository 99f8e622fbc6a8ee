; Two ways to compute 3x + 5y modulo 2^32 agree. Trying values never ends in practice.
(set-logic QF_LIA)
(declare-const x Int)
(declare-const y Int)
(define-fun wrap ((n Int)) Int (mod n 4294967296))
(assert (distinct (wrap (+ (wrap (* 3 x)) (wrap (* 5 y)))) (wrap (+ (* 3 (wrap (+ x y))) (wrap (* 2 y))))))
(check-sat)
;; unsat
