; Additional example 3 of "A Modern View on MCSat" (Hader, Jauschneg, Kaufmann and Kovács; CC BY 4.0): integers and bit-vectors.
(set-logic ALL)
(declare-const x Int)
(declare-const y (_ BitVec 4))
(assert (< (bv2nat y) (- x 3)))
(assert (or (= ((_ nat2bv 4) x) (bvor y #b0011)) (< (- 20 x) 2)))
(check-sat)
;; sat
(assert (<= (* 2 x) 37))
(check-sat)
;; unsat
