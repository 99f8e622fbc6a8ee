//! Wide products and quotients as free bits, and the facts that correct those where a solution has them wrong.
//!
//! It pays because most of them do not matter to a refutation, and most solutions can do with small operands.

use mcsat_algebra::{Budget, Stopped};

use super::blast::apply;
use crate::circuit::{Bit, Circuit, constant};
use crate::term::{BitVector, BvOp};
use crate::threshold::Threshold;

/// The bits of two operands, and of what stands for their result.
pub(super) type Rows = [Vec<Bit>; 3];

/// A fact with more gates than this for each bit waits until so many single points have been tried.
const PATIENCE: Threshold<(u64, u32)> = Threshold((64, 6), (4, 2));

#[derive(Debug)]
pub(super) struct Postponed {
    pub op: BvOp,
    pub rows: Rows,
    /// The single points that were tried.
    pub tries: u32,
}

impl Postponed {
    /// A bit that is true of the right result and false at `values`, with bits that the search should try next.
    /// `None` if it takes more gates than there is `room` for.
    pub fn correction(
        &mut self,
        values: &Rows,
        room: u64,
        circuit: &mut Circuit,
        budget: &Budget,
    ) -> Result<Option<(Bit, Vec<Bit>)>, Stopped> {
        let (op, width, (cheap, points)) = (self.op, values[0].len(), PATIENCE.get());
        let mut broken = Fact::Whole;
        // The circuit of the whole shows at a glance only what its low bits are.
        let is_plain = circuit.is_plain;
        for fact in Fact::partial(op, width).into_iter().filter(|fact| !is_plain || matches!(fact, Fact::Low(_))) {
            if fact.holds(op, values, circuit, budget)? == Bit::FALSE {
                broken = fact;
                break;
            }
        }
        if broken.gates(op, width) <= cheap * width as u64 || self.tries >= points || is_plain {
            let fits = broken.gates(op, width) <= room;
            return fits.then(|| Ok((broken.holds(op, &self.rows, circuit, budget)?, Vec::new()))).transpose();
        }
        self.tries += 1;
        let (bits, point) = (self.rows.concat(), [&values[0][..], &values[1], &result(op, values)].concat());
        let agreements = circuit.bitwise(&bits, &point, |circuit, a, b| !circuit.xor(a, b));
        let [is_there, is_right] =
            [&agreements[..2 * width], &agreements[2 * width..]].map(|bits| circuit.all(bits.iter().copied()));
        // The result may be free to follow the operands, or else those may be free to be small.
        let high_zeros = self.rows[..2].iter().flat_map(|row| row[width.min(4)..].iter().rev().map(|&bit| !bit));
        let wishes = if self.tries % 2 == 1 { agreements } else { high_zeros.collect() };
        Ok(Some((circuit.or(!is_there, is_right), wishes)))
    }
}

/// Something that holds of the true result.
#[derive(Clone, Copy, Debug)]
enum Fact {
    /// What the order of the operands says of a quotient or a remainder.
    Bounds,
    /// The result where the operand at this place has only so many bits. Of a division that is the dividend.
    Narrow(usize, usize),
    /// So many low bits of a product.
    Low(usize),
    Whole,
}

impl Fact {
    /// The facts about `op` short of the whole, cheapest first.
    fn partial(op: BvOp, width: usize) -> Vec<Self> {
        let sizes = std::iter::successors(Some(1), |size| Some(size * 4)).take_while(|size| 4 * size <= width);
        let sized = sizes.flat_map(|size| match op {
            BvOp::Mul => vec![Self::Narrow(0, size), Self::Narrow(1, size), Self::Low(2 * size)],
            _ => vec![Self::Narrow(0, 2 * size)],
        });
        (op != BvOp::Mul).then_some(Self::Bounds).into_iter().chain(sized).collect()
    }

    /// About the number of its gates.
    fn gates(self, op: BvOp, width: usize) -> u64 {
        let (rows, length) = match self {
            Self::Bounds => (3, width),
            Self::Narrow(_, size) if op == BvOp::Mul => (2 * size, width),
            Self::Narrow(_, size) | Self::Low(size) => (size, size),
            Self::Whole => (width, width),
        };
        2 * (rows * length) as u64
    }

    /// The bit that says whether it holds. Over constant rows that is a constant.
    fn holds(self, op: BvOp, rows: &Rows, circuit: &mut Circuit, budget: &Budget) -> Result<Bit, Stopped> {
        let [a, b, result] = rows;
        let padded = |row: &[Bit]| [row, &vec![Bit::FALSE; a.len() - row.len()]].concat();
        let mut is_zero = |row: &[Bit]| circuit.all(row.iter().map(|&bit| !bit));
        let (premise, expected) = match self {
            Self::Bounds => return Ok(bounds(op, rows, circuit)),
            Self::Narrow(place, size) if op == BvOp::Mul => (
                is_zero(&rows[place][size..]),
                circuit.multiply(&padded(&rows[place][..size]), &rows[1 - place], budget)?,
            ),
            Self::Narrow(_, size) => {
                let parts = [is_zero(&a[size..]), is_zero(&b[size..]), !is_zero(b)];
                (circuit.all(parts), padded(&apply(circuit, op, &a[..size], &b[..size], budget)?))
            }
            Self::Low(size) => (Bit::TRUE, circuit.multiply(&a[..size], &b[..size], budget)?),
            Self::Whole => (Bit::TRUE, apply(circuit, op, a, b, budget)?),
        };
        let is_right = circuit.equal(&result[..expected.len()], &expected);
        Ok(circuit.or(!premise, is_right))
    }
}

/// The right result for the operands of some constant rows.
pub(super) fn result(op: BvOp, rows: &Rows) -> Vec<Bit> {
    let [a, b] = [0, 1].map(|place| BitVector::from_bits(&rows[place], |&bit| bit == Bit::TRUE));
    let result = match op {
        BvOp::Mul => a.mul(&b),
        BvOp::Udiv => a.udiv(&b),
        _ => a.urem(&b),
    };
    constant(&result.bits, rows[0].len())
}

fn bounds(op: BvOp, [a, b, result]: &Rows, circuit: &mut Circuit) -> Bit {
    let (zeros, ones) = (vec![Bit::FALSE; a.len()], vec![Bit::TRUE; a.len()]);
    let (by_zero, is_short, has_grown) = (circuit.equal(b, &zeros), circuit.less(a, b), circuit.less(a, result));
    let (for_zero, for_short, otherwise) = match op {
        BvOp::Udiv => (&ones, &zeros, !circuit.equal(result, &zeros)),
        _ => (a, a, circuit.less(result, b)),
    };
    let [for_zero, for_short] = [for_zero, for_short].map(|row| circuit.equal(result, row));
    let otherwise = circuit.and(otherwise, !has_grown);
    let unless_zero = circuit.choice(is_short, for_short, otherwise);
    circuit.choice(by_zero, for_zero, unless_zero)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_fact_holds_of_the_true_result_and_the_last_of_no_other() {
        let (circuit, budget) = (&mut Circuit::default(), &Budget::unlimited());
        let row = |number: u32| constant(&(number % 16).into(), 4);
        for (a, b) in (0..256).map(|pair| (pair / 16, pair % 16)) {
            let quotient = u32::checked_div(a, b).unwrap_or(15);
            for (op, result) in [(BvOp::Mul, a * b), (BvOp::Udiv, quotient), (BvOp::Urem, a - quotient * b)] {
                for fact in Fact::partial(op, 4).into_iter().chain([Fact::Whole]) {
                    assert_eq!(fact.holds(op, &[a, b, result].map(row), circuit, budget), Ok(Bit::TRUE), "{fact:?}");
                }
                assert_eq!(Fact::Whole.holds(op, &[a, b, result + 1].map(row), circuit, budget), Ok(Bit::FALSE));
            }
        }
    }
}
