//! Declarations of datatypes, in the syntax of SMT-LIB or the older one of Z3.

use super::generic::Generic;
use super::{Parser, Part, SortMeaning};
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::read::{Sexp, Word};
use crate::term::{Datatype, Name, Sort, TermError, Variant};

const FIELD: &str = "a field (NAME SORT)";

/// The text of one datatype.
struct Text<'a> {
    name: Sexp<'a>,
    parameters: Vec<Sexp<'a>>,
    constructors: Vec<Sexp<'a>>,
}

impl<'a> Text<'a> {
    /// `body` is `(CONSTRUCTOR ...)` or `(par (NAME ...) (CONSTRUCTOR ...))`.
    fn new(name: Sexp<'a>, body: Sexp<'a>) -> Result<Self> {
        let (parameters, constructors) = match body.parts()[..] {
            [mark, parameters, constructors] if mark.bare() == "par" => {
                (parameters.list("symbols")?.collect(), constructors)
            }
            [mark, ..] if mark.bare() == "par" => return Err(body.expected("(par (NAME ...) (CONSTRUCTOR ...))")),
            _ => (Vec::new(), body),
        };
        Ok(Self { name, parameters, constructors: constructors.list("constructors")?.collect() })
    }
}

/// The name of a constructor, and its fields. Z3 lets the parentheses go if there are none.
fn constructor_parts(text: Sexp) -> Result<(Sexp, Vec<(Sexp, Sexp)>)> {
    let name = text.items().next().unwrap_or(text);
    name.as_symbol().ok_or_else(|| text.expected("a constructor (NAME (NAME SORT) ...)"))?;
    Ok((name, text.items().skip(1).map(|field| field.binding(FIELD)).collect::<Result<_>>()?))
}

/// An error of a sort, at `text`.
pub(super) fn sort_failure(text: Sexp, error: TermError) -> Failure {
    let is_refusal = matches!(error, TermError::UnsupportedField { .. } | TermError::DatatypeTooDeep { .. });
    Failure { is_refusal, ..text.fail(error) }
}

impl Parser {
    /// Obeys a `declare-datatype`.
    pub fn declare_datatype(&mut self, name: Sexp, body: Sexp) -> Result<()> {
        self.declare_together(&[Text::new(name, body)?], false)
    }

    /// Obeys a `declare-datatypes`.
    pub fn declare_datatypes(&mut self, heads: Sexp, bodies: Sexp) -> Result<()> {
        let (heads, list) = (Vec::from_iter(heads.list("sorts")?), Vec::from_iter(bodies.list("datatypes")?));
        let is_older = !heads.iter().any(|head| head.is_list());
        if !is_older && heads.len() != list.len() {
            return Err(bodies.fail("declare-datatypes needs one list of constructors for each sort"));
        }
        let mut texts = Vec::new();
        for (place, &body) in list.iter().enumerate() {
            if is_older {
                let name = body.items().next().ok_or_else(|| body.expected("(NAME CONSTRUCTOR ...)"))?;
                texts.push(Text { name, parameters: heads.clone(), constructors: body.items().skip(1).collect() });
                continue;
            }
            let (name, count) = heads[place].binding("a sort (NAME NUMERAL)")?;
            let (text, count) = (Text::new(name, body)?, count.numeral()? as usize);
            if let found = text.parameters.len()
                && found != count
            {
                return Err(body.fail(format_args!("the datatype {name} takes {count} parameters, but has {found}")));
            }
            texts.push(text);
        }
        self.declare_together(&texts, is_older)
    }

    /// With `is_older`, all have the same parameters, and a bare name stands for its datatype with those.
    fn declare_together(&mut self, texts: &[Text], is_older: bool) -> Result<()> {
        let names: Vec<Name> = texts.iter().map(|text| Name::new(text.name.text())).collect();
        for (text, name) in texts.iter().zip(&names) {
            let meaning = match text.parameters.len() {
                0 => SortMeaning::Sort(Sort::Declared(name.clone())),
                count => SortMeaning::Constructor(name.clone(), count),
            };
            self.names.declare_sort(text.name, meaning)?;
        }
        let (mut outlines, mut bound) = (Vec::new(), Vec::<(Word, Sort)>::new());
        for (place, (text, name)) in texts.iter().zip(&names).enumerate() {
            if place == 0 || !is_older {
                bound = self.parameters(&text.parameters)?;
            }
            let parameters: Vec<Sort> = bound[..text.parameters.len()].iter().map(|pair| pair.1.clone()).collect();
            let mut applied = |name: &Name| match parameters[..] {
                [] => Ok(Sort::Declared(name.clone())),
                _ => self.sorts.instance(name.clone(), &parameters).map_err(|error| text.name.fail(error)),
            };
            if place == 0 && is_older && !parameters.is_empty() {
                for (text, name) in texts.iter().zip(&names) {
                    bound.push((text.name.symbol()?, applied(name)?));
                }
            }
            outlines.push(applied(name)?);
            let variants = self.variants(text, name, &parameters, &bound)?;
            self.sorts.define(name.clone(), Generic { parameters, variants });
        }
        self.sorts.make(&outlines).map_err(|error| {
            let is_named = |place: &usize| matches!(&error, TermError::NoFiniteValue(name) if outlines[*place] == Sort::Declared(name.clone()));
            sort_failure(texts[(0..texts.len()).find(is_named).unwrap_or(0)].name, error.clone())
        })
    }

    fn parameters(&mut self, names: &[Sexp]) -> Result<Vec<(Word, Sort)>> {
        let mut bound: Vec<(Word, Sort)> = Vec::new();
        for name in names {
            if bound.iter().any(|(word, _)| name.as_symbol() == Some(*word)) {
                return Err(name.fail(format_args!("{name} is bound twice in one list")));
            }
            bound.push((name.symbol()?, self.sorts.parameter(name.text())));
        }
        Ok(bound)
    }

    /// Reads the constructors of the datatype `owner`, and declares their names and those of their fields.
    fn variants(
        &mut self,
        text: &Text,
        owner: &Name,
        parameters: &[Sort],
        bound: &[(Word, Sort)],
    ) -> Result<Vec<Variant>> {
        let mut variants = Vec::new();
        for (constructor, &variant) in (0..).zip(&text.constructors) {
            let (name, texts) = constructor_parts(variant)?;
            let is_overloaded =
                self.names.declare_part(name, Part { owner: owner.clone(), constructor, field: None })?;
            let mut fields = Vec::new();
            for (index, (field, sort)) in texts.into_iter().enumerate() {
                self.names.declare_part(field, Part { owner: owner.clone(), constructor, field: Some(index) })?;
                fields.push((field.text().to_owned(), self.outline(sort, bound)?));
            }
            let own: Vec<Sort> = fields.iter().map(|(_, sort)| sort.clone()).collect();
            let is_ambiguous = is_overloaded || self.sorts.bindings(parameters, &fields, &own).contains(&None);
            variants.push(Variant { name: name.text().to_owned(), fields, is_ambiguous });
        }
        Ok(variants)
    }

    /// Lets scripts use the constructors and selectors of a datatype from outside, whose names `intern` makes words.
    pub fn predefine_datatype(&mut self, datatype: &Datatype, mut intern: impl FnMut(&str) -> Word) {
        self.sorts.outline(&datatype.sort());
        for case in datatype.constructors() {
            let part = |field| Part { owner: datatype.name().clone(), constructor: case.index(), field };
            self.names.predefine_part(intern(case.name()), part(None));
            for selector in case.selectors() {
                self.names.predefine_part(intern(selector.name()), part(Some(selector.index())));
            }
        }
    }

    /// The names of the elements, if `sort` is an enumeration that a script has declared or used.
    pub fn members(&self, sort: &Sort) -> Option<&[String]> {
        let Sort::Scalar(name, _) = sort else { return None };
        self.sorts.made(name).map(Datatype::constructor_names)
    }
}
