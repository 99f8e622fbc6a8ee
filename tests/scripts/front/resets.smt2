; reset-assertions keeps the logic and the options; reset keeps nothing.
(set-option :random-seed 7)
(set-logic QF_LRA)
(declare-const x Real)
(assert (< x x))
(push 3)
(reset-assertions)
(get-info :assertion-stack-levels)
;; (:assertion-stack-levels 0)
(get-option :random-seed)
;; 7
(set-logic QF_LRA)
;; (error "~already set")
(declare-const x Bool)
(assert x)
(check-sat)
;; sat
(assert (not x))
(set-option :print-success true)
;; success
(reset)
;; success
(set-logic ALL)
(get-option :random-seed)
;; 0
(declare-const x Real)
(check-sat)
;; sat
(exit)
(check-sat)
