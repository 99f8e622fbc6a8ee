//! An and-inverter graph with gates for exclusive or, choice and majority. Equal gates are made once.

use std::ops::Not;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

/// The output of a gate, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bit(u32);

impl Bit {
    /// The constant 1.
    pub const TRUE: Self = Self(0);
    /// The constant 0.
    pub const FALSE: Self = Self(1);

    /// This bit if `truth` holds, else its negation.
    pub fn with_truth(self, truth: bool) -> Self {
        Self(self.0 ^ u32::from(!truth))
    }

    /// The position of its gate.
    pub fn gate(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Whether it is the output itself.
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    fn positive(self) -> Self {
        Self(self.0 & !1)
    }
}

impl Not for Bit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The number tells inputs apart.
    Input(u32),
    And,
    Xor,
    Choice,
    Majority,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct Gate {
    pub kind: Kind,
    pub inputs: SmallVec<[Bit; 4]>,
}

/// A graph of gates. Each comes after its inputs.
#[derive(Debug)]
pub struct Circuit {
    pub(super) gates: IndexSet<Gate, FxBuildHasher>,
    /// Whether it keeps to the circuits of the checker: no gate looks into its inputs, and no product picks its form.
    pub is_plain: bool,
}

impl Default for Circuit {
    fn default() -> Self {
        let mut circuit = Self { gates: IndexSet::default(), is_plain: false };
        circuit.gate(Kind::And, &[]);
        circuit
    }
}

impl Circuit {
    /// The number of gates.
    pub fn size(&self) -> usize {
        self.gates.len()
    }

    /// The output, the kind and the inputs of each gate, inputs first.
    pub fn iter(&self) -> impl Iterator<Item = (Bit, Kind, &[Bit])> {
        (0..).zip(&self.gates).map(|(index, gate)| (Bit(index << 1), gate.kind, &gate.inputs[..]))
    }

    /// The kind and the inputs of the gate of `bit`.
    pub fn parts(&self, bit: Bit) -> (Kind, &[Bit]) {
        (self.gates[bit.gate()].kind, &self.gates[bit.gate()].inputs)
    }

    /// Whether `bit` is true at one of 64 random inputs.
    pub fn is_true_by_chance(&self, bit: Bit) -> bool {
        let (mut rng, mut values) = (fastrand::Rng::with_seed(0), Vec::with_capacity(self.size()));
        let read = |values: &[u64], bit: Bit| if bit.is_positive() { values[bit.gate()] } else { !values[bit.gate()] };
        for (_, kind, inputs) in self.iter() {
            let at = |place: usize| read(&values, inputs[place]);
            values.push(match kind {
                Kind::Input(_) => rng.u64(..),
                Kind::And => (0..inputs.len()).fold(u64::MAX, |all, place| all & at(place)),
                Kind::Xor => at(0) ^ at(1),
                Kind::Choice => at(0) & at(1) | !at(0) & at(2),
                Kind::Majority => at(0) & at(1) | at(2) & (at(0) | at(1)),
            });
        }
        read(&values, bit) != 0
    }

    fn gate(&mut self, kind: Kind, inputs: &[Bit]) -> Bit {
        Bit((self.gates.insert_full(Gate { kind, inputs: SmallVec::from_slice(inputs) }).0 as u32) << 1)
    }

    /// A new free bit.
    pub fn input(&mut self) -> Bit {
        self.gate(Kind::Input(self.size() as u32), &[])
    }

    /// Conjunction.
    pub fn and(&mut self, a: Bit, b: Bit) -> Bit {
        let (a, b) = (a.min(b), a.max(b));
        if a == Bit::TRUE || a == b {
            return b;
        }
        if a == Bit::FALSE || a == !b {
            return Bit::FALSE;
        }
        // Only the later gate can have the earlier one as an input.
        let Gate { kind, inputs } = &self.gates[b.gate()];
        match (kind, &inputs[..], b.is_positive()) {
            _ if self.is_plain => self.gate(Kind::And, &[a, b]),
            (Kind::And, &[x, y], true) if x == a || y == a => b,
            (Kind::And, &[x, y], true) if x == !a || y == !a => Bit::FALSE,
            (Kind::And, &[x, y], false) if x == !a || y == !a => a,
            (Kind::And, &[x, y], false) if x == a || y == a => {
                let other = if x == a { !y } else { !x };
                self.gate(Kind::And, &[a.min(other), a.max(other)])
            }
            _ => self.gate(Kind::And, &[a, b]),
        }
    }

    /// Disjunction.
    pub fn or(&mut self, a: Bit, b: Bit) -> Bit {
        !self.and(!a, !b)
    }

    /// The conjunction of any number of bits, as one gate.
    pub fn all(&mut self, bits: impl IntoIterator<Item = Bit>) -> Bit {
        let mut bits: Vec<Bit> = bits.into_iter().filter(|&bit| bit != Bit::TRUE).collect();
        bits.sort_unstable();
        bits.dedup();
        match bits[..] {
            [Bit::FALSE, ..] => Bit::FALSE,
            [only] => only,
            [a, b] => self.and(a, b),
            _ if bits.windows(2).any(|pair| pair[0] == !pair[1]) => Bit::FALSE,
            _ => self.gate(Kind::And, &bits),
        }
    }

    /// Exclusive or.
    pub fn xor(&mut self, a: Bit, b: Bit) -> Bit {
        let truth = a.is_positive() == b.is_positive();
        let (a, b) = (a.min(b).positive(), a.max(b).positive());
        let Gate { kind, inputs } = &self.gates[b.gate()];
        let output = match (kind, &inputs[..]) {
            _ if a == b => Bit::FALSE,
            _ if a == Bit::TRUE => !b,
            (Kind::Xor, &[x, other] | &[other, x]) if x == a && !self.is_plain => other,
            _ => self.gate(Kind::Xor, &[a, b]),
        };
        output.with_truth(truth)
    }

    /// `then` where `condition` holds, else `otherwise`.
    pub fn choice(&mut self, condition: Bit, then: Bit, otherwise: Bit) -> Bit {
        let (then, otherwise) = if condition.is_positive() { (then, otherwise) } else { (otherwise, then) };
        let condition = condition.positive();
        if condition == Bit::TRUE || then == otherwise {
            then
        } else if then == !otherwise {
            self.xor(condition, otherwise)
        } else if then == Bit::TRUE || then == condition {
            self.or(condition, otherwise)
        } else if then == Bit::FALSE || then == !condition {
            self.and(!condition, otherwise)
        } else if otherwise == Bit::TRUE || otherwise == !condition {
            self.or(!condition, then)
        } else if otherwise == Bit::FALSE || otherwise == condition {
            self.and(condition, then)
        } else {
            let truth = then.is_positive();
            self.gate(Kind::Choice, &[condition, then.positive(), otherwise.with_truth(truth)]).with_truth(truth)
        }
    }

    /// Whether two or more of the three hold.
    pub fn majority(&mut self, mut bits: [Bit; 3]) -> Bit {
        bits.sort_unstable();
        match bits {
            [a, b, c] if a == b || b == c => b,
            [a, b, other] | [other, a, b] if a == !b => other,
            [Bit::TRUE, b, c] => self.or(b, c),
            [Bit::FALSE, b, c] => self.and(b, c),
            [first, ..] => {
                let truth = first.is_positive();
                self.gate(Kind::Majority, &bits.map(|bit| bit.with_truth(truth))).with_truth(truth)
            }
        }
    }
}
