; The option without accepts two names that stand for no technique.
(set-option :without "fourier-motzkin,equations")
(declare-const x Int)
(assert (< 4 (* x x) 9))
(check-sat)
;; unsat
