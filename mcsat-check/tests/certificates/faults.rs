//! With explanations that lose literals the solver refutes problems that have a model. Each such proof is rejected.

use mcsat_core::{Interpreter, Solver};

use crate::support::{Buffer, check, run};

const DECLARATIONS: &str = "(set-option :solve-equalities false)(declare-const p Bool)
    (declare-const x Real)(declare-const y Real)(declare-const z Real)
    (declare-const i Int)(declare-const j Int)(declare-const k Int)
    (declare-sort U 0)(declare-fun f (U) U)(declare-const a U)(declare-const b U)(declare-const c U)
    (declare-const m (Array Int Int))(declare-const n (Array Int Int))
    (declare-datatype L ((nil) (cons (head U) (tail L))))(declare-const l L)(declare-const r L)
    (declare-const v (_ BitVec 4))(declare-const w (_ BitVec 4))
    (define-sort F () (_ FiniteField 11))(declare-const g F)(declare-const h F)";

const VALUES: &str = "(set-option :strategy activity)(set-option :without intervals,simplex)";
const INTERVALS: &str = "(set-option :strategy activity)(set-option :without simplex)";
const SIMPLEX: &str = "(set-option :strategy atoms-first)(set-option :without intervals)";

/// A counter of the explainer, the options that make it work, formulas with a model, and one that contradicts them.
const EXPLAINERS: [[&str; 4]; 13] = [
    ["cell-explanations", VALUES, "(> (* x y) 1) (< 0.5 y 0.6) (< 1.7 x 1.8)", "(< (* x y y) 0.5)"],
    ["cell-explanations", VALUES, "(= (* x y) 1) (< 0.5 y 0.6) (< 1.7 x 1.8)", "(< (* x x y) 1.5)"],
    ["interval-conflicts", INTERVALS, "(= (* x y) 1)", "(< (+ (* x x) (* y y)) 1)"],
    ["simplex-conflicts", SIMPLEX, "(< (+ x y) z) (< z (* 2 x))", "(< z (* 2 y))"],
    ["product-lemmas", SIMPLEX, "(< 1 x y) (< 0 z)", "(< (* y z) (* x z))"],
    [
        "integer-branches",
        SIMPLEX,
        "(<= 27 (+ (* 11 i) (* 13 j)) 45) (<= (- 10) (- (* 7 i) (* 9 j)))",
        "(<= (- (* 7 i) (* 9 j)) 4)",
    ],
    ["conflicts", "", "(< i j k)", "(< k (+ i 2))"],
    ["conflicts", "", "(= (f b) c) (distinct (f (f a)) (f c))", "(= a b)"],
    ["function-lemmas", "", "(= n (store (store m i 1) j 2)) (distinct k i j)", "(distinct (select n k) (select m k))"],
    ["conflicts", "", "(distinct l nil) (= (tail l) r)", "(= l r)"],
    ["conflicts", VALUES, "(bvult v w)", "(= (bvor v w) v)"],
    ["conflicts", "", "(= (bv2nat v) (+ i 3))", "(> i 12)"],
    ["conflicts", "", "(= (ff.mul g h) (as ff1 F))", "(= (ff.mul g g h) (as ff0 F))"],
];

#[test]
fn each_wrong_unsat_is_rejected() {
    let mut harmless = Vec::new();
    for [counter, options, formulas, last] in EXPLAINERS {
        let script = format!("{options}{DECLARATIONS}(assert (and {formulas} (xor p {last})))(check-sat)");
        assert_eq!(run(&script).0, "sat\n", "{formulas}");
        let mut wrong = 0;
        for seed in 0..40 {
            let (mut solver, certificate, mut replies) = (Solver::new(), Buffer::default(), Vec::new());
            solver.write_certificate(certificate.clone()).unwrap();
            for (name, value) in [("plant-faults", "true"), ("shuffle", "true"), ("seed", &seed.to_string())] {
                solver.set_option(name, value).unwrap();
            }
            let mut interpreter = Interpreter::new(solver);
            interpreter.run(script.as_bytes(), &mut replies).unwrap();
            if replies == b"unsat\n" {
                let findings = check(&script, &certificate.text());
                assert!(findings.is_err(), "{formulas}, seed {seed}: {findings:?}");
                wrong += usize::from(
                    interpreter.solver().statistics().iter().any(|&(name, count)| name == counter && count > 0),
                );
            }
        }
        harmless.extend((wrong == 0).then_some(last));
    }
    assert!(harmless.is_empty(), "no fault has refuted {harmless:?}");
}
