; Two open discs of radius 1, whose centres are 2 apart, have no point in common.
(declare-const x Real)
(declare-const y Real)
(assert (< (+ (* x x) (* y y)) 1))
(assert (< (+ (* (- x 1.2) (- x 1.2)) (* (- y 1.6) (- y 1.6))) 1))
(check-sat)
;; unsat
