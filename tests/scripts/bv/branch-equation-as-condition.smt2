; The equation of an ite with its branch is also the condition of another ite, so the search must decide it.
(set-option :seed 542)
(set-option :shuffle true)
(set-option :strategy atoms-first)
(declare-const p Bool)
(declare-const a (_ BitVec 5))
(declare-const b (_ BitVec 5))
(declare-const c (_ BitVec 5))
(assert (or (= ((_ rotate_left 3) ((_ zero_extend 4) (bvcomp b (ite p a b)))) (bvadd a a #b00011))
            (bvsmulo (ite p c #b11111) a)))
(check-sat)
;; sat
