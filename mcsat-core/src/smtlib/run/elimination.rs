//! Quantifier elimination.

use super::{Reply, Session};
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexp;
use crate::term::Sort;

impl Session {
    pub(super) fn get_qe(&mut self, text: Sexp) -> Result<Reply> {
        let formula = self.parser.term_of(text, &Sort::Bool)?;
        let result = self.solver.eliminate(&mut self.parser.store, formula).map_err(|error| text.fail(error))?;
        Ok(Reply::Text(self.parser.store.display(result).to_string()))
    }
}
