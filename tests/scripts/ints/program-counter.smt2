; Comparisons of ite trees with constant leaves, shared between two steps.
(set-option :produce-models true)
(set-logic QF_LIA)
(declare-const a Bool)
(declare-const b Bool)
(declare-const c Bool)
(define-fun first () Int (ite a 1 (ite b 2 3)))
(define-fun second () Int (ite (= first 2) (ite c 7 first) (ite (< first 2) 5 first)))
(push 1)
(assert (= (* 2 second) (+ (* 5 first) 4)))
(check-sat)
;; sat
(get-value (a b c))
;; ((a false) (b true) (c true))
(pop 1)
(assert (> (- second) (- 3)))
(check-sat)
;; sat
(get-value (a b c))
;; ((a false) (b true) (c false))
(assert (distinct first second))
(check-sat)
;; unsat
