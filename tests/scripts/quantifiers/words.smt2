; None of these would end if words were tried value by value.
(define-sort W () (_ BitVec 32))
(push 1)
(assert (forall ((x W) (y W)) (exists ((z W)) (= (bvxor x (bvadd z y)) (bvmul x y)))))
(assert (forall ((x W)) (exists ((z W)) (or (= x (bvadd z z)) (= (bvadd x #x00000001) (bvadd z z))))))
(assert (forall ((x W)) (or (= x #x00000000) (exists ((z W)) (bvult z x)))))
(check-sat)
;; sat
(pop 1)
(declare-const s W)
(declare-const t W)
(assert (= ((_ extract 0 0) s) #b1))
(assert (forall ((x W)) (distinct (bvmul x s) t)))
(check-sat)
;; unsat
