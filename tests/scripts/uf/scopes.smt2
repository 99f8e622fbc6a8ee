; What congruence derived in a scope goes with it, and is derived again when its terms come back.
(set-option :produce-unsat-assumptions true)
(set-logic QF_UFLRA)
(declare-const x Real)
(declare-const y Real)
(declare-const p Bool)
(declare-const q Bool)
(declare-fun f (Real) Real)
(declare-fun g (Bool) Real)
(assert (= p (<= x y)))
(assert (= q (<= y x)))
(push)
(assert (< (f x) (f y)))
(check-sat-assuming (p q))
;; unsat
(get-unsat-assumptions)
;; (p q)
(pop)
(assert (< (g (= (f x) (f y))) (g true)))
(check-sat-assuming (p))
;; sat
(check-sat-assuming (p q))
;; unsat
