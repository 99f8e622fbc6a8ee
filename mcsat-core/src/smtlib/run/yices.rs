//! The replies that clients of the command `yices-smt2` expect, where they differ from ours.

use std::path::PathBuf;

use super::assertions::blame;
use super::{Reply, Session};
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexp;
use crate::term::{Sort, Symbol, Value};
use crate::theory::Dimacs;

/// The flags of `yices-smt2` that change its replies. Start from the default, and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct YicesStyle {
    /// Whether a model is a list of `define-fun`, and not of equations.
    pub has_smt2_models: bool,
    /// Whether bit-vectors print as `(_ bv5 8)`, and not in binary.
    pub has_decimal_vectors: bool,
    /// Whether each `sat` is followed by the model.
    pub dumps_models: bool,
    /// The file to which a check writes clauses, in place of searching.
    pub dimacs: Option<PathBuf>,
}

impl Session {
    /// An element of `sort` as a reply shows it.
    pub(super) fn show(&self, value: &Value, sort: &Sort) -> String {
        match self.yices.as_ref().zip(value.as_bit_vector()) {
            Some((style, vector)) if style.has_decimal_vectors => format!("(_ bv{} {})", vector.bits, vector.width),
            _ => value.display_with(sort, self.digits).to_string(),
        }
    }

    /// Yices takes the quotes off a string.
    pub(super) fn echo(&self, literal: String) -> Reply {
        Reply::Text(if self.yices.is_some() { literal[1..literal.len() - 1].replace("\"\"", "\"") } else { literal })
    }

    /// A line of a model in the syntax of Yices, or a table for a function.
    pub(super) fn equation(&self, symbol: &Symbol, value: &Value) -> String {
        let Some((signature, function)) = symbol.sort().as_function().zip(value.as_function()) else {
            return format!("(= {symbol} {})", self.show(value, symbol.sort()));
        };
        let mut text = format!("(function {symbol}\n (type {})\n", symbol.sort());
        for (point, result) in function.entries() {
            let point: Vec<_> =
                point.iter().zip(&signature.domain).map(|(value, sort)| self.show(value, sort)).collect();
            text += &format!(" (= ({symbol} {}) {})\n", point.join(" "), self.show(result, &signature.range));
        }
        text + &format!(" (default {}))", self.show(function.default(), &signature.range))
    }

    /// The reply to `command`, and the model if that is `sat` and models are dumped.
    pub(super) fn with_model(&self, command: Sexp, reply: Reply) -> Result<Reply> {
        let is_dumped = self.yices.as_ref().is_some_and(|style| style.dumps_models)
            && command.items().next().is_some_and(|name| name.bare().starts_with("check-sat"))
            && matches!(&reply, Reply::Text(answer) if answer == "sat");
        match is_dumped.then(|| self.get_model(command)).transpose()? {
            Some(Reply::Text(model)) if !model.is_empty() => Ok(Reply::Text(format!("sat\n{model}"))),
            _ => Ok(reply),
        }
    }

    pub(super) fn check_or_export(&mut self, command: Sexp) -> Result<Reply> {
        let Some(path) = self.yices.as_ref().and_then(|style| style.dimacs.as_ref()) else {
            return self.check(command, &[]);
        };
        if self.stack.lacks_assertion {
            return Err(command.fail("no clauses are written, since an assertion was refused"));
        }
        match self.solver.to_dimacs().map_err(|error| blame(command, error))? {
            Dimacs::Decided(_) => self.check(command, &[]),
            Dimacs::Text(text) => match std::fs::write(path, text) {
                Ok(()) => Ok(Reply::Success),
                Err(error) => Err(command.fail(format_args!("cannot write '{}': {error}", path.display()))),
            },
        }
    }
}
