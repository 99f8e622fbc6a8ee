//! A check pays for what changed, and not for all that came before.

use mcsat_core::{Answer, BvOp, Op, Solver, Sort, Symbol, Term, TermStore};

use crate::formulas::Formulas;

fn counter(solver: &Solver, name: &str) -> u64 {
    solver.statistics().into_iter().find(|&(own, _)| own == name).unwrap().1
}

/// `number > bound`.
fn above(formulas: &mut Formulas, number: Term, bound: i32) -> Term {
    let bound = formulas.terms.integer(bound);
    formulas.apply(Op::Gt, &[number, bound])
}

fn assert_linear(work: impl Fn(i32) -> u64) {
    let (small, large) = (work(300), work(3000));
    assert!(large < 15 * small, "{small} and {large}");
}

#[test]
fn a_model_that_still_holds_spares_the_search() {
    let mut formulas = Formulas::new(0, Sort::Int, 1);
    let x = formulas.numbers[0];
    let [weak, first, strong] = [-7, 5, 1000].map(|bound| above(&mut formulas, x, bound));
    let mut solver = formulas.solver(&[first]);
    let mut searches = |formula: Term, seed: &str| {
        let before = counter(&solver, "decisions");
        solver.set_option("seed", seed).unwrap();
        solver.assert(&formulas.terms, formula).unwrap();
        assert_eq!(solver.check(), Ok(Answer::Sat));
        counter(&solver, "decisions") > before
    };
    let steps = [(first, "0"), (weak, "0"), (strong, "0"), (weak, "1")];
    assert_eq!(steps.map(|(formula, seed)| searches(formula, seed)), [true, false, true, true]);
}

#[test]
fn a_model_lists_just_the_symbols_of_the_open_scopes() {
    let mut formulas = Formulas::new(0, Sort::Int, 2);
    let [old, new] = [0, 1].map(|index| formulas.numbers[index]).map(|x| above(&mut formulas, x, -1));
    let mut solver = formulas.solver(&[old]);
    let listed = |solver: &mut Solver| solver.check().map(|_| solver.model().unwrap().iter().count()).unwrap();
    assert_eq!(listed(&mut solver), 1);
    solver.push();
    solver.assert(&formulas.terms, new).unwrap();
    assert_eq!(listed(&mut solver), 2);
    solver.pop(1).unwrap();
    assert_eq!(listed(&mut solver), 1);
}

#[test]
fn past_assumptions_cost_nothing() {
    assert_linear(|count| {
        let mut formulas = Formulas::new(0, Sort::Real, 1);
        let (x, mut solver) = (formulas.numbers[0], Solver::new());
        for bound in 0..count {
            let assumption = above(&mut formulas, x, 2 * bound);
            assert_eq!(solver.check_assuming(&formulas.terms, &[assumption]), Ok(Answer::Sat));
        }
        counter(&solver, "work")
    });
}

#[test]
fn ever_tighter_bounds_in_ever_deeper_scopes_take_linear_work() {
    assert_linear(|count| {
        let mut formulas = Formulas::new(0, Sort::Real, 1);
        let x = formulas.numbers[0];
        let square = formulas.apply(Op::Mul, &[x, x]);
        let product = above(&mut formulas, square, 1);
        let mut solver = formulas.solver(&[product]);
        for bound in 0..count {
            let bound = above(&mut formulas, x, bound);
            solver.push();
            solver.assert(&formulas.terms, bound).unwrap();
        }
        assert_eq!(solver.check(), Ok(Answer::Sat));
        counter(&solver, "work")
    });
}

#[test]
fn a_chain_of_inequalities_in_any_order_takes_linear_work() {
    assert_linear(|count| {
        let mut formulas = Formulas::new(0, Sort::Int, count as usize);
        let mut links: Vec<Term> =
            formulas.numbers.clone().windows(2).map(|pair| formulas.apply(Op::Lt, pair)).collect();
        formulas.rng.shuffle(&mut links);
        let mut solver = formulas.solver(&links);
        assert_eq!(solver.check(), Ok(Answer::Sat));
        counter(&solver, "work")
    });
}

#[test]
fn a_circuit_outlasts_the_scope_in_which_it_was_built() {
    let (mut terms, mut solver) = (TermStore::new(), Solver::new());
    let [x, y] = ["x", "y"].map(|name| terms.symbol(&Symbol::new(name, Sort::BitVec(8))));
    let product = terms.apply(Op::Bv(BvOp::Mul), &[x, y]).unwrap();
    let [outer, inner] = [[x, product], [y, x]].map(|sides| terms.apply(Op::Bv(BvOp::Ult), &sides).unwrap());
    solver.set_option("strategy", "atoms-first").unwrap();
    solver.assert(&terms, outer).unwrap();
    solver.push();
    solver.assert(&terms, inner).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Sat));
    let all = counter(&solver, "gates");
    solver.pop(1).unwrap();
    solver.assert(&terms, Term::FALSE).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Unsat));
    assert!((all / 2..all).contains(&counter(&solver, "gates")));
}
