; Calls on known constructors are unfolded at once. That must not hide a named assertion from a core, or outlast a pop.
(set-option :produce-unsat-cores true)
(declare-datatypes ((Tree 0) (Forest 0)) (((node (kids Forest))) ((none) (more (first Tree) (rest Forest)))))
(define-funs-rec ((size ((t Tree)) Int) (total ((f Forest)) Int))
  ((+ 1 (total (kids t))) (match f ((none 0) ((more t others) (+ (size t) (total others)))))))
(declare-const t Tree)
(push)
(assert (= t (node (more (node none) none))))
(check-sat-assuming ((distinct (size t) 2)))
;; unsat
(pop)
(push)
(assert (! (= t (node none)) :named bare))
(assert (! (> (size t) 1) :named large))
(check-sat)
;; unsat
(get-unsat-core)
;; (bare large)
(pop)
(assert (= (size t) 2))
(check-sat)
;; sat
(get-value (t))
;; ((t (node (more (node none) none))))
(assert (= t (node (more t none))))
(check-sat)
;; unsat
