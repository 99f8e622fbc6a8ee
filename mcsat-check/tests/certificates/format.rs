//! The file as a whole, and the command.

use std::io::{self, BufReader, Read};
use std::path::Path;
use std::process::Command;

use crate::support::{check, check_lines, proved, run};

const TWICE: &str =
    "(declare-const x Real)(assert (< x 0))(check-sat-assuming ((> x 0)))(check-sat-assuming ((> x 1)))";

#[test]
fn a_cut_at_any_byte_is_refused() {
    let certificate = proved(TWICE);
    for length in 0..certificate.len() {
        let cause = check(TWICE, &certificate[..length]).unwrap_err();
        assert!(cause.contains("cut off") || length < 20 && cause.contains("no certificate"), "{cause}");
    }
}

#[test]
fn an_endless_line_is_refused() {
    for (start, wanted) in
        [("", "no certificate"), ("mcsat-certificate 1\ncheck 1\n", "line 3: the line is longer than")]
    {
        let mut certificate = BufReader::new(start.as_bytes().chain(io::repeat(b'7')));
        let cause = mcsat_check::check(&mut TWICE.as_bytes(), &mut certificate, |_| {}).unwrap_err().to_string();
        assert!(cause.contains(wanted), "{cause}");
    }
}

#[test]
fn huge_terms_are_refused() {
    let start = "term 1 symbol : Real : x\nterm 2 number 3\nterm 3 + 1 2\n";
    for step in [
        "term 4 ^:4000000000 3\n1 expand 4=1",
        "term 4 ^:4000000000 2\n1 expand 4=1",
        "term 4 ^:4000000000 2\n1 evaluate 4=2",
    ] {
        assert!(check_lines("(declare-const x Real)", &format!("{start}{step}")).unwrap_err().contains("step 1"));
    }
}

#[test]
fn a_later_version_is_named() {
    let cause = check(TWICE, &proved(TWICE).replacen(" 1\n", " 2\n", 1)).unwrap_err();
    assert_eq!(cause, "line 1: this checker reads version 1, not \"2\"");
}

#[test]
fn names_and_line_ends_may_be_odd() {
    let script = "(declare-sort |a : b| 0)(declare-const |%0A : \n| |a : b|)(declare-const || |a : b|)(declare-fun |7=9| (|a : b|) Bool)
        (assert (= |%0A : \n| ||))(assert (xor (|7=9| ||) (|7=9| |%0A : \n|)))(check-sat)";
    assert!(check(script, &proved(script).replace('\n', "\r\n")).is_ok());
}

#[test]
fn checks_keep_their_numbers_past_errors_and_resets() {
    let script = "(check-sat-assuming (oops))(assert oops)(declare-const p Bool)(assert p)(check-sat-assuming ((not p)))
        (reset)(declare-const p Int)(check-sat)(check-sat-assuming-model (p (+ p 1)) (1 1))(reset-assertions)(assert false)(check-sat)";
    assert_eq!(check(script, &proved(script)).unwrap().claims, ["check 2: unsat", "check 4: unsat", "check 5: unsat"]);
}

/// Each release reads what the earlier ones wrote.
#[test]
fn stored_certificates_are_read() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored");
    let [script, certificate] =
        ["problem.smt2", "version-1.txt"].map(|name| std::fs::read_to_string(folder.join(name)).unwrap());
    let findings = check(&script, &certificate).unwrap();
    assert_eq!((findings.claims.len(), findings.trusted.len()), (script.matches("(check-sat").count(), 0));
}

#[test]
fn the_exit_status_tells_the_outcome() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let outcome = |script: &str, certificate: &str| {
        let paths = [("status.smt2", script), ("status.txt", certificate)].map(|(name, text)| {
            std::fs::write(folder.join(name), text).unwrap();
            folder.join(name)
        });
        let output = Command::new(env!("CARGO_BIN_EXE_mcsat-check")).args(paths).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    let (status, report) = outcome(TWICE, &proved(TWICE));
    assert!(
        status == 0 && report.starts_with("check 1: unsat\ncheck 2: unsat\n") && report.ends_with(" 0 trusted\n"),
        "{report}"
    );
    let (status, report) = outcome(&TWICE.replace("x 1", "x 2"), &proved(TWICE));
    assert!(status == 1 && report.starts_with("rejected: line"), "{report}");
    let trusted = "mcsat-certificate 1\ncheck 1\n1 trust : magic\nunsat 1\nend\n";
    assert_eq!(
        outcome("(check-sat)", trusted),
        (3, "check 1: unsat\n0 steps checked, 1 trusted\ntrusted: 1 magic\n".into())
    );
    assert_eq!(outcome("(check-sat)", &run("(check-sat)").1).0, 1);
    let missing =
        Command::new(env!("CARGO_BIN_EXE_mcsat-check")).args(["no problem", "no certificate"]).output().unwrap();
    assert_eq!(missing.status.code(), Some(2));
}
