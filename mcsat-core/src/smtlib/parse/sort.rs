//! Sorts. Their depth is limited, so this parser may recurse.

use std::sync::Arc;

use super::datatype::sort_failure;
use super::refusal::{refused_before, unknown};
use super::{Parser, SortMeaning};
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Sexp, Word};
use crate::term::{Sort, TermError, checked_width};

/// The arguments of the defined sort that is being expanded, or the parameters of a datatype.
type Arguments<'a> = &'a [(Word, Sort)];

/// What a sort may still use up. Defined sorts can double in size with each definition.
struct Allowance {
    depth: usize,
    size: usize,
}

impl Parser {
    pub fn sort(&mut self, text: Sexp) -> Result<Sort> {
        let outline = self.outline(text, &[])?;
        self.sorts.realised(outline).map_err(|error| sort_failure(text, error))
    }

    /// The meaning of a `define-sort`.
    pub fn sort_definition(&mut self, parameters: Sexp, body: Sexp) -> Result<SortMeaning> {
        let words = parameters.list("symbols")?.map(Sexp::symbol).collect::<Result<Vec<_>>>()?;
        let stand_ins: Vec<_> = words.iter().map(|&word| (word, Sort::Bool)).collect();
        let sort = self.outline(body, &stand_ins)?;
        Ok(match words.is_empty() {
            true => SortMeaning::Sort(sort),
            false => SortMeaning::Template(Arc::new((words, body.tokens().to_vec()))),
        })
    }

    /// The [outline](super::generic) of a sort.
    pub(super) fn outline(&mut self, text: Sexp, arguments: Arguments) -> Result<Sort> {
        let sort =
            self.sort_within(text, arguments, &mut Allowance { depth: Sort::MAX_DEPTH, size: Sort::MAX_SIZE })?;
        sort.check().map_err(|error| text.fail(error))?;
        Ok(sort)
    }

    fn sort_within(&mut self, text: Sexp, arguments: Arguments, left: &mut Allowance) -> Result<Sort> {
        let too_large = || text.fail(TermError::SortTooLarge);
        left.size = left.size.checked_sub(1).ok_or_else(too_large)?;
        match text.parts()[..] {
            [] => match arguments.iter().find(|(word, _)| Some(*word) == text.as_symbol()) {
                Some((_, sort)) => Ok(sort.clone()),
                None => self.apply_sort(text, text, Vec::new(), left),
            },
            [mark, name, width] if mark.bare() == "_" && name.text() == "BitVec" => {
                checked_width(width.numeral()?.into()).map_err(|error| width.fail(error))
            }
            [mark, name, ref indices @ ..] if mark.bare() == "_" && name.text() == "FiniteField" => {
                self.field_sort(text, indices)
            }
            [mark, name, ..] if mark.bare() == "_" => Err(unknown("indexed sort", name, text)),
            [_] => Err(text.expected("a sort")),
            [name, ref parts @ ..] => {
                left.depth = left.depth.checked_sub(1).ok_or_else(too_large)?;
                let parts = parts.iter().map(|&part| self.sort_within(part, arguments, left)).collect::<Result<_>>()?;
                let sort = self.apply_sort(name, text, parts, left);
                left.depth += 1;
                sort
            }
        }
    }

    fn apply_sort(&mut self, name: Sexp, whole: Sexp, mut parts: Vec<Sort>, left: &mut Allowance) -> Result<Sort> {
        let found = parts.len();
        let takes = |count: usize| match count == found {
            true => Ok(()),
            false => Err(whole.fail(format_args!("the sort {name} takes {count} parameters, but has {found}"))),
        };
        match (name.as_symbol().and_then(|word| self.names.sort_meaning(word)).cloned(), name.text()) {
            (Some(SortMeaning::Sort(sort)), _) => takes(0).map(|()| sort),
            (Some(SortMeaning::Constructor(constructor, count)), _) => {
                takes(count)?;
                self.sorts.instance(constructor, &parts).map_err(|error| whole.fail(error))
            }
            (Some(SortMeaning::Template(template)), _) => {
                takes(template.0.len())?;
                let arguments: Vec<_> = template.0.iter().copied().zip(parts).collect();
                let expanded = self.sort_within(Sexp::new(&template.1, name.words()), &arguments, left);
                expanded.map_err(|failure| whole.fail(failure.message))
            }
            (Some(SortMeaning::Refused), _) => Err(refused_before(name)),
            (None, _) if name.as_symbol().is_none() => Err(name.expected("a sort")),
            (None, "Bool") => takes(0).map(|()| Sort::Bool),
            (None, "Real") => takes(0).map(|()| Sort::Real),
            (None, "Int") => {
                self.numerals_are_real = false;
                takes(0).map(|()| Sort::Int)
            }
            (None, "Array") => match parts.pop() {
                Some(range) if !parts.is_empty() => {
                    let sort = Sort::function(parts, range);
                    sort.check().map(|()| sort).map_err(|error| whole.fail(error))
                }
                _ => Err(whole.expected("(Array INDEX ELEMENT)")),
            },
            (None, _) => Err(unknown("sort", name, whole)),
        }
    }
}
