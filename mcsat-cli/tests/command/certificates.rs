//! `--certificate` and `--check-unsat`. The checker's own tests are in its crate.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use crate::{run, start};

const CYCLE: &str =
    "(declare-const x Real)(declare-const y Real)(assert (< x y))(check-sat)(assert (< y x))(check-sat)";

fn scratch(name: &str) -> String {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).to_str().unwrap().to_owned()
}

#[test]
fn the_flag_and_the_option_write_a_certificate() {
    let path = scratch("cycle.certificate");
    let by_option = format!("(set-option :certificate \"{path}\"){CYCLE}");
    let both = ["--certificate", &path, "--check-unsat"];
    for (arguments, script) in [(&both[..2], CYCLE), (&both, CYCLE), (&[], &by_option)] {
        std::fs::remove_file(&path).ok();
        assert_eq!(run(arguments, script).stdout, "sat\nunsat\n");
        let certificate = std::fs::read(&path).unwrap();
        let findings = mcsat_check::check(&mut script.as_bytes(), &mut &certificate[..], |_| {}).unwrap();
        assert_eq!(findings.claims, ["check 2: unsat"]);
    }
}

#[test]
fn a_checked_answer_comes_before_more_input() {
    let mut child = start(&["--check-unsat"]);
    let (mut input, mut replies) = (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (command, reply) in
        [("(check-sat)", "sat"), ("(assert false)(check-sat)", "unsat"), ("(reset)(check-sat)", "sat")]
    {
        input.write_all(command.as_bytes()).unwrap();
        assert_eq!(replies.next().unwrap().unwrap(), reply);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[cfg(debug_assertions)]
#[test]
fn a_rejected_proof_is_an_error_and_no_unsat() {
    let script = "(declare-const x Real)(declare-const y Real)(assert (= (* x y) 1))(assert (< (+ (* x x) (* y y)) 2.1))(check-sat)";
    let reply = |seed: u32, flags: &[&str]| {
        run(&[flags, &["--option", "plant-faults=true", "--seed", &seed.to_string()]].concat(), script)
    };
    let path = scratch("wrong.certificate");
    let seed = (0..100).find(|&seed| reply(seed, &["--certificate", &path]).stdout == "unsat\n").unwrap();
    let checked = reply(seed, &["--check-unsat"]);
    assert!(checked.stdout.starts_with("(error") && checked.stdout.contains("internal error"), "{}", checked.stdout);
    assert_eq!(checked.status, Some(1));
}

#[test]
fn a_script_cannot_switch_the_checker_off() {
    let replies = run(&["--check-unsat"], format!("(set-option :certificate \"{}\")", scratch("other"))).stdout;
    assert!(replies.contains("already goes elsewhere"), "{replies}");
}

#[test]
fn a_file_that_cannot_be_written_is_named() {
    let path = scratch("no folder/certificate");
    let refused = run(&["--certificate", &path], CYCLE);
    assert!(refused.status == Some(2) && refused.stderr.contains(&path), "{}", refused.stderr);
    let replies = run(&[], format!("(set-option :certificate \"{path}\"){CYCLE}")).stdout;
    assert!(replies.contains("cannot write") && replies.ends_with("\nsat\nunsat\n"), "{replies}");
}

#[test]
fn the_script_is_not_overwritten() {
    let path = scratch("precious.smt2");
    std::fs::write(&path, CYCLE).unwrap();
    assert_eq!(run(&["--certificate", &path, &path], "").status, Some(2));
    assert_eq!(std::fs::read_to_string(path).unwrap(), CYCLE);
}
