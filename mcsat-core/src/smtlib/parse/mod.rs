//! From S-expressions to sorts and terms.

mod atom;
mod datatype;
mod definition;
mod derived;
mod field;
mod generic;
mod head;
mod names;
mod part;
mod refusal;
mod root;
mod sort;
mod term;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

pub use names::{Meaning, Names, SortMeaning};
use part::Part;

use crate::rewrite::Reducer;
use crate::term::{Sort, Term, TermStore};
use crate::threshold::Threshold;

/// All that gives meaning to the text of a sort or a term.
#[derive(Default)]
pub struct Parser {
    pub store: TermStore,
    pub names: Names,
    /// Set by a logic that has reals and no integers, until the script uses an integer anyway.
    pub numerals_are_real: bool,
    sorts: generic::Sorts,
    /// The finite fields met so far, since each costs a test of primality.
    fields: FxHashMap<(BigInt, u32), Sort>,
    expander: definition::Expander,
    reducer: Reducer,
    has_lambdas: bool,
    /// The number of terms that the last collection left.
    survivors: usize,
}

/// With fewer new terms than this, a collection is not worth its cost.
const LEAST_GARBAGE: Threshold<usize> = Threshold(8192, 8);

impl Parser {
    /// Between commands, once the store has doubled: frees the terms that neither a name nor one of `roots` reaches.
    pub fn collect_garbage(&mut self, roots: impl Iterator<Item = Term>) {
        if self.store.count() >= 2 * self.survivors + LEAST_GARBAGE.get() {
            let roots = roots.chain(self.names.terms()).chain(self.expander.forget()).collect();
            self.store.collect_garbage(roots, |_, _| {});
            (self.reducer, self.survivors) = (Reducer::default(), self.store.count());
        }
    }
    /// `term` without the lambdas that it only reads.
    pub fn reduced(&mut self, term: Term) -> Term {
        if self.has_lambdas { self.reducer.reduce(&mut self.store, term) } else { term }
    }
}
