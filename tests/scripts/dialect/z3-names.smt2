; What Z3 reads and prints. A script's own declaration of such a name wins.
(declare-const p Bool)
(declare-const q Bool)
(declare-const |a\|b| Int)
(declare-const |C:\| Int)
(assert (implies and (if p (= (+ p q |a\|b|) 9) or)))
(assert ((_ pbeq -1 -1 2) p q))
(check-sat-using (then simplify smt))
;; sat
(eval |a\|b| :completion true)
;; 8
(get-value ((rem 7 (- 2)) (rem (- 7) 2) (ext_rotate_left #b100 #b100) (mkbv p q) ((_ bit2bool 1) #b10)))
;; ((? (- 1)) (? 1) (? #b001) (? #b01) (? true))
(eval ((_ pble 1 1) p q))
;; (error "~one formula for each weight")
(define-fun rem ((x Int)) Int 42)
(declare-const if Int)
(eval (rem if))
;; 42
(assert (= (mod 1.5 2) 0))
;; (error "~must be of sort Int")
(check-sat)
;; unknown
