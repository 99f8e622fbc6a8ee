; The running example of "A Modern View on MCSat" (Hader, Jauschneg, Kaufmann and Kovács; CC BY 4.0).
(set-option :produce-models true)
(set-logic QF_NRA)
(declare-const x Real)
(declare-const y Real)
(assert (or (= (* x x) 4) (= y 8)))
(assert (or (> (+ (* x x) (* 2 y)) (* y y)) (= y 1)))
(assert (or (< 1 (- x)) (distinct (* (- x 2) y) 3)))
(assert (or (> x 5) (= (+ x y) 1)))
(assert (or (= x (* 7 y)) (distinct x (+ y 3))))
(check-sat)
;; sat
