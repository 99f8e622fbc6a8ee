//! All that the library holds, and what it does with it. Nothing here is unsafe.

mod collect;
pub mod config;
pub mod context;
pub mod export;
mod handles;
pub mod model;
mod names;
pub mod numbers;
pub mod params;
mod parse;
pub mod print;
pub mod search;
mod terms;
pub mod types;
pub mod values;
pub mod view;

use std::sync::Arc;

use mcsat_algebra::Rational;
use mcsat_core::{Term, TermStore};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::abi::*;
use crate::error::{Result, fail, require};
use collect::Counts;
use handles::Handles;
use names::Names;
pub use terms::{RingOp, Shift, bit_width, positive};

/// The terms and types, their names, and every object that a client holds.
#[derive(Default)]
pub struct Library {
    pub store: TermStore,
    pub types: types::Types,
    pub term_names: Names<Term>,
    pub type_names: Names<type_t>,
    pub term_counts: Counts<terms::Identity>,
    pub type_counts: Counts<type_t>,
    pub configs: Handles<ctx_config_t, config::Config>,
    pub params: Handles<param_t, params::Params>,
    pub contexts: Handles<context_t, context::Context>,
    pub models: Handles<model_t, model::Assignment>,
    sketches: terms::Sketches,
    identities: terms::Identities,
    /// Terms, each with one that is its child in Yices but maybe not here.
    parts: FxHashSet<(Term, Term)>,
    /// How many terms are known to be one object with an earlier one.
    doubles: usize,
    /// The formulas for single bits that were made so far.
    bits: FxHashMap<(Term, u32), Term>,
    /// The views that were shown. Their children live as long as their term.
    views: FxHashMap<Term, Arc<view::View>>,
}

/// As in Yices, true is 2, false is 3, and no term is 0.
pub fn handle(term: Term) -> term_t {
    let index = term.index() as term_t;
    if index < 2 { 3 - index } else { index + 2 }
}

impl Library {
    /// Clients keep the handles of true, false and 0 across resets, so 0 is the first term after those two.
    pub fn fresh() -> Self {
        let mut library = Self::default();
        library.store.rational(Rational::ZERO);
        library
    }

    #[inline]
    pub fn term(&self, handle: term_t) -> Result<Term> {
        let term = Term::from_index(if handle < 4 { 3i32.wrapping_sub(handle) } else { handle - 2 } as usize);
        require!(handle >= 2 && self.store.contains(term), fail(INVALID_TERM).with(|report| report.term1 = handle));
        Ok(term)
    }

    pub fn terms(&self, handles: &[term_t]) -> Result<SmallVec<[Term; 4]>> {
        handles.iter().map(|&handle| self.term(handle)).collect()
    }

    pub fn formulas(&mut self, handles: &[term_t]) -> Result<SmallVec<[Term; 4]>> {
        let terms = self.terms(handles)?;
        self.expect_formulas(&terms).map(|()| terms)
    }
}
