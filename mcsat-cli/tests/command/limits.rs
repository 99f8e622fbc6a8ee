//! Input beyond the limits is refused, input within them works, and the work grows in proportion.

use crate::run;

const SYMBOLS: &str = "(declare-const x Real) (declare-const y Real) (declare-const i Int) (declare-const p Bool)";

fn replies(arguments: &[&str], script: &str) -> String {
    run(arguments, format!("{SYMBOLS} {script}")).stdout
}

/// `text` for each k below `count`. In it, `{k}` stands for k and `{n}` for k + 1.
fn each(count: usize, text: &str) -> String {
    (0..count).map(|k| text.replace("{k}", &k.to_string()).replace("{n}", &(k + 1).to_string()) + " ").collect()
}

fn nest(depth: usize, opening: &str, core: &str) -> String {
    let unclosed = opening.matches('(').count() - opening.matches(')').count();
    format!("{}{core}{}", each(depth, opening), ")".repeat(depth * unclosed))
}

fn squared(base: &str) -> String {
    format!("(let ((s {base})) {})", nest(64, "(let ((s (* s s)))", "s"))
}

#[test]
fn a_check_of_what_is_too_large_gives_up_and_loses_nothing() {
    let powers =
        ["(^ x 4000000000)", "(^ 3 200000000)", "(^ (/ 2 3) 4000000)", "(^ (/ (+ 1 (- x x)) 1024) 4000000000)"];
    for term in powers.map(String::from).into_iter().chain(["x", "2", "(/ x 4)"].map(squared)) {
        let script = format!("(push) (assert (= y (* y {term}) 2)) (check-sat) (get-info :reason-unknown) (pop)");
        assert_eq!(replies(&[], &(script + "(check-sat)")), "unknown\n(:reason-unknown memout)\nsat\n", "{term}");
    }
}

#[test]
fn a_value_that_is_too_large_is_an_error() {
    for term in [squared("x"), "(^ x 200000000)".into(), "(bvneg (_ bv1 200000000))".into()] {
        let text = replies(&[], &format!("(assert (= x 2)) (check-sat) (get-value ({term})) (get-value (x))"));
        assert!(text.ends_with("is too large\")\n((x 2.0))\n"), "{text}");
    }
}

#[test]
fn widths_degrees_and_arities_beyond_the_limits_are_refused() {
    let many = format!("(distinct x {})", each(100_000, "{k}"));
    for (formula, cause) in [
        ("(= (_ bv0 1000000000000) (_ bv1 1000000000000))", "1000000000000"),
        ("(= (_ bv0 1048577) (_ bv1 1048577))", "bit-vectors of more than 1048576 bits are not supported"),
        ("(< (^ x 5000000000) 1)", "only numerals up to 4294967295 are supported as exponents"),
        ("(< x (root-obj (- (^ x 4000000000) 2) 1))", "the polynomial of this root-obj is too large"),
        (&many, "distinct to more than 4096 terms are not supported"),
    ] {
        let text = replies(&[], &format!("(push) (assert {formula}) (pop) (check-sat)"));
        assert!(text.starts_with("(error") && text.contains(cause) && text.ends_with("\nsat\n"), "{text}");
    }
    let within =
        format!("(assert (distinct {})) (assert (distinct (_ bv0 1048576) (_ bv1 1048576)))", each(5000, "{k}"));
    assert_eq!(replies(&[], &(within + "(check-sat)")), "sat\n");
}

#[test]
#[cfg_attr(debug_assertions, ignore = "it builds four million terms")]
fn definitions_that_double_are_refused() {
    let chain = each(64, "(define-fun d{n} ((s Real)) Real (d{k} (d{k} s)))");
    let text =
        replies(&[], &format!("(define-fun d0 ((s Real)) Real (- s)) {chain} (assert (< (d64 x) y)) (check-sat)"));
    assert!(text.contains("definitions may expand to 2097152 terms") && text.ends_with("unknown\n"), "{text}");
}

#[test]
fn numerals_of_200_000_digits_are_exact() {
    let (ones, threes) = ("1".repeat(200_000), "3".repeat(200_000));
    let text = replies(&[], &format!("(assert (= (* 3 i) {threes})) (check-sat) (get-value (i))"));
    assert!(text == format!("sat\n((i {ones}))\n"));
}

#[test]
fn the_memory_limit_answers_unknown_and_loses_nothing() {
    let symbols = each(4000, "(declare-const c{k} Real)");
    let script = format!(
        "{symbols} (assert (> x 1)) (push) (assert (distinct {})) (check-sat) (get-info :reason-unknown) (pop)
         (set-option :memory-limit 0) (check-sat) (check-sat-assuming ((< x 0)))",
        each(4000, "c{k}")
    );
    assert_eq!(replies(&["--memory-limit=40"], &script), "unknown\n(:reason-unknown memout)\nsat\nunsat\n");
    let hyperbola = "(assert (= (* x y) 1)) (assert (< (+ (* x x) (* y y)) 1)) (check-sat)";
    assert_eq!(replies(&["--memory-limit=4000"], hyperbola), "unsat\n");
}

#[test]
fn work_grows_in_proportion_to_depth() {
    let work = |depth: usize, opening: &str| {
        let symbols = each(depth, "(declare-const c{k} Real)");
        let run =
            run(&["--stats"], format!("{SYMBOLS} {symbols} (assert (<= 0 {})) (check-sat)", nest(depth, opening, "y")));
        assert_eq!(run.stdout, "sat\n");
        run.stderr.lines().find_map(|line| line.strip_prefix("work ")?.parse::<u64>().ok()).unwrap()
    };
    for opening in ["(+ c{k}", "(- c{k}", "(- (+ c{k}", "(* (- 1) (+ c{k}", "(* x", "(let ((y (+ y c{k})))"] {
        assert!(work(2000, opening) < 15 * work(200, opening), "{opening}");
    }
}
