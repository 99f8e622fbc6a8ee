; Where does the unit circle meet the parabola y = x^2, right of the y-axis?
(set-logic QF_NRA)
(declare-const x Real)
(declare-const y Real)
(assert (= (+ (* x x) (* y y)) 1))
(assert (= y (* x x)))
(assert (> x 0))
(check-sat)
;; sat
(get-value (x y))
;; ((x (root-obj (+ (^ x 4) (^ x 2) (- 1)) 2))
;;  (y (root-obj (+ (^ x 2) x (- 1)) 2)))
