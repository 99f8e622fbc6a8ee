; However soon idle rows are dropped, that of the pivot stays.
(set-option :shrink-thresholds true)
(declare-const x Real)
(declare-const y Real)
(assert (< 1 (+ x y) 2))
(check-sat)
;; sat
