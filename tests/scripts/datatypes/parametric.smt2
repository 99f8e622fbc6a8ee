; Parametric datatypes nest in each other, and a value names its sort only where that is needed.
(declare-datatypes ((List 1) (Either 2))
  ((par (T) ((nil) (cons (head T) (tail (List T))))) (par (A B) ((left (l A)) (right (r B))))))
(declare-datatype Rose ((rose (label Real) (kids (List Rose)))))
(define-sort Outcome (T) (Either T Bool))
(declare-const x Rose)
(declare-const e (Outcome (List Real)))
(push)
(assert (= x (rose 1 (cons x (as nil (List Rose))))))
(check-sat)
;; unsat
(pop)
(assert (= e ((as left (Outcome (List Real))) (cons 1 (as nil (List Real))))))
(assert (= x (rose (match e (((left xs) (head xs)) ((right _) 0))) (as nil (List Rose)))))
(check-sat)
;; sat
(get-model)
;; ((define-fun x () Rose (rose 1.0 (as nil (List Rose))))
;;  (define-fun e () (Either (List Real) Bool) ((as left (Either (List Real) Bool)) (cons 1.0 (as nil (List Real))))))
