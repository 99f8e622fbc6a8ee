; Projections need divisibility, and floors where reals bound an integer.
(push 1)
(assert (forall ((n Int)) (exists ((a Int) (b Int)) (= n (+ (* 1000003 a) (* 999983 b))))))
(assert (forall ((r Real)) (exists ((k Int)) (and (<= r (* 3 k)) (< (* 3 k) (+ r 3))))))
(assert (forall ((n Int)) (exists ((k Int)) (= n (- (div k 7) (mod k 7))))))
(check-sat)
;; sat
(pop 1)
(assert (forall ((n Int)) (exists ((a Int) (b Int)) (= n (+ (* 6 a) (* 10 b))))))
(check-sat)
;; unsat
