//! The exported functions. Their comments are the documentation in the header.
//!
//! All of them have one safety contract: a pointer that is not null, and is no context, model, configuration or
//! parameter record, must be valid for what the function reads and writes.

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
mod printing;
mod reasons;
mod terms;
mod types;
mod values;

use std::ffi::{c_char, c_int};
use std::ptr::{null, null_mut};

use mcsat_algebra::{Integer, Rational, Real};
use mcsat_core::term::BitVector;
use mcsat_core::{BvOp, Model, Op, Sort, Symbol, Term, Value};

use crate::abi::*;
use crate::boundary::{act, ask, call, guard, locked};
use crate::language::numbers;
use crate::language::terms::Terms;
use crate::library::Library;
use crate::library::handles::{TermHandles, handle};
use crate::library::model::Assignment;
use crate::pointer::*;

/// A call that makes a term.
#[inline]
fn build_with(job: impl FnOnce(&mut Library) -> Result<Term>) -> term_t {
    call(NULL_TERM, |library| job(library).map(handle))
}

/// A call that makes a term of a fixed number of terms.
#[inline]
fn build<const N: usize>(handles: [term_t; N], job: impl FnOnce(&mut Terms, [Term; N]) -> Result<Term>) -> term_t {
    build_with(|library| {
        let mut terms = [Term::FALSE; N];
        for (term, handle) in terms.iter_mut().zip(handles) {
            *term = library.terms.get(handle)?;
        }
        job(&mut library.terms, terms)
    })
}

/// A call that makes a term of `count` terms.
unsafe fn build_list(count: u32, t: *const term_t, job: impl FnOnce(&mut Terms, &[Term]) -> Result<Term>) -> term_t {
    build([], |table, []| table.all(array(t, count)?).and_then(|terms| job(table, &terms)))
}

/// A call on a model.
fn on_model<T>(failure: T, mdl: *mut model_t, job: impl FnOnce(&mut Assignment, &mut Terms) -> Result<T>) -> T {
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
