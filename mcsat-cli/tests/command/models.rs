//! What a model prints reads back.

use crate::run;

const SORTS: &str = "(declare-sort |a sort| 0) (declare-sort List 1)";

#[test]
fn a_printed_model_satisfies_the_assertions() {
    let declarations =
        "(declare-const z Real) (declare-const |let| Real) (declare-const |1 y| Real) (declare-const p Bool)
        (declare-const unused (Array Int (_ BitVec 3))) (declare-fun f ((List Int) Real) |a sort|)";
    let formula = "(and (= (* z z z) (- 2)) (= (* 3 |let|) (- 1)) (= (* |1 y| |1 y|) (+ 2 z)) (= p (< z |let|)))";
    let found = run(&[], format!("{SORTS} {declarations} (assert {formula}) (check-sat) (get-model)")).stdout;
    let definitions = found.strip_prefix("sat\n(").and_then(|rest| rest.strip_suffix(")\n")).unwrap();
    let names: Vec<_> =
        definitions.lines().filter_map(|line| line.strip_prefix("  (define-fun ")?.split(" (").next()).collect();
    assert_eq!(names, ["z", "|let|", "|1 y|", "p", "unused", "f"]);
    assert_eq!(run(&[], format!("{SORTS} {definitions} (assert (not {formula})) (check-sat)")).stdout, "unsat\n");
}

#[test]
fn decimals_are_cut_off_and_marked() {
    let script = "(check-sat) (get-value (0.25 (/ (- 2) 3) 4.0 4 (root-obj (- (* x x) 2) 1)))";
    let printed =
        "sat\n((0.25 0.25)\n ((/ (- 2) 3) (- 0.666?))\n (4.0 4.0)\n (4 4)\n ((root-obj (- (* x x) 2) 1) (- 1.414?)))\n";
    assert_eq!(run(&["--decimal", "3"], script).stdout, printed);
}
