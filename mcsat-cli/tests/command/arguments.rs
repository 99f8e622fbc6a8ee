//! The flags and the exit status.

use std::io::Write;

use crate::{run, start};

/// Twelve pigeons in eleven holes: far more than a moment's work.
fn pigeons() -> String {
    let mut script = String::new();
    for pigeon in 0..12 {
        let holes: Vec<_> = (0..11).map(|hole| format!("p{pigeon}_{hole}")).collect();
        for (hole, name) in holes.iter().enumerate() {
            script += &format!("(declare-const {name} Bool)");
            script.extend((0..pigeon).map(|other| format!("(assert (not (and {name} p{other}_{hole})))")));
        }
        script += &format!("(assert (or {}))", holes.join(" "));
    }
    script
}

const CIRCLE: &str = "(declare-const x Real) (declare-const y Real) (assert (< (+ (* x x) (* y y)) 1)) (assert (> (* x y) 1)) (check-sat)";

#[test]
fn a_timeout_answers_unknown_and_the_script_goes_on() {
    let script = format!(
        "(push) {} (check-sat) (get-info :reason-unknown) (pop) (set-option :timeout 600) (check-sat)",
        pigeons()
    );
    let run = run(&["--timeout", "0.05"], script);
    assert_eq!((run.stdout.as_str(), run.status), ("unknown\n(:reason-unknown timeout)\nsat\n", Some(0)));
}

#[test]
fn flags_set_options_that_outlive_a_reset() {
    for arguments in [["--seed", "5"], ["--option", "seed=5"]] {
        assert_eq!(run(&arguments, "(set-option :seed 6) (reset) (get-option :seed)").stdout, "5\n");
    }
}

#[test]
fn statistics_and_traces_leave_the_replies_alone() {
    let (stats, trace) = (run(&["--stats"], CIRCLE), run(&["--trace"], CIRCLE));
    assert_eq!([stats.stdout, trace.stdout], ["unsat\n", "unsat\n"]);
    assert!(stats.stderr.lines().any(|line| line.starts_with("conflicts ")), "{}", stats.stderr);
    assert!(
        trace.stderr.contains("Unsat") && trace.stderr.lines().all(|line| line.starts_with("; ")),
        "{}",
        trace.stderr
    );
}

#[test]
fn every_listed_default_is_accepted() {
    let listing = run(&["--list-options"], "").stdout;
    assert_eq!(listing.lines().count(), mcsat_core::OPTIONS.len());
    let arguments: Vec<_> = listing.lines().flat_map(|line| ["--option", line.split(' ').next().unwrap()]).collect();
    assert_eq!(run(&arguments, "(check-sat)").stdout, "sat\n");
}

#[test]
fn wrong_arguments_are_named_and_give_status_2() {
    let cases: [(&[&str], &str); 7] = [
        (&["no-such-file.smt2"], "no-such-file.smt2"),
        (&["."], "cannot read '.'"),
        (&["--timeout", "soon"], "soon"),
        (&["--timeout", "-1"], "-1"),
        (&["--option", "colour=red"], "colour"),
        (&["--option", "seed"], "NAME=VALUE"),
        (&["--frobnicate"], "--frobnicate"),
    ];
    for (arguments, cause) in cases {
        let run = run(arguments, "(check-sat)");
        assert!(run.status == Some(2) && run.stdout.is_empty() && run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn the_version_is_the_package_s() {
    assert_eq!(run(&["--version"], "").stdout, concat!("mcsat ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[test]
fn a_closed_output_ends_the_run_quietly() {
    let mut child = start(&[]);
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"(check-sat)").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
