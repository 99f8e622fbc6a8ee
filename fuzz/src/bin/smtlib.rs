//! Runs any bytes as an SMT-LIB script. A panic or an internal error is a finding.

#![no_main]

use mcsat_core::{Interpreter, Solver};

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    // Such a script would write files.
    if ["channel", "certificate"].iter().any(|name| script.windows(name.len()).any(|word| word == name.as_bytes())) {
        return;
    }
    let (mut solver, mut replies) = (Solver::new(), Vec::new());
    solver.set_option("timeout", "0.02").unwrap();
    // Bytes that are not text are an error of input, which is the right reply to them.
    Interpreter::new(solver).run(script, &mut replies).ok();
    let replies = String::from_utf8(replies).unwrap();
    let is_echoed = script.windows(8).any(|word| word == b"internal");
    assert!(is_echoed || !replies.contains("internal error"), "{replies}");
});
