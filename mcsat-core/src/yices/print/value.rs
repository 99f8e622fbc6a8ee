//! Values and models.

use crate::{Sort, Term, Value};
use mcsat_algebra::{Budget, Real, Stopped};

use super::doc::{Doc, Printer};
use crate::yices::error::{Result, ValueTooLarge, fail};

/// An irrational number as its polynomial, and an interval without another root: `<1*x^2 + (-2), (1, 3/2)>`.
fn root_text(number: &Real) -> std::result::Result<String, Stopped> {
    let budget = Budget::unlimited();
    let polynomial = number.minimal_polynomial(&budget)?;
    let (roots, mut bits) = (polynomial.real_roots(&budget)?, 4);
    while roots.iter().filter(|root| root.bounds(bits) == number.bounds(bits)).count() > 1 {
        bits *= 2;
    }
    let powers = polynomial.coefficients().iter().enumerate().rev().filter(|(_, factor)| !factor.is_zero());
    let monomials = powers.map(|(degree, factor)| {
        let text = match degree {
            0 => factor.to_string(),
            1 => format!("{factor}*x"),
            _ => format!("{factor}*x^{degree}"),
        };
        if factor.is_negative() { format!("({text})") } else { text }
    });
    let (low, high) = number.bounds(bits);
    Ok(format!("<{}, ({low}, {high})>", Vec::from_iter(monomials).join(" + ")))
}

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

    /// The table of `value`, which is that of `term`, if it is a function.
    fn table_doc(&mut self, name: &Doc, term: Term, value: &Value) -> Result<Option<Doc>> {
        let sort = self.terms.store.sort(term).clone();
        let Some((function, signature)) = value.as_function().zip(sort.as_function()) else { return Ok(None) };
        let mut rows = vec![Doc::list("type", [Doc::Sort(sort.clone())])];
        for (point, result) in function.entries() {
            let application = Doc::list(name.clone(), self.value_docs(point, &signature.domain)?);
            rows.push(Doc::list("=", [application, self.value_doc(result, &signature.range)?]));
        }
        rows.push(Doc::list("default", [self.value_doc(function.default(), &signature.range)?]));
        Ok(Some(Doc::Table([b"function ".to_vec(), self.line(name.clone())?].concat(), rows)))
    }

    /// `value`, which is that of `term`.
    pub fn exact_doc(&mut self, term: Term, value: &Value) -> Result<Doc> {
        if let Some(number) = value.as_number().filter(|number| number.as_rational().is_none()) {
            return root_text(number).map(Doc::text).map_err(|_| fail(ValueTooLarge));
        }
        let (table, sort) =
            (self.table_doc(&self.name_doc("fun", term), term, value)?, self.terms.store.sort(term).clone());
        table.map_or_else(|| self.value_doc(value, &sort), Ok)
    }

    /// One entry for each term: first the equations, then the tables of the functions.
    pub fn values_doc(&mut self, values: Vec<(Term, Value)>) -> Result<Vec<Doc>> {
        let (mut equations, mut tables) = (Vec::new(), Vec::new());
        for (term, value) in values {
            let (name, sort) = (self.name_doc("t", term), self.terms.store.sort(term).clone());
            match self.table_doc(&name, term, &value)? {
                Some(table) => tables.push(table),
                None => equations.push(Doc::list("=", [name, self.value_doc(&value, &sort)?])),
            }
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
