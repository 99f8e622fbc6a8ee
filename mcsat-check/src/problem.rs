//! What the problem asserts at the check that the certificate has come to.

use mcsat_core::{Op, Term};
use rustc_hash::FxHashMap;

use crate::terms::{Literal, Terms};
use crate::{Result, ensure};

/// An assertion: its place on the stack, and how many had come before it.
///
/// Assertions leave in the reverse order of their coming. So a clause holds as long as the last one that it rests on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Assertion {
    place: usize,
    serial: u64,
}

#[derive(Default)]
pub struct Problem {
    /// The number of the check, from 1.
    pub check: u64,
    /// The assertions and then the assumptions, as they were read and as they are compared.
    stack: Vec<(Term, Literal, Assertion)>,
    count: u64,
    first: FxHashMap<Literal, Assertion>,
    plain: FxHashMap<Term, Term>,
}

impl Problem {
    /// Goes on to the check with this number. Beyond the last one, what holds at the end of the problem counts.
    pub fn advance(&mut self, check: u64, terms: &mut Terms) -> Result<()> {
        ensure(check > self.check, "the checks are out of order")?;
        while self.check < check && terms.queries.advance()? {
            self.check += 1;
        }
        self.check = check;
        self.suppose(&[], terms)
    }

    /// Has `more` follow the formulas of the check, in place of any that did before.
    pub fn suppose(&mut self, more: &[Term], terms: &mut Terms) -> Result<()> {
        let formulas = [terms.queries.formulas(), more].concat();
        let kept = self.stack.iter().zip(&formulas).take_while(|(old, new)| old.0 == **new).count();
        for (_, literal, assertion) in self.stack.drain(kept..) {
            if self.first.get(&literal) == Some(&assertion) {
                self.first.remove(&literal);
            }
        }
        for (place, &formula) in formulas.iter().enumerate().skip(kept) {
            self.count += 1;
            let (literal, assertion) = (self.plain_literal(formula, terms)?, Assertion { place, serial: self.count });
            self.stack.push((formula, literal, assertion));
            self.first.entry(literal).or_insert(assertion);
        }
        Ok(())
    }

    pub fn holds(&self, assertion: Assertion) -> bool {
        self.stack.get(assertion.place).is_some_and(|entry| entry.2 == assertion)
    }

    /// The assertion that says `literal`.
    pub fn find(&mut self, literal: Literal, terms: &mut Terms) -> Result<Assertion> {
        let plain = self.plain_literal(literal.atom, terms)?;
        let found = self.first.get(&if literal.truth { plain } else { !plain });
        Ok(*found.ok_or("the problem has no such assertion")?)
    }

    fn plain_literal(&mut self, formula: Term, terms: &mut Terms) -> Result<Literal> {
        let plain = self.plain(formula, terms)?;
        terms.as_literal(plain)
    }

    /// `root` with each number as one constant and without `to_real`, since scripts spell those in several ways.
    pub fn plain(&mut self, root: Term, terms: &mut Terms) -> Result<Term> {
        let mut open = vec![root];
        while let Some(&term) = open.last() {
            let waiting = open.len();
            if !self.plain.contains_key(&term) {
                open.extend(terms.args(term).iter().filter(|arg| !self.plain.contains_key(arg)));
                if open.len() > waiting {
                    continue;
                }
                let args = Vec::from_iter(terms.args(term).iter().map(|arg| self.plain[arg]));
                self.plain.insert(term, respelled(term, &args, terms)?);
            }
            open.pop();
        }
        Ok(self.plain[&root])
    }
}

fn respelled(term: Term, args: &[Term], terms: &mut Terms) -> Result<Term> {
    let number = |index: usize| terms.rational(*args.get(index)?).cloned();
    match (terms.op(term).clone(), number(0), number(1)) {
        (Op::Constant(_), ..) => terms.rational(term).cloned().map_or(Ok(term), |number| terms.constant(number)),
        (Op::ToReal, ..) => Ok(args[0]),
        (Op::Neg, Some(number), _) => terms.constant(-number),
        (Op::Div, Some(dividend), Some(divisor)) if !divisor.is_zero() => terms.constant(&dividend / &divisor),
        (Op::ConstArray, ..) => {
            let sort = terms.sort(term).clone();
            Ok(terms.queries.terms_mut().constant_array(sort, args[0])?)
        }
        (op @ (Op::And | Op::Or), ..) if args.is_empty() => Ok(Term::from_bool(op == Op::And)),
        _ if args.is_empty() => Ok(term),
        (op, ..) => terms.make(op, args),
    }
}
