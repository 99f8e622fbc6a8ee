; Eliminating the real leaves 0 < x - y < 1.
(set-logic QF_LIRA)
(declare-const x Int)
(declare-const y Int)
(declare-const r Real)
(assert (< (to_real y) r (to_real x)))
(check-sat)
;; sat
(assert (< (+ (to_real x) r) (+ (* 2.0 (to_real y)) 1.0)))
(check-sat)
;; unsat
