; Recursive functions are unfolded as far as needed, in scopes and with cores.
(set-option :produce-unsat-cores true)
(declare-const base Int)
(declare-const n Int)
(define-fun-rec factorial ((k Int)) Int (ite (<= k 0) base (* k (factorial (- k 1)))))
(define-funs-rec ((even ((k Int)) Bool) (odd ((k Int)) Bool))
  ((or (= k 0) (odd (- k 1))) (and (distinct k 0) (even (- k 1)))))
(assert (! (= base 1) :named start))
(assert (! (< 0 n 9) :named small))
(push)
(assert (! (= (factorial n) 120) :named product))
(check-sat)
;; sat
(get-model)
;; ((define-fun base () Int 1) (define-fun n () Int 5))
(get-value ((factorial 7) (even 20000)))
;; (((factorial 7) 5040) ((even 20000) true))
(check-sat-assuming ((even n)))
;; unsat
(get-unsat-assumptions)
;; ((even n))
(pop)
(define-fun-rec loop ((k Int)) Int (loop k))
(check-sat-assuming ((=> (> n 9) (= (loop n) 1))))
;; sat
(eval (loop 0))
;; (error "~the evaluation of loop does not end")
(check-sat-assuming ((= (loop n) 1)))
;; unknown
