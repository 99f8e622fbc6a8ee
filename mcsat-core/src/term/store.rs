//! The store that hash-conses terms.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use mcsat_algebra::{Rational, Real, backstop};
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

    /// A number below [`TermStore::size`], for tables over terms and for handles in other languages.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The inverse of [`Self::index`]. A store may panic at a term that it did not make.
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

#[derive(Clone, Debug)]
struct Node {
    op: Op,
    args: SmallVec<[Term; 4]>,
    sort: Sort,
}

impl Node {
    /// What a collected term leaves behind. No term has this form.
    fn vacant() -> Self {
        Self { op: Op::Not, args: SmallVec::new(), sort: Sort::Bool }
    }

    fn is_vacant(&self) -> bool {
        self.args.is_empty() && matches!(self.op, Op::Not)
    }
}

/// Holds terms as they were built: it simplifies nothing.
#[derive(Debug)]
pub struct TermStore {
    nodes: Vec<Node>,
    /// Each term with its hash, so that the table grows without a look at the nodes.
    table: HashTable<(Term, u32)>,
    /// The ids of collected terms, for reuse.
    vacant: Vec<Term>,
    epoch: u64,
}

impl Default for TermStore {
    fn default() -> Self {
        Self::new()
    }
}

fn new_epoch() -> u64 {
    static NEXT_EPOCH: AtomicU64 = AtomicU64::new(0);
    NEXT_EPOCH.fetch_add(1, Ordering::Relaxed)
}

fn hash_node(op: &Op, args: &[Term]) -> u32 {
    FxBuildHasher.hash_one((op, args)) as u32
}

/// The table reads both ends of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl TermStore {
    /// An empty store.
    pub fn new() -> Self {
        let mut store = Self { nodes: Vec::new(), table: HashTable::new(), vacant: Vec::new(), epoch: new_epoch() };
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

    /// One more than the largest [`Term::index`].
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The term for a symbol.
    pub fn symbol(&mut self, symbol: &Symbol) -> Term {
        self.intern(Op::Symbol(symbol.clone()), &[], symbol.sort().clone())
    }

    /// The symbol that `term` is, if it is one.
    pub fn as_symbol(&self, term: Term) -> Option<&Symbol> {
        if let Op::Symbol(symbol) = self.op(term) { Some(symbol) } else { None }
    }

    /// The value of `term`, if it is a constant.
    pub fn value(&self, term: Term) -> Option<&Value> {
        match self.op(term) {
            Op::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// Whether `term` was built here, and not collected since.
    pub fn contains(&self, term: Term) -> bool {
        self.nodes.get(term.index()).is_some_and(|node| !node.is_vacant())
    }

    /// The term for a symbol, if there is one already.
    pub fn find_symbol(&self, symbol: &Symbol) -> Option<Term> {
        let op = Op::Symbol(symbol.clone());
        self.table.find(widened(hash_node(&op, &[])), |entry| *self.op(entry.0) == op).map(|entry| entry.0)
    }

    /// The term with these parts. The caller vouches that it is well sorted.
    pub(crate) fn intern(&mut self, op: Op, args: &[Term], sort: Sort) -> Term {
        let hash = hash_node(&op, args);
        let nodes = &mut self.nodes;
        let same = |&(term, own_hash): &(Term, u32)| {
            let node = &nodes[term.index()];
            own_hash == hash && node.args.as_slice() == args && node.op == op && node.sort == sort
        };
        let slot = match self.table.entry(widened(hash), same, |entry| widened(entry.1)) {
            Entry::Occupied(entry) => return entry.get().0,
            Entry::Vacant(slot) => slot,
        };
        backstop::step(nodes.len());
        let (term, node) =
            (self.vacant.pop().unwrap_or(Term::from_index(nodes.len())), Node { op, args: args.into(), sort });
        match nodes.get_mut(term.index()) {
            Some(place) => *place = node,
            None => nodes.push(node),
        }
        slot.insert((term, hash));
        term
    }

    /// The term for a value. The caller vouches that it is an element of `sort`. Constructors with fields are applied.
    pub(crate) fn constant(&mut self, value: Value, sort: Sort) -> Term {
        if let (Value::Constructed(_), Sort::Datatype(_)) = (&value, &sort) {
            return self.value_term(&value, &sort);
        }
        self.intern(Op::Constant(Arc::new(value)), &[], sort)
    }

    /// The term for a rational, of sort `Int` if it is an integer.
    pub(crate) fn rational(&mut self, number: Rational) -> Term {
        let sort = if number.is_integer() { Sort::Int } else { Sort::Real };
        self.constant(Value::Number(Real::from(number)), sort)
    }

    /// `term` with other arguments, of the same sorts or their subsorts.
    pub(crate) fn with_args(&mut self, term: Term, args: &[Term]) -> Term {
        if self.args(term) == args { term } else { self.intern(self.op(term).clone(), args, self.sort(term).clone()) }
    }

    /// The number of terms.
    pub fn count(&self) -> usize {
        self.table.len()
    }

    /// Frees every term that `roots` do not reach. The others keep their ids, and new terms may get the freed ones.
    /// `attach` is called once for each term that stays, and may add more roots to the list. Among the roots must be the
    /// [assertions](crate::Solver::assertions) that will be read back from a solver.
    pub fn collect_garbage(&mut self, mut roots: Vec<Term>, mut attach: impl FnMut(Term, &mut Vec<Term>)) {
        let mut is_kept = vec![false; self.nodes.len()];
        roots.extend([Term::FALSE, Term::TRUE]);
        while let Some(term) = roots.pop() {
            if !std::mem::replace(&mut is_kept[term.index()], true) {
                roots.extend(self.args(term));
                attach(term, &mut roots);
            }
        }
        self.nodes.truncate(is_kept.iter().rposition(|&is_kept| is_kept).map_or(0, |last| last + 1));
        self.nodes.shrink_to(2 * self.nodes.len());
        self.vacant = (0..self.nodes.len()).rev().filter(|&index| !is_kept[index]).map(Term::from_index).collect();
        self.vacant.iter().for_each(|term| self.nodes[term.index()] = Node::vacant());
        self.table.retain(|entry| is_kept[entry.0.index()]);
        self.table.shrink_to(2 * self.nodes.len(), |entry| widened(entry.1));
        self.epoch = new_epoch();
    }

    /// Two stores, or one store at two times, give the same meaning to every id if their epochs are equal.
    pub(crate) fn epoch(&self) -> u64 {
        self.epoch
    }

    /// Another store, in which the present terms have the same ids.
    pub(crate) fn duplicate(&self) -> Self {
        Self { nodes: self.nodes.clone(), table: self.table.clone(), vacant: self.vacant.clone(), epoch: new_epoch() }
    }
}
