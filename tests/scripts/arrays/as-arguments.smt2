; Arrays that nothing relates may be arguments of one function, and then must not come out equal by chance.
(set-logic ALL)
(declare-sort U 0)
(declare-const a (Array Real Real))
(declare-const b (Array Real Real))
(declare-const m (Array Real (Array Real Real)))
(declare-const i Real)
(declare-fun f ((Array Real Real)) U)
(assert (distinct (f (select m i)) (f a) (f b) (f ((as const (Array Real Real)) 1.0)) (f (store a i 2.0))))
(check-sat)
;; sat
(assert (= (select a i) 2.0))
(check-sat)
;; unsat
