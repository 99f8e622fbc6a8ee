; A variable hides neither a symbol nor another variable, when a definition is expanded or a term is printed.
(declare-const k Int)
(define-fun even ((m Int)) Bool (exists ((k Int)) (= m (* 2 k))))
(assert (not (even k)))
(assert (forall ((k Int)) (=> (even k) (even (+ k (ite (even (* 3 k)) 2 1))))))
(check-sat)
;; sat
(reset-assertions)
(define-fun even ((m Int)) Bool (exists ((k Int)) (= m (* 2 k))))
(assert (forall ((k Int)) (even k)))
(get-assertions)
;; ((forall ((k Int)) (exists ((k!1 Int)) (= k (* 2 k!1)))))
(check-sat)
;; unsat
