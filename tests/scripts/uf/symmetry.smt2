; The first check may assume that x is a, since a, b and c are interchangeable. No later one may.
(set-logic QF_UF)
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(declare-const x U)
(declare-fun f (U) U)
(define-fun in-domain ((t U)) Bool (or (= t a) (= t b) (= t c)))
(assert (distinct a b c))
(assert (and (in-domain x) (in-domain (f x)) (distinct x (f x))))
(check-sat)
;; sat
(check-sat-assuming ((= x c)))
;; sat
(push)
(assert (= x b))
(check-sat)
;; sat
(pop)
(assert (= (f x) a))
(check-sat)
;; sat
