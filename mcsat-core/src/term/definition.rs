//! Functions that are defined by recursion.

use std::sync::{Arc, LazyLock};

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{Arity, Expected, Op, Sort, Symbol, Term, TermError, TermStore, Visit};

/// The parameters and the body of a [recursive](Symbol::recursive) function, in a store of their own.
#[derive(Debug)]
#[non_exhaustive]
pub struct Definition {
    /// The store of the other two.
    pub terms: TermStore,
    /// Different symbols or bound variables.
    pub parameters: Vec<Term>,
    /// The result.
    pub body: Term,
}

impl Definition {
    /// The body, with `args` in place of the parameters.
    pub(crate) fn instance(&self, terms: &mut TermStore, args: &[Term]) -> Term {
        terms.import(&self.terms, self.body, &mut self.parameters.iter().copied().zip(args.iter().copied()).collect())
    }
}

impl Symbol {
    /// Says that this [recursive](Self::recursive) function, applied to `parameters`, is `body`. The parameters are
    /// different symbols or bound variables. The body may call any function, and replaces an earlier one.
    pub fn define(&self, terms: &TermStore, parameters: &[Term], body: Term) -> Result<(), TermError> {
        let op = || Op::Symbol(self.clone());
        let (domain, range) = match self.sort().as_function() {
            Some(signature) if self.is_function() => (&signature.domain[..], &signature.range),
            _ => (&[][..], self.sort()),
        };
        if domain.len() != parameters.len() {
            return Err(TermError::Arity { op: op(), expected: Arity::Exactly(domain.len()), found: parameters.len() });
        }
        for (position, (&term, sort)) in parameters.iter().zip(domain).enumerate() {
            let (found, is_variable) =
                (terms.sort(term).clone(), matches!(terms.op(term), Op::Symbol(_) | Op::Bound(_)));
            if !is_variable || found != *sort {
                let expected = if is_variable { Expected::Sort(sort.clone()) } else { Expected::Variable };
                return Err(TermError::Argument { op: op(), position, term, found, expected });
            }
            if parameters[..position].contains(&term) {
                return Err(TermError::DuplicateVariable { op: op(), term });
            }
        }
        if !terms.sort(body).is_subsort_of(range) {
            let (found, expected) = (terms.sort(body).clone(), Expected::Sort(range.clone()));
            return Err(TermError::ConstantSort { found, expected });
        }
        let (mut own, mut copies) = (TermStore::new(), FxHashMap::default());
        let parameters = parameters.iter().map(|&parameter| own.import(terms, parameter, &mut copies)).collect();
        let body = own.import(terms, body, &mut copies);
        self.set_definition(Arc::new(Definition { terms: own, parameters, body }))
    }

    /// The recursive function from a base of sort `Int` or `Real` and an integer exponent to their power, which has the
    /// sort of the base. So for a negative exponent and an integer base it is an integer quotient.
    pub fn power(base: &Sort) -> &'static Self {
        static POWERS: LazyLock<[Symbol; 2]> = LazyLock::new(|| {
            [(Sort::Int, Op::IntDiv), (Sort::Real, Op::Div)]
                .map(|(sort, divide)| power(sort, divide).expect("well sorted"))
        });
        &POWERS[usize::from(*base != Sort::Int)]
    }
}

fn power(sort: Sort, divide: Op) -> Result<Symbol, TermError> {
    let (power, terms) = (Symbol::recursive("^", vec![sort.clone(), Sort::Int], sort.clone()), &mut TermStore::new());
    let [function, x, n] = [&power, &Symbol::new("x", sort), &Symbol::new("n", Sort::Int)].map(|x| terms.symbol(x));
    let [zero, one] = [0, 1].map(|number| terms.integer(number));
    let (opposite, lower) = (terms.apply(Op::Neg, &[n])?, terms.apply(Op::Sub, &[n, one])?);
    let (opposite, lower) =
        (terms.apply(Op::Apply, &[function, x, opposite])?, terms.apply(Op::Apply, &[function, x, lower])?);
    let signed =
        [terms.apply(Op::Lt, &[n, zero])?, terms.apply(divide, &[one, opposite])?, terms.apply(Op::Mul, &[x, lower])?];
    let cases = [terms.apply(Op::Eq, &[n, zero])?, one, terms.apply(Op::Ite, &signed)?];
    let body = terms.apply(Op::Ite, &cases)?;
    power.define(terms, &[x, n], body).map(|()| power)
}

impl TermStore {
    /// The function and the arguments, if `term` is a call of a recursive function.
    pub(crate) fn as_call(&self, term: Term) -> Option<(&Symbol, &[Term])> {
        let (head, args) = match (self.op(term), self.args(term)) {
            (Op::Apply, [function, args @ ..]) => (self.op(*function), args),
            other => other,
        };
        match head {
            Op::Symbol(symbol) if symbol.is_recursive() && symbol.is_function() != args.is_empty() => {
                Some((symbol, args))
            }
            _ => None,
        }
    }

    /// The symbols under `roots`, and those that the definitions of the recursive ones use, each once.
    pub fn symbols(&self, roots: &[Term]) -> Vec<Symbol> {
        with_defining(self.symbols_beside(roots, &[]).collect())
    }

    fn symbols_beside(&self, roots: &[Term], parameters: &[Term]) -> impl Iterator<Item = Symbol> {
        let subterms = self.post_order(roots, |term| Visit::unless(parameters.contains(&term)));
        subterms.into_iter().filter_map(|term| self.as_symbol(term).cloned())
    }
}

/// `symbols`, and then those that their definitions use.
pub(crate) fn with_defining(symbols: Vec<Symbol>) -> Vec<Symbol> {
    if !symbols.iter().any(Symbol::is_recursive) {
        return symbols;
    }
    let (mut found, mut next) = (IndexSet::<Symbol>::from_iter(symbols), 0);
    while let Some(symbol) = found.get_index(next) {
        if let Some(definition) = symbol.definition() {
            found.extend(definition.terms.symbols_beside(&[definition.body], &definition.parameters));
        }
        next += 1;
    }
    found.into_iter().collect()
}
