//! What stands first in an application, and how it is applied.

use std::sync::Arc;

use smallvec::SmallVec;

use super::definition::Definition;
use super::derived::{Derived, alias};
use super::part::Use;
use super::refusal::{refused_before, unknown};
use super::{Meaning, Parser, Part};
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::read::Sexp;
use crate::term::{Arity, BvOp, Expected, Grouping, Op, Sort, Term, TermError, TermStore};

pub(super) enum Head {
    Operator(Op, Grouping),
    Function(Term),
    Definition(Arc<Definition>),
    ConstArray(Sort),
    Derived(Box<Derived>),
    Parts(Arc<[Part]>, Use),
    /// `(_ is MEMBER)`, with that element of a scalar sort from outside the script.
    Is(Term),
    /// `(_ map f)`, which applies `f` to the elements of arrays.
    Map(Box<Head>),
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
            // As in Z3, an array is applied as a function is.
            [mark, ..] if matches!(mark.bare(), "lambda" | "store" | "ite") => {
                Err(text
                    .refuse(format_args!("a term cannot be applied directly: write (select {} ...)", text.excerpt())))
            }
            _ => Err(text.expected("a function")),
        }
    }

    fn named_head(&mut self, name: Sexp) -> Result<Head> {
        let word = name.as_symbol().ok_or_else(|| name.expected("a function"))?;
        let meaning = self.names.meaning(word);
        let constant = match meaning {
            Some(Meaning::Constant(term) | Meaning::Alias(term)) => self.names.local(word).or(Some(*term)),
            _ => self.names.local(word),
        };
        match (meaning, word.operator()) {
            (Some(Meaning::Function(function)), _) => Ok(Head::Function(*function)),
            (Some(Meaning::Definition(definition)), _) => Ok(Head::Definition(definition.clone())),
            (Some(Meaning::Parts(parts)), _) => Ok(Head::Parts(parts.clone(), Use::Apply)),
            (Some(Meaning::Refused), _) => Err(refused_before(name)),
            (None, Some((op, grouping))) if name.text() != "**" => {
                let mut op = op.clone();
                if !op.indices_mut().is_empty() {
                    return Err(name.fail(format_args!("{name} needs indices: write (_ {name} ...)")));
                }
                self.numerals_are_real &= op != Op::ToInt;
                Ok(Head::Operator(op, grouping))
            }
            _ => match (constant, alias(name.text()), Derived::named(name.text())) {
                // Yices and Z3 read `(a i)` as `(select a i)`.
                (Some(array), ..) if self.store.sort(array).as_function().is_some() => Ok(Head::Function(array)),
                (_, Some((op, grouping)), _) if meaning.is_none() => Ok(Head::Operator(op, grouping)),
                (.., Some(derived)) if meaning.is_none() => Ok(Head::Derived(derived.into())),
                (None, ..) if meaning.is_none() => {
                    let tested = name.text().strip_prefix("is-").and_then(|rest| name.words().find(rest));
                    let parts = self.parts(tested, Use::Test).ok_or_else(|| unknown("function", name, name))?;
                    Ok(Head::Parts(parts, Use::Test))
                }
                _ => Err(name.fail(format_args!("{name} is a constant, and takes no arguments"))),
            },
        }
    }

    fn indexed_head(&mut self, whole: Sexp, name: Sexp, indices: &[Sexp]) -> Result<Head> {
        if let Some(derived) = Derived::indexed(whole, name.text(), indices)? {
            return Ok(Head::Derived(derived.into()));
        }
        match (name.text(), indices, name.as_symbol().and_then(|word| self.names.meaning(word))) {
            // Z3 writes a recursive function so, and once wrote the width of `bv2int`.
            (_, [index], Some(Meaning::Function(_))) if index.text() == "0" && name.symbol()?.operator().is_none() => {
                return self.named_head(name);
            }
            ("bv2int", [_], None) => return self.named_head(name),
            ("map", &[function], _) => {
                let function = match function.parts()[..] {
                    [name, domain, _] if domain.is_list() && name.bare() != "as" && name.bare() != "_" => name,
                    _ => function,
                };
                if function.atoms().any(|atom| atom.bare() == "map") && function.is_list() {
                    return Err(function.refuse("maps of maps are not supported"));
                }
                return Ok(Head::Map(self.head(function)?.into()));
            }
            _ => {}
        }
        if let ("is" | "update" | "update-field", &[part]) = (name.text(), indices) {
            // Z3 may write the part with its signature.
            let (part, usage) =
                (part.items().next().unwrap_or(part), if name.text() == "is" { Use::Test } else { Use::Update });
            return match (self.parts(part.as_symbol(), usage), self.names.meaning(part.symbol()?), usage) {
                (Some(parts), ..) => Ok(Head::Parts(parts, usage)),
                (_, Some(&Meaning::Alias(member)), Use::Test)
                    if self.store.value(member).is_some() && matches!(self.store.sort(member), Sort::Scalar(..)) =>
                {
                    Ok(Head::Is(member))
                }
                (_, Some(Meaning::Refused), _) => Err(refused_before(part)),
                (.., Use::Test) => Err(part.fail(format_args!("{part} is no constructor"))),
                _ => Err(part.fail(format_args!("{part} is no selector"))),
            };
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
            (Head::Operator(Op::Pow(_), _), &[base, exponent]) => store.power(base, exponent),
            (Head::Operator(op @ Op::Pow(_), _), _) => Err(wrong_count(op, 2, args)),
            (Head::Operator(op, grouping), _) => apply_operator(store, op.clone(), grouping, args).or_else(|error| {
                let numbers = counted(store, &op, args).ok_or(error)?;
                apply_operator(store, op, grouping, &numbers)
            }),
            (Head::Function(function), _) => {
                let all: SmallVec<[Term; 8]> = std::iter::once(function).chain(args.iter().copied()).collect();
                store.apply(Op::Apply, &all)
            }
            (Head::Definition(definition), _) => {
                let body = self.expander.expand(store, &definition, args);
                self.expander.check_size(whole)?;
                return body.map_err(|error| locate(store, error, args, whole));
            }
            (Head::ConstArray(sort), &[element]) => store.constant_array(sort, element),
            (Head::ConstArray(_), _) => Err(wrong_count(Op::ConstArray, 1, args)),
            (Head::Derived(derived), _) => match derived.misfit(store, args) {
                None => derived.apply(store, args),
                Some(what) => {
                    let failure = whole.fail(format_args!("{} takes {what}", whole.parts()[0].excerpt()));
                    return Err(Failure {
                        is_refusal: matches!(*derived, Derived::Default | Derived::Remainder),
                        ..failure
                    });
                }
            },
            (Head::Map(function), _) => return self.map(*function, args, whole),
            (Head::Is(member), &[term]) => store.apply(Op::Eq, &[term, member]),
            (Head::Is(_), _) => return Err(whole.fail("a tester takes one argument")),

            (Head::Parts(parts, usage), _) => return self.apply_part((&parts, usage), args, None, whole),
            (Head::Qualified(qualified), _) => {
                let term = match qualified.0 {
                    Head::Parts(parts, usage) => self.apply_part((&parts, usage), args, Some(&qualified.1), whole)?,
                    head => self.apply(head, args, whole)?,
                };
                return self.cast(term, &qualified.1, whole);
            }
        };
        built.map_err(|error| {
            // Z3 rounds a real where an integer must stand, so such a script may be meant as it is.
            let is_rounded =
                matches!(&error, TermError::Argument { found: Sort::Real, expected: Expected::Sort(Sort::Int), .. });
            let is_refusal = is_rounded || error == TermError::Exponent;
            Failure { is_refusal, ..locate(&self.store, error, args, whole) }
        })
    }

    /// The lambda that applies `function` to the elements of `arrays`.
    fn map(&mut self, function: Head, arrays: &[Term], whole: Sexp) -> Result<Term> {
        let signature = arrays.first().and_then(|&array| self.store.sort(array).as_function());
        let domain = signature.ok_or_else(|| whole.fail("map takes arrays"))?.domain.clone();
        let mut parts: Vec<Term> = domain.into_iter().map(|sort| self.variable("i", sort)).collect();
        let read = |&array: &Term| self.store.apply(Op::Apply, &[&[array], &parts[..]].concat());
        let elements = arrays.iter().map(read).collect::<std::result::Result<Vec<_>, _>>();
        let elements = elements.map_err(|_| whole.fail("map takes arrays with the same indices"))?;
        parts.push(self.apply(function, &elements, whole)?);
        self.store.apply(Op::Lambda, &parts).map_err(|error| whole.fail(error))
    }
}

/// `args` with 1 or 0 for each formula that stands where `op` takes a number, as Z3 reads them.
fn counted(store: &mut TermStore, op: &Op, args: &[Term]) -> Option<Vec<Term>> {
    let first = usize::from(*op == Op::Ite).min(args.len());
    let takes_numbers = match op {
        Op::Eq | Op::Distinct | Op::Ite => args[first..].iter().any(|&arg| store.sort(arg).is_numeric()),
        Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Abs | Op::ToReal | Op::ToInt => true,
        _ => matches!(op, Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Div | Op::IntDiv | Op::Mod),
    };
    let (mut numbers, [zero, one]) = (args.to_vec(), [0, 1].map(|number| store.integer(number)));
    for arg in &mut numbers[first..] {
        if *store.sort(*arg) == Sort::Bool {
            *arg = store.intern(Op::Ite, &[*arg, one, zero], Sort::Int);
        }
    }
    (takes_numbers && numbers != args).then_some(numbers)
}

fn wrong_count(op: Op, expected: usize, args: &[Term]) -> TermError {
    TermError::Arity { op, expected: Arity::Exactly(expected), found: args.len() }
}

fn apply_operator(store: &mut TermStore, op: Op, grouping: Grouping, args: &[Term]) -> Built {
    if let (Op::Eq | Op::Distinct, compared) | (Op::Ite, [_, compared @ ..]) = (&op, args) {
        same_array_sort(store, &op, compared)?;
    }
    match (grouping, args) {
        (_, [] | [_]) if op == Op::Sub => store.apply(Op::Neg, args),
        // Tools that fold a list write these, and the peers read them.
        (Grouping::Left, &[only]) if is_associative(&op) => store.apply(op, &[only, only]).map(|_| only),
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

fn is_associative(op: &Op) -> bool {
    matches!(op, Op::Xor | Op::Bv(BvOp::Add | BvOp::Mul | BvOp::And | BvOp::Or | BvOp::Xor | BvOp::Concat))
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
pub(super) fn locate(store: &TermStore, mut error: TermError, args: &[Term], whole: Sexp) -> Failure {
    let place = |culprit: Term| args.iter().position(|&arg| arg == culprit);
    let culprits = match &error {
        TermError::Argument { term, .. } => &[*term][..],
        TermError::Incompatible { terms, sorts, .. } if sorts.iter().any(|sort| sort.as_function().is_none()) => terms,
        _ => &[],
    };
    let is_function = |term: &&Term| store.as_symbol(**term).is_some_and(|symbol| symbol.is_function());
    if let Some(text) = culprits.iter().find(is_function).and_then(|&term| whole.items().nth(place(term)? + 1)) {
        return text.fail(format_args!("the function {} needs arguments", text.excerpt()));
    }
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
