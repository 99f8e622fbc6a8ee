//! Checks any bytes as a certificate of the stored problem, and of one that has a model. A panic is a finding, and so is a
//! proof of the second.

#![no_main]

const PROBLEM: &str = include_str!("../../../mcsat-check/tests/stored/problem.smt2");

libfuzzer_sys::fuzz_target!(|certificate: &[u8]| {
    let check = |problem: &str| mcsat_check::check(&mut problem.as_bytes(), &mut { certificate }, |_| {});
    check(PROBLEM).ok();
    let declarations = PROBLEM.split("(check-sat").next().unwrap();
    if let Ok(findings) = check(&format!("{declarations}(assert (< 0 (* 2 i) (+ 2 1)))(assert (distinct a b))")) {
        assert!(findings.claims.is_empty() || !findings.trusted.is_empty(), "{findings:?}");
    }
});
