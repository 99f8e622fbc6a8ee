//! The printer of Yices's syntax.

mod layout;
mod term;

use std::ffi::CStr;

pub use layout::{Area, Doc};
use mcsat_algebra::Real;
use mcsat_core::{Sort, Term, Value};

use super::numbers::{field_index, to_bits};
use super::parse::is_plain;
use super::types::{Origin, Types};
use super::{Library, handle};
use crate::abi::*;
use crate::error::Result;

fn name_or(name: Option<&CStr>, otherwise: String) -> Doc {
    name.map_or(Doc::Text(otherwise.into_bytes()), quoted)
}

fn quoted(name: &CStr) -> Doc {
    let name = name.to_bytes();
    Doc::Text(if is_plain(name) { name.to_vec() } else { [b"|", name, b"|"].concat() })
}

impl Library {
    fn name_doc(&self, term: Term) -> Doc {
        name_or(self.term_names.base_name(term), format!("t!{}", handle(term)))
    }

    /// A part of a type, by its name if it has one and is not built in.
    fn part_doc(&self, sort: Sort) -> Doc {
        let tau = self.types.find(&sort).filter(|_| sort != Sort::Bool && !sort.is_numeric());
        tau.and_then(|tau| self.type_names.base_name(tau)).map_or(Doc::Sort(sort), quoted)
    }

    /// One level of a type. A type without parts is shown by its name.
    fn sort_doc(&mut self, sort: &Sort) -> Doc {
        let parts = Types::children(sort).into_iter().map(|part| self.part_doc(part));
        match (sort, self.types.origin(sort)) {
            (Sort::Bool, _) => "bool".into(),
            (Sort::Int, _) => "int".into(),
            (Sort::Real, _) => "real".into(),
            (Sort::BitVec(width), _) => Doc::list("bitvector", [Doc::text(width)]),
            (Sort::Field(field), _) => Doc::list("finitefield", [Doc::text(field.order())]),
            (Sort::Tuple(_), _) => Doc::list("tuple", parts),
            (Sort::Function(_), _) => Doc::list("->", parts),
            (_, Some(Origin::Variable(id))) => Doc::text(format_args!("var!{id}")),
            (_, Some(Origin::Instance(id, args))) => Doc::list(
                name_or(self.types.macro_names.base_name(*id), format!("macro!{id}")),
                args.iter().cloned().map(Doc::Sort),
            ),
            _ => {
                let tau = self.types.handle(sort);
                name_or(self.type_names.base_name(tau), format!("tau!{tau}"))
            }
        }
    }

    /// Recursion follows the sort.
    fn value_doc(&mut self, value: &Value, sort: &Sort) -> Result<Doc> {
        Ok(match (value, sort) {
            (Value::Bool(truth), _) => Doc::text(truth),
            (Value::Number(Real::Rational(number)), _) => Doc::text(number),
            (Value::Number(number), _) => Doc::text(format_args!("{:.6}", number.to_f64())),
            (Value::BitVec(vector), _) => {
                Doc::Text(b"0b".iter().copied().chain(to_bits(vector).rev().map(|bit| b'0' + bit as u8)).collect())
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
            _ => match field_index(value) {
                Some((index, _)) => Doc::text(index),
                None => {
                    let constant = self.value_term(value, sort)?;
                    name_or(self.term_names.base_name(constant), format!("const!{}", handle(constant)))
                }
            },
        })
    }

    fn value_docs(&mut self, values: &[Value], sorts: &[Sort]) -> Result<Vec<Doc>> {
        values.iter().zip(sorts).map(|(value, sort)| self.value_doc(value, sort)).collect()
    }

    /// One entry for each term: first the equations, then the tables of the functions.
    pub fn values_doc(&mut self, model: *const model_t, terms: &[Term]) -> Result<Vec<Doc>> {
        let (mut equations, mut tables) = (Vec::new(), Vec::new());
        for &term in terms {
            let (name, sort, value) = (self.name_doc(term), self.store.sort(term).clone(), self.evaluate(model, term)?);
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
    pub fn model_doc(&mut self, model: *const model_t) -> Result<Vec<Doc>> {
        let mut terms = self.models.get(model)?.defined_terms(&self.store);
        terms.retain(|&term| self.term_names.base_name(term).is_some());
        terms.sort_by_key(|&term| match self.store.sort(term) {
            Sort::Bool => 0,
            Sort::Int | Sort::Real => 1,
            Sort::BitVec(_) => 2,
            Sort::Tuple(_) => 4,
            _ => 3,
        });
        self.values_doc(model, &terms)
    }
}
