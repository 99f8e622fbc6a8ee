//! Plants a fault in the explanations of each explainer, and sees the audit catch it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::*;
use crate::preprocess::{Preprocessor, Promise, symmetry_breakers};
use crate::search::Source::{self, Axiom, Conflict, Justification, Lemma};
use crate::term::{Op, Sort, Term};
use crate::{Interpreter, Solver};

/// The claims of one explainer: those from this source that come first after this counter rose.
type Explainer = (&'static str, Source);

/// In place of a counter, where the script has only one explainer of that source.
const ANY: &str = "";

/// Passes on each claim. Those of the explainer it also passes on with each literal left out or negated in turn.
struct Saboteur {
    audit: LemmaAudit,
    explainer: Explainer,
    last_count: u64,
    /// The faults of either kind that were caught.
    caught: Arc<[AtomicU64; 2]>,
}

fn negation(literal: Term, terms: &mut TermStore) -> Term {
    if *terms.op(literal) == Op::Not { terms.args(literal)[0] } else { terms.intern(Op::Not, &[literal], Sort::Bool) }
}

impl Inspector for Saboteur {
    fn inspect(&mut self, claim: Option<Claim>, terms: &mut TermStore) -> Result<(), Fault> {
        let Some(claim) = claim.filter(|claim| claim.source != Source::Preprocessing) else { return Ok(()) };
        let counter = claim.counters.iter().find(|counter| counter.0 == self.explainer.0);
        let count = if self.explainer.0 == ANY { self.last_count + 1 } else { counter.expect("a counter").1 };
        if claim.source == self.explainer.1 && std::mem::replace(&mut self.last_count, count) < count {
            for index in 0..claim.literals.len() {
                let mut faulty = [claim.clone(), claim.clone()];
                faulty[1].literals[index] = negation(faulty[0].literals.remove(index), terms);
                for (faulty, caught) in faulty.into_iter().zip(&*self.caught) {
                    caught.fetch_add(self.audit.inspect(Some(faulty), terms).is_err().into(), Ordering::Relaxed);
                }
            }
        }
        self.audit.inspect(Some(claim), terms)
    }

    fn statistics(&self, _: &mut Vec<(&'static str, u64)>) {}
}

/// Runs an unsatisfiable script, in which all true claims must pass and both kinds of fault must be caught.
fn assert_caught(explainer: Explainer, options: &[(&str, &str)], script: &str) {
    let (mut solver, caught) = (Solver::new(), Arc::<[AtomicU64; 2]>::default());
    for (name, value) in options.iter().chain(&[("solve-equalities", "false")]) {
        solver.set_option(name, value).unwrap();
    }
    let audit = LemmaAudit::new(true, None);
    solver.set_inspector(Box::new(Saboteur { audit, explainer, last_count: 0, caught: caught.clone() }));
    let (mut interpreter, mut replies) = (Interpreter::new(solver), Vec::new());
    interpreter.run(format!("{script} (check-sat)").as_bytes(), &mut replies).unwrap();
    assert_eq!(String::from_utf8(replies).unwrap(), "unsat\n", "{explainer:?}");
    let statistics = interpreter.solver().statistics();
    assert!(caught.iter().all(|count| count.load(Ordering::Relaxed) > 0), "{explainer:?} {caught:?}: {statistics:?}");
}

const REALS: &str = "(declare-const x Real) (declare-const y Real) (declare-const z Real)";
const INTEGERS: &str = "(declare-const i Int) (declare-const j Int) (declare-const k Int)";
const WORDS: &str = "(declare-const a (_ BitVec 3)) (declare-const b (_ BitVec 3)) (declare-const c (_ BitVec 3))";
const ELEMENTS: &str = "(declare-sort U 0) (declare-fun f (U) U) (declare-const a U) (declare-const b U)
    (declare-const c U) (declare-const d U)";
const VALUES_ALONE: &[(&str, &str)] = &[("strategy", "activity"), ("without", "intervals,simplex")];
const VALUES_FIRST: &[(&str, &str)] = &[("strategy", "values-first")];
const SIMPLEX_ALONE: &[(&str, &str)] = &[("strategy", "atoms-first"), ("without", "intervals")];

/// Five tasks of length 1 that do not fit into a time of 4, one after another.
fn crowded_schedule() -> String {
    let task = |k| format!("(declare-const t{k} Real) (assert (<= 0 t{k} 3))");
    let apart = |k| (0..k).map(move |l| format!("(assert (or (<= (+ t{k} 1) t{l}) (<= (+ t{l} 1) t{k})))"));
    (0..5).map(task).chain((0..5).flat_map(apart)).collect()
}

#[test]
fn faults_in_projections_are_caught() {
    let cycle = format!("{REALS} (assert (< x y z x))");
    assert_caught(("quadratic-explanations", Conflict), VALUES_ALONE, &cycle);
    let hyperbola = format!("{REALS} (assert (= (* x y) 1)) (assert (< (+ (* x x) (* y y)) 1))");
    assert_caught(("equation-explanations", Conflict), VALUES_ALONE, &hyperbola);
    let discs = format!(
        "{REALS} (assert (< (+ (* x x) (* y y)) 1)) (assert (< (+ (* (- x 2) (- x 2)) (* (- y 2) (- y 2))) 1))"
    );
    assert_caught(("quadratic-explanations", Conflict), VALUES_ALONE, &discs);
    let quartic = format!("{REALS} (assert (< (+ (* x x x x) (* y y y y) (* x y z) (* z z z z)) (- 1)))");
    assert_caught(("cell-explanations", Conflict), VALUES_ALONE, &quartic);
}

/// Coefficients are small, so that roots often coincide and leading coefficients vanish.
#[test]
fn virtual_substitution_passes_the_audit_and_agrees_with_cells() {
    let (mut rng, mut explanations) = (fastrand::Rng::with_seed(0), 0);
    for _ in 0..60 {
        let mut script = REALS.to_owned();
        for _ in 0..5 {
            let mut summand = |monomial| format!("(* {} {monomial})", ["(- 1)", "0", "0", "1", "2"][rng.usize(..5)]);
            let sum = ["x x", "x y", "y y", "x", "y", "1"].map(&mut summand).join(" ");
            script += &format!("(assert ({} (+ {sum}) 0))", ["<", "<=", ">=", ">", "distinct"][rng.usize(..5)]);
        }
        let [with, without] = ["intervals,simplex", "intervals,simplex,virtual-substitution"].map(|without| {
            let mut solver = Solver::new();
            for (name, value) in [("strategy", "activity"), ("check-lemmas", "true"), ("without", without)] {
                solver.set_option(name, value).unwrap();
            }
            let (mut interpreter, mut replies) = (Interpreter::new(solver), Vec::new());
            assert_eq!(
                interpreter.run(format!("{script} (check-sat)").as_bytes(), &mut replies).unwrap(),
                0,
                "{script}"
            );
            let statistics = interpreter.solver().statistics();
            explanations += statistics.iter().find(|counter| counter.0 == "quadratic-explanations").unwrap().1;
            replies
        });
        assert_eq!(with, without, "{script}");
    }
    assert!(explanations > 50, "{explanations}");
}

#[test]
fn faults_in_substitutions_are_caught() {
    let script =
        format!("{REALS} (declare-fun g (Real) Real) (assert (< (g (+ x 1)) (g (+ y 1)))) (assert (<= x y x))");
    assert_caught(("substitutions", Justification), VALUES_ALONE, &script);
}

#[test]
fn faults_in_intervals_are_caught() {
    let hyperbola = format!("{REALS} (assert (= (* x y) 1)) (assert (< (+ (* x x) (* y y)) 1))");
    assert_caught(("interval-conflicts", Conflict), &[], &hyperbola);
    let options = &[("strategy", "activity"), ("without", "simplex")];
    assert_caught(("interval-propagations", Justification), options, &crowded_schedule());
}

#[test]
fn faults_in_the_simplex_are_caught() {
    assert_caught(("simplex-conflicts", Conflict), SIMPLEX_ALONE, &format!("{REALS} (assert (< x y z x))"));
    assert_caught(("simplex-propagations", Justification), SIMPLEX_ALONE, &crowded_schedule());
    let squeezed = format!("{REALS} (assert (<= x y z x)) (assert (distinct x z))");
    assert_caught(("equality-splits", Axiom), SIMPLEX_ALONE, &squeezed);
}

#[test]
fn faults_in_linearisation_are_caught() {
    let script = format!("{REALS} (assert (< 1 x y)) (assert (< 0 z)) (assert (< (* y z) (* x z)))");
    assert_caught(("product-lemmas", Lemma), SIMPLEX_ALONE, &script);
}

#[test]
fn faults_in_integer_reasoning_are_caught() {
    let script =
        format!("{INTEGERS} (assert (<= 27 (+ (* 11 i) (* 13 j)) 45)) (assert (<= (- 10) (- (* 7 i) (* 9 j)) 4))");
    assert_caught(("integer-branches", Conflict), SIMPLEX_ALONE, &script);
    assert_caught(("conflicts", Conflict), VALUES_ALONE, &script);
    let strips = format!(
        "{INTEGERS} (assert (<= 19 (- (* 18 i) (* 10 j)) 20)) (assert (<= 8 (- (* 13 j) (* 12 k)) 9))
         (assert (<= 10 (- (* 12 k) (* 5 i)) 11)) (assert (<= 0 k 20))"
    );
    assert_caught(("integer-cuts", Lemma), SIMPLEX_ALONE, &strips);
}

#[test]
fn faults_in_the_definition_of_a_remainder_are_caught() {
    let script = format!("{INTEGERS} (assert (> (+ (mod i 3) (mod j 2)) 3))");
    assert_caught((ANY, Axiom), SIMPLEX_ALONE, &script);
}

#[test]
fn faults_in_congruence_are_caught() {
    let script = format!("{ELEMENTS} (assert (= a b)) (assert (distinct (f a) (f b)))");
    assert_caught(("conflicts", Conflict), &[], &script);
    let holes = |x| format!("(assert (or (= (f {x}) a) (= (f {x}) b) (= (f {x}) (f (f c)))))");
    let cases = format!(
        "{ELEMENTS} {} (assert (distinct (f (f a)) (f (f b)) (f (f c)) (f (f d))))",
        ["a", "b", "c", "d"].map(holes).concat()
    );
    assert_caught(("congruence-propagations", Justification), &[], &cases);
    let by_value = format!("{REALS} (declare-fun g (Real) Real) (assert (<= x y x)) (assert (< (g x) (g y)))");
    assert_caught((ANY, Lemma), VALUES_ALONE, &by_value);
}

#[test]
fn faults_in_axioms_of_arrays_are_caught() {
    let swapped = format!(
        "{ELEMENTS} (declare-const m (Array U U))
         (assert (distinct a b)) (assert (distinct (store (store m a b) b a) (store (store m b a) a b)))"
    );
    assert_caught(("function-lemmas", Axiom), &[], &swapped);
    let filled = format!(
        "{INTEGERS} (assert (< j k))
         (assert (= (store ((as const (Array Int Int)) j) i 0) (store ((as const (Array Int Int)) k) i 0)))"
    );
    assert_caught(("function-lemmas", Axiom), &[], &filled);
}

const LISTS: &str = "(declare-datatype L ((nil) (one (only Int)) (cons (head Bool) (tail L))))
    (declare-const l L) (declare-const m L)";

#[test]
fn faults_in_reasoning_about_datatypes_are_caught() {
    let cycle = format!("{LISTS} (assert (= l (cons true m))) (assert (= m (cons false l)))");
    assert_caught(("conflicts", Conflict), &[], &cycle);
    let clash = format!("{LISTS} (assert (= l (one 1))) (assert (= m (cons true nil))) (assert (= l m))");
    assert_caught(("conflicts", Conflict), &[], &clash);
    let split = format!("{LISTS} (assert (not (or ((_ is nil) l) ((_ is one) l) ((_ is cons) l))))");
    assert_caught(("datatype-lemmas", Axiom), &[], &split);
    let fields = "(assert (and ((_ is one) l) ((_ is one) m) (= (only l) (only m)) (distinct l m)))";
    assert_caught(("datatype-lemmas", Axiom), &[], &format!("{LISTS} {fields}"));
    let by_value =
        format!("{LISTS} {INTEGERS} (assert (<= i j i)) (assert (= l (one i))) (assert (distinct l (one j)))");
    assert_caught(("function-lemmas", Axiom), SIMPLEX_ALONE, &by_value);
}

#[test]
fn a_selector_on_another_constructor_may_give_anything() {
    let mut reader = crate::Reader::default();
    let literals = reader.read(&format!("{LISTS} (assert (= (only nil) 0))")).unwrap();
    let claim = Claim { literals, point: Vec::new(), source: Axiom, counters: Vec::new() };
    assert!(LemmaAudit::new(true, None).inspect(Some(claim), &mut reader.terms().duplicate()).is_err());
}

#[test]
fn faults_in_bit_vector_explanations_are_caught() {
    let cycle = format!("{WORDS} (assert (bvult a b)) (assert (bvult b c)) (assert (bvult c a))");
    assert_caught(("interval-cover-explanations", Conflict), VALUES_FIRST, &cycle);
    let slices =
        "(assert (= ((_ extract 1 0) a) ((_ extract 2 1) b))) (assert (= ((_ extract 1 0) c) ((_ extract 2 1) b)))
        (assert (distinct ((_ extract 1 0) a) ((_ extract 1 0) c)))";
    assert_caught(("slicing-explanations", Conflict), VALUES_FIRST, &format!("{WORDS} {slices}"));
    let product = "(assert (= (bvand a b) c)) (assert (bvult (bvor a b) c))";
    assert_caught(("blasting-explanations", Conflict), VALUES_FIRST, &format!("{WORDS} {product}"));
}

#[test]
fn faults_in_conversions_are_caught() {
    let script = format!("{WORDS} {INTEGERS} (assert (bvult a b)) (assert (< (ubv_to_int b) i (ubv_to_int a)))");
    assert_caught(("conversion-rounds", Lemma), &[], &script);
}

#[test]
fn faults_in_finite_fields_are_caught() {
    let script = "(declare-const x (_ FiniteField 5)) (declare-const y (_ FiniteField 5))
        (assert (= (ff.mul x y) #f1m5)) (assert (= (ff.mul x x) (ff.mul #f2m5 y y)))";
    assert_caught(("field-eliminations", Conflict), VALUES_FIRST, script);
    assert_caught(("field-refutations", Conflict), &[], script);
}

#[test]
fn the_audit_outlives_a_reset() {
    let script = format!(
        "(set-option :check-lemmas true) (set-option :global-declarations true) {REALS}
         (assert (< x y z x)) (check-sat) (reset-assertions) (assert (< 1 (+ x z) y 0)) (check-sat)
         (reset-assertions) (assert (< (* 2 z) (- x) (* 3 y) z 0 (+ x z) (* 3 y))) (check-sat)"
    );
    let mut replies = Vec::new();
    Interpreter::default().run(script.as_bytes(), &mut replies).unwrap();
    assert_eq!(String::from_utf8(replies).unwrap(), "unsat\nunsat\nunsat\n");
}

/// The promises of preprocessing `script`, all of which pass the audit, and a test of others over the same terms.
fn promises(script: &str) -> (Vec<Promise>, impl FnMut(Promise) -> bool + use<>) {
    let (mut reader, budget) = (crate::Reader::default(), Budget::unlimited());
    let (mut terms, mut preprocessor, mut copies) = (TermStore::new(), Preprocessor::default(), Default::default());
    let read = reader.read(script).unwrap();
    let assertions: Vec<Term> =
        read.iter().map(|&formula| terms.import(reader.terms(), formula, &mut copies)).collect();
    preprocessor.promises.0 = Some(Vec::new());
    let formulas = preprocessor.assertions(&mut terms, &assertions, 0, &Default::default(), &budget).unwrap();
    symmetry_breakers(&mut terms, &formulas, &mut preprocessor.promises, &budget).unwrap();
    let (promises, mut audit) = (preprocessor.promises.0.unwrap(), LemmaAudit::new(true, None));
    let mut passes = move |promise| PromiseAudit { inspector: &mut audit, terms: &mut terms }.check(promise).is_ok();
    assert!(promises.iter().cloned().all(&mut passes), "{script}");
    (promises, passes)
}

/// Plants a fault in each promise that matches the pattern. There must be one, and the audit must catch them all.
macro_rules! assert_broken {
    ($script:expr, $pattern:pat $(if $guard:expr)? => $fault:expr) => {
        let (mut promises, passes) = promises(&$script);
        promises.retain_mut(|promise| match promise {
            $pattern $(if $guard)? => Some($fault).is_some(),
            _ => false,
        });
        assert!(!promises.is_empty() && !promises.into_iter().any(passes));
    };
}

#[test]
fn faults_in_counting_are_caught() {
    let pigeon = |k| format!("(declare-const p{k} Bool) (declare-const q{k} Bool) (assert (or p{k} q{k}))");
    let hole = |p| format!("(assert (<= (+ (ite {p}0 1 0) (ite {p}1 1 0) (ite {p}2 1 0)) 1))");
    let script = [0, 1, 2].map(pigeon).concat() + &hole("p") + &hole("q");
    assert_broken!(script, Promise::Overbooked { demands, .. } => demands.pop());
    assert_broken!(script, Promise::Overbooked { capacities, .. } => capacities.pop());
    assert_broken!(script, Promise::Overbooked { demands, .. } => demands[0].1.least += 1);
    assert_broken!(script, Promise::Overbooked { capacities, .. } => capacities[0].1.most -= 1);
}

#[test]
fn faults_in_symmetry_breaking_are_caught() {
    let holes = |x| format!("(assert (or (= {x} a) (= {x} b) (= {x} c)))");
    let script = format!("{ELEMENTS} {} (assert (distinct a b c))", ["(f d)", "(f (f d))"].map(holes).concat());
    let tables = format!("{ELEMENTS} {}", ["(f a)", "(f b)", "(f c)"].map(holes).concat());
    assert_broken!(tables, Promise::Symmetric { images, .. } => images.reverse());
    assert_broken!(tables, Promise::Symmetric { breakers, .. } => breakers.push(breakers[0]));
    assert_broken!(script, Promise::Symmetric { formulas, breakers, .. } => formulas[2] = breakers[0].clause);
    assert_broken!(script, Promise::Symmetric { breakers, .. } => breakers[0].position = breakers[1].position);
    assert_broken!(script, Promise::Symmetric { breakers, .. } => breakers[1].clause = breakers[0].clause);
}

#[test]
fn faults_in_solving_and_rewriting_are_caught() {
    for equation in [
        format!("{REALS} (assert (= (+ x (* 2 y)) z))"),
        format!("{WORDS} (assert (= (bvadd a b) (bvmul c c)))"),
        format!("{ELEMENTS} (assert (= a (f b)))"),
    ] {
        assert_broken!(equation, Promise::Solved { symbol, definition, .. } => *definition = *symbol);
        assert_broken!(equation, Promise::Solved { formula, .. } => *formula = Term::TRUE);
    }
    let diamond = format!("{ELEMENTS} (assert (or (and (= a b) (= b d)) (and (= a c) (= c d))))");
    assert_broken!(diamond, Promise::Implied(premise, conclusion) => std::mem::swap(premise, conclusion));
    let words = format!("{WORDS} (assert (bvugt (bvsub a b) (bvnand a c)))");
    assert_broken!(words, Promise::Equal(pairs) if pairs.len() > 1 => pairs[0].1 = pairs[1].1);
    let cubes = format!("{INTEGERS} (assert (= (+ (* i i i) (* 2 j)) 1000))");
    assert_broken!(cubes, Promise::Equal(pairs) if !pairs.is_empty() => pairs.last_mut().unwrap().1 = Term::FALSE);
}
