; A read of a choice between arrays, and a model as stores over a constant array.
(set-option :produce-models true)
(set-logic ALL)
(declare-const a (Array Int Int))
(declare-const b (Array Int Int))
(declare-const p Bool)
(declare-const i Int)
(assert (= a ((as const (Array Int Int)) 1)))
(assert (= b (ite p (store a 4 2) a)))
(assert (> (select b i) 1))
(check-sat)
;; sat
(get-value (p i b))
;; ((p true) (i 4) (b (store ((as const (Array Int Int)) 1) 4 2)))
(check-sat-assuming ((not p)))
;; unsat
