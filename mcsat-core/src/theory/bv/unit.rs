//! An atom as a constraint on one of its words, `x`.

use std::sync::{Arc, OnceLock};

use mcsat_algebra::Integer;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::shape::Shape;
use super::values::{Values, compute, work};
use super::{Atom, blast, operation, subterms, width};
use crate::rewrite::Words;
use crate::search::{Context, Fault, Lit};
use crate::term::{BitVector, BvOp, Term, TermStore};

/// A term with `x` in it, and the slots of its first and its last argument.
#[derive(Debug)]
struct Step {
    op: BvOp,
    args: [usize; 2],
}

/// A program for the atom. Its slots are `x`, then the parameters, then the steps.
#[derive(Debug)]
pub(super) struct Unit {
    pub atom: Atom,
    pub x: Term,
    /// The largest subterms without `x`.
    pub parameters: Vec<Term>,
    steps: Vec<Step>,
    slots: FxHashMap<Term, usize>,
    /// The bits of `x` that the atom reads.
    pub read: Integer,
    /// About the size of the circuit from `x` and the parameters to the atom.
    pub gates: u64,
    shape: OnceLock<Shape>,
}

impl Unit {
    pub fn new(atom: Atom, x: Term, terms: &TermStore) -> Self {
        let mut slots = FxHashMap::from_iter([(x, 0)]);
        let mut above = Vec::new();
        for term in subterms(terms, &atom.sides) {
            if let Some((op, a, b)) = operation(terms, term)
                && (slots.contains_key(&a) || slots.contains_key(&b))
            {
                slots.insert(term, 0);
                above.push((term, op, [a, b]));
            }
        }
        let mut parameters = Vec::new();
        for term in above.iter().flat_map(|&(.., args)| args).chain(atom.sides) {
            slots.entry(term).or_insert_with(|| {
                parameters.push(term);
                parameters.len()
            });
        }
        slots.extend(above.iter().enumerate().map(|(index, &(term, ..))| (term, 1 + parameters.len() + index)));
        let steps = above.iter().map(|&(_, op, args)| Step { op, args: args.map(|arg| slots[&arg]) }).collect();
        let all = BitVector::ones(width(terms, x)).bits;
        let readers = above.iter().filter(|(.., args)| args.contains(&x));
        let read = readers.fold(Integer::ZERO, |read, &(_, op, _)| match op {
            BvOp::Extract { high, low } => &read | &(BitVector::ones(high - low + 1).bits << low as usize),
            _ => all.clone(),
        });
        let read = if atom.sides.contains(&x) { all } else { read };
        let gates = above.iter().map(|&(term, ..)| term).chain(atom.sides).map(|term| blast::gates(terms, term)).sum();
        Self { atom, x, parameters, steps, slots, read, gates, shape: OnceLock::new() }
    }

    /// Whether `term`, a subterm of the atom, has `x` in it.
    pub fn has_x(&self, term: Term) -> bool {
        self.slots.get(&term).is_some_and(|&slot| slot == 0 || slot > self.parameters.len())
    }

    pub fn shape(&self, terms: &mut TermStore) -> &Shape {
        self.shape.get_or_init(|| Shape::of(self, &mut Words::new(terms)))
    }

    /// The atom with `image` for `x`.
    pub fn substituted(&self, image: Term, cx: &mut Context) -> Result<Term, Fault> {
        cx.budget.spend(100 * (1 + self.steps.len() as u64))?;
        let mut words = Words::new(cx.terms_mut());
        let mut slots = [&[image], &self.parameters[..]].concat();
        for Step { op, args } in &self.steps {
            slots.push(words.apply(*op, &args.map(|slot| slots[slot])));
        }
        let [left, right] = self.atom.sides.map(|side| slots[self.slots[&side]]);
        let mut words = Words::new(cx.terms_mut());
        Ok(if self.atom.is_equation { words.equal(left, right) } else { words.less(left, right) })
    }
}

/// A literal on the trail whose only unassigned word is `x`.
#[derive(Clone, Debug)]
pub(super) struct Restriction {
    pub lit: Lit,
    pub unit: Arc<Unit>,
}

impl Restriction {
    /// Whether the literal is true for `x = candidate`.
    pub fn admits(&self, candidate: &BitVector, values: &mut Values, cx: &Context) -> Result<bool, Fault> {
        let unit = &self.unit;
        let mut slots: SmallVec<[BitVector; 8]> = SmallVec::new();
        slots.push(candidate.clone());
        for &parameter in &unit.parameters {
            slots.push(values.of(parameter, cx)?);
        }
        for Step { op, args: [a, b] } in &unit.steps {
            slots.push(compute(*op, &slots[*a], &slots[*b]));
        }
        cx.budget.spend(slots.iter().map(work).sum())?;
        let [left, right] = unit.atom.sides.map(|side| &slots[unit.slots[&side]]);
        Ok(unit.atom.holds(left, right) == self.lit.is_positive())
    }
}
