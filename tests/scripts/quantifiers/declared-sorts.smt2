; A declared sort has as many elements as the quantifiers allow.
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(declare-fun likes (U U) Bool)
(push 1)
(assert (forall ((x U) (y U) (z U)) (or (= x y) (= y z) (= x z))))
(assert (distinct a b))
(check-sat)
;; sat
(assert (distinct a b c))
(check-sat)
;; unsat
(pop 1)
; Each witness would ask for the next.
(assert (forall ((x U)) (exists ((y U)) (and (likes x y) (not (likes y x))))))
(check-sat)
;; sat
