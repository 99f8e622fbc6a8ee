//! Arithmetic on rows of bits, lowest first. Two operands have one length, and so has the result.

use mcsat_algebra::{Budget, Integer, Stopped};

use super::{Bit, Circuit};

/// The work of making the gates of one full adder.
const ADDER_WORK: u64 = 20;

/// The lowest `width` bits of `number`, which is not negative.
pub fn constant(number: &Integer, width: usize) -> Vec<Bit> {
    (0..width).map(|index| Bit::TRUE.with_truth(number.bit(index))).collect()
}

fn complement(row: &[Bit]) -> Vec<Bit> {
    row.iter().map(|&bit| !bit).collect()
}

fn is_constant(row: &[Bit]) -> bool {
    row.iter().all(|bit| bit.gate() == 0)
}

impl Circuit {
    /// A row of new free bits.
    pub fn inputs(&mut self, width: usize) -> Vec<Bit> {
        (0..width).map(|_| self.input()).collect()
    }

    /// `gate` at each position.
    pub fn bitwise(&mut self, a: &[Bit], b: &[Bit], gate: impl Fn(&mut Self, Bit, Bit) -> Bit) -> Vec<Bit> {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    /// `then` where `condition` holds, else `otherwise`.
    pub fn select(&mut self, condition: Bit, then: &[Bit], otherwise: &[Bit]) -> Vec<Bit> {
        self.bitwise(then, otherwise, |circuit, a, b| circuit.choice(condition, a, b))
    }

    /// Whether the rows are equal.
    pub fn equal(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        let differences = self.bitwise(a, b, Self::xor);
        self.all(complement(&differences))
    }

    /// Whether `a < b`, unsigned.
    pub fn less(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        a.iter().zip(b).fold(Bit::FALSE, |below, (&a, &b)| self.majority([!a, b, below]))
    }

    /// Adds `addend` and `carry` to `sum`, and returns the carry out.
    fn accumulate(&mut self, sum: &mut [Bit], addend: &[Bit], mut carry: Bit) -> Bit {
        for (a, &b) in sum.iter_mut().zip(addend) {
            let half = self.xor(*a, b);
            (*a, carry) = (self.xor(half, carry), self.majority([*a, b, carry]));
        }
        carry
    }

    /// The sum.
    pub fn add(&mut self, a: &[Bit], b: &[Bit]) -> Vec<Bit> {
        let mut sum = a.to_vec();
        self.accumulate(&mut sum, b, Bit::FALSE);
        sum
    }

    /// The difference.
    pub fn subtract(&mut self, a: &[Bit], b: &[Bit]) -> Vec<Bit> {
        let mut difference = a.to_vec();
        self.accumulate(&mut difference, &complement(b), Bit::TRUE);
        difference
    }

    /// The product.
    pub fn multiply(&mut self, a: &[Bit], b: &[Bit], budget: &Budget) -> Result<Vec<Bit>, Stopped> {
        let rows = |row: &[Bit]| (!is_constant(row), row.iter().filter(|&&bit| bit != Bit::FALSE).count());
        let (a, b) = if self.is_plain || (rows(a), a) < (rows(b), b) { (a, b) } else { (b, a) };
        if is_constant(a) && !self.is_plain {
            return self.scale(a, b, budget);
        }
        let mut product = vec![Bit::FALSE; a.len()];
        for (place, &digit) in a.iter().enumerate().filter(|&(_, &digit)| digit != Bit::FALSE) {
            budget.spend(ADDER_WORK * (a.len() - place) as u64)?;
            let row: Vec<Bit> = b[..a.len() - place].iter().map(|&bit| self.and(digit, bit)).collect();
            self.accumulate(&mut product[place..], &row, Bit::FALSE);
        }
        Ok(product)
    }

    /// The product with a constant `factor`. A run of ones takes one subtraction and one addition.
    fn scale(&mut self, factor: &[Bit], row: &[Bit], budget: &Budget) -> Result<Vec<Bit>, Stopped> {
        let (mut product, opposite) = (vec![Bit::FALSE; row.len()], complement(row));
        let mut in_run = false;
        for place in 0..factor.len() {
            if (factor[place] == Bit::TRUE) != in_run {
                budget.spend(ADDER_WORK * (row.len() - place) as u64)?;
                in_run = factor.get(place + 1) == Some(&Bit::TRUE);
                let addend = if in_run { &opposite } else { row };
                self.accumulate(&mut product[place..], addend, Bit::TRUE.with_truth(in_run));
            }
        }
        Ok(product)
    }

    /// The unsigned quotient and remainder. For a zero divisor they are all ones and the dividend.
    pub fn divide(&mut self, dividend: &[Bit], divisor: &[Bit], budget: &Budget) -> Result<[Vec<Bit>; 2], Stopped> {
        let opposite = complement(divisor);
        // By position: whether the divisor has no bit there or above.
        let mut ends = vec![Bit::TRUE; divisor.len() + 1];
        for place in (0..divisor.len()).rev() {
            ends[place] = self.and(ends[place + 1], opposite[place]);
        }
        let (mut quotient, mut remainder) = (vec![Bit::FALSE; dividend.len()], Vec::new());
        for place in (0..dividend.len()).rev() {
            remainder.insert(0, dividend[place]);
            budget.spend(2 * ADDER_WORK * remainder.len() as u64)?;
            let mut reduced = remainder.clone();
            let is_enough = self.accumulate(&mut reduced, &opposite, Bit::TRUE);
            quotient[place] = self.and(is_enough, ends[remainder.len()]);
            remainder = self.select(quotient[place], &reduced, &remainder);
        }
        Ok([quotient, remainder])
    }

    /// `row` moved towards its low end by the unsigned `distance`, with `fill` coming in.
    pub fn shift_down(&mut self, row: &[Bit], distance: &[Bit], fill: Bit) -> Vec<Bit> {
        let stages = row.len().next_power_of_two().ilog2() as usize;
        let mut row = row.to_vec();
        for (stage, &digit) in distance[..stages].iter().enumerate() {
            let mut moved = row[1 << stage..].to_vec();
            moved.resize(row.len(), fill);
            row = self.select(digit, &moved, &row);
        }
        let is_near = self.all(complement(&distance[stages..]));
        row.iter().map(|&bit| self.choice(is_near, bit, fill)).collect()
    }

    /// `row` moved towards its high end by the unsigned `distance`.
    pub fn shift_up(&mut self, row: &[Bit], distance: &[Bit]) -> Vec<Bit> {
        let mirrored: Vec<Bit> = row.iter().rev().copied().collect();
        self.shift_down(&mirrored, distance, Bit::FALSE).into_iter().rev().collect()
    }
}
