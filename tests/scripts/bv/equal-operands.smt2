; The equality comes too late to be substituted, and comparing the circuits would not end.
(declare-const x (_ BitVec 32))
(declare-const y (_ BitVec 32))
(declare-const z (_ BitVec 32))
(assert (or (distinct (bvmul x z) (bvmul z y)) (distinct (bvudiv x z) (bvudiv y z))))
(check-sat)
;; sat
(assert (= x y))
(check-sat)
;; unsat
