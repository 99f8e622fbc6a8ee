; Additional example 2 of "A Modern View on MCSat" (Hader, Jauschneg, Kaufmann and Kovács; CC BY 4.0): F53, conversions and a function.
(set-logic ALL)
(define-sort F () (_ FiniteField 53))
(declare-const z F)
(declare-const x (_ BitVec 8))
(declare-const y (_ BitVec 8))
(declare-fun f ((_ BitVec 8)) Int)
(assert (= (ff.add z (ff.neg (ff.mul z z))) (as ff51 F)))
(assert (= ((_ nat2bv 8) (bv2nat x)) y))
(check-sat)
;; sat
(assert (not (= (f x) (f y))))
(check-sat)
;; unsat
