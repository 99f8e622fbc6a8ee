//! The names of terms and types.

use std::ffi::CStr;

use super::*;

/// Makes `name` mean `tau`, hiding what it meant. The first name of a type is the one that is printed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_set_type_name(tau: type_t, name: *const c_char) -> i32 {
    act(|library| {
        let sort = library.types.sort(tau)?;
        text(name).map(|name| library.terms.names.types.set(sort, name))
    })
}

/// Makes `name` mean `t`, hiding what it meant. The first name of a term is the one that is printed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_set_term_name(t: term_t, name: *const c_char) -> i32 {
    act(|library| {
        let term = library.terms.get(t)?;
        text(name).map(|name| library.terms.names.terms.set(term, name))
    })
}

exports! {
    /// Gives `name` back the meaning that it had before, if any.
    fn yices_remove_type_name(name: *const c_char) =
        call((), |library| text(name).map(|name| library.terms.names.types.remove(name)));
    /// Gives `name` back the meaning that it had before, if any.
    fn yices_remove_term_name(name: *const c_char) =
        call((), |library| text(name).map(|name| library.terms.names.terms.remove(name)));
}

/// The type that `name` means, or NULL_TYPE without an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_get_type_by_name(name: *const c_char) -> type_t {
    call(NULL_TYPE, |library| {
        Ok(library.terms.names.types.get(text(name)?).map_or(NULL_TYPE, |sort| library.types.handle(&sort)))
    })
}

exports! {
    /// The term that `name` means, or NULL_TERM without an error.
    fn yices_get_term_by_name(name: *const c_char) -> term_t =
        call(NULL_TERM, |library| Ok(library.terms.names.terms.get(text(name)?).map_or(NULL_TERM, handle)));
    /// Takes its first name from `tau`.
    fn yices_clear_type_name(tau: type_t) -> i32 =
        act(|library| library.types.sort(tau).map(|sort| library.terms.names.types.clear_base_name(sort)));
    /// Takes its first name from `t`.
    fn yices_clear_term_name(t: term_t) -> i32 =
        act(|library| library.terms.get(t).map(|term| library.terms.names.terms.clear_base_name(term)));
}

/// The first name of `tau`, or NULL. The library owns it, until it is cleared or the type is freed.
#[unsafe(no_mangle)]
pub extern "C" fn yices_get_type_name(tau: type_t) -> *const c_char {
    call(null(), |library| {
        library.types.sort(tau).map(|sort| library.terms.names.types.base_name(&sort).map_or(null(), CStr::as_ptr))
    })
}

/// The first name of `t`, or NULL. The library owns it, until it is cleared or the term is freed.
#[unsafe(no_mangle)]
pub extern "C" fn yices_get_term_name(t: term_t) -> *const c_char {
    call(null(), |library| Ok(library.terms.names.terms.base_name(&library.terms.get(t)?).map_or(null(), CStr::as_ptr)))
}
