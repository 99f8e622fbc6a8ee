//! The store that hash-conses terms.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use hashbrown::HashTable;
use mcsat_algebra::{Rational, Real};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Op, Sort, Symbol, Value};

/// A term of one [`TermStore`]. Within a store, equal terms have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    /// The constant `false`, in every store.
    pub const FALSE: Self = Self(0);
    /// The constant `true`, in every store.
    pub const TRUE: Self = Self(1);

    /// The constant with this truth value.
    pub fn from_bool(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    /// A dense number, for tables over terms.
    #[doc(hidden)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The inverse of [`Self::index`].
    #[doc(hidden)]
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

#[derive(Debug)]
struct Node {
    op: Op,
    args: SmallVec<[Term; 4]>,
    sort: Sort,
}

/// Holds terms as they were built: it simplifies nothing.
#[derive(Debug)]
pub struct TermStore {
    nodes: Vec<Node>,
    table: HashTable<Term>,
    epoch: u64,
}

impl Default for TermStore {
    fn default() -> Self {
        Self::new()
    }
}

fn hash_node(op: &Op, args: &[Term]) -> u64 {
    FxBuildHasher.hash_one((op, args))
}

impl TermStore {
    /// An empty store.
    pub fn new() -> Self {
        static NEXT_EPOCH: AtomicU64 = AtomicU64::new(0);
        let epoch = NEXT_EPOCH.fetch_add(1, Ordering::Relaxed);
        let mut store = Self { nodes: Vec::new(), table: HashTable::new(), epoch };
        store.constant(Value::Bool(false), Sort::Bool);
        store.constant(Value::Bool(true), Sort::Bool);
        store
    }

    /// The operator of `term`.
    pub fn op(&self, term: Term) -> &Op {
        &self.nodes[term.index()].op
    }

    /// The arguments of `term`.
    pub fn args(&self, term: Term) -> &[Term] {
        &self.nodes[term.index()].args
    }

    /// The sort of `term`.
    pub fn sort(&self, term: Term) -> &Sort {
        &self.nodes[term.index()].sort
    }

    /// The term for a symbol.
    pub fn symbol(&mut self, symbol: &Symbol) -> Term {
        self.intern(Op::Symbol(symbol.clone()), &[], symbol.sort().clone())
    }

    /// The value of `term`, if it is a constant.
    pub fn value(&self, term: Term) -> Option<&Value> {
        match self.op(term) {
            Op::Constant(value) => Some(value),
            _ => None,
        }
    }
}

#[doc(hidden)]
impl TermStore {
    /// The term with these parts. The caller vouches that it is well sorted.
    pub fn intern(&mut self, op: Op, args: &[Term], sort: Sort) -> Term {
        let hash = hash_node(&op, args);
        let nodes = &mut self.nodes;
        let same = |term: &Term| {
            let node = &nodes[term.index()];
            node.args.as_slice() == args && node.op == op && node.sort == sort
        };
        if let Some(&term) = self.table.find(hash, same) {
            return term;
        }
        let term = Term::from_index(nodes.len());
        nodes.push(Node { op, args: args.into(), sort });
        self.table.insert_unique(hash, term, |term| hash_node(&nodes[term.index()].op, &nodes[term.index()].args));
        term
    }

    /// The term for a value. The caller vouches that it is an element of `sort`.
    pub fn constant(&mut self, value: Value, sort: Sort) -> Term {
        self.intern(Op::Constant(Arc::new(value)), &[], sort)
    }

    /// The term for a rational, of sort `Int` if it is an integer.
    pub fn rational(&mut self, number: Rational) -> Term {
        let sort = if number.is_integer() { Sort::Int } else { Sort::Real };
        self.constant(Value::Number(Real::from(number)), sort)
    }

    /// `term` with other arguments, of the same sorts or their subsorts.
    pub fn with_args(&mut self, term: Term, args: &[Term]) -> Term {
        if self.args(term) == args { term } else { self.intern(self.op(term).clone(), args, self.sort(term).clone()) }
    }

    /// One more than the largest [`Term::index`].
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// Two stores, or one store at two times, give the same meaning to every id if their epochs are equal.
    pub fn epoch(&self) -> u64 {
        self.epoch
    }
}
