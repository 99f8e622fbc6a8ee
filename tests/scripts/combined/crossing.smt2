; Equality, order, sums and remainders cross the conversions in both directions.
(declare-const x (_ BitVec 64))
(declare-const y (_ BitVec 64))
(declare-const m Int)
(declare-const n Int)
(push)
(assert (= ((_ int_to_bv 64) m) ((_ int_to_bv 64) n)))
(assert (< 0 (- m n) 1000000000000))
(check-sat)
;; unsat
(pop)
(push)
(assert (= (ubv_to_int x) (* 4 n)))
(assert (= ((_ extract 1 0) x) #b10))
(check-sat)
;; unsat
(pop)
(push)
(assert (< (sbv_to_int x) n (sbv_to_int y)))
(assert (bvsge x y))
(check-sat)
;; unsat
(pop)
(push)
(assert (<= 0 m n 1000000000000))
(assert (bvugt ((_ int_to_bv 64) m) ((_ int_to_bv 64) n)))
(check-sat)
;; unsat
(pop)
(push)
(assert (> (ubv_to_int (bvand x y)) (ubv_to_int x)))
(check-sat)
;; unsat
(pop)
(assert (= (bvadd x y) #x0000000000000007))
(assert (= (ubv_to_int x) (+ (* 1000003 m) 11)))
(assert (= (ubv_to_int y) (* 999983 n)))
(check-sat)
;; sat
