//! Steps that are made to look right, each at a condition of its rule. A sound one stands beside each.

use crate::support::check_lines;

const TERMS: &str = "
    term 1 symbol : Int : i
    term 2 symbol : Real : x
    term 3 number 0
    term 4 number 1
    term 5 > 1 3
    term 6 < 1 4
    term 7 > 2 3
    term 8 < 2 4
    term 9 / 4 3
    term 10 >= 2 3
    term 11 <= 2 3
    term 12 * 2 2
    term 13 < 12 3
    term 14 < 2 3
    term 15 const 3 : (Array Int Int)
    term 16 store 15 1 4
    term 17 select 16 3
    term 18 * 1 2
    term 19 variable : Int
    term 20 > 19 3
    term 21 forall 19 20
    term 22 exists 19 20
    term 23 witness:0 22
    term 24 > 23 3
    term 25 variable : Bool
    term 26 forall 25 25
    term 27 read : false
    term 28 = 1 4
";

#[test]
fn each_condition_of_a_rule_is_needed() {
    let cases = [
        // Only integers are rounded.
        ("sum -5 -6 : 1 r5 , 1 r6", "sum -7 -8 : 1 r7 , 1 r8"),
        // Weak bounds may meet.
        ("sum -7 -11 : 1 7 , 1 11", "sum -10 -11 : 1 10 , 1 11"),
        // Only an equation takes a negative multiplier.
        ("sum -7 -2=3 : 1 7 , -1 2=3", "sum -7 -10 : 1 7 , -1 10"),
        ("sum -7 -2=3 : 1 7 , -1 2=3", "sum -7 2=3 : 1 7 , -1 2=3"),
        ("sum -7 -2=3 : 1 7 , -1 2=3", "sum -7 2=3 : 1 7 , -1 -2=3"),
        // A square is not negative, but a term may be.
        ("sum -13 : 1 13 , 1 s2", "sum -14 : 1 14 , 1 t2"),
        ("sum -13 : 1 13 , 1 s2", "sum -7 : 0 7"),
        // A quotient by zero is any number.
        ("evaluate -3=4", "evaluate 9=3"),
        ("evaluate -3=4", "evaluate 1=3"),
        ("expand 10=10", "expand 7=10"),
        ("expand 12=12", "expand 12=18"),
        ("congruence -1=2 12=18 : : 12 18", "congruence 12=18 : : 12 18"),
        ("congruence -1=3 28=27 : : 28 27", "congruence -1=2 28=27 : : 28 27"),
        ("congruence -1=3 -1=4", "congruence -1=3 -2=4"),
        ("congruence -1=2 -5 7 : : 5 7", "congruence -1=2 -5 14 : : 5 14"),
        ("resolve -1=3 17=4 : d17", "resolve 17=4 : d17"),
        ("resolve 2=3 -9=4 1=3 -1=3", "resolve : ( 7 )"),
        ("resolve 7 -7 : ( 8 )", "resolve 7 : ( 7 ( -7 )"),
        ("instance -21 5 : 21 1", "instance -21 7 : 21 2"),
        ("instance 22 -5 : 22 1", "instance -22 5 : 22 1"),
        ("instance -26 5 : 26 5", "instance -26 21 : 26 21"),
        ("example -22 24 : 22", "example -22 5 : 22"),
        // Each quantifier has its own witness.
        ("example -22 24 : 22", "example 21 -24 : 21"),
        ("resolve 7 -7", "resolve 7 : 1"),
    ];
    for (sound, unsound) in cases {
        let verdict = |step| check_lines("(declare-const i Int)(declare-const x Real)", &format!("{TERMS}1 {step}"));
        assert_eq!(verdict(sound).map(|findings| findings.steps), Ok(1), "{sound}");
        assert!(verdict(unsound).is_err_and(|cause| cause.contains("step 1")), "{unsound}");
    }
}

#[test]
fn a_name_of_the_certificate_does_not_reach_the_problem() {
    let lines = "term 1 read : (! false %3Anamed p)\nend\ncheck 2\nterm 2 read : false\n1 assume 2\nunsat 1";
    assert!(check_lines("(check-sat)(declare-const p Bool)(assert p)", lines).is_err());
}

#[test]
fn only_the_empty_clause_is_unsat() {
    let lines = "term 1 symbol : Bool : p\n1 assume 1\nunsat 1";
    assert!(check_lines("(declare-const p Bool)(assert p)", lines).unwrap_err().contains("not empty"));
}
