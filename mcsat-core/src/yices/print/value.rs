//! Values and models.

use crate::{Sort, Term, Value};
use mcsat_algebra::Real;

use super::doc::{Doc, Printer};
use crate::yices::error::Result;

impl Printer<'_> {
    /// Recursion follows the sort.
    pub(super) fn value_doc(&mut self, value: &Value, sort: &Sort) -> Result<Doc> {
        Ok(match (value, sort) {
            (Value::Bool(truth), _) => Doc::text(truth),
            (Value::Number(Real::Rational(number)), _) => Doc::text(number),
            (Value::Number(number), _) => Doc::text(format_args!("{:.6}", number.to_f64())),
            (Value::BitVec(vector), _) => {
                let digits = (0..vector.width as usize).rev().map(|index| b'0' + u8::from(vector.bits.bit(index)));
                Doc::Text(b"0b".iter().copied().chain(digits).collect())
            }
            (Value::Tuple(parts), Sort::Tuple(sorts)) => Doc::list("mk-tuple", self.value_docs(parts, sorts)?),
            (Value::Function(function), Sort::Function(signature)) => {
                let parameters = signature
                    .domain
                    .iter()
                    .enumerate()
                    .map(|(index, sort)| Doc::typed(Doc::text(format_args!("x!{index}")), sort));
                let constant = Doc::list(
                    "lambda",
                    [Doc::List(parameters.collect()), self.value_doc(function.default(), &signature.range)?],
                );
                // Flat text, since a chain of updates nests as deep as it is long.
                let mut text = [b"(update ".repeat(function.entries().len()), self.line(constant)?].concat();
                for (point, result) in function.entries() {
                    let parts = vec![
                        Doc::List(self.value_docs(point, &signature.domain)?),
                        self.value_doc(result, &signature.range)?,
                    ];
                    text.push(b' ');
                    text.extend(&self.line(Doc::List(parts))?[1..]);
                }
                Doc::Text(text)
            }
            (Value::Field(value), _) => Doc::text(value.field.index(&value.element)),
            _ => self.terms.value_term(value, sort).map(|constant| self.name_doc("const", constant))?,
        })
    }

    fn value_docs(&mut self, values: &[Value], sorts: &[Sort]) -> Result<Vec<Doc>> {
        values.iter().zip(sorts).map(|(value, sort)| self.value_doc(value, sort)).collect()
    }

    /// One entry for each term: first the equations, then the tables of the functions.
    pub fn values_doc(&mut self, values: Vec<(Term, Value)>) -> Result<Vec<Doc>> {
        let (mut equations, mut tables) = (Vec::new(), Vec::new());
        for (term, value) in values {
            let (name, sort) = (self.name_doc("t", term), self.terms.store.sort(term).clone());
            let Some((function, signature)) = value.as_function().zip(sort.as_function()) else {
                equations.push(Doc::list("=", [name, self.value_doc(&value, &sort)?]));
                continue;
            };
            let mut rows = vec![Doc::list("type", [Doc::Sort(sort.clone())])];
            for (point, result) in function.entries() {
                let application = Doc::list(name.clone(), self.value_docs(point, &signature.domain)?);
                rows.push(Doc::list("=", [application, self.value_doc(result, &signature.range)?]));
            }
            rows.push(Doc::list("default", [self.value_doc(function.default(), &signature.range)?]));
            tables.push(Doc::Table([b"function ".to_vec(), self.line(name)?].concat(), rows));
        }
        equations.append(&mut tables);
        Ok(equations)
    }

    /// The values of the terms that have a name.
    pub fn model_doc(&mut self, mut values: Vec<(Term, Value)>) -> Result<Vec<Doc>> {
        values.retain(|(term, _)| self.terms.names.terms.base_name(term).is_some());
        values.sort_by_key(|&(term, _)| match self.terms.store.sort(term) {
            Sort::Bool => 0,
            Sort::Int | Sort::Real => 1,
            Sort::BitVec(_) => 2,
            Sort::Tuple(_) => 4,
            _ => 3,
        });
        self.values_doc(values)
    }
}
