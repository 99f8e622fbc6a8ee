//! The rules of non-linear arithmetic: `cell`, `range` and `residues`.

use crate::support::{check, check_lines, damaged, proved, run};

const NUMBERS: &str = "(declare-const x Real)(declare-const y Real)(declare-const z Real)(declare-const w Real)
    (declare-const i Int)(declare-const j Int)";

/// Checks one step. In its witness `[term]` names a term, and `{formula}` a hypothesis, which may be a root atom such as
/// `{root<:1 x poly}`, or `{!…}` for a negation. Only what follows a `|` is written as the witness.
fn step(rule: &str, witness: &str) -> Result<(), String> {
    let (mut terms, mut clause, mut words) = (Vec::new(), String::new(), String::new());
    let mut define = |line: String| {
        terms.push(format!("term {} {line}\n", terms.len() + 1));
        terms.len()
    };
    for part in witness.split_inclusive([']', '}']) {
        let (before, text) = part.split_once(['[', '{']).unwrap_or((part, ""));
        words += before;
        if let Some(text) = text.strip_suffix(']') {
            words += &define(format!("read : {text}")).to_string();
        } else if let Some(text) = text.strip_suffix('}') {
            let (signs, text) = text.strip_prefix('!').map_or((["", "-"], text), |text| (["-", ""], text));
            let line = match Vec::from_iter(text.splitn(3, ' '))[..] {
                [head, x, poly] if head.starts_with("root") => {
                    format!("{head} {} {}", define(format!("read : {x}")), define(format!("read : {poly}")))
                }
                _ => format!("read : {text}"),
            };
            let number = define(line);
            words += &format!("{}{number}", signs[0]);
            clause += &format!(" {}{number}", signs[1]);
        }
    }
    let words = Vec::from_iter(words.rsplit('|').next().unwrap().split_whitespace()).join(" ");
    let line = format!("1 {rule}{clause} : {words}");
    check_lines(NUMBERS, &(terms.concat() + line.trim_end_matches([' ', ':']))).map(drop)
}

/// Changes of a witness, and a part of the reason why it is then rejected.
type Damage<'a> = (&'a [(&'a str, &'a str)], &'a str);

#[track_caller]
fn only_intact(rule: &str, witness: &str, damages: &[Damage]) {
    step(rule, witness).unwrap();
    for (changes, reason) in damages {
        let wrong = changes.iter().fold(witness.to_owned(), |text, (old, new)| text.replace(old, new));
        let cause = step(rule, &wrong).expect_err(&wrong);
        assert!(cause.contains(reason), "{wrong}: {cause}");
    }
}

#[test]
fn a_sector_has_no_root_and_its_hypotheses_confine_to_it() {
    let witness = "[(- y 1)] [(+ y 1)] : [x] : [(+ (* x x) (* y y) (- 1))] , {(< (+ (* x x) (* y y)) 1)}
        : [y] 2 : [(- y 1)] , {(>= y 1)}";
    let (bound, lower_bound) = ("[(- y 1)] , {(>= y 1)}", "[(+ y 1)] , {(> y (- 1))}");
    let damages: &[Damage] = &[
        (&[("(>= y 1)", "(<= y 1)")], "have a solution"),
        (&[("{(< ", "{(<= ")], "have a solution"),
        (&[("{(< ", "{!(< ")], "have a solution"),
        (&[("[y] 2", "[y] 0")], "have a solution"),
        (&[("[y] 2", "[y] -2")], "a bound has no root"),
        (&[("[(+ y 1)] ", "")], "not listed"),
        (&[(bound, "")], "a bound is missing"),
        (&[(bound, lower_bound)], "a root between the bounds"),
        (&[(bound, "[y] , {(> y 0)}")], "no polynomial of its level"),
        (&[("[y] 2", "[z] 2")], "no level"),
        (&[("[y] 2", "[x] 2")], "two levels"),
        (&[("[y] 2", "[(* 2 y)] 2")], "no variable"),
        (&[("{(>= y 1)}", "[(>= y 1)]")], "not the negation"),
        (&[("(>= y 1)", "(>= y z)")], "not of its level"),
        (&[("[(+ y 1)]", "[1]")], "constant"),
        (&[("[(+ y 1)]", "[(^ y 100000)]")], "too high"),
    ];
    only_intact("cell", witness, damages);
}

#[test]
fn roots_keep_their_order() {
    let witness = "[(- y 1)] : [x] : [(- x y)] [(- x 1)] , {(> x y)} {(< x 1)} : [y] 2 : [(- y 1)] , {(> y 1)}";
    let unbounded = [("[(- y 1)] , {(> y 1)}", ""), ("[(- y 1)]", "")];
    only_intact("cell", witness, &[(&unbounded, "not listed"), (&[("[(- x 1)] ", "")], "not listed")]);
    // The lower bound of `y` is `z` only where that is the greater.
    let witness = "[y] [(- y z)] [z] : [x] : [(+ (* x x) y)] , {(<= (+ (* x x) y) 0)}
        : [z] 1 : [z] , {(> z 0)} : : [y] 2 : [(- y z)] , {(> y z)}";
    only_intact("cell", witness, &[(&[("[z] , {(> z 0)} ", ""), ("z)] [z]", "z)]")], "not listed")]);
}

#[test]
fn leading_coefficients_and_nullified_polynomials_are_kept() {
    let witness = "[y] : [x] : [(- (* y x) 1)] , {(= (* y x) 1)} : [y] 0 : [y] , {(= y 0)}";
    let damages: &[Damage] =
        &[(&[("[y] , {(= y 0)}", ""), ("[y] : [x]", ": [x]")], "not listed"), (&[("(= y 0)", "(>= y 0)")], "solution")];
    only_intact("cell", witness, damages);
    let witness = "[y] : [x] : [x] [(- x 1)] , {(= (* y x) 0)} {(> x 1)} : [y] 1 : [y] , {(> y 0)}";
    only_intact("cell", witness, &[(&[("[y] 1", "[y] 0"), ("(> y 0)", "(= y 0)")], "vanishes")]);
    // The order of the discriminant needs its derivative by `y` or by `w`.
    let witness = "[(+ (* y z) (* w w))] [y] [w] [z] : [x] : [(+ (* x x) (* y z) (* w w))] ,
        {(< (+ (* x x) (* y z) (* w w)) 0)} : [y] 0 : [y] , {(= y 0)} : : [w] 0 : [w] , {(= w 0)} : : [z] 1 : [z] , {(> z 0)}";
    let damages: &[Damage] = &[
        (&[("[w] , {(= w 0)} ", ""), ("[y] [w]", "[y]")], "not listed"),
        (&[("[z] , {(> z 0)}", ""), ("[w] [z]", "[w]")], "not listed"),
    ];
    only_intact("cell", witness, damages);
}

#[test]
fn a_resultant_that_is_zero_shows_nothing() {
    let witness = "[y] : [x] : [(+ (* x x) y)] , {(= (^ (+ (* x x) y) 2) 0)} : [y] 1 : [y] , {(> y 0)}";
    let squared = [("[(+ (* x x) y)]", "[(^ (+ (* x x) y) 2)]"), ("[y] , {(> y 0)}", ""), ("[y] : [x]", ": [x]")];
    only_intact("cell", witness, &[(&squared, "is zero")]);
}

#[test]
fn a_root_atom_is_false_without_its_root() {
    let witness = ": [x] : [(- (* x x) 2)] [(- x 1)] , {root>:2 x (- (* x x) 2)} {(< x 1)}";
    let damages: &[Damage] = &[
        (&[(">:2", ">:1")], "have a solution"),
        (&[(">:2", ">:0")], "an operator"),
        (&[("{root>:2", "{!root<=:3")], "have a solution"),
        (&[(">:2 x", ">:2 y")], "not of its level"),
    ];
    only_intact("cell", witness, damages);
    step("cell", &witness.replace(">:2", ">:3")).unwrap();
    step("cell", &witness.replace("{root>:2", "{!root<=:2")).unwrap();
    assert!(step("range", "{root>:1 x x} {(< x 0)} |").is_err());
}

#[test]
fn a_sample_may_be_irrational() {
    // Over `y = √2` the polynomial in `x` has the double root `y`, and over `-√2` two others.
    let witness = "[(- (* y y) 2)] [(- (* y y y) (* 2 y) (- y) 2)] [y] : [x] : [(+ (* x x) (* (- 2) x y) 2)] ,
        {(< (+ (* x x) (* (- 2) x y) 2) 0)} : [y] root [(- (* y y) 2)] 2 : [(- (* y y) 2)] [y] , {(= (* y y) 2)} {(> y 0)}";
    let damages: &[Damage] = &[
        (&[("2)] 2 :", "2)] 1 :")], "have a solution"),
        (&[("2)] 2 :", "2)] 3 :")], "no root"),
        (&[("root [(- (* y y) 2)]", "root [(- (* y y) 3)]")], "have a solution"),
        (&[("root [(- (* y y) 2)]", "root [(- (* y y) z)]")], "no value"),
        (&[("{(< ", "{(<= ")], "have a solution"),
        (&[("(= (* y y) 2)", "(>= (* y y) 2)")], "have a solution"),
    ];
    only_intact("cell", witness, damages);
}

#[test]
fn ranges_have_exact_ends() {
    let damages: &[Damage] = &[
        (&[("(> x 1)", "(>= x 1)")], "do not decide"),
        (&[("(>= y 1)", "(>= y 0)")], "do not decide"),
        (&[("(> x 1)", "(> x y)")], "no bound"),
        (&[("{(> x 1)}", "{!(= x 1)}")], "no bound"),
    ];
    only_intact("range", "{(<= (* x y) 1)} {(> x 1)} {(>= y 1)} |", damages);
    only_intact("range", "{(<= (* x y) 0)} {(> x 0)} {(> y 0)} |", &[(&[("(> y 0)", "(>= y 0)")], "do not decide")]);
    only_intact("range", "{(< (* x x) 0)} |", &[(&[("(< ", "(<= ")], "decide"), (&[("x x", "x x x")], "decide")]);
    only_intact("range", "{(< (* i i) 1)} {(> i 0)} |", &[(&[(" i", " x")], "do not decide")]);
    only_intact("range", "{true} {(< x 0)} {(>= x 0)} |", &[(&[("(< ", "(<= ")], "do not decide")]);
}

#[test]
fn residues_refute_only_equations_over_integers() {
    let damages: &[Damage] = &[
        (&[("| 4", "| 5")], "some residues"),
        (&[("| 4", "| 0")], "out of range"),
        (&[(" 3)", " 2)")], "some residues"),
        (&[(" j", " y")], "no equation"),
        (&[("{(= ", "{(>= ")], "no equation"),
    ];
    only_intact("residues", "{(= (+ (* i i) (* j j)) 3)} | 4", damages);
}

fn script(options: &str, assertions: &str) -> String {
    format!("{options}{NUMBERS}(assert (and {assertions}))(check-sat)")
}

const BY_VALUES: &str = "(set-option :strategy values-first)(set-option :without intervals)";
const BY_CELLS: &str = "(set-option :without intervals,simplex,virtual-substitution,equations)";
const BY_ATOMS: &str = "(set-option :strategy atoms-first)(set-option :without intervals)";
const CUBICS: &str = "(< (+ (* x x) (* y y)) 1) (> (+ (* x x x) (* (- 3) x y) (* y y y)) 3)";

#[test]
fn each_technique_is_proved_and_its_steps_can_fail() {
    let cases = [
        (BY_VALUES, CUBICS, "cell"),
        (BY_VALUES, "(< 1 (* i i) 4)", "cell"),
        ("", "(< (+ (* x x) (* y y)) 1) (> (* x y) 1)", "range"),
        (BY_ATOMS, "(> i 0) (> j 0) (< (* i j) 0)", "sum"),
        ("", "(= (+ (* i i i) (* j j j)) 4)", "residues"),
    ];
    for (options, assertions, rule) in cases {
        let script = script(options, assertions);
        let (certificate, step) = damaged(&proved(&script), rule, |line| {
            let (start, rest) = line.split_at(line.find(rule).unwrap() + rule.len() + 1);
            rest.strip_prefix('-').map_or(format!("{start}-{rest}"), |rest| format!("{start}{rest}"))
        });
        let cause = check(&script, &certificate).expect_err(&certificate);
        assert!(cause.contains(&format!("step {step} ({rule})")), "{cause}");
    }
    proved(&script(BY_ATOMS, "(< (+ (* x x) (* y y z z)) w 0)"));
    proved(&script("", "(> (* x x) 1) (< 0 (* 2 x) (root-obj (+ (^ x 2) (- 2)) 2))"));
    proved(&script("", "(= (* y y) 5) (> (* y y y x) 0) (< (* y x) 0)"));
    proved(&script("", "(> (* x x) 1) (= (* 2 x) (root-obj (+ (^ x 2) (- 2)) 2))"));
}

#[test]
fn remainders_are_proved_by_their_identities() {
    let numbers = "(declare-const k Int)(declare-const s Int)";
    for assertions in [
        "(> s 1) (= (* i j) (- 1 (* k k s s))) (distinct 1 (mod (* i j) (* s s)))",
        "(< s 0) (distinct (div (+ (* i i s) j) s) (+ (* i i) (div j s)))",
        "(= 1 (mod i 2)) (= j (+ (* 4 (div (* 3 i) 4)) (mod (+ (* 3 i) 2) 4))) (distinct 1 (mod (* i j (- 2 (* i j))) 16))",
        "(> s 0) (distinct (mod (* i j) s) (mod (* (mod i s) (mod j s)) s))",
    ] {
        proved(&script(numbers, assertions));
    }
}

#[test]
fn no_change_of_a_word_of_a_cell_makes_the_checker_panic() {
    let (script, mut rejected) = (script(BY_VALUES, CUBICS), 0);
    let certificate = proved(&script);
    let line = certificate.lines().find(|line| line.contains(" cell ")).unwrap();
    let words = Vec::from_iter(line.split(' '));
    for place in 2..words.len() {
        for word in [":", ",", "root", "0", "1", "2", "7", "-9", "1/3", "99999999999999999999"] {
            let changed = [&words[..place], &[word], &words[place + 1..]].concat().join(" ");
            rejected += usize::from(check(&script, &certificate.replace(line, &changed)).is_err());
        }
    }
    assert!(rejected > 5 * words.len(), "{rejected}");
}

#[test]
fn random_systems_are_proved() {
    let (mut rng, mut cells) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..120 {
        let names: &[&str] = [&["x", "y"][..], &["x", "y", "z"], &["i", "j"]][round % 3];
        let mut atom = || {
            let relation = ["<", "<=", "=", ">", "distinct"][rng.usize(..5)];
            let summands = [(); 3].map(|()| {
                let factors =
                    String::from_iter((0..rng.usize(..3)).map(|_| format!(" {}", rng.choice(names).unwrap())));
                format!("(* (- {} 3) 1{factors})", rng.u8(..7))
            });
            format!("({relation} (+ {}) 0)", summands.join(" "))
        };
        let bounds = "(< (- 9) i 9) (< (- 9) j 9)";
        let options = [BY_VALUES, BY_CELLS][round % 2];
        let script = script(options, &format!("{bounds} {}", [(); 5].map(|()| atom()).join(" ")));
        if run(&script).0.contains("unsat") {
            cells += proved(&script).matches(" cell ").count();
        }
    }
    assert!(cells > 30, "{cells}");
}
