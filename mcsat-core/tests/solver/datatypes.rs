//! Datatypes through the Rust interface, and values that are very deep or very large.

use mcsat_core::{
    Answer, Constructor, Datatype, DatatypeDeclaration, Interpreter, Limits, Op, Reader, Solver, Sort, Symbol,
    TermStore, Value,
};

const LISTS: &str = "(declare-datatype List ((nil) (cons (head Int) (tail List))))
    (define-fun-rec length ((l List)) Int (match l ((nil 0) ((cons _ rest) (+ 1 (length rest))))))";

/// A datatype with `leaf`, and a constructor with a truth value and so many of its own kind.
fn tree(branches: usize) -> (Sort, Constructor) {
    let mut tree = DatatypeDeclaration::new("Tree");
    tree.add("leaf", &[]);
    tree.add("node", &[vec![("mark", Sort::Bool)], vec![("branch", tree.sort()); branches]].concat());
    let tree = Datatype::declare(vec![tree]).unwrap().remove(0);
    (tree.sort(), tree.constructor(1).unwrap())
}

fn grown(height: usize, branches: usize, lowest_mark: bool) -> Value {
    (0..height).fold(Value::construct(0, Vec::new()), |below, level| {
        Value::construct(1, [vec![Value::Bool(level == 0 && lowest_mark)], vec![below; branches]].concat())
    })
}

fn replies(script: &str) -> String {
    let mut replies = Vec::new();
    Interpreter::default().run(script.as_bytes(), &mut replies).unwrap();
    String::from_utf8(replies).unwrap()
}

fn with_small_stack(job: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(job).unwrap().join().unwrap();
}

#[test]
fn a_long_list_is_built_solved_printed_and_dropped_on_a_small_stack() {
    with_small_stack(|| {
        let ((sort, node), mut terms, mut solver) = (tree(1), TermStore::new(), Solver::new());
        let [value, same, other] = [true, true, false].map(|mark| grown(100_000, 1, mark));
        assert!(value == same && value > other && value.is_of(&sort));
        let [x, y] = ["x", "y"].map(|name| terms.symbol(&Symbol::new(name, sort.clone())));
        let (list, rest) = (terms.literal(&value, &sort).unwrap(), Op::Select(node.selectors().nth(1).unwrap()));
        let (rest, is_node) = (terms.apply(rest, &[y]).unwrap(), terms.apply(Op::Is(node), &[y]).unwrap());
        let links = [[rest, x], [rest, list]].map(|pair| terms.apply(Op::Eq, &pair).unwrap());
        solver.assert_all(&terms, &[links[0], links[1], is_node]).unwrap();
        assert_eq!(solver.check().unwrap(), Answer::Sat);
        let found = solver.model().unwrap().eval(&terms, x).unwrap();
        assert_eq!(found, value);
        let text = found.display(&sort).to_string();
        assert_eq!((text.matches("(node ").count(), text), (100_000, terms.display(list).to_string()));
    });
}

#[test]
fn a_long_list_is_read_and_measured_on_a_small_stack() {
    with_small_stack(|| {
        let list = format!("{}nil{}", "(cons 7 ".repeat(10_000), ")".repeat(10_000));
        let script = format!(
            "{LISTS} (declare-const l List) (declare-const n Int) (assert (= l {list})) (assert (= n (length l)))
             (check-sat) (get-value (n l))"
        );
        assert_eq!(replies(&script), format!("sat\n((n 10000)\n (l {list}))\n"));
    });
}

#[test]
fn a_tree_that_shares_its_parts_is_compared_and_printed_by_those() {
    let (sort, _) = tree(2);
    let [value, same, other] = [true, true, false].map(|mark| grown(200, 2, mark));
    assert!(value == same && value != other && value.is_of(&sort));
    let mut reader = Reader::default();
    reader.name_sort("Tree", sort.clone());
    let formula = reader.read(&format!("(declare-const t Tree) (assert (= t {}))", value.display(&sort))).unwrap()[0];
    let mut solver = Solver::new();
    solver.assert(reader.terms(), formula).unwrap();
    assert_eq!(solver.check().unwrap(), Answer::Sat);
    assert_eq!(solver.model().unwrap().eval(reader.terms(), reader.terms().args(formula)[0]).unwrap(), value);
}

#[test]
fn values_can_be_assumed() {
    let ((sort, node), mut terms, mut solver) = (tree(1), TermStore::new(), Solver::new());
    let x = terms.symbol(&Symbol::new("x", sort));
    let mark = terms.apply(Op::Select(node.selectors().next().unwrap()), &[x]).unwrap();
    solver.assert(&terms, mark).unwrap();
    for (value, answer) in
        [(grown(1, 1, true), Answer::Sat), (grown(2, 1, true), Answer::Unsat), (grown(0, 1, true), Answer::Sat)]
    {
        assert_eq!(solver.check_under(&terms, &[(x, value)]).unwrap(), answer);
    }
    assert!(solver.check_under(&terms, &[(x, grown(1, 2, true))]).is_err());
}

#[test]
fn an_enumeration_of_a_script_is_a_scalar_sort() {
    let mut reader = Reader::default();
    let formula = reader.read("(declare-datatype E ((on) (off))) (declare-const e E) (assert (= e off))").unwrap()[0];
    let off = reader.terms().args(formula)[1];
    assert!(matches!(reader.terms().sort(off), Sort::Scalar(_, 2)));
    assert_eq!(reader.terms().value(off), Some(&Value::Element(1)));
    assert_eq!(reader.members(reader.terms().sort(off)).unwrap(), ["on", "off"]);
}

#[test]
fn calls_on_constructors_need_no_search() {
    let variables: String = (0..40).map(|k| format!("(declare-const x{k} Int)")).collect();
    let list = (0..40).fold("nil".to_owned(), |rest, k| format!("(cons x{k} {rest})"));
    let script = format!(
        "{LISTS} {variables}
         (define-fun-rec append ((a List) (b List)) List (ite (= a nil) b (cons (head a) (append (tail a) b))))
         (define-fun-rec reverse ((a List)) List (ite (= a nil) a (append (reverse (tail a)) (cons (head a) nil))))
         (assert (distinct {list} (reverse (reverse {list}))))"
    );
    let (mut reader, mut solver) = (Reader::default(), Solver::new());
    let formulas = reader.read(&script).unwrap();
    solver.assert_all(reader.terms(), &formulas).unwrap();
    solver.limit_next(Limits::default().work(3_000_000));
    assert_eq!(solver.check().unwrap(), Answer::Unsat);
}
