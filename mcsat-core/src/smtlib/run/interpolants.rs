//! Checks under a partial model, and the interpolants that explain them.

use super::assertions::blame;
use super::{Reply, Session};
use crate::model::Model;
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexp;
use crate::term::{Term, Value};

impl Session {
    pub(super) fn check_under(&mut self, command: Sexp, texts: Sexp, values: Sexp) -> Result<Reply> {
        let assumed = self.paired_values(command, texts, values)?;
        let answer = self.solver.check_under(&self.parser.store, &assumed).map_err(|error| blame(command, error))?;
        Ok(Reply::Text(self.report(answer, &Vec::from_iter(texts.items()))))
    }

    /// The terms of one list, each with its value from the other.
    pub(super) fn paired_values(&mut self, command: Sexp, texts: Sexp, values: Sexp) -> Result<Vec<(Term, Value)>> {
        let (texts, values) = (texts.list("terms")?, values.list("values")?);
        if texts.clone().count() != values.clone().count() {
            return Err(command.fail("check-sat-assuming-model needs one value for each term"));
        }
        let mut assumed = Vec::new();
        for (text, value) in texts.zip(values) {
            let term = self.parser.term(text)?;
            let sort = self.parser.store.sort(term).clone();
            let (constant, store) = (self.parser.term_of(value, &sort)?, &self.parser.store);
            if !store.is_ground(constant) {
                return Err(value.expected("a value"));
            }
            assumed.push((term, Model::default().eval(store, constant).map_err(|error| value.fail(error))?));
        }
        Ok(assumed)
    }

    pub(super) fn get_model_interpolant(&mut self, command: Sexp) -> Result<Reply> {
        let interpolant =
            self.solver.model_interpolant(&mut self.parser.store).map_err(|error| blame(command, error))?;
        Ok(Reply::Text(self.parser.store.display(interpolant).to_string()))
    }
}
