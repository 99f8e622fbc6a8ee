//! What SMT-LIB cannot say of functions: scalar sorts, assumed elements and arrays, and subsorts of arrays.

use mcsat_core::{Answer, FunctionValue, Name, Op, Solver, SolverError, Sort, Symbol, Term, TermStore, Value};

fn unknown(terms: &mut TermStore, sort: &Sort) -> Term {
    terms.symbol(&Symbol::new("x", sort.clone()))
}

/// Whether `count` terms of `sort` can have different images under one function.
fn can_differ(sort: &Sort, count: usize) -> bool {
    let (mut terms, mut solver) = (TermStore::new(), Solver::new());
    let function = terms.symbol(&Symbol::function("f", vec![sort.clone()], Sort::Int));
    for image in 0..count {
        let (argument, image) = (unknown(&mut terms, sort), terms.integer(image));
        let application = terms.apply(Op::Apply, &[function, argument]).unwrap();
        let equation = terms.apply(Op::Eq, &[application, image]).unwrap();
        solver.assert(&terms, equation).unwrap();
    }
    solver.check().unwrap() == Answer::Sat
}

#[test]
fn finite_sorts_have_just_as_many_elements_as_they_should() {
    let scalar = |size| Sort::Scalar(Name::new("S"), size);
    let sorts = [
        (scalar(1), 1),
        (scalar(3), 3),
        (Sort::function(vec![Sort::Int], scalar(1)), 1),
        (Sort::function(vec![scalar(1)], scalar(3)), 3),
        (Sort::function(vec![scalar(2), scalar(1)], Sort::Bool), 4),
    ];
    for (sort, size) in sorts {
        assert!(can_differ(&sort, size) && !can_differ(&sort, size + 1), "{sort}");
    }
    assert!(can_differ(&scalar(u32::MAX), 5));
}

#[test]
fn elements_and_arrays_can_be_assumed() {
    let (mut terms, mut solver) = (TermStore::new(), Solver::new());
    let element = Sort::Declared(Name::new("U"));
    let sort = Sort::function(vec![element.clone()], Sort::Bool);
    let (array, index) = (unknown(&mut terms, &sort), unknown(&mut terms, &element));
    let read = terms.apply(Op::Apply, &[array, index]).unwrap();
    solver.assert(&terms, read).unwrap();
    let entries = [(vec![Value::Element(7)], Value::Bool(true))];
    let only_seven = Value::from(FunctionValue::new(sort.as_function().unwrap(), Value::Bool(false), entries));

    assert_eq!(solver.check_under(&terms, &[(array, only_seven.clone())]).unwrap(), Answer::Sat);
    assert_eq!(solver.model().unwrap().eval(&terms, index).unwrap(), Value::Element(7));
    assert_eq!(solver.check_under(&terms, &[(array, only_seven), (index, Value::Element(0))]).unwrap(), Answer::Unsat);
    assert_eq!(solver.failed_assumptions().unwrap(), [0, 1]);
}

#[test]
fn an_array_of_integers_is_refused_as_an_array_of_reals() {
    let mut terms = TermStore::new();
    let arrays = [Sort::Int, Sort::Real].map(|range| unknown(&mut terms, &Sort::function(vec![Sort::Int], range)));
    let equation = terms.apply(Op::Eq, &arrays).unwrap();
    assert!(matches!(Solver::new().assert(&terms, equation), Err(SolverError::Unsupported(_))));
}
