; The law of quotient and remainder holds for each of the four pairs of signs.
(set-logic QF_BV)
(declare-const a (_ BitVec 16))
(declare-const b (_ BitVec 16))
(assert (distinct a (bvadd (bvmul (bvsdiv a b) b) (bvsrem a b))))
(check-sat)
;; unsat
