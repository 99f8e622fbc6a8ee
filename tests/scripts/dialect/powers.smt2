; An exponent is a rational constant or an integer term. With ** a power of integers is an integer.
(declare-const x Real)
(declare-const n Int)
(assert (= (^ x (- (/ 3 2))) 0.125))
(assert (> x 0))
(assert (= (^ 2 n) 1024))
(check-sat)
;; sat
(get-value (x n (^ 2 (- 2)) (** 2 (- 2)) (** (- 1) (- 3)) (^ x (- n)) (^ 2 (- 9 n)) (^ 2 (to_real (- 9 n)))))
;; ((x 4.0) (n 10) (? (/ 1.0 4.0)) (? 0) (? (- 1)) (? (/ 1.0 1048576.0)) (? 0) (? (/ 1.0 2.0)))
(declare-const m Int)
(check-sat-assuming ((<= 0 m 20) (= (^ 3 m) 1000)))
;; unsat
(assert (= (^ x x) 2))
;; (error "~exponents")
(check-sat)
;; unknown
