//! The witness of the rule `cell`.

use std::fmt::Write;
use std::sync::Arc;

use mcsat_algebra::{Integer, Poly, Real, Stopped, Variable};

use super::super::variable;
use super::{Argument, Claim, Notes};
use crate::certificate::{Hint, Literal};
use crate::term::Signs;

pub struct Level {
    pub y: Variable,
    pub value: Real,
    /// If the value is irrational and on a bound: the index of that root.
    pub index: Option<usize>,
    /// What bounds it from below or fixes it, and from above. The last of each is about the polynomial of that root.
    pub bounds: [Vec<Claim>; 2],
}

pub struct Cell {
    /// An equation that the projection relies on is first.
    pub core: Vec<Claim>,
    /// Each `k` for which it matters that there is no integer between `k` and `k + 1`.
    pub gaps: Vec<Integer>,
    /// Those that have the variable, in the order in which their equal roots were kept together.
    pub factors: Vec<Arc<Poly>>,
    pub projection: Vec<Arc<Poly>>,
    pub levels: Vec<Level>,
}

/// The text of a witness, and the hypotheses that it names.
struct Witness<'a, 'b, 'c> {
    notes: &'a Notes,
    argument: &'a mut Argument<'b, 'c>,
    text: String,
    facts: Vec<Literal>,
}

impl Notes {
    pub(super) fn cell(&self, cell: &Cell, argument: &mut Argument) -> Result<(), Stopped> {
        let mut witness = Witness { notes: self, argument, text: String::new(), facts: Vec::new() };
        cell.projection.iter().for_each(|poly| witness.poly(poly));
        witness.word(":");
        witness.poly(&Poly::variable(self.x));
        witness.word(":");
        witness.line(cell.factors.iter(), cell.core.iter())?;
        for k in &cell.gaps {
            let outside = self.gap(k, witness.argument)?;
            let fact = witness.argument.literal(&outside)?;
            witness.fact(fact);
        }
        cell.levels.iter().try_for_each(|level| witness.level(level))?;
        let Witness { text, facts, .. } = witness;
        argument.hints.push(Hint::Step(argument.writer.refutation("cell", facts, text.trim_end()).number));
        Ok(())
    }
}

impl Witness<'_, '_, '_> {
    fn word(&mut self, word: impl std::fmt::Display) {
        write!(self.text, "{word} ").ok();
    }

    fn poly(&mut self, poly: &Poly) {
        let writer = &mut *self.argument.writer;
        let term = writer.terms.polynomial(&self.notes.over_terms(poly, Signs::ALL).poly, &Integer::ONE);
        let name = writer.name(term);
        self.word(name);
    }

    fn fact(&mut self, fact: Literal) {
        let name = self.argument.writer.literal(fact);
        self.word(name);
        self.facts.push(fact);
    }

    fn line<'a>(
        &mut self,
        factors: impl Iterator<Item = &'a Arc<Poly>>,
        claims: impl Iterator<Item = &'a Claim>,
    ) -> Result<(), Stopped> {
        factors.for_each(|factor| self.poly(factor));
        self.word(",");
        for claim in claims {
            let condition = self.notes.over_terms(&claim.poly, claim.signs);
            let fact = match claim.root {
                None => self.argument.literal(&condition)?,
                Some(root) => {
                    let (terms, x) = (&mut *self.argument.writer.terms, self.notes.terms[&variable(root.var)]);
                    let atom =
                        terms.root_atom(x, claim.signs.with_truth(!root.if_missing), &condition.poly, root.index);
                    Literal::of(terms, atom).with_truth(!root.if_missing)
                }
            };
            self.fact(fact);
        }
        Ok(())
    }

    fn level(&mut self, Level { y, value, index, bounds }: &Level) -> Result<(), Stopped> {
        let budget = self.argument.writer.budget;
        self.word(":");
        self.poly(&Poly::variable(*y));
        if let Some(value) = value.as_rational() {
            self.word(value);
        } else {
            let (poly, index) = match index.zip(bounds[0].last()) {
                Some((index, bound)) => (Poly::clone(&bound.poly), index + 1),
                None => (Poly::from_univariate(*y, &value.minimal_polynomial(budget)?), value.root_index(budget)?),
            };
            self.word("root");
            self.poly(&poly);
            self.word(index);
        }
        for bound in bounds {
            self.word(":");
            if !bound.is_empty() {
                self.line(bound.iter().rev().map(|claim| &claim.poly), bound.iter().rev())?;
            }
        }
        Ok(())
    }
}
