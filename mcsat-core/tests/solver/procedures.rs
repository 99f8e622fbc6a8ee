//! The procedures around a solver, and its limits.

use mcsat_core::{
    Answer, Interrupter, Limits, Op, Solver, SolverError, Sort, Symbol, Term, TermStore, UnknownReason, Value,
};

/// `count(n) = if n <= 0 then base else 1 + count(n - 1)`, which is not defined yet; its parameter and its body.
fn counter(terms: &mut TermStore, base: Term) -> (Symbol, Term, Term) {
    let count = Symbol::recursive("count", vec![Sort::Int], Sort::Int);
    let [function, n] = [&count, &Symbol::new("n", Sort::Int)].map(|symbol| terms.symbol(symbol));
    let [zero, one] = [0, 1].map(|number| terms.integer(number));
    let mut apply = |op, args: &[Term]| terms.apply(op, args).unwrap();
    let lower = apply(Op::Sub, &[n, one]);
    let rest = apply(Op::Apply, &[function, lower]);
    let cases = [apply(Op::Le, &[n, zero]), base, apply(Op::Add, &[one, rest])];
    (count, n, apply(Op::Ite, &cases))
}

#[test]
fn a_definition_may_come_after_the_assertion() {
    let (mut terms, mut solver, base) = (TermStore::new(), Solver::new(), Symbol::new("base", Sort::Int));
    let ([three, ten], start) = ([3, 10].map(|number| terms.integer(number)), terms.symbol(&base));
    let (count, n, body) = counter(&mut terms, start);
    let function = terms.symbol(&count);
    let call = terms.apply(Op::Apply, &[function, three]).unwrap();
    let formula = terms.apply(Op::Eq, &[call, ten]).unwrap();
    solver.assert(&terms, formula).unwrap();
    assert_eq!(solver.check(), Err(SolverError::Undefined(count.clone())));
    assert!(count.define(&terms, &[three], body).is_err() && base.define(&terms, &[], ten).is_err());
    count.define(&terms, &[n], body).unwrap();
    assert_eq!((solver.check(), solver.scopes(), solver.assertions().len()), (Ok(Answer::Sat), 0, 1));
    let model = solver.complete_model().unwrap();
    assert_eq!(Vec::from_iter(model.iter()), [(&base, &Value::from(num_bigint::BigInt::from(7)))]);
    let simple = terms.simplify(call, &Limits::default()).unwrap();
    assert_eq!(terms.display(simple).to_string(), "(+ base 3)");
}

#[test]
fn limits_end_an_endless_unfolding_and_leave_no_scope() {
    let (mut terms, mut solver) = (TermStore::new(), Solver::new());
    let zero = terms.integer(0);
    let (count, n, body) = counter(&mut terms, zero);
    count.define(&terms, &[n], body).unwrap();
    let negative = terms.apply(Op::Lt, &[body, zero]).unwrap();
    solver.assert(&terms, negative).unwrap();
    solver.limit_next(Limits::default().work(200_000));
    assert_eq!((solver.check(), solver.scopes()), (Ok(Answer::Unknown(UnknownReason::Work)), 0));
    let early = Interrupter::default();
    early.interrupt();
    solver.limit_next(Limits::default().interrupter(&early));
    assert_eq!(solver.check(), Ok(Answer::Unknown(UnknownReason::Interrupted)));
    assert_eq!(solver.check_under(&terms, &[(n, terms.value(zero).unwrap().clone())]), Ok(Answer::Unsat));
    assert_eq!(solver.check_under(&terms, &[(n, Value::Element(0))]), Err(SolverError::NotAValueOf(Sort::Int)));
}

#[test]
fn nothing_can_be_left_out_of_a_minimized_core() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..40 {
        let (mut terms, mut solver) = (TermStore::new(), Solver::new());
        let atoms: Vec<Term> = (0..4).map(|_| terms.symbol(&Symbol::new("p", Sort::Bool))).collect();
        let literals: Vec<Term> = atoms.iter().flat_map(|&p| [p, terms.apply(Op::Not, &[p]).unwrap()]).collect();
        let mut clause = |_| terms.apply(Op::Or, &[(); 2].map(|()| literals[random.usize(..8)])).unwrap();
        let clauses: Vec<Term> = (0..60).map(&mut clause).collect();
        let (tracked, assumed) = clauses.split_at(round % 2 * 30);
        let labels: Vec<_> = tracked.iter().map(|&clause| solver.assert_tracked(&terms, clause).unwrap()).collect();
        solver.set_option("minimize-cores", "true").unwrap();
        assert_eq!(solver.check_assuming(&terms, assumed), Ok(Answer::Unsat));
        let mut core: Vec<Term> = solver.failed_assumptions().unwrap().iter().map(|&at| assumed[at]).collect();
        core.extend(solver.unsat_core().unwrap().iter().map(|label| tracked[labels.binary_search(label).unwrap()]));
        assert_eq!(Solver::new().check_assuming(&terms, &core), Ok(Answer::Unsat));
        for left_out in 0..core.len() {
            let rest = [&core[..left_out], &core[left_out + 1..]].concat();
            assert_eq!(Solver::new().check_assuming(&terms, &rest), Ok(Answer::Sat));
        }
    }
}
