//! Constructors, selectors, testers and `match` in terms. As in Z3 and cvc5, several datatypes may use one name.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::datatype::sort_failure;
use super::head::locate;
use super::{Meaning, Parser};
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Sexp, Word};
use crate::term::{Constructor, Name, Op, Quoted, Sort, Term, TermError};

const CASE: &str = "a case (PATTERN TERM)";

/// A constructor of the datatype that was declared as `owner`, or one of its fields.
#[derive(Clone, PartialEq)]
pub struct Part {
    pub(super) owner: Name,
    pub(super) constructor: u32,
    pub(super) field: Option<usize>,
}

/// What is done with a part.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Apply,
    /// `(_ is CONSTRUCTOR)`, or Z3's `is-CONSTRUCTOR`.
    Test,
    /// Z3's `(_ update-field SELECTOR)`, or cvc5's `(_ update SELECTOR)`.
    Update,
}

impl Parser {
    /// The parts that `word` names, if `usage` applies to any.
    pub(super) fn parts(&self, word: Option<Word>, usage: Use) -> Option<Arc<[Part]>> {
        let Meaning::Parts(parts) = self.names.meaning(word?)? else { return None };
        let fits = |part: &&Part| usage == Use::Apply || part.field.is_some() == (usage == Use::Update);
        Some(parts.iter().filter(fits).cloned().collect::<Arc<[_]>>()).filter(|parts| !parts.is_empty())
    }

    /// The constructor of `part`, if `sort` is its datatype or an instance of that.
    fn constructor_in(&self, part: &Part, sort: &Sort) -> Option<Constructor> {
        sort.as_datatype().filter(|datatype| *self.sorts.origin(datatype) == part.owner)?.constructor(part.constructor)
    }

    /// Applies the one of `parts` that fits `args`, and has the sort `wanted` if that is given.
    pub(super) fn apply_part(
        &mut self,
        (parts, usage): (&[Part], Use),
        args: &[Term],
        wanted: Option<&Sort>,
        whole: Sexp,
    ) -> Result<Term> {
        let results = parts.iter().map(|part| self.apply_one(part, usage, args, wanted, whole));
        let (mut terms, mut failures): (Vec<_>, Vec<_>) = results.partition(Result::is_ok);
        if terms.len() > 1 {
            terms.retain(|term| {
                term.as_ref().is_ok_and(|&term| wanted.is_none_or(|sort| self.store.sort(term) == sort))
            });
            if terms.len() != 1 {
                return Err(ambiguous(whole));
            }
        }
        terms.pop().unwrap_or_else(|| failures.remove(0))
    }

    fn apply_one(
        &mut self,
        part: &Part,
        usage: Use,
        args: &[Term],
        wanted: Option<&Sort>,
        whole: Sexp,
    ) -> Result<Term> {
        let head = whole.items().next().unwrap_or(whole);
        let built = if usage == Use::Apply && part.field.is_none() {
            let constructor = self.constructor(part, args, wanted, whole)?;
            self.store.apply(Op::Construct(constructor), args)
        } else {
            let count = if usage == Use::Update { 2 } else { 1 };
            if args.len() != count {
                let (plural, found) = (if count == 1 { "" } else { "s" }, args.len());
                return Err(
                    whole.fail(format_args!("{} takes {count} argument{plural}, but has {found}", head.excerpt()))
                );
            }
            let sort = self.store.sort(args[0]);
            let Some(constructor) = self.constructor_in(part, sort) else {
                let (text, head) = (whole.items().nth(1).unwrap_or(whole), head.excerpt());
                return Err(
                    text.fail(format_args!("argument 1 of {head} must be a {}, but has sort {sort}", part.owner))
                );
            };
            match (part.field, usage) {
                (None, _) => self.test(constructor, args[0]),
                (Some(field), Use::Update) => self.store.update_field(&constructor.selector(field), args[0], args[1]),
                (Some(field), _) => self.store.apply(Op::Select(constructor.selector(field)), args),
            }
        };
        built.map_err(|error| locate(&self.store, error, args, whole))
    }

    fn constructor(&mut self, part: &Part, args: &[Term], wanted: Option<&Sort>, whole: Sexp) -> Result<Constructor> {
        let known = wanted.and_then(|sort| self.constructor_in(part, sort));
        if let Some(constructor) = known.or_else(|| self.sorts.made(&part.owner)?.constructor(part.constructor)) {
            return Ok(constructor);
        }
        let found: Vec<Sort> = args.iter().map(|&arg| self.store.sort(arg).clone()).collect();
        let sort =
            self.sorts.infer(&part.owner, part.constructor, &found).map_err(|error| sort_failure(whole, error))?;
        sort.and_then(|sort| self.constructor_in(part, &sort)).ok_or_else(|| ambiguous(whole))
    }

    /// For an enumeration it is an equality, which the language of Yices has too.
    fn test(&mut self, constructor: Constructor, term: Term) -> std::result::Result<Term, TermError> {
        if let Sort::Scalar(..) = self.store.sort(term) {
            let member = self.store.intern_construction(&constructor, &[]);
            return self.store.apply(Op::Eq, &[term, member]);
        }
        self.store.apply(Op::Is(constructor), &[term])
    }

    /// The constructor that a case of a `match` on `subject` is for, or `None` if it is for all; its variables; its body.
    fn case<'a>(&self, case: Sexp<'a>, subject: Term) -> Result<(Option<Constructor>, Vec<Sexp<'a>>, Sexp<'a>)> {
        let ([pattern, body], sort) =
            (case.parts()[..].try_into().map_err(|_| case.expected(CASE))?, self.store.sort(subject));
        let (name, variables) = (pattern.items().next().unwrap_or(pattern), Vec::from_iter(pattern.items().skip(1)));
        let parts = self.parts(Some(name.symbol()?), Use::Test).unwrap_or_default();
        match parts.iter().find_map(|part| self.constructor_in(part, sort)) {
            Some(constructor) if constructor.arity() == variables.len() => Ok((Some(constructor), variables, body)),
            Some(constructor) => {
                let (count, found) = (constructor.arity(), variables.len());
                Err(pattern
                    .fail(format_args!("the constructor {name} has {count} fields, but its pattern has {found}")))
            }
            None if pattern.is_list() => Err(name.fail(format_args!("{name} is no constructor of {sort}"))),
            None => Ok((None, vec![name], body)),
        }
    }

    /// Binds the variables of a case of a `match` on `subject`, and gives its body.
    pub(super) fn enter_case<'a>(&mut self, case: Sexp<'a>, subject: Term) -> Result<Sexp<'a>> {
        let ((constructor, variables, body), depth) = (self.case(case, subject)?, self.names.depth());
        for (index, variable) in variables.into_iter().enumerate().filter(|(_, variable)| variable.bare() != "_") {
            let term = constructor
                .as_ref()
                .map(|constructor| constructor.selector(index))
                .map_or(subject, |field| self.store.intern(Op::Select(field.clone()), &[subject], field.sort()));
            self.names.bind_once(variable, term, depth)?;
        }
        Ok(body)
    }

    /// The term for a `match` on `subject`, whose `cases` have these `bodies`.
    pub(super) fn choice(&mut self, whole: Sexp, cases: Sexp, subject: Term, bodies: &[Term]) -> Result<Term> {
        let sort = self.store.sort(subject).clone();
        let datatype =
            sort.as_datatype().ok_or_else(|| whole.fail(format_args!("match needs a datatype, not {sort}")))?;
        let patterns = cases.items().map(|case| Ok(self.case(case, subject)?.0)).collect::<Result<Vec<_>>>()?;
        let mut covered = FxHashSet::default();
        let Some(last) = patterns.iter().position(|pattern| {
            pattern
                .as_ref()
                .is_none_or(|case| covered.insert(case.index()) && covered.len() == datatype.constructors().len())
        }) else {
            let missing = datatype.constructors().find(|case| !covered.contains(&case.index()));
            let name = Quoted(missing.as_ref().map_or("", Constructor::name));
            return Err(whole.fail(format_args!("this match has no case for the constructor {name} of {sort}")));
        };
        let mut result = bodies[last];
        for (place, (pattern, case)) in patterns.into_iter().zip(cases.parts()).enumerate().rev() {
            let [own, others] = [bodies[place], result].map(|body| self.store.sort(body));
            if own.join(others).is_none() {
                return Err(case.fail(format_args!("the cases of a match need one sort, but have {own} and {others}")));
            }
            if let Some(constructor) = pattern.filter(|_| place < last) {
                let built = self.test(constructor, subject);
                let built = built.and_then(|holds| self.store.apply(Op::Ite, &[holds, bodies[place], result]));
                result = built.map_err(|error| case.fail(error))?;
            }
        }
        Ok(result)
    }
}

fn ambiguous(whole: Sexp) -> crate::smtlib::failure::Failure {
    let name = whole.items().next().unwrap_or(whole).excerpt();
    whole.fail(format_args!("the sort of {name} is ambiguous here: write (as {name} SORT)"))
}
