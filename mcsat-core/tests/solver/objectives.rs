//! Optimisation at sizes that the differential tests do not reach, and what listeners hear of it.

use std::sync::mpsc::channel;

use mcsat_core::{Answer, Bound, Limits, Reader, Solver, UnknownReason};

fn solver_for(script: &str) -> Solver {
    let (mut reader, mut solver) = (Reader::default(), Solver::new());
    let formulas = reader.read(script).unwrap();
    solver.assert_all(reader.terms(), &formulas).unwrap();
    reader.objectives().iter().for_each(|objective| _ = solver.add_objective(reader.terms(), objective).unwrap());
    solver
}

#[test]
fn a_knapsack_of_booleans_has_the_optimum_of_dynamic_programming() {
    let items =
        Vec::from_iter((0..30).map(|item| 10 + item * 37 % 89).map(|weight| [weight, weight + weight * 7 % 23]));
    let mut best = [0; 801];
    for [weight, worth] in items.iter().copied() {
        (weight..best.len()).rev().for_each(|room| best[room] = best[room].max(best[room - weight] + worth));
    }
    let sum = |part: usize| String::from_iter((0..30).map(|item| format!("(ite b{item} {} 0)", items[item][part])));
    let declarations = String::from_iter((0..30).map(|item| format!("(declare-const b{item} Bool)")));
    let mut solver = solver_for(&format!("{declarations}(assert (<= (+ {}) 800))(maximize (+ {}))", sum(0), sum(1)));
    solver.limit_next(Limits::default().work(50_000_000));
    assert_eq!(solver.check(), Ok(Answer::Sat));
    assert_eq!(solver.bounds()[0][1], Bound::At(num_bigint::BigInt::from(best[800]).into()));
}

#[test]
fn progress_shows_bounds_that_only_close() {
    let pell = "(declare-const i Int)(declare-const j Int)(assert (= (* i i) (+ 1 (* 2 j j))))(maximize i)";
    let (mut solver, (sender, reports)) = (solver_for(pell), channel());
    solver.set_progress(Some(Box::new(move |progress| sender.send(progress.bounds).unwrap())));
    solver.limit_next(Limits::default().work(11_000_000));
    assert_eq!(solver.check(), Ok(Answer::Unknown(UnknownReason::Work)));
    let lows = Vec::from_iter(reports.try_iter().flatten().map(|[low, _]| low));
    assert!(!lows.is_empty() && lows.is_sorted() && lows[0] >= 1.0 && solver.model().is_ok(), "{lows:?}");
}
