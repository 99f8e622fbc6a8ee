//! Interpolants and projections are checked against their definitions.

use mcsat_core::{Answer, Generalization, Interpolation, Op, Sort, Term, Value, generalize};

use crate::formulas::Formulas;

fn value(f: &mut Formulas, range: std::ops::RangeInclusive<i32>) -> Value {
    let number = f.terms.integer(f.rng.i32(range));
    f.terms.value(number).unwrap().clone()
}

#[test]
fn model_interpolants_follow_from_the_assertions_and_exclude_the_values() {
    let mut refuted = 0;
    for seed in 0..150 {
        let mut f = Formulas::new(seed, Sort::Real, 3);
        let all = f.numbers.clone();
        let formula = f.formula(&all, 3, 2, 2 + (seed % 3 == 0) as usize);
        let mut solver = f.solver(&[formula]);
        solver.set_option("interpolation", "true").unwrap();
        let values: Vec<_> = all[..2].iter().map(|&x| (x, value(&mut f, -2..=2))).collect();
        if solver.check_under(&f.terms, &values).unwrap() == Answer::Unsat {
            refuted += 1;
            let interpolant = solver.model_interpolant(&mut f.terms).unwrap();
            assert!(!f.mentions(interpolant, all[2]) && f.implies(formula, interpolant), "seed {seed}");
            assert_eq!(f.solver(&[interpolant]).check_under(&f.terms, &values), Ok(Answer::Unsat), "seed {seed}");
        }
    }
    assert!(refuted > 50);
}

#[test]
fn craig_interpolants_separate_two_formulas() {
    let mut separated = 0;
    for seed in 0..150 {
        let mut f = Formulas::new(seed, Sort::Real, 4);
        let all = f.numbers.clone();
        let degree = 1 + seed as usize % 2;
        let (a, b) = (f.formula(&all[..3], 4, 1, degree), f.formula(&all[1..], 4, 1, degree));
        match f.solver(&[a]).interpolate(&mut f.solver(&[b]), &mut f.terms).unwrap() {
            Interpolation::Interpolant(between) => {
                separated += 1;
                let not_b = f.apply(Op::Not, &[b]);
                assert!(f.implies(a, between) && f.implies(between, not_b), "seed {seed}");
                assert!(!f.mentions(between, all[0]) && !f.mentions(between, all[3]), "seed {seed}");
            }
            Interpolation::Sat(model) => {
                assert!([a, b].iter().all(|&part| model.eval(&f.terms, part) == Ok(Value::Bool(true))))
            }
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!(separated > 50);
}

#[test]
fn every_point_of_a_projection_extends_to_a_solution() {
    let mut other_points = 0;
    for seed in 0..240 {
        let (sort, degree) =
            [(Sort::Real, 1), (Sort::Real, 2), (Sort::Real, 3), (Sort::Int, 1)][seed as usize % 4].clone();
        let mut f = Formulas::new(seed, sort, 3);
        let all = f.numbers.clone();
        let literals: Vec<Term> = (0..3).map(|_| f.atom(&all, degree)).collect();
        let mut solver = f.solver(&literals);
        if solver.check().unwrap() != Answer::Sat {
            continue;
        }
        let (model, (kept, eliminated)) = (solver.model().unwrap().clone(), all.split_at(1 + seed as usize / 4 % 2));
        let method = Generalization::Projection { implicants: 1 };
        let projection = generalize(&mut f.terms, &model, &literals, eliminated, method).unwrap();
        for &literal in &projection {
            assert_eq!(model.eval(&f.terms, literal), Ok(Value::Bool(true)), "seed {seed}");
            assert!(!eliminated.iter().any(|&x| f.mentions(literal, x)), "seed {seed}");
        }
        let mut within = f.solver(&projection);
        for _ in 0..10 {
            let point: Vec<_> = kept.iter().map(|&x| (x, value(&mut f, -4..=4))).collect();
            if within.check_under(&f.terms, &point).unwrap() == Answer::Sat {
                other_points += 1;
                assert_eq!(solver.check_under(&f.terms, &point), Ok(Answer::Sat), "seed {seed}");
            }
        }
    }
    assert!(other_points > 300);
}
