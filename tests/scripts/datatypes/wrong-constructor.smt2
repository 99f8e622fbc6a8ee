; On another constructor a selector is some function, and the model keeps its results from check to check.
(declare-datatype Shape ((dot) (circle (radius Int)) (square (side Int))))
(declare-const s Shape)
(assert (and (= (radius dot) 5) (= (radius (square 1)) 6) (= (side dot) 7)))
(check-sat)
;; sat
(get-value ((radius dot) (radius (square 1)) (side dot) (radius (circle 2))))
;; ((? 5) (? 6) (? 7) (? 2))
(push)
(assert (and ((_ is square) s) (= (* 2 (side s)) 2) (distinct (radius s) 6)))
(check-sat)
;; unsat
(pop)
(assert (and ((_ is square) s) (= (radius s) 8)))
(check-sat)
;; sat
(get-value ((radius s) (radius dot)))
;; ((? 8) (? 5))
