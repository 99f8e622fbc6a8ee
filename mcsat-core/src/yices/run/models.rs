//! The commands that print terms and values.

use super::{Interpreter, Reply, Result, wrong};
use crate::yices::{Area, Numbering, Subject};
use crate::{Model, Sort, Term};

/// Numbers terms by their index, and types as they come.
#[derive(Default)]
struct Indices(indexmap::IndexSet<Sort>);

impl Numbering for Indices {
    fn term_number(&self, term: Term) -> i32 {
        term.index() as i32
    }

    fn type_number(&mut self, sort: &Sort) -> i32 {
        self.0.insert_full(sort.clone()).0 as i32
    }
}

impl Interpreter {
    fn print(&mut self, subject: Subject) -> Result<Reply> {
        self.terms.print(subject, Area::UNLIMITED, &mut Indices::default()).map(Reply::Line).map_err(wrong)
    }

    fn formulas(&self) -> Vec<Term> {
        self.solver.assertions().iter().map(|assertion| assertion.formula).collect()
    }

    pub(super) fn eval(&mut self, term: Term) -> Result<Reply> {
        let value = self.solver.model()?.eval(&self.terms.store, term).map_err(wrong)?;
        self.print(Subject::Value(term, value))
    }

    fn show_values(&mut self, model: &Model, symbols: Vec<Term>) -> Result<Reply> {
        let values = symbols.into_iter().map(|term| Ok((term, model.eval(&self.terms.store, term).map_err(wrong)?)));
        self.print(Subject::Model(values.collect::<Result<_>>()?))
    }

    pub(super) fn show_model(&mut self) -> Result<Reply> {
        let model = self.solver.complete_model()?;
        self.show_values(&model, self.terms.defined_terms(&model))
    }

    pub(super) fn show_reduced_model(&mut self) -> Result<Reply> {
        let (model, formulas) = (self.solver.complete_model()?, self.formulas());
        if self.terms.store.has_quantifier(&formulas) {
            return self.show_model();
        }
        let support = model.support(&mut self.terms.store, &formulas).map_err(wrong)?;
        self.show_values(&model, support)
    }

    pub(super) fn show_implicant(&mut self) -> Result<Reply> {
        let (model, formulas) = (self.solver.model()?, self.formulas());
        let literals = model.implicants(&mut self.terms.store, &formulas, 1).map_err(wrong)?.concat();
        let literals = self.terms.conjuncts(&literals).map_err(wrong)?;
        self.print(Subject::Column(literals))
    }

    pub(super) fn dump_context(&mut self) -> Result<Reply> {
        self.print(Subject::Column(self.formulas()))
    }
}
