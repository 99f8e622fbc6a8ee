; Instances for constructors, and a selector that is left open.
(declare-datatype L ((nil) (cons (head Int) (tail L))))
(declare-fun length (L) Int)
(declare-const l L)
(push 1)
(assert (= (length nil) 0))
(assert (forall ((h Int) (t L)) (= (length (cons h t)) (+ 1 (length t)))))
(assert (distinct (length (cons 1 (cons 2 l))) (+ 2 (length l))))
(check-sat)
;; unsat
(pop 1)
(assert (forall ((x L)) (=> ((_ is nil) x) (= (head x) 7))))
(check-sat)
;; sat
(get-value ((head nil)))
;; ((? 7))
