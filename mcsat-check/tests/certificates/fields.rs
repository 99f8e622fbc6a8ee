//! The rule for finite fields.

use crate::support::{check, check_lines, damaged, proved, run};

/// 2^127 - 1, in which -1 is no square.
const LARGE: &str = "170141183460469231731687303715884105727";

fn declarations(order: &str) -> String {
    let symbols = String::from_iter(["x", "y", "z"].map(|name| format!("(declare-const {name} F)")));
    format!("(define-sort F () (_ FiniteField {order})){symbols}")
}

fn number(number: i64) -> String {
    format!("(as ff{number} F)")
}

#[test]
fn each_way_to_refute_a_system_is_proved() {
    let [zero, one, two] = [0, 1, 2].map(number);
    let cases = [
        ("put", LARGE, format!("(= (ff.add x y z) {one}) (= (ff.add x y z z) {two}) (distinct z {one})")),
        ("values", LARGE, format!("(= (ff.mul x x) (ff.neg {one}))")),
        ("divide", LARGE, format!("(= (ff.mul x y) (ff.mul x z)) (distinct x {zero}) (distinct y z)")),
        ("sum", LARGE, format!("(= (ff.mul x y) {one}) (= (ff.mul x z) {one}) (distinct y z)")),
        ("given", "3", "(distinct (ff.mul x x x) x)".to_owned()),
        ("values", "2 2", format!("(distinct (ff.mul x x x) {one}) (distinct x {zero})")),
        ("cases", "23", format!("(= (ff.add (ff.mul x x) (ff.mul y y)) {zero}) (distinct x {zero})")),
    ];
    for (inference, order, assertions) in cases {
        let certificate = proved(&format!("{}(assert (and true {assertions}))(check-sat)", declarations(order)));
        assert!(certificate.contains(&format!(" {inference} ")), "{inference}\n{certificate}");
    }
}

#[test]
fn a_decomposition_into_bits_is_proved_unique() {
    let bits = |name: &str| Vec::from_iter((0..40).map(|place| format!("{name}{place}")));
    let [a, b] = ["a", "b"].map(bits);
    let declare = |bit: &String| match bit.starts_with('a') {
        true => format!("(declare-const {bit} F)(assert (= (ff.mul {bit} {bit}) {bit}))"),
        false => format!("(declare-const {bit} F)(assert (or (= {bit} (as ff0 F)) (= {bit} (as ff1 F))))"),
    };
    let (symbols, a, b) = (String::from_iter(a.iter().chain(&b).map(declare)), a.join(" "), b.join(" "));
    let claims = format!("(assert (= (ff.bitsum {a}) (ff.bitsum {b})))(assert (distinct a17 b17))");
    assert!(proved(&format!("{}{symbols}{claims}(check-sat)", declarations(LARGE))).contains(" digits "));
}

#[test]
fn random_systems_are_proved() {
    let (mut state, mut refuted) = (1u64, 0);
    let mut pick = |count: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % count
    };
    for order in ["2", "3", "7", "13", "3 2", "211"].repeat(15) {
        let mut script = declarations(order);
        for _ in 0..5 {
            let mut product = || {
                let [c, a, b] = [pick(6), pick(3), pick(4)];
                format!("(ff.mul {} {} {})", number(c as i64), ["x", "y", "z"][a], ["x", "y", "z", &number(1)][b])
            };
            let sum = format!("(ff.add {} {})", product(), product());
            script += &format!("(assert ({} {sum} {}))", ["=", "=", "=", "distinct"][pick(4)], number(pick(3) as i64));
        }
        script += "(check-sat)";
        if run(&script).0 == "unsat\n" {
            proved(&script);
            refuted += 1;
        }
    }
    assert!(refuted > 30, "{refuted}");
}

const TERMS: &str = "
    term 1 read : x
    term 2 read : y
    term 3 read : (as ff0 F)
    term 4 read : (as ff1 F)
    term 5 read : (ff.mul x x)
    term 6 read : (ff.mul x y)
    term 7 read : (ite (= x y) x y)
    term 8 read : (ff.mul y y)
    term 9 read : (ff.bitsum x y)
    term 10 read : (ff.add x y)
    term 11 read : (as ff3 F)
";

#[test]
fn each_condition_of_an_inference_is_needed() {
    let bits = "given 5 1 given 8 2 values 1 0 1 : 1 : values 2 0 1 : 2 :";
    let cases = [
        // The clause decides what is given.
        ("1=1 : 1 given 1 1 false 1", "-1=1 : 1 given 1 1 false 1"),
        ("-3=4 : 1 given 3 4 false 1", "-1=4 : 1 given 3 4 false 1"),
        ("-3=4 : 1 given 3 4 false 1", "-1=4 : 1 given 1 4 false 1"),
        // Only an equation is put in, added or multiplied.
        ("-1=3 6=3 : 1 given 1 3 given 6 3 put 2 1 1 false 3", "1=3 6=3 : 1 given 1 3 given 6 3 put 2 1 1 false 3"),
        (
            "-1=3 -1=4 : 1 given 1 3 given 1 4 sum 1 1 -1 2 : false 3",
            "1=3 -1=4 : 1 given 1 3 given 1 4 sum 1 1 -1 2 : false 3",
        ),
        (
            "-1=3 -6=4 : 1 given 1 3 given 6 4 times 1 1*2 sum 1 3 -1 2 : false 4",
            "1=3 -6=4 : 1 given 1 3 given 6 4 times 1 1*2 sum 1 3 -1 2 : false 4",
        ),
        // Only a disequation divides, or has an inverse.
        (
            "1=3 -6=3 2=3 : 1 given 1 3 given 6 3 given 2 3 divide 2 1 1*2 put 3 2 4 false 5",
            "-1=3 -6=3 2=3 : 1 given 1 3 given 6 3 given 2 3 divide 2 1 1*2 put 3 2 4 false 5",
        ),
        (
            "1=3 -6=3 2=3 : 1 given 1 3 given 6 3 given 2 3 divide 2 1 1*2 put 3 2 4 false 5",
            "1=3 -6=3 : 1 given 1 3 given 6 3 divide 2 1 1 false 3",
        ),
        ("1=1 : 1 given 1 1 inverse 1 false 2", "-1=1 : 1 given 1 1 inverse 1 false 2"),
        // An inverse is not its own polynomial.
        ("1=1 : 1 given 1 1 split 1*/1 false 1 false 1", "1=1 : 1 given 1 1 split 1*/2 false 1 false 1"),
        // No root is left out, or counted twice.
        ("-5=11 : 1 given 5 11 values 1 : 1 : false 2", "-5=4 : 1 given 5 4 values 1 : 1 : false 2"),
        (
            "-5=3 1=3 : 1 given 5 3 given 1 3 values 1 0 : 1 2 : false 3",
            "-5=1 1=3 : 1 given 5 1 given 1 3 values 1 0 0 : 1 2 : false 3",
        ),
        (
            "-5=3 1=3 : 1 given 5 3 given 1 3 values 1 0 : 1 2 : false 3",
            "-6=3 1=3 : 1 given 6 3 given 1 3 values 1 0 : 1 2 : false 3",
        ),
        // Each case is refuted, and by its own facts.
        ("-3=4 : 1 split 1*1 given 3 4 false 2 false 2", ": 1 split 1 false 1"),
        ("-3=4 : 1 split 1*1 given 3 4 false 2 false 2", ": 1 split 1 false 1 false 1"),
        ("-3=4 : 1 split 1*1 given 3 4 false 2 false 2", ": 1 split 1 sum 1 1 : false 2 false 2"),
        (
            "-5=1 1=3 1=4 : 1 given 5 1 given 1 3 given 1 4 values 1 0 1 : 1 : cases 4 put 2 1 5 false 6 put 3 1 7 false 8",
            "-5=1 1=3 : 1 given 5 1 given 1 3 values 1 0 1 : 1 : cases 3 put 2 1 4 false 5",
        ),
        ("-3=4 : 1 choice 7 given 3 4 false 2", "-3=4 : 1 choice 6 given 3 4 false 2"),
        // Two bits add up to no more than 2, and their sum must not wrap around.
        (
            &format!("-5=1 -8=2 -10=11 : 1 {bits} given 10 11 digits 5 0 3 4 : false 6"),
            &format!("-5=1 -8=2 -9=11 : 1 {bits} given 9 11 digits 5 0 3 4 : false 6"),
        ),
        (
            &format!("-5=1 -8=2 -9=4 1=4 : 1 {bits} given 9 4 digits 5 1 3 4 : given 1 4 put 7 1 6 false 8"),
            &format!("-5=1 -8=2 -10=4 1=3 : 1 {bits} given 10 4 digits 5 1 3 4 : given 1 3 put 7 1 6 false 8"),
        ),
        (
            &format!("-5=1 -8=2 -9=4 1=4 : 1 {bits} given 9 4 digits 5 1 3 4 : given 1 4 put 7 1 6 false 8"),
            &format!("-5=1 -8=2 -9=4 1=4 : 1 {bits} given 9 4 digits 5 0 4 : false 6"),
        ),
    ];
    for (sound, unsound) in cases {
        let verdict = |step| check_lines(&declarations("7"), &format!("{TERMS}1 field {step}"));
        assert_eq!(verdict(sound).map(|findings| findings.steps), Ok(1), "{sound}");
        assert!(verdict(unsound).is_err_and(|cause| cause.contains("step 1")), "{unsound}");
    }
    let wrapping = format!("{TERMS}1 field -5=1 -8=2 -10=3 : 1 {bits} given 10 3 digits 5 1 3 4 : false 6");
    assert!(check_lines(&declarations("2"), &wrapping).unwrap_err().contains("wrap"));
}

#[test]
fn a_damaged_derivation_is_rejected() {
    let script = format!(
        "{}(assert (= (ff.mul x y) (ff.mul x z) (as ff1 F)))(assert (distinct y z))(check-sat)",
        declarations(LARGE)
    );
    let damages: [fn(&str) -> String; 3] = [
        |line| line.replacen(" 1*", " 2*", 1),
        |line| line.rsplit_once(" false").unwrap().0.to_owned(),
        |line| line.replacen("field ", "field -", 1).replacen("--", "", 1),
    ];
    for damage in damages {
        let (certificate, step) = damaged(&proved(&script), "field", damage);
        assert!(check(&script, &certificate).unwrap_err().contains(&format!("step {step} (field)")));
    }
}

#[test]
fn what_is_too_large_is_refused() {
    let squares = String::from_iter((2..40).map(|term| format!("term {term} ff.mul {0} {0}\n", term - 1)));
    for lines in [
        format!("term 1 read : x\n{squares}1 field 1=39 : 1 given 1 39 false 1"),
        "term 1 read : x\n1 field : 1 values 1 : : false 1".to_owned(),
    ] {
        assert!(check_lines(&declarations(LARGE), &lines).unwrap_err().contains(" too "), "{lines}");
    }
}
