; Remainders that follow from other equations, and an equation with no rational ratio.
(declare-const a Int)
(declare-const b Int)
(declare-const c Int)
(declare-const m Int)
(push 1)
(assert (and (> m 0) (> a 0) (= (mod a m) 0) (= (mod b a) 0) (distinct (mod b m) 0)))
(check-sat)
;; unsat
(pop 1)
(push 1)
(assert (and (> m 1) (= (mod (* a b) m) 1) (= c (* b (- 2 (* a b))))))
(assert (distinct (mod (* a c) (* m m)) 1))
(check-sat)
;; unsat
(pop 1)
(push 1)
(assert (= (* a a) (* 2 b b)))
(check-sat)
;; sat
(check-sat-assuming ((> b 0)))
;; unsat
(pop 1)
(assert (= (* (- a (* 3 b)) (- (* a a) (* 2 b b))) 0))
(assert (= b 5))
(check-sat)
;; sat
(get-value (a))
;; ((a 15))
