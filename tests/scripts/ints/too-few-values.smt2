; Twelve different integers need twelve values. Learning alone would take exponential time.
(declare-const p0 Int)(declare-const p1 Int)(declare-const p2 Int)(declare-const p3 Int)(declare-const p4 Int)(declare-const p5 Int)(declare-const p6 Int)(declare-const p7 Int)(declare-const p8 Int)(declare-const p9 Int)(declare-const p10 Int)(declare-const p11 Int)
(define-fun within ((most Int)) Bool (and (<= 1 p0 most) (<= 1 p1 most) (<= 1 p2 most) (<= 1 p3 most) (<= 1 p4 most) (<= 1 p5 most) (<= 1 p6 most) (<= 1 p7 most) (<= 1 p8 most) (<= 1 p9 most) (<= 1 p10 most) (<= 1 p11 most)))
(assert (distinct p0 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11))
(assert (within 12))
(check-sat)
;; sat
(assert (within 11))
(check-sat)
;; unsat
