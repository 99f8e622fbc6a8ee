; Minimal cores, and the values that are forced.
(set-option :produce-unsat-cores true)
(set-option :minimize-cores true)
(declare-const x Int)
(declare-const p Bool)
(declare-const q Bool)
(assert (! (< 0 x 3) :named range))
(assert (! (=> p (> x 1)) :named rule))
(get-consequences (p) (q x (< x 0) p))
;; sat
;; (=> (and range rule p) (= x 2))
;; (=> ? (not (< x 0)))
;; (=> p p)
(eval x)
;; 2
(assert (! (> (* x x) 1) :named large))
(assert (! (< (* x x x) (* x x) 0) :named absurd))
(check-sat-assuming (p q))
;; unsat
(get-unsat-core)
;; (absurd)
(get-unsat-assumptions)
;; ()
