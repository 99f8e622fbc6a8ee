; Swapping a and b changes nothing, but c is special.
(set-logic QF_UF)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(declare-const x U)
(declare-fun p (U) Bool)
(assert (or (= x a) (= x b) (= x c)))
(assert (and (p x) (not (p a)) (not (p b))))
(check-sat)
;; sat
