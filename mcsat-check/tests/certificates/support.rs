//! Writes certificates and checks them, all in memory.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use mcsat_check::Findings;
use mcsat_core::{Interpreter, Solver};

#[derive(Clone, Default)]
pub struct Buffer(Arc<Mutex<Vec<u8>>>);

impl Buffer {
    pub fn text(&self) -> String {
        String::from_utf8(self.0.lock().unwrap().clone()).unwrap()
    }
}

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The replies to `script`, and its certificate.
pub fn run(script: &str) -> (String, String) {
    let (mut solver, certificate, mut replies) = (Solver::new(), Buffer::default(), Vec::new());
    solver.write_certificate(certificate.clone()).unwrap();
    Interpreter::new(solver).run(script.as_bytes(), &mut replies).unwrap();
    (String::from_utf8(replies).unwrap(), certificate.text())
}

pub fn check(script: &str, certificate: &str) -> Result<Findings, String> {
    mcsat_check::check(&mut script.as_bytes(), &mut certificate.as_bytes(), |_| {}).map_err(|cause| cause.to_string())
}

/// The certificate of `script`, which must prove something and trust nothing.
#[track_caller]
pub fn proved(script: &str) -> String {
    let (replies, certificate) = run(script);
    let findings = check(script, &certificate).unwrap_or_else(|cause| panic!("{cause}\n{script}\n{certificate}"));
    assert!(!findings.claims.is_empty() && findings.trusted.is_empty(), "{findings:?}\n{script}\n{replies}");
    certificate
}

/// Checks `lines` as the one check of a certificate. `declarations` are the problem, less its `check-sat`.
pub fn check_lines(declarations: &str, lines: &str) -> Result<Findings, String> {
    let lines: String =
        lines.lines().map(str::trim).filter(|line| !line.is_empty()).map(|line| format!("{line}\n")).collect();
    check(&format!("{declarations}(check-sat)"), &format!("mcsat-certificate 1\ncheck 1\n{lines}end\n"))
}

/// `certificate` with the first step by `rule` changed by `damage`, and the number of that step.
#[track_caller]
pub fn damaged(certificate: &str, rule: &str, damage: impl Fn(&str) -> String) -> (String, String) {
    let is_it = |line: &&str| line.split(' ').nth(1) == Some(rule);
    let line = certificate.lines().find(is_it).unwrap_or_else(|| panic!("no step by {rule} in\n{certificate}"));
    assert_ne!(line, damage(line));
    let step = line.split(' ').next().unwrap().to_owned();
    (certificate.replacen(&format!("\n{line}\n"), &format!("\n{}\n", damage(line)), 1), step)
}
