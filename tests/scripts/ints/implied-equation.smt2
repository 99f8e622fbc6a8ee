; The three inequalities imply 2x = 2w + 1 without stating an equation.
(set-logic QF_LIA)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(declare-const w Int)
(assert (<= (* 2 x) (+ (* 3 y) (* 5 z))))
(assert (<= (+ (* 3 y) (* 5 z)) (+ (* 2 w) 1)))
(check-sat)
;; sat
(assert (<= (+ (* 2 w) 1) (* 2 x)))
(check-sat)
;; unsat
