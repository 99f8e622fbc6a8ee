//! A valid certificate is rejected once it, or its problem, is damaged.

use crate::support::{check, damaged, proved, run};

const LINEAR: &str = "(declare-const x Real)(declare-const y Real)
    (assert (< (+ x (* 2 y)) 1))(assert (> x 3))(assert (> y 0))(check-sat)";
const INTEGERS: &str = "(declare-const x Int)(declare-const y Int)(declare-const z Int)
    (set-option :solve-equalities false)(assert (= z (+ (* 3 x) (* 6 y))))(assert (< 0 z 3))(check-sat)";
const FUNCTIONS: &str = "(declare-sort U 0)(declare-fun f (U) U)(declare-const a U)
    (assert (= (f (f (f a))) (f a)))(assert (distinct (f (f (f (f a)))) (f (f a))))(check-sat)";
const CHOICES: &str = "(declare-const p Bool)(declare-const q Bool)
    (assert (= (ite p 1 (ite q 2 3)) (+ 2 2)))(check-sat)";
const LISTS: &str = "(set-option :solve-equalities false)(declare-datatype L ((nil) (cons (head Int) (tail L))))
    (declare-const a L)(declare-const b L)(assert (= a (cons 1 b)))(assert (= b (cons 2 a)))(check-sat)";
const OPTIMUM: &str = "(declare-const x Int)(assert (< (* 2 x) 9))(maximize x)(check-sat)";

/// Changes the word at `place` of a line, counted from its start or, if negative, from its end.
fn word(place: isize, change: impl Fn(&str) -> String) -> impl Fn(&str) -> String {
    move |line| {
        let mut words = Vec::from_iter(line.split(' ').map(str::to_owned));
        let place = place.rem_euclid(words.len() as isize) as usize;
        words[place] = change(&words[place]);
        words.join(" ")
    }
}

fn negated(name: &str) -> String {
    name.strip_prefix('-').map_or(format!("-{name}"), str::to_owned)
}

#[track_caller]
fn rejects(script: &str, rule: &str, damage: impl Fn(&str) -> String) {
    let (certificate, step) = damaged(&proved(script), rule, damage);
    let cause = check(script, &certificate).expect_err(&certificate);
    assert!(cause.contains(&format!("step {step} ({rule})")), "{cause}");
}

#[test]
fn a_negated_literal_is_rejected_by_each_rule() {
    let cases =
        [(LINEAR, "assume"), (LINEAR, "resolve"), (LINEAR, "sum"), (LINEAR, "expand"), (FUNCTIONS, "congruence")];
    for (script, rule) in cases.into_iter().chain([(CHOICES, "branch"), (CHOICES, "evaluate"), (LISTS, "cycle")]) {
        rejects(script, rule, word(2, negated));
    }
}

#[test]
fn a_damaged_witness_is_rejected() {
    rejects(LINEAR, "sum", word(-2, |multiplier| format!("{multiplier}7")));
    rejects(LINEAR, "sum", |line| line.rsplit_once(" ,").unwrap().0.to_owned());
    rejects(LINEAR, "resolve", |line| line.rsplit_once(' ').unwrap().0.to_owned());
    rejects(FUNCTIONS, "congruence", |line| line.rsplit_once(" :").unwrap().0.to_owned());
    rejects(LISTS, "cycle", |line| line.rsplit_once(' ').unwrap().0.to_owned());
    rejects(CHOICES, "branch", word(-1, |_| "1".into()));
}

#[test]
fn a_cut_is_rejected_over_reals() {
    let certificate = proved(INTEGERS);
    assert!(check(&INTEGERS.replace("x Int", "x Real"), &certificate).is_err());
}

#[test]
fn a_changed_assertion_is_rejected() {
    for (script, old, new) in [(LINEAR, "x 3", "x 0"), (LINEAR, "(> y 0)", "true"), (FUNCTIONS, "distinct", "=")] {
        let cause = check(&script.replace(old, new), &proved(script)).unwrap_err();
        assert!(cause.contains("(assume): the problem has no such assertion"), "{cause}");
    }
}

#[test]
fn a_retracted_assertion_is_rejected() {
    let script = "(declare-const p Bool)(assert p)(push 1)(assert (not p))(check-sat)(check-sat)";
    let certificate = proved(script);
    let cause = check(&script.replace("(check-sat)(", "(check-sat)(pop 1)("), &certificate).unwrap_err();
    assert!(cause.contains("retracted"), "{cause}");
    let assuming = "(declare-const p Bool)(assert p)(check-sat-assuming ((not p)))";
    assert!(check(&assuming.replace("((not p))", "()"), &proved(assuming)).is_err());
}

#[test]
fn a_wrong_optimum_is_rejected() {
    let certificate = proved(OPTIMUM);
    assert_eq!(check(OPTIMUM, &certificate).unwrap().claims, ["check 1: objective 1 has the maximum 4"]);
    for (old, new) in
        [("maximize", "minimize"), ("maximize x", "maximize (+ x 1)"), ("(maximize", "(assert (< x 4))(maximize")]
    {
        assert!(check(&OPTIMUM.replace(old, new), &certificate).is_err(), "{new}");
    }
    assert!(check(OPTIMUM, &certificate.replace("number 4", "number 5")).is_err());
    assert!(check(OPTIMUM, &certificate.replace("number 4", "number 3")).is_err());
}

/// Whatever one word of a certificate becomes, it does not refute a problem that has a model.
#[test]
fn no_change_of_a_word_proves_what_is_false() {
    for (script, old, new) in
        [(LINEAR, "x 3", "x 0"), (INTEGERS, "z 3", "z 4"), (CHOICES, "2 2", "2 1"), (LISTS, "2 a", "2 nil")]
    {
        let (certificate, wrong) = (proved(script), script.replace(old, new));
        assert_eq!(run(&wrong).0, "sat\n");
        let words = Vec::from_iter(certificate.split_inclusive([' ', '\n']));
        for (place, word) in words.iter().enumerate() {
            let (text, end) = word.split_at(word.len() - 1);
            for other in [negated(text), "0".into(), "1".into(), "3".into(), "4".into(), "nil".into(), ":".into()] {
                let changed = [&words[..place].concat(), &other, end, &words[place + 1..].concat()].concat();
                assert!(check(&wrong, &changed).is_err(), "{changed}");
            }
        }
    }
}
