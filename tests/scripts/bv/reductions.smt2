; bvredand and bvredor are not in the standard, but the other solvers have them.
(check-sat)
;; sat
(get-value ((bvredand #b111) (bvredand #b101) (bvredor #b000) (bvredor #b010)))
;; (((bvredand #b111) #b1) ((bvredand #b101) #b0) ((bvredor #b000) #b0) ((bvredor #b010) #b1))
