; Stores turn one constant array into another only if they cover the domain.
(set-logic ALL)
(declare-const i Bool)
(declare-const j Bool)
(declare-const k Int)
(declare-const l Int)
(define-fun zeros () (Array Bool Int) ((as const (Array Bool Int)) 0))
(assert (= (store (store zeros i 1) j 1) ((as const (Array Bool Int)) 1)))
(check-sat)
;; sat
(check-sat-assuming ((= i j)))
;; unsat
(assert (= (store (store ((as const (Array Int Int)) 0) k 1) l 1) ((as const (Array Int Int)) 1)))
(check-sat)
;; unsat
