//! Which terms are one object in Yices: a formula and its negation, and terms with one normal form.
//!
//! Such terms have one lifetime and one reference count. They are told by a hash of the normal form; where two collide,
//! a term only lives longer than it must.

use std::hash::{BuildHasher, Hash};

use crate::term::Visit;
use crate::{BvOp, Op, Sort, Term, TermStore};
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::polynomial::RingOp;
use super::residues::{Modulo, scrambled};

const PRIME: u64 = 7_381_927_465_019_283_773;
type Residues = Modulo<PRIME>;

/// What [`Environment::identity`](crate::yices::Environment::identity) gives. It stays the same as long as one of its terms lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Identity(u64);

/// The hashes that were needed so far. That of a polynomial is its value at a random point, and that of a formula
/// differs in the lowest bit from that of its negation.
#[derive(Default)]
pub struct Identities(FxHashMap<Term, u64>);

fn hash(head: impl Hash, parts: &[u64]) -> u64 {
    parts.iter().fold(scrambled(FxBuildHasher.hash_one(head)), |hash, part| scrambled(hash ^ part)) % PRIME
}

fn unordered(head: impl Hash, parts: impl Iterator<Item = u64>) -> u64 {
    hash(head, &[parts.map(scrambled).fold(0, u64::wrapping_add)])
}

impl Identities {
    pub fn of(&mut self, store: &TermStore, root: Term) -> Identity {
        if !self.0.contains_key(&root) {
            let unknown = |term| if self.0.contains_key(&term) { Visit::Skip } else { Visit::Enter };
            for term in store.post_order(&[root], unknown) {
                self.0.insert(term, self.normal_form(store, term));
            }
        }
        Identity(match store.sort(root) {
            Sort::Bool => self.0[&root] | 1,
            Sort::Int | Sort::Real => self.0[&root],
            sort => hash(sort, &[self.0[&root]]),
        })
    }

    /// Forgets the terms that are gone.
    pub fn shrink(&mut self, store: &TermStore) {
        self.0.retain(|&term, _| store.contains(term));
        self.0.shrink_to_fit();
    }

    fn normal_form(&self, store: &TermStore, term: Term) -> u64 {
        use BvOp::{Sge, Sgt, Sle, Slt, Uge, Ugt, Ule, Ult};
        let args: SmallVec<[u64; 4]> = store.args(term).iter().map(|arg| self.0[arg]).collect();
        let (op, all) = (store.op(term), args.iter().copied());
        if let Some(op) = RingOp::of(op) {
            return Residues::apply(op, all);
        }
        let sort = store.sort(*store.args(term).first().unwrap_or(&term));
        let is_ring = sort.is_numeric() || matches!(sort, Sort::BitVec(_) | Sort::Field(_));
        let is_strict = u64::from(matches!(op, Op::Lt | Op::Gt | Op::Bv(Ult | Ugt | Slt | Sgt)));
        match (op, &args[..]) {
            (Op::Constant(_), _) if *sort == Sort::Bool => hash("true", &[]) ^ u64::from(term == Term::FALSE),
            (Op::Constant(value), _) if is_ring => Residues::constant(value),
            (_, []) => hash(term, &[]),
            (Op::Not, &[a]) => a ^ 1,
            (Op::Or, _) => unordered("or", all),
            (Op::And, _) => unordered("or", all.map(|arg| arg ^ 1)) ^ 1,
            (Op::Eq | Op::Xor, &[a, b]) if *sort == Sort::Bool => {
                unordered("iff", all.map(|arg| arg | 1)) ^ (a ^ b) & 1 ^ u64::from(*op == Op::Xor)
            }
            (Op::Eq, &[a, b]) if sort.is_numeric() => {
                hash("=", &[Residues::difference(a, b).min(Residues::difference(b, a))])
            }
            (Op::Eq | Op::Distinct | Op::Bv(BvOp::And | BvOp::Or | BvOp::Xor), _) => unordered(op, all),
            (Op::Ge | Op::Lt, &[a, b]) | (Op::Le | Op::Gt, &[b, a]) => {
                hash(">=", &[Residues::difference(a, b)]) ^ is_strict
            }
            (Op::Bv(Uge | Ult), &[a, b]) | (Op::Bv(Ule | Ugt), &[b, a]) => hash("bv-ge", &[a, b]) ^ is_strict,
            (Op::Bv(Sge | Slt), &[a, b]) | (Op::Bv(Sle | Sgt), &[b, a]) => hash("bv-sge", &[a, b]) ^ is_strict,
            (Op::Exists, [variables @ .., body]) => hash(&Op::Forall, &[variables, &[body ^ 1]].concat()) ^ 1,
            _ => hash(op, &args),
        }
    }
}
