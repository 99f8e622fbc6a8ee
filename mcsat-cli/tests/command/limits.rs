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
fn widths_and_degrees_beyond_the_limits_are_refused() {
    for (formula, cause) in [
        ("(= (_ bv0 1000000000000) (_ bv1 1000000000000))", "1000000000000"),
        ("(= (_ bv0 1048577) (_ bv1 1048577))", "bit-vectors of more than 1048576 bits are not supported"),
        ("(< (^ x 5000000000) 1)", "only numerals up to 4294967295 are supported as exponents"),
        ("(< x (root-obj (- (^ x 4000000000) 2) 1))", "the polynomial of this root-obj is too large"),
        ("(= #b1 ((_ extract 0 0) ((_ repeat 4000000000) #b10)))", "8000000000"),
        ("(= #b1 ((_ extract 0 0) ((_ zero_extend 4294967295) #b10)))", "4294967297"),
        ("(= #b1 ((_ extract 0 0) ((_ repeat 100000000) #b10)))", "more than 1048576 bits"),
    ] {
        let text = replies(&[], &format!("(push) (assert {formula}) (pop) (check-sat)"));
        assert!(text.starts_with("(error") && text.contains(cause) && text.ends_with("\nsat\n"), "{text}");
    }
    let within =
        format!("(assert (distinct {})) (assert (distinct (_ bv0 1048576) (_ bv1 1048576)))", each(5000, "{k}"));
    assert_eq!(replies(&[], &(within + "(check-sat)")), "sat\n");
}

#[test]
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
    let script = format!(
        "{} (assert (> x 1)) (push) (assert (= 2 (^ (+ {}) 40))) (check-sat) (get-info :reason-unknown) (pop)
         (set-option :memory-limit 0) (check-sat) (check-sat-assuming ((< x 0)))",
        each(12, "(declare-const c{k} Real)"),
        each(12, "c{k}")
    );
    assert_eq!(replies(&["--memory-limit=40"], &script), "unknown\n(:reason-unknown memout)\nsat\nunsat\n");
    let hyperbola = "(assert (= (* x y) 1)) (assert (< (+ (* x x) (* y y)) 1)) (check-sat)";
    assert_eq!(replies(&["--memory-limit=4000"], hyperbola), "unsat\n");
}

/// The work of finding that the assertions of `script` can be satisfied.
fn work(script: &str) -> u64 {
    let run = run(&["--stats"], format!("{SYMBOLS} {script} (check-sat)"));
    assert_eq!(run.stdout, "sat\n");
    run.stderr.lines().find_map(|line| line.strip_prefix("work ")?.parse().ok()).unwrap()
}

#[test]
fn work_grows_in_proportion_to_depth() {
    let work = |depth: usize, opening: &str| {
        let symbols = each(depth, "(declare-const c{k} Real)");
        work(&format!("{symbols} (assert (<= 0 {}))", nest(depth, opening, "y")))
    };
    for opening in ["(+ c{k}", "(- c{k}", "(- (+ c{k}", "(* (- 1) (+ c{k}", "(* x", "(let ((y (+ y c{k})))"] {
        assert!(work(2000, opening) < 15 * work(200, opening), "{opening}");
    }
}

#[test]
fn work_grows_in_proportion_to_chains_of_other_sorts() {
    let choices = |depth| {
        let symbols = each(depth, "(declare-const c{k} Bool)");
        let chain = nest(depth, "(ite c{k} u", "(f (f u))");
        work(&format!(
            "(declare-sort U 0) (declare-const u U) (declare-fun f (U) U) {symbols} (assert (= (f u) {chain}))"
        ))
    };
    assert!(choices(2000) < 15 * choices(200));
    let sums = |depth| {
        let symbols = each(depth + 1, "(declare-const c{k} (_ FiniteField 101))");
        work(&format!("{symbols} (assert (distinct c0 {}))", nest(depth, "(ff.add c{n}", "c0")))
    };
    assert!(sums(2000) < 15 * sums(200));
}

#[test]
fn work_grows_in_proportion_to_chains_of_inequalities() {
    for link in ["(< c{k} c{n})", "(< (+ c{n} y) c{k} 0)", "(< (* 3 c{k}) (- (* 3 c{n}) (* 2 x)))"] {
        let [small, large] = [300, 3000].map(|count| {
            work(&format!("{} (assert (and {}))", each(count + 1, "(declare-const c{k} Real)"), each(count, link)))
        });
        assert!(large < 15 * small, "{link}");
    }
}

#[test]
fn work_grows_in_proportion_to_a_distinct_and_to_a_chain_of_stores() {
    for sort in ["U", "Int", "Real", "(_ BitVec 16)"] {
        let [small, large] = [300, 3000].map(|count| work(&format!("{} (assert all)", distinct(sort, count))));
        assert!(large < 15 * small, "{sort}");
    }
    let bounded =
        |count| work(&format!("{} (assert all) {}", distinct("Int", count), each(count, "(assert (< 0 c{k}))")));
    assert!(bounded(3000) < 15 * bounded(300));
    for base in ["a", "((as const (Array Int Int)) 0)"] {
        let [small, large] =
            [300, 3000].map(|count| work(&format!("{} (assert (< 0 (select b i)))", stores(base, count))));
        assert!(large < 15 * small, "{base}");
    }
}

/// Defines `all` to say that so many constants differ.
fn distinct(sort: &str, count: usize) -> String {
    let symbols = each(count, &format!("(declare-const c{{k}} {sort})"));
    format!("(declare-sort U 0) {symbols} (define-const all Bool (distinct {}))", each(count, "c{k}"))
}

/// Defines `b` as `base` with k + 1 at each k below `count`.
fn stores(base: &str, count: usize) -> String {
    let chain = format!("{}{base} {}", "(store ".repeat(count), each(count, "{k} {n})"));
    format!("(declare-const a (Array Int Int)) (define-const b (Array Int Int) {chain})")
}

#[test]
fn a_long_distinct_may_be_true_or_false() {
    for sort in ["U", "Int", "(_ BitVec 9)", "(Array Int Int)"] {
        let script = format!(
            "{} (check-sat-assuming (all)) (check-sat-assuming (all (or (= c3 c200) (= c7 c259))))
             (push) (check-sat-assuming ((not all) (distinct c0 c1 c2))) (pop) (check-sat-assuming ((not all)))
             (check-sat-assuming ((not all) (= c8 c9))) (assert (= p all)) (assert (= c1 c2)) (check-sat) (get-value (p))",
            distinct(sort, 260)
        );
        assert_eq!(replies(&["--check-lemmas"], &script), "sat\nunsat\nsat\nsat\nsat\nsat\n((p false))\n", "{sort}");
    }
    let script = format!(
        "(define-const all Bool (distinct (+ i 1) x {})) (check-sat-assuming (all (<= (- 1) i 298)))
         (check-sat-assuming (all (= x 7))) (check-sat-assuming ((not all) (< 299 i x (+ i 1))))
         (check-sat-assuming ((not all) (< 299 i x)))",
        each(300, "{k}")
    );
    assert_eq!(replies(&[], &script), "unsat\nunsat\nunsat\nsat\n");
}

#[test]
fn a_long_chain_of_stores_keeps_what_was_written() {
    for (base, elsewhere) in [("a", "sat"), ("((as const (Array Int Int)) 0)", "unsat")] {
        let script = format!(
            "{} (assert (= (select a 500) 9)) (check-sat-assuming ((<= 0 i 149) (distinct (select b i) (+ i 1))))
             (check-sat-assuming ((< i 0) (= (select b i) 5))) (declare-const c (Array Int Int))
             (check-sat-assuming ((= c b) (<= 0 i 149) (= (select c i) 77))) (get-value (i (select c 149)))",
            stores(base, 150)
        );
        assert_eq!(replies(&[], &script), format!("unsat\n{elsewhere}\nsat\n((i 76)\n ((select c 149) 150))\n"));
    }
}

#[test]
fn a_long_distinct_may_mix_integers_and_fractions() {
    let symbols = each(130, "(declare-const n{k} Int) (declare-const r{k} Real) (assert (>= r{k} 0.5))");
    assert_eq!(replies(&[], &format!("{symbols} (assert (distinct {})) (check-sat)", each(130, "n{k} r{k}"))), "sat\n");
}
