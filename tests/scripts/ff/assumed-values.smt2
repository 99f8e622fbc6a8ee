; Values assumed from outside meet feasible sets, and the equations solved together.
(set-option :produce-models true)
(define-sort F () (_ FiniteField 7))
(declare-const x F)
(declare-const y F)
(declare-const z F)
(assert (= (ff.mul y y) x))
(assert (= (ff.mul y z) (ff.add x #f1m7)))
(check-sat-assuming-model (x) (#f3m7))
;; unsat
(check-sat-assuming-model (x) (#f0m7))
;; unsat
(check-sat-assuming-model (x z) (#f2m7 #f1m7))
;; sat
(get-value (y))
;; ((y #f3m7))
(check-sat-assuming-model (x (ff.add y z)) (#f2m7 #f1m7))
;; unsat
