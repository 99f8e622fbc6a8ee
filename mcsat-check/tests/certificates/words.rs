//! The rules for bit-vectors.

use mcsat_core::{Model, Queries};

use crate::support::{check, check_lines, damaged, proved};

const WORDS: [&str; 19] = [
    "bvand", "bvor", "bvxor", "bvnand", "bvnor", "bvxnor", "bvadd", "bvsub", "bvmul", "bvudiv", "bvurem", "bvsdiv",
    "bvsrem", "bvsmod", "bvshl", "bvlshr", "bvashr", "concat", "bvcomp",
];
const PREDICATES: [&str; 16] = [
    "=", "bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge", "bvuaddo", "bvsaddo", "bvusubo",
    "bvssubo", "bvumulo", "bvsmulo", "bvsdivo",
];
const UNARY: [&str; 9] = [
    "bvnot",
    "bvneg",
    "bvnego",
    "(_ repeat 2)",
    "(_ zero_extend 2)",
    "(_ sign_extend 2)",
    "(_ rotate_left 5)",
    "(_ rotate_right 5)",
    "(_ extract 0 0)",
];

/// Each operator on `a` and `b`.
fn applications(a: &str, b: &str) -> Vec<String> {
    let binary = WORDS.iter().chain(&PREDICATES).map(|op| format!("({op} {a} {b})"));
    binary.chain(UNARY.iter().map(|op| format!("({op} {a})"))).collect()
}

fn declarations(width: u32) -> String {
    String::from_iter(["x", "y", "z"].map(|name| format!("(declare-const {name} (_ BitVec {width}))")))
}

/// The value of a term without symbols.
fn value(text: &str) -> String {
    let mut nothing = &b""[..];
    let mut queries = Queries::new(&mut nothing).unwrap();
    let term = queries.term(text).unwrap();
    let value = Model::default().eval(queries.terms(), term).unwrap();
    let word = value.to_bit_vector().map(|(width, bits)| format!("(_ bv{bits} {width})"));
    word.unwrap_or_else(|| value.as_bool().unwrap().to_string())
}

#[test]
fn each_circuit_agrees_with_the_evaluator() {
    for width in 1..=3 {
        for (a, b) in (0..1 << (2 * width)).map(|pair| (pair >> width, pair % (1 << width))) {
            let mut lines = String::new();
            for (step, term) in (1..).zip(applications(&format!("(_ bv{a} {width})"), &format!("(_ bv{b} {width})"))) {
                lines += &format!("term {step} read : (= {term} {})\n{step} blast {step}\n", value(&term));
            }
            check_lines("", &lines).unwrap_or_else(|cause| panic!("{cause}\n{lines}"));
        }
    }
}

/// Constants make no gates, so this tests how gates are told apart.
#[test]
fn circuits_are_the_same_only_for_equal_functions() {
    let operands = [
        ("x", "y"),
        ("y", "x"),
        ("x", "x"),
        ("(bvnot x)", "y"),
        ("x", "(bvnot x)"),
        ("x", "(bvxor x y)"),
        ("#b01", "y"),
    ];
    let ops = ["bvand", "bvxor", "bvadd", "bvsub", "bvmul", "bvshl"];
    let terms = operands.iter().flat_map(|(a, b)| ops.iter().map(move |op| format!("({op} {a} {b})")));
    let table = |term: &str| {
        let at = |point| value(&format!("(let ((x (_ bv{} 2)) (y (_ bv{} 2))) {term})", point / 4, point % 4));
        Vec::from_iter((0..16).map(at))
    };
    let (terms, mut accepted) = (Vec::from_iter(terms.map(|term| (table(&term), term))), 0);
    for (index, (table, term)) in terms.iter().enumerate() {
        for (other_table, other) in &terms[..index] {
            for witness in ["blast 1=2", "ring 1=2 : 1 1=2"] {
                let lines = format!("term 1 read : {term}\nterm 2 read : {other}\n1 {witness}");
                if check_lines(&declarations(2), &lines).is_ok() {
                    assert_eq!(table, other_table, "{lines}");
                    accepted += 1;
                }
            }
        }
    }
    assert!(accepted > 10, "{accepted}");
}

#[test]
fn each_operator_is_proved() {
    for (width, a, b) in [(1, "x", "y"), (3, "(bvadd x y)", "(bvnot x)"), (3, "x", "#b110")] {
        let pinned = format!("{}(assert (bvule x z))(assert (bvule z x))", declarations(width));
        for term in applications(a, b) {
            proved(&format!("{pinned}(assert (distinct {term} (let ((x z)) {term})))(check-sat)"));
        }
    }
}

#[test]
fn wide_words_are_proved_without_their_products() {
    let assertions = [
        "(distinct (bvmul (bvadd x y) (bvsub x y)) (bvsub (bvmul x x) (bvmul y y)))",
        "(= (bvcomp (bvmul x (bvshl y z)) (bvshl (bvmul y x) z)) #b0)",
        "(and (= (bvadd x y) z) (distinct (bvmul y y) (bvmul (bvsub z x) y)))",
        "(bvugt (bvurem x y) x)",
    ];
    // Factors are sorted as they were first met, so one pair of products is alike crosswise.
    for first in ["(= x z)", "(bvule x y)"] {
        let claims = format!("(assert {first})(assert (= x z))(assert (distinct (bvmul x y) (bvmul y z)))");
        proved(&format!("(set-option :solve-equalities false){}{claims}(check-sat)", declarations(64)));
    }
    for assertion in assertions {
        proved(&format!("{}(assert {assertion})(check-sat)", declarations(64)));
    }
}

#[test]
fn words_under_functions_and_arrays_are_proved() {
    let symbols = "(declare-fun f ((_ BitVec 4)) (_ BitVec 4))(declare-const m (Array (_ BitVec 4) (_ BitVec 4)))";
    let assertions = [
        "(distinct (f (bvand x y)) (f (bvsub (bvadd x y) (bvor x y))))",
        "(distinct (select (store m (bvadd x #x1) y) x) (select m x))",
        "(bvult (select (store m (bvor x y) #xf) (bvxor (bvxor x y) (bvand x y))) z)",
    ];
    for assertion in assertions {
        proved(&format!("{}{symbols}(assert {assertion})(check-sat)", declarations(4)));
    }
}

#[test]
fn conversions_are_proved() {
    let assertions = [
        "(> (ubv_to_int x) 255)",
        "(distinct ((_ int_to_bv 8) (- n n)) #x00)",
        "(< (sbv_to_int x) (- 128))",
        "(and (bvslt x #x00) (>= (sbv_to_int x) n 0))",
        "(and (bvult x y) (> (ubv_to_int x) n (ubv_to_int y)))",
        "(and (= ((_ int_to_bv 8) n) #x05) (< 5 n 261))",
        "(and (bvult (bvadd x #x03) x) (< (ubv_to_int x) n 250))",
        "(and (= ((_ extract 7 4) x) #x0) (> (ubv_to_int (concat #b0 x)) n 15))",
    ];
    for assertion in assertions {
        proved(&format!("{}(declare-const n Int)(assert {assertion})(check-sat)", declarations(8)));
    }
}

/// A step by `resolve` takes a reading to its definition, which must then have the value of the reading.
#[test]
fn each_reading_agrees_with_the_evaluator() {
    let definitions = [
        ("(bvadd a b)", "(mod (+ p q) 8)"),
        ("(bvsub a b)", "(mod (- p q) 8)"),
        ("(bvmul a b)", "(mod (* p q) 8)"),
        ("(bvneg a)", "(mod (- p) 8)"),
        ("(bvnot a)", "(- 8 1 p)"),
        ("(bvudiv a b)", "(div p q)"),
        ("(bvurem a b)", "(mod p q)"),
        ("(concat a b)", "(+ (* 8 p) q)"),
        ("((_ sign_extend 2) a)", "(+ (* (- 32 8) (div p 4)) p)"),
        ("((_ extract 1 0) a)", "(mod p 4)"),
        ("((_ extract 1 1) a)", "(mod (div p 2) 2)"),
        ("((_ int_to_bv 2) p)", "(mod p 4)"),
    ];
    for ((word, definition), pair) in definitions.into_iter().flat_map(|own| (0..64).map(move |pair| (own, pair))) {
        let (a, b) = (format!("(_ bv{} 3)", pair / 8), format!("(_ bv{} 3)", pair % 8));
        let head = format!("read : (let ((a {a}) (b {b}) (p (ubv_to_int {a})) (q (ubv_to_int {b})))");
        let lines = format!("term 1 {head} (ubv_to_int {word}))\nterm 2 {head} {definition})\n1 resolve 1=2 : d1");
        let is_defined = pair % 8 > 0 || !word.contains("bvu");
        assert_eq!(check_lines("", &lines).is_ok(), is_defined, "{lines}");
        assert!(!is_defined || value(&format!("{} (= (ubv_to_int {word}) {definition}))", &head[7..])) == "true");
    }
}

const TERMS: &str = "
    term 1 read : x
    term 2 read : y
    term 3 read : #x0
    term 4 read : (bvadd x x)
    term 5 read : (concat ((_ extract 2 0) x) #b0)
    term 6 read : (concat ((_ extract 3 1) x) #b0)
    term 7 read : (bvnot x)
    term 8 read : (bvurem x y)
    term 9 read : (bvudiv x y)
    term 10 bvult 8 2
    term 11 bvult 1 9
    term 12 majority
    term 13 select 12 10 11 1=2
    term 14 read : (bvadd x #x1)
    term 15 read : (concat ((_ extract 2 0) x) #b1)
    term 16 read : ((_ extract 3 2) x)
    term 17 read : ((_ extract 1 0) y)
    term 18 read : ((_ extract 1 0) x)
    term 19 read : ((_ extract 2 1) ((_ extract 3 1) x))
";

#[test]
fn each_condition_of_a_rule_is_needed() {
    let cases = [
        ("blast 4=5", "blast 4=6"),
        ("blast -1=7", "blast 1=7"),
        ("blast 4=5 : 1", "blast 4=5 : 4"),
        ("blast -2=4 2=5 : : 2 4", "blast 2=4 2=5 : : 2 4"),
        ("blast -16=17 19=17 : : 16 17", "blast -16=17 18=17 : : 16 17"),
        ("ring 4=5 : 1 4=5", "ring 4=6 : 1 4=6"),
        ("ring 4=5 : 1 4=5", "ring 4=15 : 1 4=15"),
        ("ring 4=5 : 1 4=5 : 1", "ring 4=5 : 1 4=5 : 4"),
        ("ring -1=14 : 1 1=14", "ring 1=14 : 1 1=14"),
        ("ring -1=14 : 1 1=14", "ring -1=2 : 1 1=14"),
        ("ring -1=14 : 8 1=14", "ring -1=2 : 16 1=2"),
        // Twice a word may be zero when the word is not.
        ("ring -1=3 4=3 : -2 1=3 1 4=3", "ring 1=3 -4=3 : -2 1=3 1 4=3"),
        // Two disequations say nothing of their difference.
        ("ring 4=3 -5=3 : -1 4=3 1 5=3", "ring 4=3 5=3 : -1 4=3 1 5=3"),
        // A divisor may be zero.
        ("resolve 2=3 10 : d8", "resolve 10 : d8"),
        ("resolve 2=3 -11 : d9", "resolve -11 : d9"),
        ("resolve -10 -11 13 : d13", "resolve -10 13 : d13"),
    ];
    for (sound, unsound) in cases {
        let verdict = |step| check_lines(&declarations(4), &format!("{TERMS}1 {step}"));
        assert_eq!(verdict(sound).map(|findings| findings.steps), Ok(1), "{sound}");
        assert!(verdict(unsound).is_err_and(|cause| cause.contains("step 1")), "{unsound}");
    }
}

#[test]
fn a_damaged_step_is_rejected() {
    let cases = [
        ("blast", "(distinct (bvand x y) (bvsub (bvadd x y) (bvor x y)))"),
        ("ring", "(distinct (bvmul x (bvadd y z)) (bvadd (bvmul x y) (bvmul x z)))"),
    ];
    for (rule, assertion) in cases {
        let script = format!("{}(assert {assertion})(check-sat)", declarations(4));
        let negated = |line: &str| line.replacen(&format!("{rule} "), &format!("{rule} -"), 1).replacen("--", "", 1);
        let (certificate, step) = damaged(&proved(&script), rule, negated);
        assert!(check(&script, &certificate).unwrap_err().contains(&format!("step {step} ({rule})")));
    }
}

#[test]
fn what_is_too_large_is_refused() {
    let squares = String::from_iter((2..40).map(|term| format!("term {term} bvmul {0} {0}\n", term - 1)));
    let cases = [
        (1 << 27, "term 1 read : x\nterm 2 read : y\n1 blast 1=2".to_owned()),
        (1 << 16, "term 1 read : x\nterm 2 read : (bvudiv x y)\n1 blast 1=2".to_owned()),
        (8, format!("term 1 read : x\n{squares}1 ring 1=39 : 1 1=39")),
        (1 << 16, format!("term 1 read : (bvadd x y z)\n{squares}1 ring 1=39 : 1 1=39")),
    ];
    for (width, lines) in cases {
        assert!(check_lines(&declarations(width), &lines).unwrap_err().contains(" too "), "{lines}");
    }
}
