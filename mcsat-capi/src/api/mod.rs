//! The exported functions. Their comments are the documentation in the header.
//!
//! All of them have one safety contract: a pointer that is not null, and is no context, model, configuration or
//! parameter record, must be valid for what the function reads and writes.

/// A table of exported functions, under the contract above. `tests/header.rs` expects each head on one line.
macro_rules! exports {
    ($($(#[$doc:meta])* fn $name:ident($($arg:ident: $type:ty),*) $(-> $result:ty)? = $body:expr;)*) => {$(
        $(#[$doc])*
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name($($arg: $type),*) $(-> $result)? {
            $body
        }
    )*};
}

mod arithmetic;
mod bitvectors;
mod configs;
mod contexts;
mod extensions;
mod fields;
mod global;
#[cfg(feature = "gmp")]
mod gmp;
mod inspection;
#[cfg(feature = "libpoly")]
mod libpoly;
mod model_building;
mod models;
mod names;
mod objectives;
mod printing;
mod reasons;
mod terms;
mod types;
mod values;

use std::ffi::{c_char, c_int};
use std::ptr::{null, null_mut};

use mcsat_core::yices::{Environment, Function, Notation};
use mcsat_core::{BvOp, Model, Op, Sort, Symbol, Term, Value};
use num_bigint::BigInt;

use crate::abi::*;
use crate::boundary::{act, ask, call, guard, locked};
use crate::library::Library;
use crate::library::handles::handle;
use crate::library::lookup::*;
use crate::library::model::Assignment;
use crate::library::values::{Typed, typed};
use crate::numbers::{self, Fraction};
use crate::pointer::*;

/// A call that makes a term.
#[inline]
fn build_with(job: impl FnOnce(&mut Library) -> Result<Term>) -> term_t {
    call(NULL_TERM, |library| job(library).map(handle))
}

/// A call that makes a term of a fixed number of terms.
#[inline]
fn build<const N: usize>(
    handles: [term_t; N],
    job: impl FnOnce(&mut Environment, [Term; N]) -> Result<Term>,
) -> term_t {
    build_with(|library| {
        let mut terms = [Term::FALSE; N];
        for (term, handle) in terms.iter_mut().zip(handles) {
            *term = library.terms.get(handle)?;
        }
        job(&mut library.terms, terms)
    })
}

/// A call that makes a term of `count` terms.
unsafe fn build_list(
    count: u32,
    t: *const term_t,
    job: impl FnOnce(&mut Environment, &[Term]) -> Result<Term>,
) -> term_t {
    build([], |table, []| table.all(array(t, count)?).and_then(|terms| job(table, &terms)))
}

/// A call on a model.
fn on_model<T>(failure: T, mdl: *mut model_t, job: impl FnOnce(&mut Assignment, &mut Environment) -> Result<T>) -> T {
    call(failure, |library| job(library.models.get(mdl)?, &mut library.terms))
}

/// A call that makes a model.
fn build_model(job: impl FnOnce(&mut Library) -> Result<Model>) -> *mut model_t {
    call(null_mut(), |library| job(library).map(|values| library.add_model(values)))
}

/// A call that makes a type.
fn build_type(job: impl FnOnce(&mut Library) -> Result<Sort>) -> type_t {
    call(NULL_TYPE, |library| job(library).map(|sort| library.types.handle(&sort)))
}

unsafe fn fill_terms(vector: *mut term_vector_t, terms: &[Term]) -> Result<()> {
    fill(vector, terms.iter().copied().map(handle))
}

fn apply<const N: usize>(function: impl Into<Function>, handles: [term_t; N]) -> term_t {
    build(handles, |table, terms| table.make(function, &terms))
}

/// For a function that takes more sorts than the call allows.
fn apply_to<const N: usize>(class: Class, op: Op, handles: [term_t; N]) -> term_t {
    build(handles, |table, terms| table.expect_all(&terms, class).and_then(|()| table.make(op, &terms)))
}

unsafe fn apply_list(function: impl Into<Function>, count: u32, t: *const term_t) -> term_t {
    build_list(count, t, |table, terms| table.make(function, terms))
}

fn build_constant(make: impl FnOnce() -> Result<Typed>) -> term_t {
    build([], |table, []| make().and_then(|(value, sort)| Ok(table.constant(&value, &sort)?)))
}

unsafe fn parse_constant(notation: Notation, s: *const c_char) -> term_t {
    build_constant(|| Ok(notation.parse(word(s)?)?))
}
