//! Gates, and the schoolbook circuits on rows of bits, lowest first. Equal bits stand for equal functions.

use std::ops::Not;

use rustc_hash::FxHashMap;

use crate::{Result, ensure};

/// How many bits may be computed for one circuit.
pub const MOST_WORK: usize = 1 << 24;

/// The truth tables of the three inputs of a gate.
const COLUMNS: [u8; 3] = [0xAA, 0xCC, 0xF0];

/// A node, and whether it is negated. Node 0 is false.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bit(u32, bool);

pub type Row = Vec<Bit>;

impl Bit {
    pub const FALSE: Self = Self(0, false);

    pub fn constant(truth: bool) -> Self {
        Self(0, truth)
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0, !self.1)
    }
}

pub fn complement(row: &[Bit]) -> Row {
    row.iter().map(|&bit| !bit).collect()
}

#[derive(Default)]
pub struct Circuit {
    /// By the rising nodes of their inputs, and a truth table that is false where all those are.
    gates: FxHashMap<([u32; 3], u8), u32>,
    conjunctions: FxHashMap<Row, u32>,
    nodes: u32,
    pub work: usize,
}

/// Gates.
impl Circuit {
    /// To be called before so many bits are computed.
    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        ensure(self.work <= MOST_WORK, "the circuit is too large")
    }

    pub fn input(&mut self) -> Bit {
        self.nodes += 1;
        Bit(self.nodes, false)
    }

    /// The one bit for this function of these nodes. `function` works on truth tables.
    fn gate(&mut self, inputs: [Bit; 3], function: fn(u8, u8, u8) -> u8) -> Bit {
        let (mut nodes, mut count, mut sorted) = ([0; 3], 0, inputs);
        sorted.sort_unstable();
        for Bit(node, _) in sorted {
            if !nodes.contains(&node) {
                (nodes[count], count) = (node, count + 1);
            }
        }
        let column = |node| nodes[..count].iter().position(|&own| own == node).map_or(0, |place| COLUMNS[place]);
        let [a, b, c] = inputs.map(|Bit(node, is_negated)| if is_negated { !column(node) } else { column(node) });
        let table = function(a, b, c);
        if let Some(idle) = (0..count).find(|&place| (table ^ table >> (1 << place)) & !COLUMNS[place] == 0) {
            return self.gate(inputs.map(|bit| if bit.0 == nodes[idle] { Bit(0, bit.1) } else { bit }), function);
        }
        let is_negated = table & 1 == 1;
        if count < 2 {
            return Bit(nodes[0], is_negated);
        }
        let node = *self.gates.entry((nodes, if is_negated { !table } else { table })).or_insert(self.nodes + 1);
        self.nodes = self.nodes.max(node);
        Bit(node, is_negated)
    }

    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        self.gate([a, b, Bit::FALSE], |a, b, _| a & b)
    }

    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        self.gate([a, b, Bit::FALSE], |a, b, _| a ^ b)
    }

    pub fn choice(&mut self, condition: Bit, then: Bit, otherwise: Bit) -> Bit {
        self.gate([condition, then, otherwise], |c, a, b| c & a | !c & b)
    }

    pub fn majority(&mut self, inputs: [Bit; 3]) -> Bit {
        self.gate(inputs, |a, b, c| a & b | a & c | b & c)
    }

    pub fn all(&mut self, mut bits: Row) -> Bit {
        bits.retain(|&bit| bit != !Bit::FALSE);
        bits.sort_unstable();
        bits.dedup();
        if bits.contains(&Bit::FALSE) || bits.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Bit::FALSE;
        } else if bits.len() <= 2 {
            return bits.into_iter().fold(!Bit::FALSE, |all, bit| self.and(all, bit));
        }
        let node = *self.conjunctions.entry(bits).or_insert(self.nodes + 1);
        self.nodes = self.nodes.max(node);
        Bit(node, false)
    }
}

/// Rows. Two operands have one length.
impl Circuit {
    pub fn bitwise(&mut self, a: &[Bit], b: &[Bit], gate: impl Fn(&mut Self, Bit, Bit) -> Bit) -> Row {
        a.iter().zip(b).map(|(&a, &b)| gate(self, a, b)).collect()
    }

    pub fn select(&mut self, condition: Bit, then: &[Bit], otherwise: &[Bit]) -> Row {
        self.bitwise(then, otherwise, |circuit, a, b| circuit.choice(condition, a, b))
    }

    pub fn equal(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        let agreements = self.bitwise(a, b, |circuit, a, b| !circuit.xor(a, b));
        self.all(agreements)
    }

    pub fn less(&mut self, a: &[Bit], b: &[Bit]) -> Bit {
        a.iter().zip(b).fold(Bit::FALSE, |is_less, (&a, &b)| self.majority([!a, b, is_less]))
    }

    /// The sum, and the carry out.
    pub fn add(&mut self, a: &[Bit], b: &[Bit], mut carry: Bit) -> (Row, Bit) {
        let mut sum = Row::with_capacity(a.len());
        for (&a, &b) in a.iter().zip(b) {
            let half = self.xor(a, b);
            sum.push(self.xor(half, carry));
            carry = self.majority([a, b, carry]);
        }
        (sum, carry)
    }

    /// The difference, and whether `a ≥ b`.
    pub fn subtract(&mut self, a: &[Bit], b: &[Bit]) -> (Row, Bit) {
        self.add(a, &complement(b), !Bit::FALSE)
    }

    pub fn multiply(&mut self, a: &[Bit], b: &[Bit]) -> Result<Row> {
        let mut product = vec![Bit::FALSE; a.len()];
        for (place, &digit) in a.iter().enumerate().filter(|&(_, &digit)| digit != Bit::FALSE) {
            self.spend(4 * (a.len() - place))?;
            let row = Row::from_iter(b[..a.len() - place].iter().map(|&bit| self.and(digit, bit)));
            let (sum, _) = self.add(&product[place..], &row, Bit::FALSE);
            product[place..].copy_from_slice(&sum);
        }
        Ok(product)
    }

    /// The quotient and the remainder, which gains a bit in each round.
    pub fn divide(&mut self, dividend: &[Bit], divisor: &[Bit]) -> Result<(Row, Row)> {
        let width = dividend.len();
        self.spend(width.saturating_mul(2 * width))?;
        // By length: whether the divisor has no more bits.
        let mut fits = vec![!Bit::FALSE; width + 1];
        for place in (0..width).rev() {
            fits[place] = self.and(fits[place + 1], !divisor[place]);
        }
        let (mut quotient, mut remainder) = (vec![Bit::FALSE; width], Row::new());
        for place in (0..width).rev() {
            remainder.insert(0, dividend[place]);
            let (reduced, is_enough) = self.subtract(&remainder, &divisor[..remainder.len()]);
            quotient[place] = self.and(is_enough, fits[remainder.len()]);
            remainder = self.select(quotient[place], &reduced, &remainder);
        }
        Ok((quotient, remainder))
    }

    /// `row` moved towards its low end, with `fill` coming in.
    pub fn shift(&mut self, mut row: Row, distance: &[Bit], fill: Bit) -> Result<Row> {
        let (width, stages) = (row.len(), row.len().next_power_of_two().ilog2() as usize);
        self.spend(width.saturating_mul(stages))?;
        for (stage, &digit) in distance[..stages].iter().enumerate() {
            row = self.select(digit, &[&row[1 << stage..], &vec![fill; 1 << stage]].concat(), &row);
        }
        let is_near = self.all(complement(&distance[stages..]));
        Ok(self.select(is_near, &row, &vec![fill; width]))
    }
}
