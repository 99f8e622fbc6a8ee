; A refutation needs no circuit for a product that it does not mention, and a model corrects the product.
(set-option :strategy atoms-first)
(declare-const x (_ BitVec 1280))
(declare-const y (_ BitVec 1280))
(declare-const a (_ BitVec 8))
(declare-const b (_ BitVec 8))
(assert (= (bvmul x y) (bvadd x (_ bv6 1280))))
(assert (bvult x (_ bv3 1280)))
(assert (bvult (_ bv1 1280) x))
(assert (bvult y (_ bv100 1280)))
(check-sat)
;; sat
(get-value ((= y (_ bv4 1280))))
;; (((= y (_ bv4 1280)) true))
(assert (distinct (bvadd a b) (bvadd (bvxor a b) (bvshl (bvand a b) #x01))))
(check-sat)
;; unsat
