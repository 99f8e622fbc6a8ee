; A store misses a read if any one index differs.
(set-logic ALL)
(declare-const m (Array Int Int Int))
(declare-const i Int)
(declare-const j Int)
(assert (distinct (select (store m i j 5) i 0) (select m i 0)))
(check-sat)
;; sat
(check-sat-assuming ((distinct j 0)))
;; unsat
(assert (= m (store m i j 5)))
(check-sat)
;; unsat
