//! Known bits. Equations fix slices of `x` to terms; a literal that reads only those is explained by substituting them.

use mcsat_algebra::Integer;

use super::Tally;
use crate::rewrite::Words;
use crate::search::{Context, Fault, Halt, Lit};
use crate::term::{BitVector, Term};
use crate::theory::bv::unit::Restriction;
use crate::theory::bv::values::Values;
use crate::theory::bv::{invent, width};

/// Under `lit`, the bits of `x` in `low..end` equal `term`.
#[derive(Clone, Copy)]
struct Piece {
    lit: Lit,
    low: u32,
    end: u32,
    term: Term,
}

impl Piece {
    fn mask(self) -> Integer {
        BitVector::ones(self.end - self.low).bits << self.low as usize
    }

    /// The term for the bits of `x` in `low..end`.
    fn part(self, low: u32, end: u32, words: &mut Words) -> Term {
        words.slice(self.term, low - self.low, end - low)
    }
}

/// The bits of `x` that equations fix.
pub(in crate::theory::bv) struct KnownBits {
    pieces: Vec<Piece>,
    mask: BitVector,
    /// Zero outside the mask.
    value: BitVector,
}

impl KnownBits {
    /// It is a conflict if two slices disagree where they overlap.
    pub fn gather(
        restrictions: &[Restriction],
        tally: &mut Tally,
        values: &mut Values,
        cx: &mut Context,
    ) -> Result<Self, Halt> {
        let zero = BitVector::zero(width(cx.terms(), restrictions[0].unit.x));
        let mut known = Self { pieces: Vec::new(), mask: zero.clone(), value: zero };
        for Restriction { lit, unit } in restrictions {
            for slice in &unit.shape(cx.terms_mut()).slices[usize::from(lit.is_positive())] {
                let value = values.of(slice.term, cx)?;
                let piece = Piece { lit: *lit, low: slice.low, end: slice.low + value.width, term: slice.term };
                let joined = known.value.with_slice(piece.low, &value);
                if let Some(place) = joined.xor(&known.value).and(&known.mask).bits.trailing_zeros() {
                    tally.slicing += 1;
                    return Err(Halt::Conflict(known.clash(piece, place as u32, cx)?));
                }
                known.value = joined;
                known.mask.bits = &known.mask.bits | &piece.mask();
                known.pieces.push(piece);
            }
        }
        Ok(known)
    }

    /// The known piece with the bit at `place` that reaches highest.
    fn piece_at(&self, place: u32) -> Option<Piece> {
        let pieces = self.pieces.iter().rev().copied();
        pieces.filter(|piece| (piece.low..piece.end).contains(&place)).max_by_key(|piece| piece.end)
    }

    fn clash(&self, new: Piece, place: u32, cx: &mut Context) -> Result<Vec<Lit>, Fault> {
        let old = self.piece_at(place).ok_or_else(|| Fault::internal("a known bit has no equation"))?;
        let mut words = Words::new(cx.terms_mut());
        let [left, right] = [old, new].map(|own| own.part(old.low.max(new.low), old.end.min(new.end), &mut words));
        let agree = words.equal(left, right);
        Ok(vec![!old.lit, !new.lit, invent(agree, cx)])
    }

    pub fn is_complete(&self) -> bool {
        self.mask == BitVector::ones(self.mask.width)
    }

    /// `value` with the known bits.
    pub fn imposed_on(&self, value: &BitVector) -> BitVector {
        value.and(&self.mask.not()).or(&self.value)
    }

    /// A value with the known bits, not far above `value`.
    pub fn at_or_after(&self, value: &BitVector) -> BitVector {
        let imposed = self.imposed_on(value);
        let next = || self.imposed_on(&value.or(&self.mask).sub(&BitVector::ones(value.width)));
        if imposed.bits >= value.bits { imposed } else { next() }
    }

    /// The conflict, if `violated`, which fails for a value with the known bits, reads no other bits.
    pub fn refute(&self, violated: &Restriction, cx: &mut Context) -> Result<Option<Vec<Lit>>, Fault> {
        let read = &violated.unit.read;
        if &(read & &self.mask.bits) != read {
            return Ok(None);
        }
        let (mut clause, mut parts, mut place) = (vec![!violated.lit], Vec::new(), 0);
        while place < self.mask.width {
            let mut words = Words::new(cx.terms_mut());
            let unread = (read >> place as usize).trailing_zeros().map_or(self.mask.width - place, |run| run as u32);
            let part = match self.piece_at(place).filter(|_| unread == 0) {
                Some(piece) => {
                    clause.push(!piece.lit);
                    piece.part(place, piece.end, &mut words)
                }
                None => words.number(unread, 0),
            };
            place += words.width(part);
            parts.push(part);
        }
        let image = parts.into_iter().rev().reduce(|high, low| Words::new(cx.terms_mut()).concat(high, low));
        let atom = violated.unit.substituted(image.ok_or_else(|| Fault::internal("a word has no bits"))?, cx)?;
        clause.push(invent(atom, cx).with_truth(violated.lit.is_positive()));
        Ok(Some(clause))
    }
}
