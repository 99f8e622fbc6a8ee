; A finite datatype bounds how many arrays and functions can differ, and a finite array how many records.
(declare-datatype Maybe ((none) (some (it Bool))))
(declare-datatype Unit ((unit)))
(declare-datatype Table ((table (cells (Array Bool Unit)) (flags (Array Unit Bool)))))
(declare-fun t (Int) Table)
(declare-fun f (Maybe) Int)
(declare-fun m (Int) Maybe)
(push)
(assert (and (distinct (t 1) (t 2)) (distinct (t 2) (t 3))))
(check-sat)
;; sat
(assert (distinct (t 1) (t 3)))
(check-sat)
;; unsat
(pop)
(push)
(assert (< (f (m 1)) (f (m 2)) (f (m 3))))
(check-sat)
;; sat
(assert (< (f (m 3)) (f (m 4))))
(check-sat)
;; unsat
(pop)
(define-const zeros (Array Maybe Int) ((as const (Array Maybe Int)) 0))
(define-const ones (Array Maybe Int) ((as const (Array Maybe Int)) 1))
(check-sat-assuming ((= ones (store (store zeros (m 1) 1) (m 2) 1))))
;; unsat
(check-sat-assuming ((= ones (store (store (store zeros (m 1) 1) (m 2) 1) (m 3) 1))))
;; sat
