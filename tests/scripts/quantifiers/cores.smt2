; Scopes, cores and assumptions, with quantifiers in each.
(set-option :produce-unsat-cores true)
(declare-fun f (Int) Int)
(declare-const n Int)
(declare-const p Bool)
(assert (! (forall ((x Int)) (> (f x) 0)) :named positive))
(assert (! (forall ((x Int)) (=> (> x n) (> x 2))) :named large))
(push 1)
(assert (! (exists ((x Int)) (< (f (+ x n)) 0)) :named negative))
(check-sat)
;; unsat
(get-unsat-core)
;; (positive negative)
(pop 1)
(check-sat-assuming (p (exists ((k Int)) (and (= n (* 2 k)) (< k 1)))))
;; unsat
(get-unsat-assumptions)
;; ((exists ((k Int)) (and (= n (* 2 k)) (< k 1))))
(check-sat-assuming ((< n 3)))
;; sat
(get-value (n))
;; ((n 2))
(minimize n)
(check-sat)
;; sat
(get-value (n))
;; ((n 2))
