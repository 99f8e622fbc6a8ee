; The three numbers differ and can be permuted, so they may as well rise: but only until one is singled out.
(set-logic QF_LIA)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (and (distinct x y z) (<= 0 x 2) (<= 0 y 2) (<= 0 z 2)))
(check-sat)
;; sat
(check-sat-assuming ((> x y z)))
;; sat
(assert (= x 2))
(check-sat)
;; sat
(reset)
; Here they cannot be permuted, though each has the same bounds.
(set-logic QF_LIA)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (and (distinct x y z) (<= 0 x 2) (<= 0 y 2) (<= 0 z 2) (> (+ x y) (* 2 z))))
(check-sat)
;; sat
