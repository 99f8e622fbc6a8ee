//! Each rule of the calculus fires, as the tracer shows.

use std::sync::{Arc, LazyLock, Mutex};

use mcsat_core::{Rule, Solver, Sort, Step};

use crate::formulas::Formulas;

fn record(solver: &mut Solver) -> Arc<Mutex<Vec<Step>>> {
    let steps = Arc::new(Mutex::new(Vec::new()));
    let sink = steps.clone();
    solver.set_tracer(Some(Box::new(move |step| sink.lock().unwrap().push(step.clone()))));
    steps
}

/// The derivations for some random formulas over the reals x0 to x3, one after the other.
static STEPS: LazyLock<Vec<Step>> = LazyLock::new(|| {
    let derivation = |seed: u64| {
        let mut f = Formulas::new(seed, Sort::Real, 4);
        let formula = f.formula(&f.numbers.clone(), 14, 4, 1 + seed as usize % 2);
        let mut solver = f.solver(&[formula]);
        solver.set_option("strategy", "activity").unwrap();
        solver.set_option("forget-interval", "1").unwrap();
        let steps = record(&mut solver);
        solver.check().unwrap();
        steps.lock().unwrap().clone()
    };
    (0..60).flat_map(derivation).collect()
});

/// The term and the mark of a step's assignment: `*` or a level.
fn assigned(step: &Step) -> (&str, &str) {
    let (term, rest) = step.assignment.as_deref().unwrap().split_once(" ↣").unwrap();
    (term, rest.split_once(' ').unwrap().0)
}

#[test]
fn all_twelve_rules_fire() {
    use Rule::*;
    for rule in
        [Decide, Propagate, Conflict, Resolve, Consume, Drop, Backjump, Sat, Unsat, Learn, LearnJustification, Forget]
    {
        assert!(STEPS.iter().any(|step| step.rule == rule), "{rule} never fired");
    }
}

#[test]
fn a_propagated_real_is_resolved_by_substitution() {
    let mut substitutions = 0;
    for (index, step) in STEPS.iter().enumerate().filter(|(_, step)| step.rule == Rule::Resolve) {
        let (term, _) = assigned(step);
        if term.starts_with('x') {
            substitutions += 1;
            let earlier = |rules: &[Rule]| {
                STEPS[..index].iter().rev().filter(|other| rules.contains(&other.rule)).collect::<Vec<_>>()
            };
            assert!(earlier(&[Rule::Propagate]).iter().any(|propagation| propagation.assignment == step.assignment));
            assert!(earlier(&[Rule::Conflict, Rule::Resolve])[0].clause.as_ref().unwrap().contains(term));
        }
    }
    assert!(substitutions > 0);
}

#[test]
fn backjump_propagates_a_literal_or_decides_one() {
    let (mut propagations, mut decisions) = (0, 0);
    for pair in STEPS.windows(2).filter(|pair| pair[1].rule == Rule::Backjump) {
        let (atom, mark) = assigned(&pair[1]);
        assert_eq!(pair[0].rule, Rule::Learn);
        assert!(pair[0].clause.as_ref().unwrap().contains(atom));
        *(if mark == "*" { &mut propagations } else { &mut decisions }) += 1;
    }
    assert!(propagations > 0 && decisions > 0);
}
