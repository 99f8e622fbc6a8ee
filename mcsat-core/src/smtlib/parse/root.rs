//! Algebraic numbers, written `(root-obj POLYNOMIAL INDEX)`.

use mcsat_algebra::{Budget, Poly, Variable};
use rustc_hash::FxHashMap;

use super::Parser;
use crate::smtlib::failure::{Failure, Result};
use crate::smtlib::read::Sexp;
use crate::term::{Op, Sort, Term};

const X: Variable = Variable(0);
const MAX_DEGREE: u64 = 100_000;
/// There may be no time limit, so reading gets this much work for one number.
const MAX_WORK: u64 = 100_000_000;

impl Parser {
    /// The term that `x` stands for in the polynomial: a parameter that no definition has.
    pub(super) fn root_variable(&mut self) -> Term {
        self.expander.parameter(&mut self.store, usize::MAX, Sort::Real)
    }

    /// The real root at `index`, from 1 for the least, of `polynomial`, which is written as `text`.
    pub(super) fn root(&mut self, polynomial: Term, text: Sexp, index: Sexp) -> Result<Term> {
        let (place, budget) = (index.numeral()?, Budget::unlimited());
        let roots = budget.within(MAX_WORK, || {
            let dense = self.polynomial(polynomial, text, &budget)?.to_univariate(X).filter(|dense| !dense.is_zero());
            let dense = dense.ok_or_else(|| text.fail("the polynomial of a root-obj must not be zero"))?;
            dense.real_roots(&budget).map_err(|_| too_large(text))
        })?;
        let count = roots.len();
        let root = place.checked_sub(1).and_then(|place| roots.into_iter().nth(place as usize));
        let root = root.ok_or_else(|| {
            index.fail(format_args!("there is no root {place}: the polynomial has {count} real roots, counted from 1"))
        })?;
        Ok(self.store.constant(root.into(), Sort::Real))
    }

    fn polynomial(&mut self, root: Term, text: Sexp, budget: &Budget) -> Result<Poly> {
        let (variable, store) = (self.root_variable(), &self.store);
        let mut polys = FxHashMap::<Term, Poly>::default();
        for term in store.subterms(&[root]) {
            let args: Vec<&Poly> = store.args(term).iter().map(|arg| &polys[arg]).collect();
            let degree: u64 = args.iter().map(|arg| u64::from(arg.degree(X))).sum();
            let poly = match (store.op(term), &args[..]) {
                _ if term == variable => Ok(Poly::variable(X)),
                (Op::Add, _) => Ok(args.iter().fold(Poly::zero(), |sum, arg| &sum + *arg)),
                (Op::Sub, [first, rest @ ..]) => Ok(rest.iter().fold(Poly::clone(first), |sum, arg| &sum - *arg)),
                (Op::Neg, [arg]) => Ok(-*arg),
                (Op::Mul, _) if degree <= MAX_DEGREE => {
                    args.iter().try_fold(Poly::one(), |all, arg| all.product(arg, budget))
                }
                (Op::Pow(exponent), [base]) if degree.max(1) * u64::from(*exponent) <= MAX_DEGREE => {
                    base.pow(*exponent, budget)
                }
                (Op::Mul | Op::Pow(_), _) => return Err(too_large(text)),
                _ => match store.value(term).and_then(|value| value.as_integer()) {
                    Some(number) => Ok(Poly::constant(number.clone())),
                    None => return Err(text.expected("a polynomial in x with integer coefficients")),
                },
            };
            polys.insert(term, poly.map_err(|_| too_large(text))?);
        }
        Ok(polys.remove(&root).unwrap_or_default())
    }
}

fn too_large(text: Sexp) -> Failure {
    text.refuse("the polynomial of this root-obj is too large")
}
