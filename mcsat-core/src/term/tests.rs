use std::collections::BTreeSet;

use super::*;

fn constant(store: &mut TermStore, name: &str, sort: Sort) -> Term {
    store.symbol(&Symbol::new(name, sort))
}

fn array(index: Sort, element: Sort) -> Sort {
    Sort::function(vec![index], element)
}

fn number(value: u32) -> Value {
    mcsat_algebra::Integer::from(value).into()
}

#[test]
fn an_integer_stands_for_a_real_and_not_the_reverse() {
    let mut store = TermStore::new();
    let (n, x) = (constant(&mut store, "n", Sort::Int), constant(&mut store, "x", Sort::Real));
    for (op, args, sort) in [(Op::Add, [n, n], Sort::Int), (Op::Add, [n, x], Sort::Real), (Op::Div, [n, n], Sort::Real)]
    {
        let term = store.apply(op, &args).unwrap();
        assert_eq!(*store.sort(term), sort);
    }
    let expected = Expected::Sort(Sort::Int);
    let error = TermError::Argument { op: Op::Mod, position: 1, term: x, found: Sort::Real, expected };
    assert_eq!(store.apply(Op::Mod, &[n, x]), Err(error));
    assert!(array(Sort::Int, Sort::Int).is_subsort_of(&array(Sort::Int, Sort::Real)));
    assert!(!array(Sort::Int, Sort::Int).is_subsort_of(&array(Sort::Real, Sort::Int)));
}

#[test]
fn errors_name_the_operator_and_the_cause() {
    let mut store = TermStore::new();
    let (byte, n) = (constant(&mut store, "b", Sort::BitVec(8)), constant(&mut store, "n", Sort::Int));
    let f = store.symbol(&Symbol::function("f g", vec![Sort::Bool], Sort::Int));
    let pair = store.apply(Op::Tuple, &[n, n]).unwrap();
    let y = store.apply(Op::Bound(Symbol::new("y", Sort::Int)), &[]).unwrap();
    let cases: [(Op, &[Term], &str); 9] = [
        (Op::Not, &[], "not takes 1 argument, but has 0"),
        (Op::Eq, &[byte, n], "= needs arguments of one sort, but has (_ BitVec 8) and Int"),
        (Op::Apply, &[f, n], "argument 1 of |f g| must be of sort Bool, but has sort Int"),
        (Op::Bv(BvOp::Repeat(0)), &[byte], "a bit-vector width must be from 1 to 268435455, but is 0"),
        (Op::Bv(BvOp::Repeat(u32::MAX)), &[byte], "a bit-vector width must be from 1 to 268435455, but is 34359738360"),
        (Op::Bv(BvOp::SignExtend(2)), &[n], "argument 1 of (_ sign_extend 2) must be a bit-vector, but has sort Int"),
        (Op::Component(2), &[pair], "index 2 is out of range for the sort (Tuple Int Int)"),
        (Op::Forall, &[n, Term::TRUE], "argument 1 of forall must be a bound variable, but has sort Int"),
        (Op::Lambda, &[y, y, n], "lambda binds one variable twice"),
    ];
    for (op, args, message) in cases {
        assert_eq!(store.apply(op, args).unwrap_err().to_string(), message);
    }
    assert_eq!(store.fraction(1, 0), Err(TermError::ZeroDenominator));
    assert!(matches!(store.element(Sort::Scalar(Name::new("S"), 3), 3), Err(TermError::Index { index: 3, .. })));
}

#[test]
fn sorts_stop_growing_in_depth_and_in_size() {
    for (copies, steps) in [(1, Sort::MAX_DEPTH), (2, 19)] {
        let (mut store, mut term) = (TermStore::new(), Term::TRUE);
        for _ in 0..steps {
            term = store.apply(Op::Tuple, &vec![term; copies]).unwrap();
        }
        assert_eq!(store.apply(Op::Tuple, &vec![term; copies]), Err(TermError::SortTooLarge));
    }
}

#[test]
fn the_elements_of_datatypes_differ_and_are_all_there() {
    let script = "(declare-datatype Maybe (par (T) ((some (it T)) (none))))
        (declare-datatypes ((Even 0) (Odd 0)) (((up (odd Odd)) (fork (l Even) (r Even)) (base (n Int))) ((next (even Even)))))
        (declare-datatype Nat ((succ (before Nat)) (zero))) (declare-datatype Both ((both (x (Maybe Bool)) (y (_ BitVec 2)))))
        (declare-const a (Maybe (Maybe Bool))) (declare-const b Both) (declare-const c (Array (Maybe Bool) Bool))
        (declare-const d (Maybe (Array Bool (Maybe Bool)))) (declare-const e Odd) (declare-const f Nat)
        (assert (= a a)) (assert (= b b)) (assert (= c c)) (assert (= d d)) (assert (= e e)) (assert (= f f))";
    let mut reader = crate::Reader::default();
    for (formula, size) in reader.read(script).unwrap().into_iter().zip([4, 12, 8, 10, 200, 200]) {
        let sort = reader.terms().sort(reader.terms().args(formula)[0]);
        let values: Vec<Value> = (0..200).map_while(|index| Value::nth(sort, index)).collect();
        assert!(values.iter().all(|value| value.is_of(sort)) && values[0] == Value::default_for(sort), "{sort}");
        assert_eq!((values.len(), std::collections::BTreeSet::from_iter(values).len()), (size, size), "{sort}");
        assert_eq!(sort.cardinality(), (size < 200).then_some(size as u64), "{sort}");
    }
}

#[test]
fn enumeration_is_injective_and_ends_with_a_finite_sort() {
    let three = Sort::Scalar(Name::new("S"), 3);
    let sorts = [
        (Sort::BitVec(3), 8),
        (Sort::Tuple([Sort::Bool, three.clone()].into()), 6),
        (array(three.clone(), three.clone()), 27),
        (array(array(Sort::Bool, Sort::Bool), Sort::Bool), 16),
        (array(Sort::Int, Sort::Scalar(Name::new("One"), 1)), 1),
        (array(Sort::Int, Sort::Bool), 100),
        (array(Sort::Bool, Sort::Real), 100),
        (Sort::Tuple([three, Sort::Declared(Name::new("U")), Sort::Bool].into()), 100),
    ];
    for (sort, size) in sorts {
        let values: Vec<_> = (0..100).map_while(|index| Value::nth(&sort, index)).collect();
        assert_eq!((values.len(), values.iter().collect::<BTreeSet<_>>().len()), (size, size), "{sort}");
        assert_eq!(values[0], Value::default_for(&sort));
    }
}

#[test]
fn equal_functions_over_a_finite_domain_are_equal_values() {
    let sort = FunctionSort { domain: vec![Sort::BitVec(2)], range: Sort::Int };
    let point = |index: u32| Value::nth_tuple(&sort.domain, index.into()).unwrap();
    for table in 0..81 {
        let result = |index: u32| number(table / 3u32.pow(index) % 3);
        let build = |default| {
            let start = FunctionValue::new(&sort, number(default), []);
            (0..4).fold(start, |function, index| function.updated(&sort, point(index), result(index)))
        };
        assert!((1..4).all(|default| build(default) == build(0)));
        assert!((0..4).all(|index| *build(3).get(&point(index)) == result(index)));
    }
}

#[test]
fn names_get_bars_where_they_need_them() {
    let printed = ["x!1", "", "1x", "-1", "let", "a b", "größe", "a|b"].map(|name| Quoted(name).to_string());
    assert_eq!(printed, ["x!1", "||", "|1x|", "|-1|", "|let|", "|a b|", "|größe|", "|a\\|b|"]);
}

#[test]
fn shared_subterms_print_once_under_names_that_are_free() {
    let mut store = TermStore::new();
    let mut term = constant(&mut store, "?1", Sort::Real);
    for _ in 0..4 {
        term = store.apply(Op::Add, &[term, term]).unwrap();
    }
    let text = "(let ((??1 (+ (+ (+ ?1 ?1) (+ ?1 ?1)) (+ (+ ?1 ?1) (+ ?1 ?1))))) (+ ??1 ??1))";
    assert_eq!(store.display(term).to_string(), text);
    for _ in 0..200 {
        term = store.apply(Op::Mul, &[term, term]).unwrap();
    }
    assert!(store.display(term).to_string().len() < 10_000);
}

#[test]
fn a_let_stays_inside_the_binder_of_its_variable() {
    let mut store = TermStore::new();
    let p = store.apply(Op::Bound(Symbol::new("p", Sort::Bool)), &[]).unwrap();
    let wide = store.apply(Op::Or, &[p; 12]).unwrap();
    let body = store.apply(Op::Xor, &[wide, wide]).unwrap();
    let term = store.apply(Op::Exists, &[p, body]).unwrap();
    assert_eq!(
        store.display(term).to_string(),
        "(exists ((p Bool)) (let ((?1 (or p p p p p p p p p p p p))) (xor ?1 ?1)))"
    );
}

#[test]
fn constants_give_their_numbers_back() {
    let mut store = TermStore::new();
    let (fraction, vector) = (store.fraction(2, -6).unwrap(), store.bit_vector(4, -3).unwrap());
    assert_eq!(store.value(fraction).unwrap().to_fraction(), Some(((-1).into(), 3.into())));
    assert_eq!(store.value(fraction).unwrap().to_root(), Some((vec![1.into(), 3.into()], 1)));
    assert_eq!(store.value(vector).unwrap().to_bit_vector(), Some((4, 13u32.into())));
    assert_eq!([fraction, vector].map(|term| store.display(term).to_string()), ["(- (/ 1.0 3.0))", "#b1101"]);
}
