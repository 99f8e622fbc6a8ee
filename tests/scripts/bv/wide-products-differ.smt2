; The circuit of these products is too large to build, but a factor of 0 or 1 folds it away.
(declare-const x (_ BitVec 2048))
(declare-const y (_ BitVec 2048))
(declare-const z (_ BitVec 2048))
(assert (distinct (bvmul x z) (bvmul y z)))
(check-sat)
;; sat
