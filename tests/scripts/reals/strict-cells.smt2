; Only the ends of two closed cells are left, and there the strict atoms fail too. A weak atom has solutions there.
(declare-const x Real)
(declare-const y Real)
(define-const curve Real (+ (* y y y y) (* (- (* x x x) 2) (- (* x x x) 2))))
(check-sat-assuming ((< curve 0)))
;; unsat
(assert (<= curve 0))
(check-sat)
;; sat
(get-value (x y))
;; ((x (root-obj (+ (^ x 3) (- 2)) 1))
;;  (y 0.0))
