//! What the solver writes is accepted.

use std::path::Path;

use mcsat_core::{Answer, Op, Solver, Sort, Symbol, TermStore};

use crate::support::{Buffer, check, proved, run};

#[test]
fn each_theory_is_proved() {
    let declarations = "(declare-const i Int)(declare-const j Int)(declare-const x Real)(declare-const p Bool)
        (declare-const a (Array Int Int))(declare-const b (Array Int Int))(declare-fun f (Int) Int)
        (declare-datatype L ((nil) (cons (head Int) (tail L))))(declare-const k L)(declare-const l L)";
    for formula in [
        "(and (xor p (< i j)) (= p (< i j)))",
        "(and (distinct i j 0) (<= 0 i 1) (<= 0 j 1))",
        "(> (mod i 3) (abs (- 2)))",
        "(> (* 2 (div i 2)) i)",
        "(and (is_int x) (< 0 x 1))",
        "(and (= i j 0) (distinct (div 1 i) (div 1 j)))",
        "(and (<= i j i) (distinct (f (+ i 1)) (f (+ 1 j))))",
        "(and (distinct i j) (distinct (select (store a i 7) j) (select a j)))",
        "(and (= b (store a i (select a i))) (distinct a b))",
        "(distinct (select (store ((as const (Array Int Int)) 1) i 1) j) 1)",
        "(distinct (select (store (store a 1 (+ i 1)) 2 j) 1) (+ 1 i))",
        "(= ((as const (Array Int Int)) 1) a ((as const (Array Int Int)) 2))",
        "(and (or (and (= k nil) (= nil l)) (and (= k (tail k)) (= (tail k) l))) (not (= k l)))",
        "(and (= (cons i k) (cons j l)) (distinct i j))",
        "(and (distinct k nil) (distinct k (cons (head k) (tail k))))",
    ] {
        proved(&format!("{declarations}(assert {formula})(check-sat)"));
    }
}

#[test]
fn instances_and_examples_are_proved() {
    let declarations = "(declare-sort U 0)(declare-fun f (U) U)(declare-fun r (U U) Bool)(declare-const a U)";
    for formulas in [
        "(forall ((x U)) (! (= (f x) x) :pattern ((f x)))) (exists ((y U)) (distinct (f (f y)) y))",
        "(forall ((x U)) (! (exists ((y U)) (and (r x y) (r y x))) :pattern ((f x)))) (= (f a) a)
            (forall ((x U) (y U)) (! (not (r x y)) :pattern ((r x y))))",
    ] {
        proved(&format!("{declarations}(check-sat-assuming ({formulas}))"));
    }
}

#[test]
fn scopes_cores_and_threads_keep_their_proofs() {
    let script = "(set-option :produce-unsat-cores true)(set-option :minimize-cores true)(set-option :threads 2)
        (declare-const x Int)(declare-const y Int)(assert (! (< x y) :named less))
        (push 1)(declare-const z Int)(assert (= z (+ y 1)))(check-sat)(assert (< z x))(check-sat)(get-unsat-core)(pop 1)
        (check-sat)(push 1)(declare-const z Real)(assert (< y z x))(check-sat)";
    assert_eq!(run(script).0, "sat\nunsat\n(less)\nsat\nunsat\n");
    assert_eq!(check(script, &proved(script)).unwrap().claims, ["check 2: unsat", "check 4: unsat"]);
}

#[test]
fn optima_are_proved_and_limits_are_trusted() {
    let claims = |objectives: &str| {
        let script = format!(
            "(declare-const x Real)(declare-const y Real)(assert (and (<= 0 x) (< 0 y) (<= (+ x (* 2 y)) 3) (<= x 1)))
            {objectives}(check-sat)"
        );
        let findings = check(&script, &run(&script).1).unwrap();
        (findings.claims.join("; ").replace("check 1: ", ""), findings.trusted.len())
    };
    let both = "objective 1 has the maximum 1; objective 2 has the maximum";
    assert_eq!(claims("(maximize x)(maximize y)"), (format!("{both} 1, where the earlier ones have their values"), 0));
    assert_eq!(claims("(set-option :priority box)(maximize x)(maximize y)"), (format!("{both} (/ 3.0 2.0)"), 0));
    assert_eq!(
        claims("(assert-soft (> y 1) :weight 2)(assert-soft (= x 1) :weight 3)"),
        ("objective 1 has the minimum 2".into(), 0)
    );
    assert_eq!(claims("(minimize y)"), ("the optimum of objective 1 is trusted; objective 1 stays above 0".into(), 1));
}

#[test]
fn the_model_of_an_optimum_has_what_is_unspecified() {
    proved(
        "(declare-datatype L ((nil) (cons (head Int) (tail L))))(declare-const i Int)
        (assert (< 5 (head nil) (div i 0) i 10))(maximize (head nil))(check-sat)",
    );
}

#[test]
fn a_solver_writes_its_own_problem() {
    let problem = Path::new(env!("CARGO_TARGET_TMPDIR")).join("own.smt2");
    let (mut terms, mut solver, certificate) = (TermStore::new(), Solver::new(), Buffer::default());
    solver.write_certificate(certificate.clone()).unwrap();
    solver.set_option("certificate-problem", problem.to_str().unwrap()).unwrap();
    let [x, y, z] = ["", "", "and"].map(|name| terms.symbol(&Symbol::new(name, Sort::Real)));
    let third = terms.fraction(-1, 3).unwrap();
    let [xy, yz, zx, low, high] =
        [[x, y], [y, z], [z, x], [y, third], [third, x]].map(|pair| terms.apply(Op::Lt, &pair).unwrap());
    solver.assert(&terms, xy).unwrap();
    solver.push();
    solver.assert(&terms, yz).unwrap();
    assert_eq!(solver.check_assuming(&terms, &[zx]), Ok(Answer::Unsat));
    solver.pop(1).unwrap();
    solver.assert_all(&terms, &[zx, low]).unwrap();
    assert_eq!(solver.check(), Ok(Answer::Sat));
    assert_eq!(solver.check_assuming(&terms, &[high]), Ok(Answer::Unsat));
    let script = std::fs::read_to_string(problem).unwrap();
    assert_eq!(run(&script).0, "unsat\nsat\nunsat\n");
    assert_eq!(check(&script, &certificate.text()).unwrap().claims, ["check 1: unsat", "check 3: unsat"]);
}
