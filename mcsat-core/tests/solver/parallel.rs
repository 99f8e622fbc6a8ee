//! Threads and cubes change no answer.

use mcsat_core::{Answer, Op, Solver, Sort, Term, TermStore, UnknownReason};

use crate::formulas::Formulas;
use crate::limits::pigeons;

fn racing(threads: &str) -> Solver {
    let mut solver = Solver::new();
    for (name, value) in [("threads", threads), ("without", "head-start,model-reuse"), ("restart-interval", "1")] {
        solver.set_option(name, value).unwrap();
    }
    solver
}

#[test]
fn answers_and_cores_under_scopes_are_those_of_one_thread() {
    let mut unsat = 0;
    for seed in 0..40 {
        let mut formulas = Formulas::new(seed, if seed % 2 == 0 { Sort::Real } else { Sort::Int }, 3);
        let (mut solver, mut asserted) = (racing(["2", "3", "7"][seed as usize % 3]), Vec::new());
        let degree = if seed % 2 == 0 { 2 } else { 1 };
        let [first, second, third, assumed] =
            [(); 4].map(|()| formulas.formula(&formulas.numbers.clone(), 3, 2, degree));
        for formula in [first, second, third] {
            solver.push();
            asserted.push((solver.assert_tracked(&formulas.terms, formula).unwrap(), formula));
        }
        while !asserted.is_empty() {
            let all: Vec<Term> = asserted.iter().map(|pair| pair.1).chain([assumed]).collect();
            let answer = solver.check_assuming(&formulas.terms, &[assumed]);
            assert_eq!(answer, formulas.solver(&all).check(), "seed {seed}");
            if let Ok(core) = solver.unsat_core() {
                let mut blamed: Vec<_> =
                    asserted.iter().filter(|pair| core.contains(&pair.0)).map(|pair| pair.1).collect();
                blamed.extend(solver.failed_assumptions().unwrap().iter().map(|_| assumed));
                assert_eq!(formulas.solver(&blamed).check(), Ok(Answer::Unsat), "seed {seed}");
                unsat += 1;
            }
            solver.pop(1).unwrap();
            asserted.pop();
        }
    }
    assert!((20..100).contains(&unsat), "{unsat}");
}

#[test]
fn limits_and_interruption_stop_all_threads() {
    let (mut terms, mut solver) = (TermStore::new(), racing("3"));
    let [many, few] = [20, 4].map(|holes| pigeons(&mut terms, holes));
    for limit in ["0.2"].into_iter().chain(["0.01"; 20]) {
        solver.set_option("timeout", limit).unwrap();
        assert_eq!(solver.check_assuming(&terms, &[many]), Ok(Answer::Unknown(UnknownReason::Timeout)));
    }
    solver.set_option("timeout", "0").unwrap();
    let interrupter = solver.interrupter();
    solver.set_progress(Some(Box::new(move |_| interrupter.interrupt())));
    assert_eq!(solver.check_assuming(&terms, &[many]), Ok(Answer::Unknown(UnknownReason::Interrupted)));
    solver.set_progress(None);
    assert_eq!(solver.check_assuming(&terms, &[few]), Ok(Answer::Unsat));
    assert_eq!(solver.check(), Ok(Answer::Sat));
}

fn cubes_after_a_short_search(solver: &mut Solver, terms: &mut TermStore, depth: usize) -> Vec<Term> {
    solver.limit_next(mcsat_core::Limits::default().work(100_000));
    assert!(matches!(solver.check(), Ok(Answer::Unknown(_))));
    solver.cubes(terms, depth).iter().map(|cube| terms.apply(Op::And, cube).unwrap()).collect()
}

#[test]
fn cubes_over_atoms_cover_the_space_and_do_not_overlap() {
    let mut formulas = Formulas::new(0, Sort::Real, 0);
    let problem = pigeons(&mut formulas.terms, 8);
    let cubes = cubes_after_a_short_search(&mut formulas.solver(&[problem]), &mut formulas.terms, 3);
    let union = formulas.apply(Op::Or, &cubes);
    assert!(cubes.len() == 8 && formulas.implies(Term::TRUE, union));
    assert_eq!(formulas.solver(&cubes[2..4]).check(), Ok(Answer::Unsat));
}

#[test]
fn cubes_cut_the_range_of_a_number_in_two() {
    let mut formulas = Formulas::new(0, Sort::Int, 3);
    let numbers = formulas.numbers.clone();
    let powers: Vec<Term> = numbers.iter().map(|&x| formulas.apply(Op::Pow(3), &[x])).collect();
    let [low, high, sum] = [1000, 3000, 33].map(|number| formulas.terms.integer(number));
    let sides = [formulas.apply(Op::Add, &powers), sum];
    let bounds = [[low, numbers[0]], [numbers[0], high]].map(|sides| formulas.apply(Op::Le, &sides));
    let equation = formulas.apply(Op::Eq, &sides);
    let mut solver = formulas.solver(&[bounds[0], bounds[1], equation]);
    let cubes = cubes_after_a_short_search(&mut solver, &mut formulas.terms, 3);
    let middle = formulas.terms.integer(2000);
    let lower_half = formulas.apply(Op::Le, &[numbers[0], middle]);
    assert_eq!(cubes.iter().filter(|&&cube| formulas.implies(cube, lower_half)).count(), 4);
}
