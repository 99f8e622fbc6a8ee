; Slicing, intervals and known bits at a width that no circuit could have.
(set-option :solve-equalities false)
(declare-const x (_ BitVec 30000))
(declare-const y (_ BitVec 30000))
(declare-const z (_ BitVec 30000))
(push)
(assert (and (bvslt x y) (bvslt y z) (bvsle z x)))
(check-sat)
;; unsat
(pop)
(push)
(assert (= ((_ extract 19999 0) x) ((_ extract 29999 10000) y)))
(assert (= ((_ extract 29999 5000) x) ((_ extract 24999 0) z)))
(assert (distinct ((_ extract 29999 15000) y) ((_ extract 14999 0) z)))
(check-sat)
;; unsat
(pop)
(assert (= (bvmul x (_ bv12345 30000)) (bvadd y (_ bv1 30000))))
(assert (= (bvmul y y) z))
(assert (bvugt y (_ bv5 30000)))
(check-sat)
;; sat
