; Options and information.
(get-option :print-success)
;; false
(set-option :produce-models yes)
;; (error "~true or false")
(set-option :timeout soon)
;; (error "~soon")
(set-option :produce-proofs true)
;; unsupported
(get-option :no-such-option)
;; unsupported
(set-logic NO_SUCH_LOGIC)
;; unsupported
(get-info :name)
;; (:name "mcsat")
(get-info :reason-unknown)
;; (error ?)
(echo "say ""hello"" ; (")
;; "say ""hello"" ; ("
(set-info :status sat)
(assert (! false :named absurd))
(set-option :produce-unsat-cores true)
;; (error "~before the named assertions")
(check-sat)
;; unsat
(get-unsat-core)
;; (error "~:produce-unsat-cores")
