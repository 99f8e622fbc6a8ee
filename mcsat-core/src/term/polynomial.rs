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

    /// The sum of the polynomials, each times its factor.
    fn sum(summands: &[(Rational, &Self)], budget: &Budget) -> Result<Self, Stopped> {
        let mut common = Integer::ONE;
        for (factor, summand) in summands {
            common = common.lcm(&(factor.denominator() * &summand.denominator));
            budget.spend(words(&common))?;
        }
        let mut terms = Vec::new();
        for (factor, Self { numerator, denominator }) in summands {
            let scale = common.div_exact(&(factor.denominator() * denominator)) * factor.numerator();
            budget.spend(words(&scale) * numerator.terms().len() as u64)?;
            terms.extend(numerator.terms().iter().map(|(monomial, factor)| (monomial.clone(), factor * &scale)));
        }
        Ok(Self::new(Poly::from_terms(terms), common))
    }

    /// Monomials are multiplied pair by pair, or many of them would take quadratic time.
    fn product(factors: &[&Self], budget: &Budget) -> Result<Self, Stopped> {
        let (left, right) = match factors {
            [only] => return Ok(Self::clone(only)),
            [left, right] => return left.times(right, budget),
            _ => factors.split_at(factors.len() / 2),
        };
        if factors.iter().all(|factor| factor.numerator.terms().len() <= 1) {
            return Self::product(left, budget)?.times(&Self::product(right, budget)?, budget);
        }
        factors[1..].iter().try_fold(factors[0].clone(), |product, factor| product.times(factor, budget))
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Stopped> {
        let numerator = self.numerator.product(&other.numerator, budget)?;
        if self.denominator.is_one() && other.denominator.is_one() {
            return Ok(numerator.into());
        }
        Ok(Self::over(numerator, &self.divisor().product(&other.divisor(), budget)?))
    }

    fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self, Stopped> {
        let (numerator, divisor) = (self.numerator.pow(exponent, budget)?, self.divisor().pow(exponent, budget)?);
        Ok(Self::over(numerator, &divisor))
    }

    /// The denominator as a polynomial, since products of those obey the budget and the limits on size.
    fn divisor(&self) -> Poly {
        Poly::constant(self.denominator.clone())
    }

    fn over(numerator: Poly, divisor: &Poly) -> Self {
        Self::new(numerator, divisor.as_constant().expect("a product of constants"))
    }
}

/// The machine words of a number beyond the first.
fn words(number: &Integer) -> u64 {
    number.bit_length() as u64 / 64
}

/// Operators that merge with others of their kind below them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Chain {
    /// A sum, a difference or a constant multiple.
    Linear,
    Product,
}

fn chain(terms: &TermStore, term: Term) -> Option<Chain> {
    match terms.op(term) {
        Op::Mul if multiple(terms, term).is_none() => Some(Chain::Product),
        Op::Add | Op::Sub | Op::Neg | Op::ToReal | Op::Mul => Some(Chain::Linear),
        _ => None,
    }
}

/// The two factors of a product of which one is a rational constant.
fn multiple(terms: &TermStore, product: Term) -> Option<(&Rational, Term)> {
    let (Op::Mul, &[left, right]) = (terms.op(product), terms.args(product)) else { return None };
    let split = |constant: Term, other: Term| Some((terms.value(constant)?.as_rational()?, other));
    split(left, right).or_else(|| split(right, left))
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
        let inlined = links(terms, &order, |term| chain(terms, term));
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
        if left.denominator == right.denominator {
            return Ok(&left.numerator - &right.numerator);
        }
        Ok(&left.numerator.scale(&right.denominator) - &right.numerator.scale(&left.denominator))
    }

    /// The polynomial of `term`, all of whose arguments are expanded or are to be inlined.
    fn combine(&self, terms: &TermStore, term: Term, budget: &Budget) -> Result<Scaled, Stopped> {
        Ok(match (chain(terms, term), terms.op(term)) {
            (Some(Chain::Linear), _) => Scaled::sum(&self.summands(terms, term, budget)?, budget)?,
            (Some(Chain::Product), _) => Scaled::product(&self.factors(terms, term), budget)?,
            (_, Op::Pow(n)) => self.expanded[&terms.args(term)[0]].pow(*n, budget)?,
            _ => match terms.value(term).and_then(Value::as_rational) {
                Some(number) => Scaled {
                    numerator: Poly::constant(number.numerator().clone()),
                    denominator: number.denominator().clone(),
                },
                None => Poly::variable(term.into()).into(),
            },
        })
    }

    fn summands(&self, terms: &TermStore, sum: Term, budget: &Budget) -> Result<Vec<(Rational, &Scaled)>, Stopped> {
        let (mut summands, mut open) = (Vec::new(), vec![(sum, Rational::ONE)]);
        while let Some((term, factor)) = open.pop() {
            budget.spend(3 + words(factor.numerator()) + words(factor.denominator()))?;
            if let Some(known) = self.expanded.get(&term) {
                summands.push((factor, &**known));
            } else if let Some((constant, rest)) = multiple(terms, term) {
                open.push((rest, factor * constant));
            } else {
                let is_negated = |index| *terms.op(term) == Op::Neg || *terms.op(term) == Op::Sub && index > 0;
                let args = terms.args(term).iter().enumerate();
                open.extend(args.map(|(index, &arg)| (arg, if is_negated(index) { -&factor } else { factor.clone() })));
            }
        }
        Ok(summands)
    }

    fn factors(&self, terms: &TermStore, product: Term) -> Vec<&Scaled> {
        let (mut factors, mut open) = (Vec::new(), vec![product]);
        while let Some(term) = open.pop() {
            match self.expanded.get(&term) {
                Some(known) => factors.push(&**known),
                None => open.extend(terms.args(term).iter().rev()),
            }
        }
        factors
    }
}

/// For the arguments in `order` that are of some `kind`: whether their only use is in another of their kind. Such links
/// get no polynomial of their own, or a long chain would take quadratic time and space.
pub(super) fn links<K: PartialEq>(
    terms: &TermStore,
    order: &[Term],
    kind: impl Fn(Term) -> Option<K>,
) -> FxHashMap<Term, bool> {
    let mut links = FxHashMap::default();
    for &parent in order {
        let above = kind(parent);
        for (arg, own) in terms.args(parent).iter().filter_map(|&arg| Some((arg, kind(arg)?))) {
            links.entry(arg).and_modify(|is_link| *is_link = false).or_insert(above == Some(own));
        }
    }
    links
}

impl TermStore {
    /// The canonical term of `numerator / denominator`: a sum of products, each with its coefficient first.
    pub(crate) fn polynomial(&mut self, numerator: &Poly, denominator: &Integer) -> Term {
        let summand = |(monomial, factor): &(Monomial, Integer)| {
            self.product(Rational::new(factor.clone(), denominator.clone()), monomial)
        };
        let summands: Vec<Term> = numerator.terms().iter().map(summand).collect();
        if summands.is_empty() { self.rational(Rational::ZERO) } else { self.fold_numbers(Op::Add, &summands) }
    }

    /// Whether all the variables of `poly` are integers.
    pub(crate) fn is_integral(&self, poly: &Poly) -> bool {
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
