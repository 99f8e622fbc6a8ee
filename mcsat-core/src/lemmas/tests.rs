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
