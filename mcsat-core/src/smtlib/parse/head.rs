//! What stands first in an application, and how it is applied.

use std::sync::Arc;

use mcsat_algebra::Integer;
use smallvec::SmallVec;

use super::definition::Definition;
use super::refusal::{refused_before, unknown};
use super::{Meaning, Parser};
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::read::{Kind, Sexp};
use crate::term::{Arity, BvOp, Grouping, Op, Sort, Term, TermError, TermStore};

pub(super) enum Head {
    Operator(Op, Grouping),
    Function(Term),
    Definition(Arc<Definition>),
    ConstArray(Sort),
    /// `(_ divisible n)`, with the term of `n`.
    Divisible(Term),
    /// `(_ is MEMBER)`, with that member of an enumeration.
    Is(Term),
    /// `bvredand` for `true`, and `bvredor` for `false`.
    Reduction(bool),
    /// `(as NAME SORT)`.
    Qualified(Box<(Head, Sort)>),
}

type Built = std::result::Result<Term, TermError>;

impl Parser {
    pub(super) fn head(&mut self, text: Sexp) -> Result<Head> {
        if !text.is_list() {
            return self.named_head(text);
        }
        match text.parts()[..] {
            [mark, name, ref indices @ ..] if mark.bare() == "_" => self.indexed_head(text, name, indices),
            [mark, name, sort] if mark.bare() == "as" => Ok(match name.text() {
                "const" => Head::ConstArray(self.sort(sort)?),
                _ => Head::Qualified(Box::new((self.named_head(name)?, self.sort(sort)?))),
            }),
            _ => Err(text.expected("a function")),
        }
    }

    fn named_head(&mut self, name: Sexp) -> Result<Head> {
        let word = name.as_symbol().ok_or_else(|| name.expected("a function"))?;
        match (self.names.meaning(word), word.operator()) {
            (Some(Meaning::Function(function)), _) => Ok(Head::Function(*function)),
            (Some(Meaning::Definition(definition)), _) => Ok(Head::Definition(definition.clone())),
            (Some(Meaning::Refused), _) => Err(refused_before(name)),
            (None, Some((op, grouping))) => {
                let mut op = op.clone();
                if !op.indices_mut().is_empty() {
                    return Err(name.fail(format_args!("{name} needs indices: write (_ {name} ...)")));
                }
                self.numerals_are_real &= op != Op::ToInt;
                Ok(Head::Operator(op, grouping))
            }
            (None, None) if self.names.local(word).is_none() => match name.text() {
                text @ ("bvredand" | "bvredor") => Ok(Head::Reduction(text == "bvredand")),
                _ => Err(unknown("function", name, name)),
            },
            _ => Err(name.fail(format_args!("{name} is a constant, and takes no arguments"))),
        }
    }

    fn indexed_head(&mut self, whole: Sexp, name: Sexp, indices: &[Sexp]) -> Result<Head> {
        if name.text() == "divisible" {
            let divisor = indices.first().filter(|index| indices.len() == 1 && index.kind() == Kind::Numeral);
            let divisor = divisor.and_then(|index| index.text().parse().ok()).filter(Integer::is_positive);
            let divisor = divisor.ok_or_else(|| whole.expected("(_ divisible N) with a positive numeral N"))?;
            return Ok(Head::Divisible(self.store.rational(divisor.into())));
        }
        if let ("is", [member]) = (name.text(), indices)
            && let Some(&Meaning::Alias(member)) = member.as_symbol().and_then(|word| self.names.meaning(word))
            && matches!(self.store.sort(member), Sort::Scalar(..))
        {
            return Ok(Head::Is(member));
        }
        let (op, grouping) = name.symbol()?.operator().ok_or_else(|| unknown("indexed function", name, whole))?;
        let mut op = op.clone();
        let (wanted, found) = (op.indices_mut().len(), indices.len());
        if wanted != found {
            return Err(whole.fail(format_args!("{name} takes {wanted} indices, but has {found}")));
        }
        for (slot, index) in op.indices_mut().into_iter().zip(indices) {
            *slot = index.numeral()?;
        }
        Ok(Head::Operator(op, grouping))
    }

    /// Applies `head` to `args`. `whole` is the text of the application.
    pub(super) fn apply(&mut self, head: Head, args: &[Term], whole: Sexp) -> Result<Term> {
        let store = &mut self.store;
        let built = match (head, args) {
            (Head::Operator(Op::Pow(_), _), &[base, exponent]) => match root_degree(store, exponent) {
                Some(degree) => store.apply(Op::Root(degree), &[base]),
                None => store.apply(Op::Pow(natural_exponent(store, exponent, whole)?), &[base]),
            },
            (Head::Operator(op @ Op::Pow(_), _), _) => Err(wrong_count(op, 2, args)),
            (Head::Operator(op, grouping), _) => apply_operator(store, op, grouping, args),
            (Head::Function(function), _) => {
                let all: SmallVec<[Term; 8]> = std::iter::once(function).chain(args.iter().copied()).collect();
                store.apply(Op::Apply, &all)
            }
            (Head::Definition(definition), _) => {
                let body = self.expander.expand(store, &definition, args);
                self.expander.check_size(whole)?;
                body
            }
            (Head::ConstArray(sort), &[element]) => store.constant_array(sort, element),
            (Head::ConstArray(_), _) => Err(wrong_count(Op::ConstArray, 1, args)),
            (Head::Divisible(divisor), &[number]) if *store.sort(number) == Sort::Int => {
                let zero = store.integer(0);
                store.apply(Op::Mod, &[number, divisor]).and_then(|rest| store.apply(Op::Eq, &[rest, zero]))
            }
            (Head::Divisible(_), _) => return Err(whole.fail("divisible takes one argument, of sort Int")),
            (Head::Is(member), &[term]) => store.apply(Op::Eq, &[term, member]),
            (Head::Is(_), _) => return Err(whole.fail("a tester takes one argument")),
            (Head::Reduction(is_and), &[word]) if store.sort(word).width().is_some() => reduce(store, is_and, word),
            (Head::Reduction(_), _) => return Err(whole.fail("bvredand and bvredor take one bit-vector")),
            (Head::Qualified(qualified), _) => {
                let term = self.apply(qualified.0, args, whole)?;
                return self.cast(term, &qualified.1, whole);
            }
        };
        built.map_err(|error| locate(error, args, whole))
    }
}

/// The conjunction or the disjunction of the bits of `word`, as one bit.
fn reduce(store: &mut TermStore, is_and: bool, word: Term) -> Built {
    let neutral = store.bit_vector(store.sort(word).width().unwrap_or(0), -i32::from(is_and))?;
    let is_neutral = store.apply(Op::Bv(BvOp::Comp), &[word, neutral])?;
    if is_and { Ok(is_neutral) } else { store.apply(Op::Bv(BvOp::Not), &[is_neutral]) }
}

fn wrong_count(op: Op, expected: usize, args: &[Term]) -> TermError {
    TermError::Arity { op, expected: Arity::Exactly(expected), found: args.len() }
}

/// The `n`, from 2, of an exponent that is written `(/ 1 n)`.
fn root_degree(store: &TermStore, exponent: Term) -> Option<u32> {
    let (Op::Div, &[top, bottom]) = (store.op(exponent), store.args(exponent)) else { return None };
    let degree = store.value(bottom)?.as_integer()?.to_u64()?.try_into().ok()?;
    (store.value(top)?.as_integer()?.is_one() && degree >= 2).then_some(degree)
}

fn natural_exponent(store: &TermStore, exponent: Term, whole: Sexp) -> Result<u32> {
    let number = store.value(exponent).and_then(|value| value.as_integer()?.to_u64()?.try_into().ok());
    number.ok_or_else(|| {
        whole.refuse(format_args!("only numerals up to {} are supported as exponents: {}", u32::MAX, whole.excerpt()))
    })
}

fn apply_operator(store: &mut TermStore, op: Op, grouping: Grouping, args: &[Term]) -> Built {
    if let (Op::Eq | Op::Distinct, compared) | (Op::Ite, [_, compared @ ..]) = (&op, args) {
        same_array_sort(store, &op, compared)?;
    }
    match (grouping, args) {
        (_, [] | [_]) if op == Op::Sub => store.apply(Op::Neg, args),
        (Grouping::Plain, _) | (_, [] | [_] | [_, _]) => store.apply(op, args),
        (Grouping::Left, [first, rest @ ..]) => rest.iter().try_fold(*first, |a, &b| store.apply(op.clone(), &[a, b])),
        (Grouping::Right, [rest @ .., last]) => rest.iter().try_rfold(*last, |b, &a| store.apply(op.clone(), &[a, b])),
        (Grouping::Chain, _) => {
            let links = args.windows(2).map(|pair| store.apply(op.clone(), pair));
            let links = links.collect::<std::result::Result<Vec<_>, _>>()?;
            store.apply(Op::And, &links)
        }
    }
}

/// The store lets an array of integers stand for one of reals. SMT-LIB does not.
fn same_array_sort(store: &TermStore, op: &Op, args: &[Term]) -> std::result::Result<(), TermError> {
    let differs =
        |pair: &&[Term]| store.sort(pair[0]).as_function().is_some() && store.sort(pair[0]) != store.sort(pair[1]);
    match args.windows(2).find(differs) {
        Some(&[a, b]) => Err(TermError::Incompatible {
            op: op.clone(),
            terms: [a, b],
            sorts: [a, b].map(|arg| store.sort(arg).clone()),
        }),
        _ => Ok(()),
    }
}

/// Places an error at the argument that caused it, and numbers that argument as the text does.
fn locate(mut error: TermError, args: &[Term], whole: Sexp) -> Failure {
    let place = |culprit: Term| args.iter().position(|&arg| arg == culprit);
    let index = match &mut error {
        TermError::Argument { term, position, .. } => {
            if args.get(*position) != Some(term) {
                *position = place(*term).unwrap_or(*position);
            }
            Some(*position)
        }
        TermError::Incompatible { terms, .. } => place(terms[1]),
        _ => None,
    };
    index.and_then(|index| whole.items().nth(index + 1)).unwrap_or(whole).fail(error)
}
