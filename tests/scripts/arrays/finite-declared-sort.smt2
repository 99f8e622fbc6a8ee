; The stores must cover the whole sort. It may have just two elements, so unsat would be wrong until a third is named.
(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(declare-const p Bool)
(define-sort Set () (Array U Bool))
(assert (or p (= (store (store ((as const Set) false) a true) b true) ((as const Set) true))))
(check-sat)
;; sat
(assert (not p))
(check-sat)
;; unknown
(get-info :reason-unknown)
;; (:reason-unknown incomplete)
(assert (distinct a b c))
(check-sat)
;; unsat
