//! A check that is stopped loses nothing.

use mcsat_core::{Answer, Op, Solver, Sort, Symbol, Term, TermStore, UnknownReason};

/// One more pigeon than holes, each pigeon a real that must be near its hole.
pub fn pigeons(terms: &mut TermStore, holes: i32) -> Term {
    let birds: Vec<Term> = (0..=holes).map(|_| terms.symbol(&Symbol::new("bird", Sort::Real))).collect();
    let mut parts = vec![terms.apply(Op::Distinct, &birds).unwrap()];
    for (own, &bird) in (0..).zip(&birds) {
        // Each shuns a hole of its own, or they would be alike, and put in order.
        let sides: Vec<_> = (0..holes).filter(|&hole| hole != own).map(|hole| [bird, terms.integer(hole)]).collect();
        let places: Vec<_> = sides.iter().map(|sides| terms.apply(Op::Eq, sides).unwrap()).collect();
        parts.push(terms.apply(Op::Or, &places).unwrap());
    }
    terms.apply(Op::And, &parts).unwrap()
}

fn assert_still_right(solver: &mut Solver, terms: &mut TermStore) {
    solver.pop(1).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Sat));
    let few = pigeons(terms, 3);
    assert_eq!(solver.check_assuming(terms, &[few]), Ok(Answer::Unsat));
}

#[test]
fn a_timeout_answers_unknown() {
    let (mut terms, mut solver) = (TermStore::new(), Solver::new());
    let many = pigeons(&mut terms, 30);
    solver.push();
    solver.assert(&terms, many).unwrap();
    for limit in ["0.000001", "0.001", "0.01", "0.2"] {
        solver.set_option("timeout", limit).unwrap();
        assert_eq!(solver.check(), Ok(Answer::Unknown(UnknownReason::Timeout)));
        assert!(solver.model().is_err());
    }
    solver.set_option("timeout", "0").unwrap();
    assert_still_right(&mut solver, &mut terms);
}

#[test]
fn an_interruption_answers_unknown() {
    let (mut terms, mut solver) = (TermStore::new(), Solver::new());
    let many = pigeons(&mut terms, 30);
    solver.push();
    solver.assert(&terms, many).unwrap();
    let interrupter = solver.interrupter();
    solver.set_progress(Some(Box::new(move |_| interrupter.interrupt())));
    assert_eq!(solver.check(), Ok(Answer::Unknown(UnknownReason::Interrupted)));
    solver.set_progress(None);
    assert_still_right(&mut solver, &mut terms);
}

#[test]
fn statistics_outlast_a_search_that_starts_over() {
    let (mut terms, mut solver) = (TermStore::new(), Solver::new());
    let [three, one] = [3, 1].map(|holes| pigeons(&mut terms, holes));
    assert_eq!(solver.check_assuming(&terms, &[three]), Ok(Answer::Unsat));
    let before = solver.statistics();
    // This option needs a new engine, as does a check that was abandoned.
    solver.set_option("interpolation", "true").unwrap();
    assert_eq!(solver.check_assuming(&terms, &[one]), Ok(Answer::Unsat));
    for (before, after) in before.iter().zip(solver.statistics()) {
        assert!(before.1 <= after.1, "{before:?} fell to {after:?}");
    }
}
