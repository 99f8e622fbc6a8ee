; A refusal spreads to whatever uses a refused name, and ends with its scope.
(declare-const x Real)
(declare-datatype List ((nil) (cons (head String) (tail List))))
;; (error "~strings")
(define-fun wave ((t Real)) Real (sin t))
;; (error "~sin")
(check-sat)
;; sat
(push)
(assert (is-cons nil))
;; (error "~is-cons")
(check-sat)
;; unknown
(get-info :reason-unknown)
;; (:reason-unknown incomplete)
(pop)
(push)
(assert (! (> (wave x) 2) :named high))
;; (error "~wave")
(check-sat)
;; unknown
(check-sat-assuming (high))
;; (error "~high cannot be used")
(pop)
(check-sat)
;; sat
(assert (> (^ 2 x) 0))
;; (error "~exponents")
(declare-const y (_ FloatingPoint 8 24))
;; (error "~floating-point")
(declare-const y Real)
(check-sat)
;; unknown
(reset-assertions)
(check-sat)
;; sat
