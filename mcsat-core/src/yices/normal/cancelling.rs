//! Finds the sums and products that Yices would make a constant, one of their unknowns, or an integer.
//!
//! Multiplying out each term would make a long sum take quadratic time. So each has a sketch, made in constant time,
//! and only a term whose sketch allows for such a result is multiplied out.

use std::collections::VecDeque;

use crate::{Op, Sort, Term, TermStore, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::polynomial::{Polynomial, Ring, RingOp};
use super::residues::{Modulo, scrambled};
use crate::yices::limits;

const PRIME: u64 = 3_918_273_643;
type Residues = Modulo<PRIME>;

/// Most terms cancel near their top, so a first attempt opens only so many arguments.
const NEAR: usize = 32;
/// A polynomial of so few operators and summands is not worth keeping.
const CHEAP: usize = 8;
/// A term of a higher degree stays whole, since its coefficients might fill the memory.
const MAX_DEGREE: u32 = 1 << 12;

/// A bound on the degree of a polynomial, and its values at three points.
#[derive(Clone, Copy, Default)]
pub struct Sketch {
    degree: u32,
    at_random: u32,
    /// The same, but with 0 for each real unknown.
    without_reals: u32,
    /// Where each unknown is its own index.
    at_indices: u32,
}

impl Sketch {
    fn of_unknown(term: Term, is_real: bool) -> Self {
        let at_random = (scrambled(term.index() as u64) % PRIME) as u32;
        Self {
            degree: 1,
            at_random,
            without_reals: if is_real { 0 } else { at_random },
            at_indices: term.index() as u32,
        }
    }

    #[inline]
    fn combine(&mut self, other: Self, operation: impl Fn(u64, u64) -> u64) {
        let at = |a: u32, b: u32| operation(a.into(), b.into()) as u32;
        self.at_random = at(self.at_random, other.at_random);
        self.without_reals = at(self.without_reals, other.without_reals);
        self.at_indices = at(self.at_indices, other.at_indices);
    }

    fn may_be_atomic(self) -> bool {
        let unknown = Self::of_unknown(Term::from_index(self.at_indices as usize), false);
        self.at_random == self.at_indices || self.at_random == unknown.at_random
    }
}

#[derive(Default)]
pub struct Sketches {
    /// By index. Only the entries of sums and products count.
    sketches: Vec<Sketch>,
    /// The terms that were multiplied out in vain. The next term that is built on one takes its polynomial along.
    expanded: FxHashMap<Term, Polynomial>,
}

impl Sketches {
    fn get(&self, store: &TermStore, term: Term) -> Sketch {
        match store.op(term) {
            Op::Constant(value) => {
                let residue = Residues::constant(value) as u32;
                Sketch { degree: 0, at_random: residue, without_reals: residue, at_indices: residue }
            }
            op if RingOp::of(op).is_some() && term.index() < self.sketches.len() => self.sketches[term.index()],
            _ => Sketch::of_unknown(term, matches!(store.sort(term), Sort::Real)),
        }
    }

    /// The sketch of `op(args)`, or else its degree, if that is too high.
    pub fn sketch(&self, store: &TermStore, op: RingOp, args: &[Term]) -> Result<Sketch, u64> {
        let mut sketch = self.get(store, args[0]);
        let mut degree = u64::from(sketch.degree);
        if let RingOp::Neg | RingOp::Pow(_) = op {
            sketch.combine(sketch, |a, _| Residues::apply(op, [a].into_iter()));
            degree *= if let RingOp::Pow(exponent) = op { exponent.into() } else { 1 };
        }
        for other in args[1..].iter().map(|&arg| self.get(store, arg)) {
            sketch.combine(other, |a, b| Residues::apply(op, [a, b].into_iter()));
            degree = if op == RingOp::Mul { degree + u64::from(other.degree) } else { degree.max(other.degree.into()) };
        }
        if degree <= limits::MAX_DEGREE.into() { Ok(Sketch { degree: degree as u32, ..sketch }) } else { Err(degree) }
    }

    pub fn may_differ_by_a_constant(&self, store: &TermStore, a: Term, b: Term) -> bool {
        let [a, b] = [a, b].map(|term| self.get(store, term));
        let [a, b] = [a, b].map(|sketch| Residues::difference(sketch.at_random.into(), sketch.at_indices.into()));
        a == b
    }

    /// Keeps the sketch of `term`, a new `op`. Gives its polynomial if that is atomic, or of a smaller sort.
    pub fn add(&mut self, store: &TermStore, term: Term, op: RingOp, sketch: Sketch) -> Option<Polynomial> {
        self.sketches.resize(self.sketches.len().max(term.index() + 1), Sketch::default());
        self.sketches[term.index()] = sketch;
        // A real argument is no integer polynomial. Nor is its power, or its sum with integer ones.
        let reals = store.args(term).iter().filter(|&&arg| matches!(store.sort(arg), Sort::Real)).count();
        let may_be_integer = sketch.at_random == sketch.without_reals && reals > usize::from(op != RingOp::Mul);
        let is_huge_power = sketch.degree > MAX_DEGREE && matches!(op, RingOp::Pow(_));
        let is_worth_trying = (may_be_integer || sketch.may_be_atomic()) && !is_huge_power;
        (is_worth_trying && !self.expanded.contains_key(&term)).then(|| self.simpler(store, term))?
    }

    fn simpler(&mut self, store: &TermStore, term: Term) -> Option<Polynomial> {
        let (sort, known_before) = (store.sort(term), self.expanded.len());
        for room in [NEAR, usize::MAX] {
            let (open, is_all) = self.top(store, term, room);
            let known = |part| self.expanded.remove(&part);
            let polynomial = Ring::new(sort).expand(store, term, |part| open.contains(&part), known)?;
            let is_atomic = polynomial.summands.len() <= 1
                && polynomial.summands.iter().all(|(monomial, factor)| match monomial[..] {
                    [(_, 1)] => *factor == Value::multiple_of_one(sort, 1),
                    _ => monomial.is_empty(),
                });
            let mut unknowns = polynomial.summands.keys().flatten().map(|factor| store.sort(factor.0));
            if is_atomic || *sort == Sort::Real && polynomial.fractions == 0 && unknowns.all(|sort| *sort == Sort::Int)
            {
                return Some(polynomial);
            }
            if is_all {
                let is_costly = open.len() + polynomial.summands.len() > CHEAP || self.expanded.len() < known_before;
                self.expanded.extend(is_costly.then_some((term, polynomial)));
                break;
            }
        }
        None
    }

    /// The sums and products nearest to `root` that have `room` arguments beside its own, and whether those are all.
    fn top(&self, store: &TermStore, root: Term, room: usize) -> (FxHashSet<Term>, bool) {
        let (mut open, mut is_all) = (FxHashSet::from_iter([root]), true);
        let (mut queue, mut room) = (VecDeque::from_iter(store.args(root)), room);
        while let Some(&term) = queue.pop_front() {
            let is_inner = RingOp::of(store.op(term)).is_some() && self.get(store, term).degree <= MAX_DEGREE;
            if is_inner && !open.contains(&term) && !self.expanded.contains_key(&term) {
                let Some(left) = room.checked_sub(store.args(term).len()) else {
                    is_all = false;
                    continue;
                };
                room = left;
                open.insert(term);
                queue.extend(store.args(term));
            }
        }
        (open, is_all)
    }

    /// Forgets what was about terms that are gone.
    pub fn shrink(&mut self, store: &TermStore) {
        self.sketches.truncate(store.size());
        self.expanded = FxHashMap::default();
    }
}
