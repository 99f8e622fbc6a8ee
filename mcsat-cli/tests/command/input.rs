//! Pipes, encodings, and input of unusual shape.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc;
use std::time::Duration;

use mcsat_core::Interpreter;

use crate::{run, start};

const SCRIPT: &str = "; größe\n(declare-const |größe| Real)\n(assert (= |größe| 12.5))\n(echo \"a \"\"b\"\"\")\n\
    (check-sat)\n(get-value (|größe|))\n(assert typo)\n";
const REPLIES: &str =
    "\"a \"\"b\"\"\"\nsat\n((|größe| (/ 25.0 2.0)))\n(error \"line 7 column 9: unknown symbol typo\")\n";

fn replies(input: impl Read) -> String {
    let mut output = Vec::new();
    Interpreter::default().run(input, &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

#[test]
fn each_reply_comes_before_the_next_command_is_sent() {
    let mut child = start(&[]);
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()));
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || stdout.lines().try_for_each(|line| sender.send(line.unwrap())));
    let dialogue = [
        ("(set-option :print-success true)", "success"),
        ("(declare-const x Real)", "success"),
        ("(assert (= (* 2 x) 6))", "success"),
        ("(check-sat)", "sat"),
        ("(echo \"hi\")", "\"hi\""),
        ("(get-value (x))", "((x 3.0))"),
        ("(exit)", "success"),
    ];
    for (command, reply) in dialogue {
        stdin.write_all(command.as_bytes()).unwrap();
        // The limit only turns a hang into a failure.
        assert_eq!(lines.recv_timeout(Duration::from_secs(120)).as_deref(), Ok(reply));
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn tokens_may_arrive_byte_by_byte() {
    struct Trickle<'a>(&'a [u8]);
    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }
    assert_eq!(replies(Trickle(format!("\u{FEFF}{SCRIPT}").as_bytes())), REPLIES);
}

#[test]
fn line_ends_and_marked_encodings_change_nothing() {
    let marked = format!("\u{FEFF}{SCRIPT}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let texts = [SCRIPT.replace('\n', "\r\n"), SCRIPT.replace('\n', "\r"), marked.clone()].map(String::into_bytes);
    for bytes in texts.into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]) {
        assert_eq!(replies(&bytes[..]), REPLIES);
    }
}

#[test]
fn unmarked_encodings_change_nothing() {
    let latin1: Vec<u8> = SCRIPT.chars().map(|letter| letter as u8).collect();
    let utf16 = |bytes: fn(u16) -> [u8; 2]| SCRIPT.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    for bytes in [latin1, utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), SCRIPT.trim_end().into()] {
        assert_eq!(replies(&bytes[..]), REPLIES);
    }
    let windows = b"(declare-const |\x80 \x93\x9C\x9F\x94| Bool) (assert |\x80 \x93\x9C\x9F\x94|) (get-assertions)";
    assert_eq!(replies(&windows[..]), "(|€ “œŸ”|)\n");
    assert!(replies("(assert\u{A0}true)".as_bytes()).contains("U+00A0"));
}

#[test]
fn a_file_that_is_no_script_is_named_for_what_it_is() {
    let path = format!("{}/no script.smt2", env!("CARGO_TARGET_TMPDIR"));
    let files: [(&[u8], &str); 7] = [
        (b"", "it is empty"),
        (b"\x7FELF\x02\x01\x01\0\0", "it is binary"),
        (b"\x1F\x8B\x08\0", "it is compressed with gzip"),
        (b"\x28\xB5\x2F\xFD\x24", "it is compressed with zstd"),
        (b"\xFD7zXZ\0", "it is compressed with xz"),
        (b"BZh91AY", "it is compressed with bzip2"),
        (b"\xFF\xFE(\0e", "it begins as UTF-16"),
    ];
    for (bytes, cause) in files {
        std::fs::write(&path, bytes).unwrap();
        let run = run(&[&path], "");
        assert!(run.stderr.starts_with(&format!("error: cannot read '{path}': {cause}")), "{}", run.stderr);
        assert_eq!((run.stdout.as_str(), run.status), ("", Some(2)));
    }
}

#[test]
fn awkward_symbols_stay_whole() {
    for name in ["|a b|", "|(|", "|;\"|", "||", "|1st|", "|let|", "|:key|", "|two\nlines|"] {
        let quoted = name.replace('"', "\"\"");
        let script = format!(
            "(set-option :produce-unsat-cores true) (push) (declare-sort {name} 0) (declare-const {name} Int)
             (assert (= {name} 1)) (check-sat) (get-model) (pop)
             (push) (assert (! false :named {name})) (check-sat) (get-unsat-core) (pop) (assert {name})"
        );
        let text = replies(script.as_bytes());
        assert!(text.starts_with(&format!("sat\n(\n  (define-fun {name} () Int 1)\n)\nunsat\n({name})\n")), "{text}");
        assert!(text.ends_with(&format!("unknown symbol {quoted}\")\n")), "{text}");
    }
}

#[test]
fn no_piece_of_a_script_makes_it_panic() {
    let script = r#"(declare-sort L 1) (define-sort S (A) (Array A (L A))) (declare-fun f ((S Int)) (_ BitVec 2))
        (define-fun g ((a Int)) Bool (let ((b a)) (! ((_ divisible 2) b) :w 1))) (check-sat) (echo "a")
        (get-value ((root-obj (- (^ x 2) 2) 1) ((_ extract 1 0) (_ bv1 2)) (f ((as const (S Int)) (as @_0 (L Int)))) (g 1)))"#;
    let spaced = script.replace('(', " ( ").replace(')', " ) ");
    let words: Vec<_> = spaced.split_whitespace().collect();
    assert!(!replies(script.as_bytes()).contains("error"));
    for (index, other) in
        (0..words.len()).flat_map(|index| ["", "()", "0", "#b1", ":k", "x x"].map(|other| (index, other)))
    {
        let changed = [&words[..index], &[other], &words[index + 1..]].concat().join(" ");
        assert!(!replies(changed.as_bytes()).is_empty(), "{changed}");
    }
}

#[test]
fn terms_nest_without_limit_on_a_small_stack() {
    const DEPTH: usize = 200_000;
    let nest = |open: &str, core: &str| format!("{}{core}{}", open.repeat(DEPTH), ")".repeat(DEPTH));
    let (negations, sum) = (nest("(not ", "p"), nest("(+ 1 ", "x"));
    let lets = nest("(let ((x (- x))) ", "(= x 3)");
    let script = format!(
        "(declare-const p Bool) (declare-const x Real) (assert {negations}) (get-assertions) (assert {lets})
         (define-fun far ((x Real)) Real {sum}) (check-sat) (get-value (p (far x))) (declare-const a {})",
        nest("(Array Int ", "Int")
    );
    let thread = std::thread::Builder::new().stack_size(512 << 10).spawn(move || replies(script.as_bytes()));
    let text = thread.unwrap().join().unwrap();
    let rest = text.strip_prefix(&format!("({negations})\n")).unwrap();
    assert!(rest.starts_with("sat\n((p true)\n ((far x) 200003.0))\n") && rest.contains("may nest 64 deep"), "{rest}");
}

#[test]
fn every_operator_nests_on_a_small_stack() {
    // A frame of 128 bytes for each level would overflow the stack.
    const DEPTH: usize = 2100;
    let symbols = "(declare-const p Bool) (declare-const q Bool) (declare-const x Real) (declare-const i Int)
        (declare-const v (_ BitVec 2)) (declare-const e (_ FiniteField 5)) (declare-fun f (Int) Int)
        (declare-const a (Array Int Int)) (define-fun g ((s Int)) Int (+ s i))";
    let shapes = [
        ("(and p (or q ", "p", "))"),
        ("(=> q (xor p ", "p", "))"),
        ("(! (not ", "p", ") :weight 1)"),
        ("(ite p x (- 1 ", "x", "))"),
        ("(* x ", "x", ")"),
        ("(/ ", "x", " 1)"),
        ("(abs ", "x", ")"),
        ("(div ", "i", " 2)"),
        ("(f (g ", "i", "))"),
        ("(select a ", "i", ")"),
        ("(store (store ", "a", " i 1) 0 2)"),
        ("(bvadd v (bvmul v ", "v", "))"),
        ("((_ extract 2 1) (concat v ", "v", "))"),
        ("(concat v ", "v", ")"),
        ("(ff.add e (ff.neg ", "e", "))"),
    ];
    for (open, core, close) in shapes {
        let term = format!("{}{core}{}", open.repeat(DEPTH), close.repeat(DEPTH));
        // Preprocessing cannot tell that the sides may be equal.
        let other = format!("(ite q {term} {open}{term}{close})");
        let other = if open == "(concat v " { format!("(bvneg {term})") } else { other };
        let script = format!(
            "{symbols} (assert (= {term} {other})) (check-sat) (get-value ({term})) (get-model) (get-assertions)"
        );
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || replies(script.as_bytes()));
        let text = thread.unwrap().join().unwrap();
        assert!(text.starts_with(&format!("sat\n(({term} ")) && !text.contains("error"), "{open}");
    }
}

#[test]
fn an_empty_script_prints_nothing() {
    let run = run(&["-"], "; nothing");
    assert_eq!((run.stdout.as_str(), run.stderr.as_str(), run.status), ("", "", Some(0)));
}
