; Declared functions can be compared, and arrays applied.
(declare-fun f (Bool) Int)
(declare-fun g (Bool) Int)
(declare-const a (Array Bool Int))
(push)
(assert (= f g))
(assert (< (f true) (g true)))
(check-sat)
;; unsat
(pop)
(assert (distinct f g (_ as-array a)))
(assert (= (f true) (g true) (a true)))
(check-sat)
;; sat
(assert (= (select f false) (a false)))
(check-sat)
;; unsat
(assert (> f 0))
;; (error "~the function f needs arguments")
