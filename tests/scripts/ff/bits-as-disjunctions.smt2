; A disjunction of the two values makes a bit, and bounds a sum of bits.
(define-sort F () (_ FiniteField 2305843009213693951))
(define-fun is-bit ((b F)) Bool (or (= b (as ff0 F)) (= b (as ff1 F))))
(declare-const a0 F) (assert (is-bit a0)) (declare-const a1 F) (assert (is-bit a1))
(declare-const a2 F) (assert (is-bit a2)) (declare-const a3 F) (assert (is-bit a3))
(declare-const a4 F) (assert (is-bit a4)) (declare-const a5 F) (assert (is-bit a5))
(declare-const a6 F) (assert (is-bit a6)) (declare-const a7 F) (assert (is-bit a7))
(declare-const a8 F) (assert (is-bit a8)) (declare-const a9 F) (assert (is-bit a9))
(declare-const a10 F) (assert (is-bit a10)) (declare-const a11 F) (assert (is-bit a11))
(declare-const a12 F) (assert (is-bit a12)) (declare-const a13 F) (assert (is-bit a13))
(declare-const a14 F) (assert (is-bit a14)) (declare-const a15 F) (assert (is-bit a15))
(declare-const a16 F) (assert (is-bit a16)) (declare-const a17 F) (assert (is-bit a17))
(declare-const a18 F) (assert (is-bit a18)) (declare-const a19 F) (assert (is-bit a19))
(declare-const a20 F) (assert (is-bit a20)) (declare-const a21 F) (assert (is-bit a21))
(declare-const a22 F) (assert (is-bit a22)) (declare-const a23 F) (assert (is-bit a23))
(define-fun sum () F (ff.bitsum
  a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14 a15
  a16 a17 a18 a19 a20 a21 a22 a23))
(push 1)
(assert (= sum (as ff16777221 F)))
(check-sat)
;; unsat
(pop 1)
(push 1)
(assert (= sum (as ff16777211 F)))
(check-sat)
;; sat
(pop 1)
