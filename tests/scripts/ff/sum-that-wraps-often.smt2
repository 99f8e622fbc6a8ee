; The sum can wrap around the prime several times, so no one equation over the integers stands for it.
(define-sort F () (_ FiniteField 300000000077))
(define-fun is-bit ((b F)) Bool (= (ff.mul b b) b))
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
(declare-const a24 F) (assert (is-bit a24)) (declare-const a25 F) (assert (is-bit a25))
(declare-const a26 F) (assert (is-bit a26)) (declare-const a27 F) (assert (is-bit a27))
(declare-const a28 F) (assert (is-bit a28)) (declare-const a29 F) (assert (is-bit a29))
(declare-const a30 F) (assert (is-bit a30)) (declare-const a31 F) (assert (is-bit a31))
(declare-const a32 F) (assert (is-bit a32)) (declare-const a33 F) (assert (is-bit a33))
(declare-const a34 F) (assert (is-bit a34)) (declare-const a35 F) (assert (is-bit a35))
(declare-const a36 F) (assert (is-bit a36)) (declare-const a37 F) (assert (is-bit a37))
(declare-const a38 F) (assert (is-bit a38)) (declare-const a39 F) (assert (is-bit a39))
(assert (= (as ff1234567 F) (ff.bitsum
  a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14 a15
  a16 a17 a18 a19 a20 a21 a22 a23 a24 a25 a26 a27 a28 a29 a30 a31
  a32 a33 a34 a35 a36 a37 a38 a39)))
(check-sat)
;; sat
(push 1)
(assert (= a39 (as ff1 F)))
(check-sat)
;; sat
(pop 1)
(push 1)
(assert (= a39 a0))
(check-sat)
;; sat
(pop 1)
; The four totals that fit have (a38, a0) = (0, 1) or (1, 0).
(assert (= a38 a0))
(check-sat)
;; unsat
