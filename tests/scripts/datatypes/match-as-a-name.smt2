; A script may have a function, a constant or a variable called match.
(push)
(declare-fun match (Int Int) Bool)
(assert (and (match 1 2) (not (match 1 2))))
(check-sat)
;; unsat
(pop)
(declare-datatype Result ((match (at Int)) (miss)))
(assert (let ((match 3)) (= match 3)))
(assert (= (at (match 3)) 3))
(check-sat)
;; sat
