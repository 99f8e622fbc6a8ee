//! The formulas that gates stand for. The clauses of a gate are axioms of its formula.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::certificate::{Literal, Why, majority};
use crate::circuit::{Bit, Circuit, Kind, Owned, Sink};
use crate::search::Lit;
use crate::term::{BitVector, BvOp, Op, Sort, Term, TermStore, Value, slot};

/// For one circuit.
#[derive(Debug, Default)]
pub(in crate::theory::bv) struct Meanings {
    /// For each input: a formula, or a word with the place of a bit.
    inputs: FxHashMap<usize, (Term, u32)>,
    /// By gate.
    known: Vec<Option<Literal>>,
}

impl Meanings {
    /// Notes that the inputs in `row` are the bits of `term`.
    pub fn name(&mut self, row: &[Bit], term: Term) {
        self.inputs.extend((0..).zip(row).map(|(place, bit)| (bit.gate(), (term, place))));
    }

    /// The formulas of the gates that are no inputs.
    pub fn formulas(&self) -> impl Iterator<Item = Term> {
        let inner = self.known.iter().enumerate().filter(|(gate, _)| !self.inputs.contains_key(gate));
        inner.filter_map(|(_, literal)| literal.map(Literal::atom))
    }

    /// Gates are asked for after their inputs, so the recursion is shallow.
    fn of(&mut self, bit: Bit, circuit: &Circuit, terms: &mut TermStore) -> Literal {
        let literal = self.known.get(bit.gate()).copied().flatten().unwrap_or_else(|| {
            let (kind, inputs) = circuit.parts(bit);
            let mut args = SmallVec::<[Term; 4]>::new();
            args.extend((kind == Kind::Majority).then(|| terms.symbol(majority())));
            for &input in inputs {
                let input = self.of(input, circuit, terms);
                args.push(terms.has_value(input.atom(), &Value::Bool(input.is_positive())));
            }
            match kind {
                Kind::Input(_) => input(self.inputs[&bit.gate()], terms),
                Kind::And => Literal::new(terms, Op::And, &args),
                Kind::Xor => Literal::new(terms, Op::Xor, &args),
                Kind::Choice => Literal::new(terms, Op::Ite, &args),
                Kind::Majority => Literal::new(terms, Op::Apply, &args),
            }
        });
        slot(&mut self.known, bit.gate()).insert(literal).with_truth(bit.is_positive())
    }
}

fn input((term, place): (Term, u32), terms: &mut TermStore) -> Literal {
    let bit = match terms.sort(term).width() {
        None => return Literal::of(terms, term),
        Some(1) => term,
        Some(_) => terms.intern(Op::Bv(BvOp::Extract { high: place, low: place }), &[term], Sort::BitVec(1)),
    };
    let one = terms.constant(BitVector::ones(1).into(), Sort::BitVec(1));
    Literal::equation(terms, bit, one)
}

/// A sink that tells the certificate what each gate means.
pub(in crate::theory::bv) struct Defining<'a, 'b, 'c> {
    pub sink: Owned<'a, 'b>,
    pub circuit: &'c Circuit,
    pub meanings: &'c mut Meanings,
    /// Where the formulas are made, if not among the terms of the search.
    pub terms: Option<&'c mut TermStore>,
    /// That of the last gate.
    pub formula: Term,
}

impl Sink for Defining<'_, '_, '_> {
    fn new_boolean(&mut self, inputs: &[Lit]) -> Lit {
        self.sink.new_boolean(inputs)
    }

    fn begin_gate(&mut self, gate: Bit, output: Lit) {
        let terms = self.terms.as_deref_mut().unwrap_or(self.sink.cx.terms_mut());
        let meaning = self.meanings.of(gate, self.circuit, terms);
        self.sink.cx.give_meaning(output, meaning);
        self.formula = meaning.atom();
    }

    fn add_clause(&mut self, literals: Vec<Lit>) {
        self.sink.cx.justify(|| Why::Axiom(self.formula));
        self.sink.add_clause(literals);
    }
}
