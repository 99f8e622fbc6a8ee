; A sum of choices between 0 and 1 determines the conditions.
(define-sort F () (_ FiniteField 2305843009213693951))
(define-fun bit ((b (_ BitVec 1))) F (ite (= b #b1) (as ff1 F) (as ff0 F)))
(define-fun number ((v (_ BitVec 40))) F (ff.bitsum
  (bit ((_ extract 0 0) v)) (bit ((_ extract 1 1) v)) (bit ((_ extract 2 2) v)) (bit ((_ extract 3 3) v))
  (bit ((_ extract 4 4) v)) (bit ((_ extract 5 5) v)) (bit ((_ extract 6 6) v)) (bit ((_ extract 7 7) v))
  (bit ((_ extract 8 8) v)) (bit ((_ extract 9 9) v)) (bit ((_ extract 10 10) v)) (bit ((_ extract 11 11) v))
  (bit ((_ extract 12 12) v)) (bit ((_ extract 13 13) v)) (bit ((_ extract 14 14) v)) (bit ((_ extract 15 15) v))
  (bit ((_ extract 16 16) v)) (bit ((_ extract 17 17) v)) (bit ((_ extract 18 18) v)) (bit ((_ extract 19 19) v))
  (bit ((_ extract 20 20) v)) (bit ((_ extract 21 21) v)) (bit ((_ extract 22 22) v)) (bit ((_ extract 23 23) v))
  (bit ((_ extract 24 24) v)) (bit ((_ extract 25 25) v)) (bit ((_ extract 26 26) v)) (bit ((_ extract 27 27) v))
  (bit ((_ extract 28 28) v)) (bit ((_ extract 29 29) v)) (bit ((_ extract 30 30) v)) (bit ((_ extract 31 31) v))
  (bit ((_ extract 32 32) v)) (bit ((_ extract 33 33) v)) (bit ((_ extract 34 34) v)) (bit ((_ extract 35 35) v))
  (bit ((_ extract 36 36) v)) (bit ((_ extract 37 37) v)) (bit ((_ extract 38 38) v)) (bit ((_ extract 39 39) v))))
(declare-const s (_ BitVec 40))
(declare-const t (_ BitVec 40))
(assert (= (number s) (number t)))
(check-sat)
;; sat
(assert (distinct s t))
(check-sat)
;; unsat
