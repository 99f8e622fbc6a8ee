; Forty rounds of cubing, of degree 3^40, are never multiplied out.
(define-sort F () (_ FiniteField 21888242871839275222246405745257275088548364400416034343698204186575808495617))
(define-fun round ((t F)) F (let ((u (ff.add t (as ff7 F)))) (ff.mul u u u)))
(define-fun five ((t F)) F (round (round (round (round (round t))))))
(define-fun hash ((t F)) F (five (five (five (five (five (five (five (five t)))))))))
(declare-const x F)
(declare-const y F)
(assert (distinct (hash x) y))
(check-sat)
;; sat
(assert (= (hash x) (ff.add y (as ff1 F))))
(assert (= x (as ff2 F)))
(check-sat)
;; sat
(assert (= y x))
(check-sat)
;; unsat
