; Lambdas are read through stores, choices, definitions and maps. One that is compared is refused.
(declare-const a (Array Int Real))
(declare-const p Bool)
(declare-const k Int)
(define-fun shifted ((b (Array Int Real)) (n Int)) (Array Int Real) (lambda ((i Int)) (select b (+ i n))))
(define-fun whole () (Array Int Real) (lambda ((i Int)) i))
(define-fun twice ((x Real)) Real (* 2 x))
(check-sat-assuming ((distinct (select (shifted (shifted whole 1) k) 2) (+ k 3))))
;; unsat
(check-sat-assuming (p (distinct (select (store (ite p whole a) 4 0.5) k) k 0.5)))
;; unsat
(check-sat-assuming ((distinct (select (lambda ((i Int) (k Int)) (- i k)) k 1) (- k 1))))
;; unsat
(assert (! (= (select ((_ map twice) ((_ map +) a whole)) 3) 7) :named mapped))
(check-sat)
;; sat
(get-value ((select a 3) (select (shifted whole 2) 5)))
;; (((select a 3) (/ 1.0 2.0)) ((select (shifted whole 2) 5) 7.0))
(get-assignment)
;; ((mapped true))
(assert (= a whole))
;; (error "~lambdas are not supported")
(check-sat)
;; unknown
