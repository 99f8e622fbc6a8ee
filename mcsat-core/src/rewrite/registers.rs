//! A small memory becomes its cells, so that no store and no equality of arrays is left of it.
//!
//! It pays because a circuit then sees the whole memory, where lemmas would bring it in one path of stores at a time.

use mcsat_algebra::Stopped;

use super::array::unwrapped;
use super::boolean;
use super::normal::Step;
use crate::term::{BitVector, Op, Sort, Term, Visit};
use crate::threshold::Threshold;

/// The widest address of such a memory.
const MAX_ADDRESS: Threshold<u32> = Threshold(5, 1);

impl Step<'_> {
    /// The width of its addresses, if `array` is a small memory of words or truth values.
    pub(super) fn address_width(&self, array: Term) -> Option<u32> {
        let signature = self.terms.sort(array).as_function().filter(|_| !self.is_plain)?;
        let is_function = self.terms.as_symbol(array).is_some_and(|symbol| symbol.is_function());
        match (&signature.domain[..], &signature.range) {
            (&[Sort::BitVec(width)], Sort::Bool | Sort::BitVec(_)) if width <= MAX_ADDRESS.get() && !is_function => {
                Some(width)
            }
            _ => None,
        }
    }

    /// What a small memory holds at `address`: a tree of choices over the bits of that.
    pub(super) fn load(&mut self, array: Term, address: Term) -> Result<Term, Stopped> {
        let (mut cells, sort) = (self.cells(array)?, self.element_sort(array));
        for place in 0..cells.len().ilog2() {
            let is_set = super::Words::with_logic(self.terms).has_bit(address, place);
            let choose = |pair: &[Term]| self.choice(is_set, pair[1], pair[0], sort.clone());
            cells = cells.chunks(2).map(choose).collect::<Result<_, _>>()?;
        }
        Ok(cells[0])
    }

    pub(super) fn equal_memories(&mut self, left: Term, right: Term) -> Result<Term, Stopped> {
        let pairs = self.cells(left)?.into_iter().zip(self.cells(right)?);
        let equations = pairs.map(|(left, right)| self.equal(left, right)).collect::<Result<Vec<_>, _>>()?;
        Ok(boolean::and(self.terms, &equations))
    }

    fn element_sort(&self, array: Term) -> Sort {
        self.terms.sort(array).as_function().expect("a memory").range.clone()
    }

    /// The normal form of what it holds at each address.
    fn cells(&mut self, root: Term) -> Result<Vec<Term>, Stopped> {
        let (width, sort) = (self.address_width(root).expect("a small memory"), self.element_sort(root));
        let order = self.terms.post_order(&[root], |term| match self.terms.op(term) {
            _ if self.memories.contains_key(&term) || self.terms.sort(term) != self.terms.sort(root) => Visit::Skip,
            Op::Update | Op::Ite => Visit::Enter,
            _ => Visit::Leaf,
        });
        for array in order {
            self.budget.spend(100 << width)?;
            let (op, args) = (self.terms.op(array).clone(), self.terms.args(array).to_vec());
            let mut cell = |place: usize| {
                let address =
                    self.terms.constant(BitVector::new(width, (place as u32).into()).into(), Sort::BitVec(width));
                let own = |step: &Self, part: usize| unwrapped(step.terms, args[part]);
                match op {
                    Op::ConstArray => Ok(own(self, 0)),
                    Op::Ite => self.choice(
                        args[0],
                        self.memories[&args[1]][place],
                        self.memories[&args[2]][place],
                        sort.clone(),
                    ),
                    Op::Update => {
                        let is_hit = self.equal(own(self, 1), address)?;
                        self.choice(is_hit, own(self, 2), self.memories[&args[0]][place], sort.clone())
                    }
                    _ => Ok(self.terms.intern(Op::Apply, &[array, address], sort.clone())),
                }
            };
            let cells = (0..1 << width).map(&mut cell).collect::<Result<_, _>>()?;
            self.memories.insert(array, cells);
        }
        Ok(self.memories[&root].clone())
    }
}
