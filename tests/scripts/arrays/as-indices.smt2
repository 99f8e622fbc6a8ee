; Four arrays from Bool to Bool can index four different elements, and five cannot.
(set-logic ALL)
(declare-const m (Array (Array Bool Bool) Int))
(declare-const a (Array Bool Bool))
(declare-const b (Array Bool Bool))
(declare-const c (Array Bool Bool))
(declare-const d (Array Bool Bool))
(declare-const e (Array Bool Bool))
(assert (< (select m a) (select m b) (select m c) (select m d)))
(check-sat)
;; sat
(assert (< (select m d) (select m e)))
(check-sat)
;; unsat
