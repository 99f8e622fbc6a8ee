//! Reads any bytes as a term and as a type in the syntax of Yices. The library reports a panic as an error code.

#![no_main]

extern crate capi;

use std::ffi::{CString, c_char};

const INTERNAL_EXCEPTION: i32 = 9999;

unsafe extern "C" {
    safe fn yices_reset();
    safe fn yices_error_code() -> i32;
    safe fn yices_new_uninterpreted_term(sort: i32) -> i32;
    fn yices_set_term_name(term: i32, name: *const c_char) -> i32;
    fn yices_parse_term(text: *const c_char) -> i32;
    fn yices_parse_type(text: *const c_char) -> i32;
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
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
