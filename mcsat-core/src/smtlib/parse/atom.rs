//! Terms without arguments: names and literals.

use mcsat_algebra::{Integer, Rational};

use super::part::Use;
use super::refusal::{refuse, refused_before, unknown};
use super::{Meaning, Parser};
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Kind, Sexp};
use crate::term::{BitVector, Op, Sort, Term, checked_width};

impl Parser {
    pub(super) fn atom(&mut self, text: Sexp) -> Result<Term> {
        let Some(word) = text.as_symbol() else { return self.literal(text) };
        if let Some(term) = self.names.local(word) {
            return Ok(term);
        }
        match (self.names.meaning(word), text.text()) {
            (Some(Meaning::Constant(term) | Meaning::Alias(term) | Meaning::Label(term)), _) => Ok(*term),
            (Some(Meaning::Function(function)), _) => Ok(*function),
            (Some(Meaning::Definition(definition)), _) => self.as_lambda(&definition.clone(), text),
            (Some(Meaning::Parts(parts)), _) => self.apply_part((&parts.clone(), Use::Apply), &[], None, text),
            (Some(Meaning::Refused), _) => Err(refused_before(text)),
            // Z3 writes an empty conjunction or disjunction without parentheses.
            (None, "true" | "and") => Ok(Term::TRUE),
            (None, "false" | "or") => Ok(Term::FALSE),
            (None, _) if word.operator().is_none() => {
                // Older generators write `-1` for `(- 1)`.
                let is_negative = matches!(text.bare().as_bytes(), [b'-', b'0'..=b'9', ..]);
                is_negative.then(|| self.number(text.text())).flatten().ok_or_else(|| unknown("symbol", text, text))
            }
            _ => Err(text.fail(format_args!("the function {text} needs arguments"))),
        }
    }

    fn literal(&mut self, text: Sexp) -> Result<Term> {
        match (text.kind(), text.text().split_at_checked(2)) {
            (Kind::Numeral | Kind::Decimal, _) => self.number(text.text()).ok_or_else(|| text.expected("a number")),
            (Kind::Hash, Some(("#b", digits))) => self.bits(digits, 2, digits.len() as u64, text),
            (Kind::Hash, Some(("#x", digits))) => self.bits(digits, 16, 4 * digits.len() as u64, text),
            (Kind::Hash, Some(("#f", digits))) => self.field_literal(digits, text),
            (Kind::String, _) => Err(refuse(text, "strings")),
            _ => Err(text.expected("a term")),
        }
    }

    fn number(&mut self, text: &str) -> Option<Term> {
        let sort = if self.numerals_are_real || text.contains('.') { Sort::Real } else { Sort::Int };
        Some(self.store.constant(Rational::from_decimal(text)?.into(), sort))
    }

    fn bits(&mut self, digits: &str, radix: u32, width: u64, text: Sexp) -> Result<Term> {
        let sort = checked_width(width).map_err(|error| text.fail(error))?;
        let number = Integer::from_str_radix(digits, radix).map_err(|_| text.expected("a bit-vector"))?;
        Ok(self.store.constant(BitVector::new(width as u32, number).into(), sort))
    }

    /// `(_ bv5 8)`, or `(_ as-array f)`.
    pub(super) fn indexed_constant(&mut self, whole: Sexp) -> Result<Term> {
        let [_, name, ref indices @ ..] = whole.parts()[..] else { return Err(whole.expected("(_ NAME INDEX ...)")) };
        let digits = name.text().strip_prefix("bv").filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit()));
        match (digits, indices) {
            (Some(digits), [width]) => self.bits(digits, 10, width.numeral()?.into(), whole),
            (Some(_), _) => Err(whole.expected("(_ bvNUMBER WIDTH)")),
            (None, &[function]) if name.text() == "as-array" => match function.parts()[..] {
                [name, domain, _] if domain.is_list() => self.atom(name),
                [mark, name, _] if mark.bare() == "_" => self.atom(name),
                _ => self.atom(function),
            },
            (None, _) => Err(unknown("indexed constant", name, whole)),
        }
    }

    /// `(as NAME SORT)`. That is how a model writes the elements of a declared sort: `(as @U_0 U)`.
    pub(super) fn qualified_constant(&mut self, whole: Sexp) -> Result<Term> {
        let [_, name, sort] = whole.parts()[..] else { return Err(whole.expected("(as NAME SORT)")) };
        let sort = self.sort(sort)?;
        if let Some(coefficients) = super::field::coefficients(name).filter(|_| sort.as_field().is_some()) {
            return self.store.field_element(sort, coefficients).map_err(|error| whole.fail(error));
        }
        if let Some(parts) = self.parts(name.as_symbol().filter(|&word| self.names.local(word).is_none()), Use::Apply) {
            let term = self.apply_part((&parts, Use::Apply), &[], Some(&sort), name)?;
            return self.cast(term, &sort, name);
        }
        let element = name.text().strip_prefix('@').and_then(|rest| rest.rsplit_once('_')?.1.parse().ok());
        match (self.atom(name), element) {
            (Ok(term), _) => self.cast(term, &sort, name),
            (Err(_), Some(index)) => self.store.element(sort, index).map_err(|error| whole.fail(error)),
            (Err(failure), None) => Err(failure),
        }
    }

    /// `term`, written as `text`, as a term of exactly `sort`.
    pub(super) fn cast(&mut self, term: Term, sort: &Sort, text: Sexp) -> Result<Term> {
        match (self.store.sort(term), sort) {
            (found, _) if found == sort => Ok(term),
            (Sort::Int, Sort::Real) => Ok(match self.store.value(term) {
                Some(value) => self.store.constant(value.clone(), Sort::Real),
                None => self.store.intern(Op::ToReal, &[term], Sort::Real),
            }),
            _ if self.store.as_symbol(term).is_some_and(|symbol| symbol.is_function()) => {
                Err(text.fail(format_args!("the function {} needs arguments", text.excerpt())))
            }
            // A lambda with the body `0` is an array of integers.
            (found, _) if *self.store.op(term) == Op::Lambda && found.is_subsort_of(sort) => {
                let args = self.store.args(term).to_vec();
                Ok(self.store.intern(Op::Lambda, &args, sort.clone()))
            }
            (found, _) => Err(text.fail(format_args!("expected a term of sort {sort}, but this one has sort {found}"))),
        }
    }
}
