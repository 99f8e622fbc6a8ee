//! The scripts of model checkers and symbolic executors take work in proportion to their length.

use mcsat_core::Interpreter;

/// A check in a scope of its own, which must have this answer.
fn query(condition: &str, is_sat: bool) -> String {
    format!("(push) (assert {condition}) (check-sat) (pop) (echo \"{}\")", if is_sat { "sat" } else { "unsat" })
}

fn assert_linear(size: usize, script: impl Fn(usize) -> String) {
    let [small, large] = [size, 8 * size].map(|size| {
        let (mut interpreter, mut replies) = (Interpreter::default(), Vec::new());
        assert_eq!(interpreter.run(script(size).as_bytes(), &mut replies).unwrap(), 0);
        let replies = String::from_utf8(replies).unwrap();
        let lines: Vec<&str> = replies.lines().collect();
        assert!(!lines.is_empty() && lines.chunks(2).all(|pair| pair[0] == pair[1].trim_matches('"')), "{replies}");
        interpreter.solver().statistics().into_iter().find(|&(name, _)| name == "work").unwrap().1
    });
    assert!(large < 14 * small, "{small} and {large}");
}

fn each(size: usize, line: impl Fn(usize) -> String) -> String {
    (0..size).map(line).collect()
}

#[test]
fn queries_about_one_of_many_parts() {
    for (sort, part, sat, unsat) in [
        ("Real", "(and (<= 0 x 9) (<= 0 y 9) (or (<= (+ x y y) 12) (= x 9)))", "(< x 9 (+ y 4))", "(< x 9 (+ y 2))"),
        ("Real", "(< (+ (* x x) (* y y)) 8)", "(> (* x y) 3)", "(> (* x y) 4)"),
        ("U", "(distinct (f x x) (f x y))", "(= (f y y) x)", "(= x y)"),
    ] {
        let named = |text: &str, k: usize| format!("(let ((x x{k}) (y y{k})) {text})");
        let declare =
            |k| format!("(declare-const x{k} {sort}) (declare-const y{k} {sort}) (assert {})", named(part, k));
        let ask = |k| query(&named(if k % 2 == 0 { sat } else { unsat }, k), k % 2 == 0);
        assert_linear(50, |size| {
            format!("(declare-sort U 0) (declare-fun f (U U) U) {}{}", each(size, declare), each(size, ask))
        });
    }
}

#[test]
fn an_unrolling_with_an_invariant() {
    assert_linear(40, |size| {
        let step = |k| {
            let (old, new) = (format!("s{k}"), format!("s{}", k + 1));
            format!(
                "(assert (bvult {old} #x64)) (declare-const {new} (_ BitVec 8)) (declare-const go{k} Bool)
                 (assert (= {new} (ite go{k} (ite (= {old} #x63) #x00 (bvadd {old} #x01)) {old}))) {}",
                query(&format!("(bvuge {new} #x64)"), false)
            )
        };
        format!("(declare-const s0 (_ BitVec 8)) {}", each(size, step))
    });
}

#[test]
fn a_path_condition_over_one_array() {
    assert_linear(80, |size| {
        let branch = |k| {
            let test = format!("(bvult (select input (_ bv{k} 32)) (_ bv{} 8))", 1 + k % 200);
            format!("{} (push) (assert {test})", query(&format!("(not {test})"), true))
        };
        format!("(declare-const input (Array (_ BitVec 32) (_ BitVec 8))) {}", each(size, branch))
    });
}

#[test]
fn a_chain_of_differences_under_a_deadline() {
    for (sort, slack) in [("Int", 0), ("Real", 0), ("Int", 1)] {
        assert_linear(300, |size| {
            let tasks = each(size + 1, |k| format!("(declare-const t{k} {sort})"));
            let gaps = each(size, |k| format!("(assert (<= 1 (- t{} t{}) 5))", k * 7 % size + 1, k * 7 % size));
            tasks + &gaps + &query(&format!("(>= (- t{size} t0) {})", 5 * size + slack), slack == 0)
        });
    }
}

#[test]
fn an_unrolling_whose_state_is_in_functions() {
    assert_linear(50, |size| {
        let step = |k| {
            format!(
                "(declare-const s{0} State) (assert (= (count s{0}) (+ (count s{k}) (ite (go s{k}) 1 2))))
                 (check-sat) (echo \"sat\")",
                k + 1
            )
        };
        let signature = "(declare-sort State 0) (declare-fun count (State) Int) (declare-fun go (State) Bool)";
        format!("{signature} (declare-const s0 State) {}", each(size, step))
    });
}

#[test]
fn an_unrolling_whose_state_is_one_deep_term() {
    assert_linear(200, |size| {
        let step = |k| {
            format!(
                "(declare-const u{k} Int) (assert (<= 0 u{k} 3)) (define-fun s{0} () Int (+ s{k} u{k}))
                 (assert (> s{0} {k})) (check-sat) (echo \"sat\")",
                k + 1
            )
        };
        format!("(define-fun s0 () Int 0) {}", each(size, step))
    });
}
