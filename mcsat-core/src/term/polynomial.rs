//! Arithmetic terms as polynomials, and back. A polynomial's variables are the terms that arithmetic treats as atomic.

use std::sync::Arc;

use mcsat_algebra::{Budget, Integer, Monomial, Poly, Rational, Stopped, Variable};
use rustc_hash::FxHashMap;

use super::{Op, Sort, Term, TermStore, Value, Visit};

impl From<Term> for Variable {
    fn from(term: Term) -> Self {
        Self(term.index() as u32)
    }
}

impl From<Variable> for Term {
    fn from(variable: Variable) -> Self {
        Self::from_index(variable.0 as usize)
    }
}

/// A polynomial with rational coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scaled {
    /// The polynomial times the denominator.
    pub numerator: Poly,
    /// Positive.
    pub denominator: Integer,
}

impl From<Poly> for Scaled {
    fn from(numerator: Poly) -> Self {
        Self { numerator, denominator: Integer::ONE }
    }
}

impl Scaled {
    /// The quotient by a number that is not zero, in lowest terms.
    pub fn new(numerator: Poly, denominator: Integer) -> Self {
        if denominator.is_one() {
            return numerator.into();
        }
        let common = numerator.content().gcd(&denominator);
        let common = if denominator.is_negative() { -common } else { common };
        let terms = numerator.terms().iter().map(|(monomial, factor)| (monomial.clone(), factor.div_exact(&common)));
        Self { numerator: Poly::from_terms(terms), denominator: denominator.div_exact(&common) }
    }

    fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, denominator: self.denominator.clone() }
    }

    fn sum(summands: &[Arc<Self>]) -> Self {
        let denominator = summands.iter().fold(Integer::ONE, |common, summand| common.lcm(&summand.denominator));
        let terms = summands.iter().flat_map(|summand| {
            let scale = denominator.div_exact(&summand.denominator);
            summand.numerator.terms().iter().map(move |(monomial, factor)| (monomial.clone(), factor * &scale))
        });
        Self::new(Poly::from_terms(terms), denominator)
    }
}

/// Expands terms into polynomials, and remembers the results. It serves one store.
#[derive(Debug, Default)]
pub struct Expander {
    expanded: FxHashMap<Term, Arc<Scaled>>,
}

impl Expander {
    /// The polynomial of a numeric term.
    pub fn expand(&mut self, terms: &TermStore, root: Term, budget: &Budget) -> Result<Arc<Scaled>, Stopped> {
        if let Some(known) = self.expanded.get(&root) {
            return Ok(known.clone());
        }
        let order = terms.post_order(&[root], |term| match terms.op(term) {
            _ if self.expanded.contains_key(&term) => Visit::Skip,
            Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_) | Op::ToReal => Visit::Enter,
            _ => Visit::Leaf,
        });
        let inlined = inlined_sums(terms, &order);
        for &term in order.iter().filter(|term| inlined.get(term) != Some(&true)) {
            let expanded = self.combine(terms, term, budget)?;
            budget.spend(10 + 3 * expanded.numerator.terms().len() as u64)?;
            self.expanded.insert(term, Arc::new(expanded));
        }
        Ok(self.expanded[&root].clone())
    }

    /// A polynomial that has the sign of `left - right`.
    pub fn difference(&mut self, terms: &TermStore, left: Term, right: Term, budget: &Budget) -> Result<Poly, Stopped> {
        let (left, right) = (self.expand(terms, left, budget)?, self.expand(terms, right, budget)?);
        Ok(&left.numerator.scale(&right.denominator) - &right.numerator.scale(&left.denominator))
    }

    /// The polynomial of `term`, all of whose arguments are expanded or are sums to inline.
    fn combine(&self, terms: &TermStore, term: Term, budget: &Budget) -> Result<Scaled, Stopped> {
        let args = terms.args(term);
        let part = |index: usize| &self.expanded[&args[index]];
        Ok(match terms.op(term) {
            Op::Add | Op::Sub => Scaled::sum(&self.summands(terms, term)),
            Op::Neg => part(0).negated(),
            Op::ToReal => Scaled::clone(part(0)),
            Op::Pow(n) => Scaled::new(part(0).numerator.pow(*n, budget)?, part(0).denominator.pow(*n)),
            Op::Mul => {
                let mut product = Scaled::clone(part(0));
                for factor in (1..args.len()).map(part) {
                    product.numerator = product.numerator.product(&factor.numerator, budget)?;
                    product.denominator *= &factor.denominator;
                }
                Scaled::new(product.numerator, product.denominator)
            }
            _ => match terms.value(term).and_then(Value::as_rational) {
                Some(number) => Scaled {
                    numerator: Poly::constant(number.numerator().clone()),
                    denominator: number.denominator().clone(),
                },
                None => Poly::variable(term.into()).into(),
            },
        })
    }

    fn summands(&self, terms: &TermStore, sum: Term) -> Vec<Arc<Scaled>> {
        let (mut summands, mut open) = (Vec::new(), vec![(sum, false)]);
        while let Some((term, is_negated)) = open.pop() {
            match self.expanded.get(&term) {
                Some(known) => summands.push(if is_negated { Arc::new(known.negated()) } else { known.clone() }),
                None => {
                    let subtracts = *terms.op(term) == Op::Sub;
                    let args = terms.args(term).iter().enumerate();
                    open.extend(args.map(|(index, &arg)| (arg, is_negated != (subtracts && index > 0))));
                }
            }
        }
        summands
    }
}

/// For the sums that are arguments in `order`: whether their only use is in another sum. Those get no polynomial of
/// their own, or a chain of binary sums would take quadratic time.
fn inlined_sums(terms: &TermStore, order: &[Term]) -> FxHashMap<Term, bool> {
    let is_sum = |term: Term| matches!(terms.op(term), Op::Add | Op::Sub);
    let mut inlined = FxHashMap::default();
    for &parent in order {
        for &arg in terms.args(parent).iter().filter(|&&arg| is_sum(arg)) {
            inlined.entry(arg).and_modify(|is_inlined| *is_inlined = false).or_insert(is_sum(parent));
        }
    }
    inlined
}

#[doc(hidden)]
impl TermStore {
    /// The canonical term of `numerator / denominator`: a sum of products, each with its coefficient first.
    pub fn polynomial(&mut self, numerator: &Poly, denominator: &Integer) -> Term {
        let summand = |(monomial, factor): &(Monomial, Integer)| {
            self.product(Rational::new(factor.clone(), denominator.clone()), monomial)
        };
        let summands: Vec<Term> = numerator.terms().iter().map(summand).collect();
        if summands.is_empty() { self.rational(Rational::ZERO) } else { self.fold_numbers(Op::Add, &summands) }
    }

    /// Whether all the variables of `poly` are integers.
    pub fn is_integral(&self, poly: &Poly) -> bool {
        let mut powers = poly.terms().iter().flat_map(|(monomial, _)| monomial.powers());
        powers.all(|&(variable, _)| *self.sort(variable.into()) == Sort::Int)
    }

    fn product(&mut self, coefficient: Rational, monomial: &Monomial) -> Term {
        let mut factors = Vec::with_capacity(monomial.powers().len() + 1);
        if !coefficient.is_one() || monomial.is_one() {
            factors.push(self.rational(coefficient));
        }
        for &(variable, exponent) in monomial.powers() {
            let base = Term::from(variable);
            let sort = self.sort(base).clone();
            factors.push(if exponent == 1 { base } else { self.intern(Op::Pow(exponent), &[base], sort) });
        }
        self.fold_numbers(Op::Mul, &factors)
    }

    fn fold_numbers(&mut self, op: Op, args: &[Term]) -> Term {
        let sort = if args.iter().all(|&arg| *self.sort(arg) == Sort::Int) { Sort::Int } else { Sort::Real };
        if let [only] = args { *only } else { self.intern(op, args, sort) }
    }
}
