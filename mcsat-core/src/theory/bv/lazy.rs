//! Wide products and quotients as free bits, and the facts that correct those where a solution has them wrong.
//!
//! It pays because most of them do not matter to a refutation, and most solutions can do with small operands.

use mcsat_algebra::{Budget, Stopped};

use super::blast::apply;
use crate::circuit::{Bit, Circuit};
use crate::term::{BitVector, BvOp};

/// The bits of two operands, and of what stands for their result.
pub(super) type Rows = [Vec<Bit>; 3];

/// Something that holds of the true result.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fact {
    /// What the order of the operands says of a quotient or a remainder.
    Bounds,
    /// The result where the operand at this place has only so many bits. Of a division that is the dividend.
    Narrow(usize, usize),
    /// So many low bits of a product.
    Low(usize),
    Whole,
}

impl Fact {
    /// The facts about `op`, cheapest first.
    pub fn all(op: BvOp, width: usize) -> Vec<Self> {
        let sizes = std::iter::successors(Some(1), |size| Some(size * 4)).take_while(|size| 4 * size <= width);
        let sized = sizes.flat_map(|size| match op {
            BvOp::Mul => vec![Self::Narrow(0, size), Self::Narrow(1, size), Self::Low(2 * size)],
            _ => vec![Self::Narrow(0, 2 * size)],
        });
        (op != BvOp::Mul).then_some(Self::Bounds).into_iter().chain(sized).chain([Self::Whole]).collect()
    }

    /// About the number of its gates.
    pub fn gates(self, op: BvOp, width: usize) -> u64 {
        let (rows, length) = match self {
            Self::Bounds => (3, width),
            Self::Narrow(_, size) if op == BvOp::Mul => (2 * size, width),
            Self::Narrow(_, size) | Self::Low(size) => (size, size),
            Self::Whole => (width, width),
        };
        2 * (rows * length) as u64
    }

    /// The bit that says whether it holds. Over constant rows that is a constant.
    pub fn holds(self, op: BvOp, rows: &Rows, circuit: &mut Circuit, budget: &Budget) -> Result<Bit, Stopped> {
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

/// Whether the last of some constant rows is the result of the others.
pub(super) fn is_right(op: BvOp, rows: &Rows) -> bool {
    let [a, b, result] = rows.each_ref().map(|row| BitVector::from_bits(row, |&bit| bit == Bit::TRUE));
    result
        == match op {
            BvOp::Mul => a.mul(&b),
            BvOp::Udiv => a.udiv(&b),
            _ => a.urem(&b),
        }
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
    use crate::circuit::constant;

    #[test]
    fn every_fact_holds_of_the_true_result_and_the_last_of_no_other() {
        let (circuit, budget) = (&mut Circuit::default(), &Budget::unlimited());
        let row = |number: u32| constant(&(number % 16).into(), 4);
        for (a, b) in (0..256).map(|pair| (pair / 16, pair % 16)) {
            let quotient = u32::checked_div(a, b).unwrap_or(15);
            for (op, result) in [(BvOp::Mul, a * b), (BvOp::Udiv, quotient), (BvOp::Urem, a - quotient * b)] {
                for fact in Fact::all(op, 4) {
                    assert_eq!(fact.holds(op, &[a, b, result].map(row), circuit, budget), Ok(Bit::TRUE), "{fact:?}");
                }
                assert_eq!(Fact::Whole.holds(op, &[a, b, result + 1].map(row), circuit, budget), Ok(Bit::FALSE));
            }
        }
    }
}
