//! Printing in the syntax of Yices.

use libc::FILE;
use mcsat_core::yices::{self, Area};

use super::*;

/// What is printed.
#[derive(Clone, Copy)]
enum Subject {
    Type(type_t),
    Term(term_t),
    /// With a flag that is not 0, side by side.
    Terms(u32, *const term_t, i32),
    Model(*mut model_t),
    Values(*mut model_t, u32, *const term_t),
}

unsafe fn render(subject: Subject, area: Area) -> Result<Vec<u8>> {
    locked(|Library { terms, types, models, .. }| {
        let subject = match subject {
            Subject::Type(tau) => yices::Subject::Type(types.sort(tau)?),
            Subject::Term(t) => yices::Subject::Column(vec![terms.get(t)?]),
            Subject::Terms(n, a, 0) => yices::Subject::Column(terms.all(array(a, n)?)?.into_vec()),
            Subject::Terms(n, a, _) => yices::Subject::Row(terms.all(array(a, n)?)?.into_vec()),
            Subject::Model(model) => {
                let model = models.get(model)?;
                yices::Subject::Model(model.values_of(terms, &terms.defined_terms(&model.values))?)
            }
            Subject::Values(model, n, a) => {
                yices::Subject::Values(models.get(model)?.values_of(terms, &terms.all(array(a, n)?)?)?)
            }
        };
        Ok(terms.print(subject, area, types)?)
    })
}

/// Writes without the lock, since a pipe may block.
unsafe fn print(sink: Sink, subject: Subject, area: Area) -> i32 {
    guard(-1, || {
        let mut text = render(subject, area)?;
        text.extend((!text.is_empty()).then_some(b'\n'));
        sink.send(&text).map(|()| 0)
    })
}

fn to_string(subject: Subject, area: Area) -> *mut c_char {
    guard(null_mut(), || new_string(unsafe { render(subject, area) }?))
}

exports! {
    /// Prints a type and a line break. Here and below, the text has at most `height` lines of about `width` columns,
    /// and ends in "..." if it is cut; every line but the first is indented by `offset`.
    fn yices_pp_type(f: *mut FILE, tau: type_t, width: u32, height: u32, offset: u32) -> i32 =
        print(Sink::Stream(f), Subject::Type(tau), Area::new(width, height, offset));
    /// `yices_pp_type` for a file descriptor.
    fn yices_pp_type_fd(fd: c_int, tau: type_t, width: u32, height: u32, offset: u32) -> i32 =
        print(Sink::Descriptor(fd), Subject::Type(tau), Area::new(width, height, offset));
    /// Prints a term.
    fn yices_pp_term(f: *mut FILE, t: term_t, width: u32, height: u32, offset: u32) -> i32 =
        print(Sink::Stream(f), Subject::Term(t), Area::new(width, height, offset));
    /// `yices_pp_term` for a file descriptor.
    fn yices_pp_term_fd(fd: c_int, t: term_t, width: u32, height: u32, offset: u32) -> i32 =
        print(Sink::Descriptor(fd), Subject::Term(t), Area::new(width, height, offset));
}

/// Prints `n` terms: side by side if `horiz` is not 0, else one below the other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_pp_term_array(
    f: *mut FILE,
    n: u32,
    a: *const term_t,
    width: u32,
    height: u32,
    offset: u32,
    horiz: i32,
) -> i32 {
    print(Sink::Stream(f), Subject::Terms(n, a, horiz), Area::new(width, height, offset))
}

/// `yices_pp_term_array` for a file descriptor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_pp_term_array_fd(
    fd: c_int,
    n: u32,
    a: *const term_t,
    width: u32,
    height: u32,
    offset: u32,
    horiz: i32,
) -> i32 {
    print(Sink::Descriptor(fd), Subject::Terms(n, a, horiz), Area::new(width, height, offset))
}

/// Prints the values of the uninterpreted terms that have a name. An irrational number is shown to six places.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_print_model(f: *mut FILE, mdl: *mut model_t) {
    print(Sink::Stream(f), Subject::Model(mdl), Area::UNLIMITED);
}

exports! {
    /// `yices_print_model` for a file descriptor.
    fn yices_print_model_fd(fd: c_int, mdl: *mut model_t) -> i32 =
        print(Sink::Descriptor(fd), Subject::Model(mdl), Area::UNLIMITED);
    /// `yices_print_model` within an area.
    fn yices_pp_model(f: *mut FILE, mdl: *mut model_t, width: u32, height: u32, offset: u32) -> i32 =
        print(Sink::Stream(f), Subject::Model(mdl), Area::new(width, height, offset));
    /// `yices_pp_model` for a file descriptor.
    fn yices_pp_model_fd(fd: c_int, mdl: *mut model_t, width: u32, height: u32, offset: u32) -> i32 =
        print(Sink::Descriptor(fd), Subject::Model(mdl), Area::new(width, height, offset));
    /// Prints the values of `n` terms.
    fn yices_print_term_values(f: *mut FILE, mdl: *mut model_t, n: u32, a: *const term_t) -> i32 =
        print(Sink::Stream(f), Subject::Values(mdl, n, a), Area::UNLIMITED);
    /// `yices_print_term_values` for a file descriptor.
    fn yices_print_term_values_fd(fd: c_int, mdl: *mut model_t, n: u32, a: *const term_t) -> i32 =
        print(Sink::Descriptor(fd), Subject::Values(mdl, n, a), Area::UNLIMITED);
}

/// `yices_print_term_values` within an area.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_pp_term_values(
    f: *mut FILE,
    mdl: *mut model_t,
    n: u32,
    a: *const term_t,
    width: u32,
    height: u32,
    offset: u32,
) -> i32 {
    print(Sink::Stream(f), Subject::Values(mdl, n, a), Area::new(width, height, offset))
}

/// `yices_pp_term_values` for a file descriptor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yices_pp_term_values_fd(
    fd: c_int,
    mdl: *mut model_t,
    n: u32,
    a: *const term_t,
    width: u32,
    height: u32,
    offset: u32,
) -> i32 {
    print(Sink::Descriptor(fd), Subject::Values(mdl, n, a), Area::new(width, height, offset))
}

exports! {
    /// What `yices_pp_type` prints, without the last line break. Free it with `yices_free_string`.
    fn yices_type_to_string(tau: type_t, width: u32, height: u32, offset: u32) -> *mut c_char =
        to_string(Subject::Type(tau), Area::new(width, height, offset));
    /// What `yices_pp_term` prints, without the last line break. Free it with `yices_free_string`.
    fn yices_term_to_string(t: term_t, width: u32, height: u32, offset: u32) -> *mut c_char =
        to_string(Subject::Term(t), Area::new(width, height, offset));
    /// What `yices_pp_model` prints, without the last line break. Free it with `yices_free_string`.
    fn yices_model_to_string(mdl: *mut model_t, width: u32, height: u32, offset: u32) -> *mut c_char =
        to_string(Subject::Model(mdl), Area::new(width, height, offset));
}
