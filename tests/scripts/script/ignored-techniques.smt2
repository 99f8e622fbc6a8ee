; The option without accepts a name that stands for no technique.
(set-option :without "fourier-motzkin")
(declare-const x Int)
(assert (< 4 (* x x) 9))
(check-sat)
;; unsat
