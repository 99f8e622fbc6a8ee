; Classes without a constructor get values that no class built from them has.
(set-option :produce-unsat-cores true)
(declare-datatype Nat ((zero) (succ (before Nat))))
(declare-const a Nat)
(declare-const b Nat)
(declare-const c Nat)
(declare-const d Nat)
(assert (distinct a (succ (succ b)) (succ c) b c (succ d) d zero (succ (succ zero))))
(check-sat)
;; sat
(assert (! (= (succ a) (before (before (succ (succ (succ (succ b))))))) :named link))
(assert (! ((_ is succ) d) :named idle))
(assert (! (= b (succ a)) :named back))
(check-sat)
;; unsat
(get-unsat-core)
;; (link back)
