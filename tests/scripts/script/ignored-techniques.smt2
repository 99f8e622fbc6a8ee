; The option without accepts three names that stand for no technique.
(set-option :without "fourier-motzkin,equations,relaxation")
(declare-const x Int)
(assert (< 4 (* x x) 9))
(check-sat)
;; unsat
