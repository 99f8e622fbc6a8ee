//! Plants a fault in the explanations of each explainer, and sees the audit catch it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::*;
use crate::{Interpreter, Solver};

/// Passes on each claim, and again with each literal left out in turn, as a faulty explainer would give it.
struct Saboteur {
    audit: LemmaAudit,
    caught: Arc<AtomicU64>,
}

impl Inspector for Saboteur {
    fn inspect(&mut self, claim: Option<Claim>, terms: &mut TermStore) -> Result<(), Fault> {
        let Some(claim) = claim else { return Ok(()) };
        for index in 0..claim.literals.len() {
            let mut faulty = claim.clone();
            faulty.literals.remove(index);
            self.caught.fetch_add(self.audit.inspect(Some(faulty), terms).is_err().into(), Ordering::Relaxed);
        }
        self.audit.inspect(Some(claim), terms)
    }

    fn statistics(&self, _: &mut Vec<(&'static str, u64)>) {}
}

/// Runs an unsatisfiable script in which the counter `explainer` must rise.
fn assert_caught(explainer: &str, options: &[(&str, &str)], script: &str) {
    let (mut solver, caught) = (Solver::new(), Arc::new(AtomicU64::new(0)));
    for (name, value) in options.iter().chain(&[("solve-equalities", "false")]) {
        solver.set_option(name, value).unwrap();
    }
    solver.set_inspector(Box::new(Saboteur { audit: LemmaAudit::new(true, None), caught: caught.clone() }));
    let (mut interpreter, mut replies) = (Interpreter::new(solver), Vec::new());
    interpreter.run(format!("{script} (check-sat)").as_bytes(), &mut replies).unwrap();
    assert_eq!(String::from_utf8(replies).unwrap(), "unsat\n", "{explainer}");
    let statistics = interpreter.solver().statistics();
    assert!(statistics.iter().any(|&(name, count)| name == explainer && count > 0), "{explainer}: {statistics:?}");
    assert!(caught.load(Ordering::Relaxed) > 0, "{explainer}");
}

const REALS: &str = "(declare-const x Real) (declare-const y Real) (declare-const z Real)";
const VALUES_ALONE: &[(&str, &str)] = &[("strategy", "activity"), ("without", "intervals,simplex")];

#[test]
fn faults_in_arithmetic_are_caught() {
    let cycle = format!("{REALS} (assert (< x y z x))");
    assert_caught("fourier-motzkin-explanations", VALUES_ALONE, &cycle);
    assert_caught("simplex-conflicts", &[], &cycle);
    let hyperbola = format!("{REALS} (assert (= (* x y) 1)) (assert (< (+ (* x x) (* y y)) 1))");
    assert_caught("equation-explanations", VALUES_ALONE, &hyperbola);
    assert_caught("interval-conflicts", &[], &hyperbola);
    let quartic = format!("{REALS} (assert (< (+ (* x x x x) (* y y y y) (* x y z) (* z z z z)) (- 1)))");
    assert_caught("cell-explanations", VALUES_ALONE, &quartic);
}

#[test]
fn faults_in_congruence_are_caught() {
    let script = "(declare-sort U 0) (declare-fun f (U) U) (declare-const a U) (declare-const b U)
        (assert (= a b)) (assert (distinct (f a) (f b)))";
    assert_caught("conflicts", &[], script);
}

#[test]
fn faults_in_integer_reasoning_are_caught() {
    let script = "(declare-const i Int) (declare-const j Int)
        (assert (<= 27 (+ (* 11 i) (* 13 j)) 45)) (assert (<= (- 10) (- (* 7 i) (* 9 j)) 4))";
    assert_caught("integer-branches", &[("without", "intervals")], script);
    assert_caught("conflicts", VALUES_ALONE, script);
}

#[test]
fn faults_in_bit_vector_explanations_are_caught() {
    const WORDS: &str = "(declare-const a (_ BitVec 3)) (declare-const b (_ BitVec 3)) (declare-const c (_ BitVec 3))";
    let values = &[("strategy", "values-first")];
    let cycle = format!("{WORDS} (assert (bvult a b)) (assert (bvult b c)) (assert (bvult c a))");
    assert_caught("interval-cover-explanations", values, &cycle);
    let slices =
        "(assert (= ((_ extract 1 0) a) ((_ extract 2 1) b))) (assert (= ((_ extract 1 0) c) ((_ extract 2 1) b)))
        (assert (distinct ((_ extract 1 0) a) ((_ extract 1 0) c)))";
    assert_caught("slicing-explanations", values, &format!("{WORDS} {slices}"));
    let product = "(assert (= (bvand a b) c)) (assert (bvult (bvor a b) c))";
    assert_caught("blasting-explanations", values, &format!("{WORDS} {product}"));
}

#[test]
fn faults_in_conflicts_over_arrays_are_caught() {
    let needs_witness = "(declare-sort U 0) (declare-const a (Array U U)) (declare-const i U) (declare-const j U)
        (assert (distinct i j)) (assert (distinct (store (store a i j) j i) (store (store a j i) i j)))";
    assert_caught("function-lemmas", &[], needs_witness);
}

#[test]
fn faults_in_finite_fields_are_caught() {
    let script = "(declare-const x (_ FiniteField 5)) (declare-const y (_ FiniteField 5))
        (assert (= (ff.mul x y) #f1m5)) (assert (= (ff.mul x x) (ff.mul #f2m5 y y)))";
    assert_caught("conflicts", &[("strategy", "values-first")], script);
}

#[test]
fn the_audit_outlives_a_reset() {
    let script = format!(
        "(set-option :check-lemmas true) (set-option :global-declarations true) {REALS}
         (assert (< x y z x)) (check-sat) (reset-assertions) (assert (< 1 (+ x z) y 0)) (check-sat)
         (reset-assertions) (assert (< (* 2 z) (- x) (* 3 y) z 0 (+ x z) (* 3 y))) (check-sat)"
    );
    let mut replies = Vec::new();
    Interpreter::default().run(script.as_bytes(), &mut replies).unwrap();
    assert_eq!(String::from_utf8(replies).unwrap(), "unsat\nunsat\nunsat\n");
}
