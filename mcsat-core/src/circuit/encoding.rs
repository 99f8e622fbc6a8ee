//! The clauses of gates. Only the gates below a bit that is asked for get any.

use mcsat_algebra::{Budget, Stopped};
use smallvec::SmallVec;

use super::gates::{Gate, Kind};
use super::{Bit, Circuit};
use crate::search::{Context, Engine, Lit, Var};
use crate::term::slot;

/// The work of one gate's variable and clauses.
const GATE_WORK: u64 = 60;

/// Where clauses go.
pub trait Sink {
    /// A Boolean for the output of a gate.
    fn new_boolean(&mut self, inputs: &[Lit]) -> Lit;
    /// Is told that the next clauses define `output`, the Boolean of `gate`.
    fn begin_gate(&mut self, _gate: Bit, _output: Lit) {}
    /// Adds a clause that stays as long as its variables do.
    fn add_clause(&mut self, literals: Vec<Lit>);
}

/// The search, as a sink for the gates of `owner`. They stay as long as it does, whatever scope is open now.
pub struct Owned<'a, 'b> {
    pub owner: Var,
    pub cx: &'a mut Context<'b>,
}

impl Sink for Owned<'_, '_> {
    fn new_boolean(&mut self, inputs: &[Lit]) -> Lit {
        self.cx.new_boolean(inputs.iter().map(|input| input.var()).chain([self.owner]))
    }

    fn add_clause(&mut self, literals: Vec<Lit>) {
        self.cx.add_clause(literals);
    }
}

impl Sink for Engine {
    fn new_boolean(&mut self, _: &[Lit]) -> Lit {
        self.new_selector()
    }

    fn add_clause(&mut self, literals: Vec<Lit>) {
        Engine::add_clause(self, literals);
    }
}

/// The literals of one circuit's gates in one sink.
#[derive(Debug, Default)]
pub struct Encoding {
    literals: Vec<Option<Lit>>,
    made: Vec<Var>,
}

impl Encoding {
    /// The literal of `bit`, if it has one.
    pub fn find(&self, bit: Bit) -> Option<Lit> {
        let lit = if bit.gate() == 0 { Lit::TRUE } else { (*self.literals.get(bit.gate())?)? };
        Some(lit.with_truth(bit.is_positive()))
    }

    /// Makes `lit` the literal of the input `bit`.
    pub fn bind(&mut self, bit: Bit, lit: Lit) {
        *slot(&mut self.literals, bit.gate()) = Some(lit.with_truth(bit.is_positive()));
    }

    /// The variables that were made for gates and for unbound inputs.
    pub fn variables(&self) -> &[Var] {
        &self.made
    }

    /// The literal of `root`. If this is stopped, the next call goes on from there.
    pub fn literal(
        &mut self,
        circuit: &Circuit,
        root: Bit,
        sink: &mut impl Sink,
        budget: &Budget,
    ) -> Result<Lit, Stopped> {
        let mut open: SmallVec<[Bit; 8]> = SmallVec::new();
        loop {
            let bit = open.pop().unwrap_or(root);
            match self.find(bit) {
                Some(lit) if bit == root => return Ok(lit),
                Some(_) => continue,
                None => {}
            }
            let Gate { kind, inputs } = &circuit.gates[bit.gate()];
            let known: Option<SmallVec<[Lit; 4]>> = inputs.iter().map(|&input| self.find(input)).collect();
            if let Some(known) = known {
                budget.spend(GATE_WORK)?;
                let output = sink.new_boolean(&known);
                sink.begin_gate(bit.with_truth(bit.is_positive()), output);
                define(*kind, output, &known, sink);
                self.bind(bit, output.with_truth(bit.is_positive()));
                self.made.push(output.var());
            } else {
                open.push(bit);
                open.extend(inputs.iter().rev().copied().filter(|&input| self.find(input).is_none()));
            }
        }
    }

    /// Forgets the literals of variables that are gone, with their clauses.
    pub fn remove(&mut self, is_removed: impl Fn(Var) -> bool) {
        self.made.retain(|&var| !is_removed(var));
        for slot in &mut self.literals {
            slot.take_if(|lit| is_removed(lit.var()));
        }
    }
}

fn define(kind: Kind, output: Lit, inputs: &[Lit], sink: &mut impl Sink) {
    // Where `a` and `b` agree, the output agrees with them.
    let mut follow = |a: Lit, b: Lit, output: Lit| {
        sink.add_clause(vec![!a, !b, output]);
        sink.add_clause(vec![a, b, !output]);
    };
    match (kind, inputs) {
        (Kind::Input(_), _) => {}
        (Kind::Majority, &[a, b, c]) => [(a, b), (a, c), (b, c)].into_iter().for_each(|(x, y)| follow(x, y, output)),
        (Kind::Xor, &[a, b]) => define_choice(output, a, !b, b, sink),
        (Kind::Choice, &[condition, then, otherwise]) => {
            // Implied, but they propagate when both branches agree.
            follow(then, otherwise, output);
            define_choice(output, condition, then, otherwise, sink);
        }
        _ => {
            inputs.iter().for_each(|&input| sink.add_clause(vec![input, !output]));
            sink.add_clause(inputs.iter().map(|&input| !input).chain([output]).collect());
        }
    }
}

fn define_choice(output: Lit, condition: Lit, then: Lit, otherwise: Lit, sink: &mut impl Sink) {
    for (guard, branch) in [(!condition, then), (condition, otherwise)] {
        sink.add_clause(vec![guard, !branch, output]);
        sink.add_clause(vec![guard, branch, !output]);
    }
}
