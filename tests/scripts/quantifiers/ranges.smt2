; A table is filled over a range, and a quantifier has a value under it.
(declare-const a (Array Int Int))
(assert (forall ((i Int)) (=> (<= 0 i 29) (= (select a i) (* 2 i)))))
(check-sat)
;; sat
(get-value ((select a 17) (exists ((i Int)) (and (<= 0 i 29) (= (select a i) 33)))))
;; ((? 34) (? false))
