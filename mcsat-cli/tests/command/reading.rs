//! The limits of a check hold while the commands before it are read, and nothing is lost.

use std::io::{self, Read};

use mcsat_core::{Interpreter, Interrupter, Solver};

use crate::run;

/// Many small commands, or one large one. Either says that `x` is positive, and is followed by a mistake.
fn long_scripts() -> [String; 3] {
    let many: String = (0..2000).map(|k| format!("(declare-const |c){k}| Bool) ; (\n(assert |c){k}|)")).collect();
    let deep = format!("(assert {}(> x 0){})", "(let ((x (+ x 0))) ".repeat(5000), ")".repeat(5000));
    let doubling: String = (0..13).map(|k| format!("(define-fun d{} ((s Int)) Int (d{k} (d{k} s)))", k + 1)).collect();
    [
        format!("{many} (set-info :source \")\"\"(\") (assert (> x 0))"),
        deep,
        format!("(define-fun d0 ((s Int)) Int (- s)) {doubling} (assert (! (> (d13 x) 0) :named n))"),
    ]
    .map(|script| format!("(declare-const x Int) {script}\n (assert typo)"))
}

const QUESTIONS: &str = "(check-sat) (get-info :reason-unknown) (set-option :timeout 0) (set-option :memory-limit 0)
    (check-sat-assuming ((< x 0))) (check-sat)";

/// The mistake is found only by the second check, since the first has not waited for it to be read.
fn expected(script: &str, reason: &str) -> String {
    let line = script.lines().count();
    format!("unknown\n(:reason-unknown {reason})\n(error \"line {line} column 10: unknown symbol typo\")\nunsat\nsat\n")
}

#[test]
fn reading_obeys_the_limits_on_time_and_memory() {
    for script in long_scripts() {
        for (limit, reason) in [("--timeout=0.000001", "timeout"), ("--memory-limit=1", "memout")] {
            assert_eq!(run(&[limit], format!("{script} {QUESTIONS}")).stdout, expected(&script, reason));
        }
    }
}

#[test]
fn reading_obeys_an_interruption() {
    struct Interrupting(Interrupter);
    impl Read for Interrupting {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            self.0.interrupt();
            Ok(0)
        }
    }
    for script in long_scripts() {
        let (solver, text, mut replies) = (Solver::new(), format!("{script} {QUESTIONS}"), Vec::new());
        let input = Interrupting(solver.interrupter()).chain(text.as_bytes());
        Interpreter::new(solver).run(input, &mut replies).unwrap();
        assert_eq!(String::from_utf8(replies).unwrap(), expected(&script, "interrupted"));
    }
}

#[test]
fn commands_that_were_put_off_keep_their_scopes() {
    let [_, deep, _] = long_scripts().map(|script| script.replace("(assert typo)", ""));
    let rest = "(push 2) (assert (< x 5)) (check-sat) (get-value (x)) (pop 1) (assert (> x 7)) (pop 9) (push)
        (assert false) (pop) (set-option :timeout 0) (get-info :assertion-stack-levels) (check-sat)
        (check-sat-assuming ((< x 7))) (pop) (check-sat-assuming ((< x 7))) (check-sat-assuming ((< x 0)))";
    let text = run(&["--timeout=0.000001"], format!("{deep} {rest}")).stdout;
    assert!(text.starts_with("unknown\n(error") && text.contains("there is no model"), "{text}");
    assert!(text.ends_with("open levels is 1\")\n(:assertion-stack-levels 1)\nsat\nunsat\nsat\nunsat\n"), "{text}");
}

#[test]
fn commands_that_were_put_off_outlast_their_input() {
    let (mut interpreter, mut replies, [many, ..]) = (Interpreter::default(), Vec::new(), long_scripts());
    interpreter.run(format!("(set-option :timeout 0.000001) {many}").as_bytes(), &mut replies).unwrap();
    assert!(replies.is_empty());
    let errors = interpreter.run(&b"(set-option :timeout 0) (check-sat-assuming ((< x 0)))"[..], &mut replies);
    assert!(errors.unwrap() == 1 && replies.ends_with(b"\nunsat\n"));
}

#[test]
fn a_name_that_was_put_off_serves_the_definitions_of_its_scope() {
    let [_, deep, _] = long_scripts();
    let deep = deep.replace("(assert typo)", "");
    let script = format!("(push) {deep} (assert (! (> x 1) :named a)) (define-fun b () Bool a) (pop)");
    assert_eq!(run(&["--timeout=0.000001"], script + "(set-option :timeout 0) (check-sat)").stdout, "sat\n");
}
