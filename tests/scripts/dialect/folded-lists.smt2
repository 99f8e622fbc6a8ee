; An associative operator with one argument is that argument. A comment may follow a name that ends in a backslash.
(declare-const |b\| (_ BitVec 8))
(declare-const p Bool)
(assert (or (distinct (xor p) p) (distinct (bvadd (bvmul (bvand (bvor (bvxor (concat |b\|)))))) |b\|; the same
)))
(check-sat)
;; unsat
