//! The commands that ask about a model.

use std::time::Instant;

use super::assertions::blame;
use super::{Reply, Session, list};
use crate::Limits;
use crate::model::{EvalError, Evaluator, Model};
use crate::smtlib::failure::Result;
use crate::smtlib::parse::Meaning;
use crate::smtlib::read::Sexp;
use crate::term::{FunctionSort, FunctionValue, Quoted, Sort, Symbol, Term, Value};

impl Session {
    fn model(&self, text: Sexp) -> Result<&Model> {
        self.solver.model().map_err(|error| blame(text, error))
    }

    /// The printed values of `terms`. The time limit of a check holds for them too.
    fn values(&self, terms: impl Iterator<Item = Term>, text: Sexp) -> Result<Vec<String>> {
        let (model, store, mut evaluator) = (self.model(text)?, &self.parser.store, Evaluator::default());
        let timeout = self.solver.options.timeout;
        let limits =
            if timeout.is_zero() { Limits::default() } else { Limits::default().time(Instant::now(), timeout) };
        let printed = limits.run(|budget| {
            let value = |term| {
                let value = match evaluator.evaluate_calls(store, model, term, budget) {
                    Err(EvalError::Binder) => self.solver.value_by_queries(store, model, term, budget),
                    value => value,
                };
                Ok(self.show(&value?, store.sort(term)))
            };
            terms.map(value).collect()
        });
        printed.map_err(|error: EvalError| text.fail(error))
    }

    /// The printed values of the terms with these `texts`, which stand in `whole`.
    fn values_of(&mut self, texts: &[Sexp], whole: Sexp) -> Result<Vec<String>> {
        self.model(whole)?;
        let terms = texts.iter().map(|&text| self.parser.term(text).map(|term| self.parser.reduced(term)));
        let terms = terms.collect::<Result<Vec<_>>>()?;
        self.values(terms.into_iter(), whole)
    }

    pub(super) fn eval(&mut self, text: Sexp) -> Result<Reply> {
        self.values_of(&[text], text).map(|values| Reply::Text(values.concat()))
    }

    pub(super) fn get_value(&mut self, texts: Sexp) -> Result<Reply> {
        let values = self.values_of(&Vec::from_iter(texts.list("terms")?), texts)?;
        Ok(list(texts.items().zip(values).map(|(text, value)| format!("({text} {value})")), "\n "))
    }

    pub(super) fn get_assignment(&mut self, command: Sexp) -> Result<Reply> {
        let named = self.parser.names.since(0).filter_map(|(word, meaning)| match meaning {
            Meaning::Label(term) if *self.parser.store.sort(*term) == Sort::Bool => Some((word, *term)),
            _ => None,
        });
        let (words, terms): (Vec<_>, Vec<_>) = named.unzip();
        let terms: Vec<_> = terms.into_iter().map(|term| self.parser.reduced(term)).collect();
        let names = words.into_iter().map(|word| Quoted(command.words().text(word)));
        Ok(list(
            names.zip(self.values(terms.into_iter(), command)?).map(|(name, value)| format!("({name} {value})")),
            " ",
        ))
    }

    pub(super) fn get_model(&self, command: Sexp) -> Result<Reply> {
        let model = self.model(command)?;
        let declared = self.parser.names.since(0).filter_map(|(_, meaning)| match meaning {
            Meaning::Constant(term) | Meaning::Function(term) => self.parser.store.as_symbol(*term),
            _ => None,
        });
        let symbols = declared.filter(|symbol| !symbol.is_recursive());
        // Clients of Yices cannot read a function that no assertion uses.
        let symbols =
            symbols.filter(|symbol| self.yices.is_none() || !symbol.is_function() || model.get(symbol).is_some());
        if self.yices.as_ref().is_some_and(|style| !style.has_smt2_models) {
            let lines: Vec<_> = symbols.map(|symbol| self.equation(symbol, &model.value(symbol))).collect();
            return Ok(Reply::Text(lines.join("\n")));
        }
        let line = |symbol| format!("  (define-fun {symbol} {})\n", self.definition(symbol, &model.value(symbol)));
        let head = if self.yices.is_some() { "model" } else { "" };
        Ok(Reply::Text(format!("({head}\n{})", symbols.map(line).collect::<String>())))
    }

    /// The parameters, the sort and the body of a `define-fun`.
    fn definition(&self, symbol: &Symbol, value: &Value) -> String {
        match (symbol.sort().as_function(), value.as_function()) {
            (Some(sort), Some(function)) if symbol.is_function() => {
                let parameters: Vec<_> =
                    sort.domain.iter().enumerate().map(|(i, sort)| format!("(x!{i} {sort})")).collect();
                format!("({}) {} {}", parameters.join(" "), sort.range, self.cases(function, sort))
            }
            _ => format!("() {} {}", symbol.sort(), self.show(value, symbol.sort())),
        }
    }

    /// A function's body: one `ite` for each entry.
    fn cases(&self, function: &FunctionValue, sort: &FunctionSort) -> String {
        let mut text = String::new();
        for (point, result) in function.entries() {
            let equations = point.iter().zip(&sort.domain).enumerate();
            let equations: Vec<_> =
                equations.map(|(i, (value, sort))| format!("(= x!{i} {})", self.show(value, sort))).collect();
            let condition =
                if point.len() == 1 { equations.concat() } else { format!("(and {})", equations.join(" ")) };
            text += &format!("(ite {condition} {} ", self.show(result, &sort.range));
        }
        text + &self.show(function.default(), &sort.range) + &")".repeat(function.entries().len())
    }
}
