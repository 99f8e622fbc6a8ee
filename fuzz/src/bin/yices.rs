//! Runs any bytes as a script of Yices, and reads them as a term and as a type. A panic or an internal error is a
//! finding. The library reports a panic as an error code.

#![no_main]

extern crate capi;

use std::ffi::{CString, c_char};

use mcsat_core::Solver;
use mcsat_core::yices::{Interpreter, Mode, Source};

const INTERNAL_EXCEPTION: i32 = 9999;

unsafe extern "C" {
    safe fn yices_reset();
    safe fn yices_error_code() -> i32;
    safe fn yices_new_uninterpreted_term(sort: i32) -> i32;
    fn yices_set_term_name(term: i32, name: *const c_char) -> i32;
    fn yices_parse_term(text: *const c_char) -> i32;
    fn yices_parse_type(text: *const c_char) -> i32;
}

fn run_as_script(script: &[u8]) {
    let has = |text: &[u8], word: &str| text.windows(word.len()).any(|window| window == word.as_bytes());
    // Such a script would write or read files. UTF-16 would hide these words.
    if has(script, "export-to")
        || has(script, "include")
        || script.iter().take(2).any(|byte| matches!(byte, 0 | 0xFE..))
    {
        return;
    }
    let (mut solver, mut errors) = (Solver::new(), Vec::new());
    solver.set_option("timeout", "0.02").unwrap();
    // Bytes that are not text are an error of input, which is the right reply to them.
    Interpreter::new(solver, Mode::PushPop, true).run(script, Source::Pipe, std::io::sink(), &mut errors).ok();
    assert!(has(script, "internal") || !has(&errors, "internal error"), "{}", errors.escape_ascii());
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    run_as_script(bytes);
    let Ok(text) = CString::new(bytes) else { return };
    yices_reset();
    let symbols =
        [(c"p", c"bool"), (c"i", c"int"), (c"x", c"real"), (c"v", c"(bitvector 4)"), (c"f", c"(-> int real)")];
    for (name, sort) in symbols {
        // SAFETY: both are C strings that outlive the calls.
        let status = unsafe {
            yices_set_term_name(yices_new_uninterpreted_term(yices_parse_type(sort.as_ptr())), name.as_ptr())
        };
        assert_eq!(status, 0);
    }
    for parse in [yices_parse_term, yices_parse_type] {
        // SAFETY: as above.
        unsafe { parse(text.as_ptr()) };
        assert_ne!(yices_error_code(), INTERNAL_EXCEPTION);
    }
});
