//! The one traversal of terms. It is iterative, since real files nest thousands deep.

use mcsat_algebra::backstop;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Expected, Term, TermError, TermSet, TermStore};

const SMALL: usize = 24;
/// Up to this many terms, clearing a bit for each costs about as much as making a hash table.
const SMALL_STORE: usize = 1 << 16;

/// What a traversal does with a term that it meets for the first time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    /// Leave it out, with all below it.
    Skip,
    /// List it, but do not look at its arguments.
    Leaf,
    /// List its arguments, then it.
    Enter,
}

impl Visit {
    /// The choice of a pass that remembers its results.
    pub fn unless(done: bool) -> Self {
        if done { Self::Skip } else { Self::Enter }
    }
}

impl TermStore {
    /// The terms under `roots`, each once, arguments first and from left to right.
    pub fn subterms(&self, roots: &[Term]) -> Vec<Term> {
        self.post_order(roots, |_| Visit::Enter)
    }

    /// The terms under `roots` that are sources, or hold one.
    pub(crate) fn holding(&self, roots: &[Term], is_source: impl Fn(Term) -> bool) -> FxHashSet<Term> {
        let mut found = FxHashSet::default();
        for term in self.subterms(roots) {
            if is_source(term) || self.args(term).iter().any(|arg| found.contains(arg)) {
                found.insert(term);
            }
        }
        found
    }

    /// Whether no symbol occurs in `root`.
    pub fn is_ground(&self, root: Term) -> bool {
        let mut has_symbol = false;
        self.post_order(&[root], |term| {
            has_symbol |= self.as_symbol(term).is_some();
            Visit::unless(has_symbol)
        });
        !has_symbol
    }

    /// `roots`, with the first term of each pair replaced by the second, all at once and under binders too. The second
    /// has the sort of the first, or a subsort.
    pub fn replace_all(&mut self, roots: &[Term], pairs: &[(Term, Term)]) -> Result<Vec<Term>, TermError> {
        let mut images = self.images(self, pairs)?;
        Ok(roots.iter().map(|&root| self.replace(root, &mut images)).collect())
    }

    /// Like [`Self::replace_all`], but `roots` and the first of each pair are terms of `source`. Without pairs it copies.
    pub fn copy_from(&mut self, source: &Self, roots: &[Term], pairs: &[(Term, Term)]) -> Result<Vec<Term>, TermError> {
        let mut copies = self.images(source, pairs)?;
        Ok(roots.iter().map(|&root| self.import(source, root, &mut copies)).collect())
    }

    fn images(&self, source: &Self, pairs: &[(Term, Term)]) -> Result<FxHashMap<Term, Term>, TermError> {
        let checked = |&(old, new): &(Term, Term)| match (self.sort(new), source.sort(old)) {
            (found, wanted) if found.is_subsort_of(wanted) => Ok((old, new)),
            (found, wanted) => {
                Err(TermError::ConstantSort { found: found.clone(), expected: Expected::Sort(wanted.clone()) })
            }
        };
        pairs.iter().map(checked).collect()
    }

    /// Like [`Self::subterms`], as far as `visit` says.
    pub(crate) fn post_order(&self, roots: &[Term], visit: impl FnMut(Term) -> Visit) -> Vec<Term> {
        if self.size() <= SMALL_STORE {
            let mut met = TermSet::with_room(self.size());
            self.walk(roots, visit, |term| met.insert(term))
        } else {
            let mut met = FxHashSet::with_capacity_and_hasher(SMALL, Default::default());
            self.walk(roots, visit, |term| met.insert(term))
        }
    }

    fn walk(
        &self,
        roots: &[Term],
        mut visit: impl FnMut(Term) -> Visit,
        mut is_new: impl FnMut(Term) -> bool,
    ) -> Vec<Term> {
        // Most traversals are of one small assertion, where growing the tables would cost more than the walk.
        let (mut order, mut met) = (Vec::with_capacity(SMALL), 0);
        let mut stack: SmallVec<[(Term, bool); SMALL]> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, entered)) = stack.pop() {
            if entered {
                order.push(term);
            } else if is_new(term) {
                met += 1;
                backstop::step(met);
                match visit(term) {
                    Visit::Skip => {}
                    Visit::Leaf => order.push(term),
                    Visit::Enter => {
                        stack.push((term, true));
                        stack.extend(self.args(term).iter().rev().map(|&arg| (arg, false)));
                    }
                }
            }
        }
        order
    }

    /// Copies `root` from `source` into this store. `copies` maps terms of `source` to their copies, and grows.
    pub(crate) fn import(&mut self, source: &Self, root: Term, copies: &mut FxHashMap<Term, Term>) -> Term {
        // Each assertion comes through here, so it has a walk of its own that looks up each term only once.
        let mut stack = SmallVec::<[(Term, bool); SMALL]>::from_slice(&[(root, false)]);
        let mut done = SmallVec::<[Term; SMALL]>::new();
        while let Some((term, entered)) = stack.pop() {
            if entered {
                let start = done.len() - source.args(term).len();
                let copy = self.intern(source.op(term).clone(), &done[start..], source.sort(term).clone());
                copies.insert(term, copy);
                done.truncate(start);
                done.push(copy);
            } else if let Some(&copy) = copies.get(&term) {
                done.push(copy);
            } else {
                stack.push((term, true));
                source.args(term).iter().rev().for_each(|&arg| stack.push((arg, false)));
            }
        }
        done[0]
    }

    /// Replaces in `root` each key of `images` by its image, of the same sort or a subsort. `images` grows.
    pub(crate) fn replace(&mut self, root: Term, images: &mut FxHashMap<Term, Term>) -> Term {
        for term in self.post_order(&[root], |term| Visit::unless(images.contains_key(&term))) {
            let args: SmallVec<[Term; 4]> = self.args(term).iter().map(|arg| images[arg]).collect();
            images.insert(term, self.with_args(term, &args));
        }
        images[&root]
    }
}
