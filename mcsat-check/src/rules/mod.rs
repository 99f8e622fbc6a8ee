//! The rules. Most assume that every literal of their clause is false, and follow the witness to a contradiction.

mod axioms;
mod blast;
mod cell;
mod circuit;
mod congruence;
mod field;
mod polynomials;
mod quantifiers;
mod ranges;
mod readings;
mod residues;
mod resolve;
mod ring;
mod sum;

use std::rc::Rc;

use mcsat_algebra::Budget;
use mcsat_core::{Model, Op, Term};

use crate::clauses::Clauses;
use crate::problem::{Assertion, Problem};
use crate::terms::{Literal, Terms};
use crate::words::{Words, unexpected};
use crate::{Result, ensure};

/// What the rules keep from step to step, only so as not to compute or allocate it again.
#[derive(Default)]
pub struct Memory {
    assignment: resolve::Assignment,
    bits: blast::Bits,
    polynomials: polynomials::Polynomials,
    cells: cell::Known,
}

/// One step, while it is checked.
pub struct Step<'a, 'line, 'problem> {
    pub clause: &'a [Literal],
    /// The witness.
    pub words: &'a mut Words<'line>,
    pub terms: &'a mut Terms<'problem>,
    pub problem: &'a Problem,
    pub clauses: &'a Clauses,
    pub memory: &'a mut Memory,
    /// Refuses a polynomial that is too large to hold.
    pub budget: &'a Budget,
    /// The last assertion that its premises rest on.
    pub basis: Option<Assertion>,
}

impl Step<'_, '_, '_> {
    pub fn check(&mut self, rule: &str) -> Result<()> {
        match rule {
            "assume" => self.assume(),
            "resolve" => self.resolve(),
            "congruence" => self.congruence(),
            "cycle" => self.cycle(),
            "branch" => self.branch(),
            "instance" => self.instance(),
            "example" => self.example(),
            "evaluate" => self.evaluate(),
            "expand" => self.expand(),
            "blast" => self.blast(),
            "ring" => self.ring(),
            "field" => self.field(),
            "sum" => self.sum(),
            "range" => self.range(),
            "residues" => self.residues(),
            "cell" => self.cell(),
            _ => Err(unexpected("a rule", rule)),
        }
    }

    /// The clause of an earlier step, on which this one then rests.
    fn premise(&mut self, word: &str) -> Result<Rc<[Literal]>> {
        let premise = self.clauses.get(word, self.problem)?;
        self.basis = self.basis.max(premise.basis);
        Ok(premise.literals.clone())
    }

    /// The sides of the one equation that the clause must be.
    fn sides(&self) -> Result<[Term; 2]> {
        match *self.clause {
            [Literal { atom, truth: true }] if *self.terms.op(atom) == Op::Eq => {
                Ok([self.terms.args(atom)[0], self.terms.args(atom)[1]])
            }
            _ => Err("the clause is not one equation".into()),
        }
    }

    fn assume(&mut self) -> Result<()> {
        let &[literal] = self.clause else { return Err("an assertion is one literal".into()) };
        self.basis = Some(self.problem.find(literal, self.terms)?);
        Ok(())
    }

    /// The clause is `f(ite(c, a, b)) = ite(c, f(a), f(b))`. The witness is its left side, and the `ite` in that.
    fn branch(&mut self) -> Result<()> {
        let [term, choice] = self.terms.list(self.words)?[..] else { return Err("two terms are needed".into()) };
        let (Op::Ite, &[condition, then, otherwise]) = (self.terms.op(choice), self.terms.args(choice)) else {
            return Err("the second term is no ite".into());
        };
        ensure(self.terms.as_binder(term).is_none(), "the first term binds variables")?;
        let [then, otherwise] = [then, otherwise].map(|branch| {
            let args = self.terms.args(term).iter().map(|&arg| if arg == choice { branch } else { arg });
            self.terms.make(self.terms.op(term).clone(), &Vec::from_iter(args))
        });
        let cases = self.terms.make(Op::Ite, &[condition, then?, otherwise?])?;
        ensure(self.clause == [self.terms.atom(Op::Eq, &[term, cases])?], "the clause is another")
    }

    /// The clause is one literal, true by the meaning of its operators alone.
    fn evaluate(&mut self) -> Result<()> {
        let &[Literal { atom, truth }] = self.clause else { return Err("the clause is not one literal".into()) };
        for term in self.terms.subterms(&[atom]) {
            let is_specified = match (self.terms.op(term), self.terms.args(term)) {
                (Op::Div | Op::IntDiv | Op::Mod, &[_, divisor]) => {
                    self.terms.rational(divisor).is_some_and(|divisor| !divisor.is_zero())
                }
                (&Op::Root(degree), &[base]) => {
                    self.terms.rational(base).is_some_and(|base| degree % 2 == 1 || !base.is_negative())
                }
                // How many elements a declared sort has decides whether two arrays are equal.
                (Op::Constant(_), _) => self.terms.sort(term).as_function().is_none(),
                (op, _) => !matches!(op, Op::Symbol(_) | Op::Bound(_) | Op::Select(_) | Op::ConstArray),
            };
            ensure(is_specified, "the value depends on a model")?;
        }
        ensure(Model::default().eval(self.terms, atom)?.as_bool() == Some(truth), "the literal is false")
    }
}
