; A triangle without integer points in the plane of u and v, drawn out along a line that no axis follows.
(set-logic QF_LIA)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(define-fun u () Int (- (+ x (* 17 y)) (* 40 z)))
(define-fun v () Int (+ y (* 23 z)))
(assert (>= (- (* 7 u) (* 2 v)) 1))
(assert (>= (- (* 7 v) (* 2 u)) 1))
(push 1)
(assert (<= (+ (* 5 u) (* 4 v)) 8))
(check-sat)
;; unsat
(pop 1)
(assert (<= (+ (* 5 u) (* 4 v)) 9))
(check-sat)
;; sat
