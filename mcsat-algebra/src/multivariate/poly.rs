//! The polynomial type, and the operations that take time linear in its size.

use std::cmp::{Ordering, Reverse};
use std::ops::{Add, Neg, Sub};

use super::{Monomial, Variable};
use crate::{Integer, Sign, UPoly};

/// A sparse polynomial over the integers. Equal polynomials have equal representations.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Poly {
    /// Monomials strictly fall, and no coefficient is zero.
    pub(super) terms: Vec<(Monomial, Integer)>,
}

impl Poly {
    /// The polynomial without terms.
    pub fn zero() -> Self {
        Self::default()
    }

    /// The constant one.
    pub fn one() -> Self {
        Self::constant(Integer::ONE)
    }

    /// A constant.
    pub fn constant(value: Integer) -> Self {
        Self::term(Monomial::one(), value)
    }

    /// The polynomial `x`.
    pub fn variable(x: Variable) -> Self {
        Self::term(Monomial::power(x, 1), Integer::ONE)
    }

    /// A single term.
    pub fn term(monomial: Monomial, coefficient: Integer) -> Self {
        Self { terms: if coefficient.is_zero() { Vec::new() } else { vec![(monomial, coefficient)] } }
    }

    /// The sum of `terms`, which may come in any order and repeat a monomial.
    pub fn from_terms(terms: impl IntoIterator<Item = (Monomial, Integer)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        // The stable sort merges sorted runs, which is what most callers supply.
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Self { terms }
    }

    /// The terms by falling monomial: the leading term first, the constant last.
    #[inline]
    pub fn terms(&self) -> &[(Monomial, Integer)] {
        &self.terms
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// Whether this is the constant one.
    pub fn is_one(&self) -> bool {
        matches!(self.terms(), [(monomial, coefficient)] if monomial.is_one() && coefficient.is_one())
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.terms.first().is_none_or(|term| term.0.is_one())
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<Integer> {
        self.is_constant().then(|| self.constant_term())
    }

    /// The value where all variables are zero.
    pub fn constant_term(&self) -> Integer {
        self.terms.last().filter(|term| term.0.is_one()).map_or(Integer::ZERO, |term| term.1.clone())
    }

    /// All terms but the constant one.
    pub fn without_constant(&self) -> Self {
        let has_constant = self.terms.last().is_some_and(|term| term.0.is_one());
        Self { terms: self.terms[..self.terms.len() - usize::from(has_constant)].to_vec() }
    }

    /// Whether the total degree is at most one.
    pub fn is_linear(&self) -> bool {
        self.terms.iter().all(|term| matches!(term.0.powers(), [] | [(_, 1)]))
    }

    /// The greatest degree of a monomial; zero for all constants.
    pub fn total_degree(&self) -> u32 {
        self.terms.iter().map(|term| term.0.degree()).max().unwrap_or(0)
    }

    /// The greatest exponent of `x`; zero if it does not occur.
    pub fn degree(&self, x: Variable) -> u32 {
        self.terms.iter().map(|term| term.0.degree_in(x)).max().unwrap_or(0)
    }

    /// The variables that occur in rising order, each with its greatest exponent.
    pub fn degrees(&self) -> Vec<(Variable, u32)> {
        let mut degrees: Vec<(Variable, u32)> = Vec::with_capacity(self.terms.len().min(8));
        for &(x, exponent) in self.terms.iter().flat_map(|term| term.0.powers()) {
            match degrees.iter_mut().take(16).find(|known| known.0 == x) {
                Some(known) => known.1 = known.1.max(exponent),
                None => degrees.push((x, exponent)),
            }
        }
        degrees.sort_unstable_by_key(|&(x, exponent)| (x, Reverse(exponent)));
        degrees.dedup_by_key(|power| power.0);
        degrees
    }

    /// The variables that occur, in rising order.
    pub fn variables(&self) -> Vec<Variable> {
        self.degrees().into_iter().map(|power| power.0).collect()
    }

    /// The length in bits of the largest coefficient.
    pub fn coefficient_bits(&self) -> u64 {
        self.terms.iter().map(|term| term.1.bit_length() as u64).max().unwrap_or(0)
    }

    /// The product with a number.
    pub fn scale(&self, factor: &Integer) -> Self {
        if factor.is_zero() {
            return Self::zero();
        }
        Self { terms: self.terms.iter().map(|(monomial, c)| (monomial.clone(), c * factor)).collect() }
    }

    /// The partial derivative by `x`.
    pub fn derivative(&self, x: Variable) -> Self {
        let x_alone = Monomial::power(x, 1);
        let terms = self
            .terms
            .iter()
            .filter_map(|(monomial, c)| Some((monomial.divide(&x_alone)?, c * &Integer::from(monomial.degree_in(x)))));
        Self { terms: terms.collect() }
    }

    /// The coefficients of the powers of `x` by rising degree: always `degree(x) + 1` of them.
    pub fn coefficients(&self, x: Variable) -> Vec<Poly> {
        let mut coefficients = vec![Self::zero(); self.degree(x) as usize + 1];
        for (monomial, c) in &self.terms {
            coefficients[monomial.degree_in(x) as usize].terms.push((monomial.without(x), c.clone()));
        }
        coefficients
    }

    /// The sum of `coefficients[i] * x^i`.
    pub fn from_coefficients(x: Variable, coefficients: &[Poly]) -> Self {
        Self::from_terms(coefficients.iter().enumerate().rev().flat_map(|(degree, coefficient)| {
            let power = Monomial::power(x, degree as u32);
            coefficient.terms.iter().map(move |(monomial, c)| (monomial * &power, c.clone()))
        }))
    }

    /// The coefficient of `x^degree`.
    pub fn coefficient(&self, x: Variable, degree: u32) -> Self {
        let terms = self.terms.iter().filter(|term| term.0.degree_in(x) == degree);
        Self { terms: terms.map(|(monomial, c)| (monomial.without(x), c.clone())).collect() }
    }

    /// The coefficient of the highest power of `x`.
    pub fn leading_coefficient(&self, x: Variable) -> Self {
        self.coefficient(x, self.degree(x))
    }

    /// The non-negative gcd of the coefficients.
    pub fn content(&self) -> Integer {
        let mut content = Integer::ZERO;
        for (_, coefficient) in &self.terms {
            content = content.gcd(coefficient);
            if content.is_one() {
                break;
            }
        }
        content
    }

    /// Divides by the content and makes the leading term positive. The sign is that of the factor taken out.
    pub fn normalized(mut self) -> (Sign, Poly) {
        let sign = self.terms.first().map_or(Sign::Zero, |term| term.1.sign());
        let divisor = if sign == Sign::Negative { -&self.content() } else { self.content() };
        if !divisor.is_one() {
            self.terms.iter_mut().for_each(|term| term.1 = term.1.div_exact(&divisor));
        }
        (sign, self)
    }

    /// Replaces each variable by its image. Two variables may have the same one.
    pub fn rename(&self, image: impl Fn(Variable) -> Variable) -> Self {
        Self::from_terms(self.terms.iter().map(|(monomial, c)| {
            (Monomial::from_powers(monomial.powers().iter().map(|&(x, e)| (image(x), e))), c.clone())
        }))
    }

    /// This polynomial in dense form, if no variable but `x` occurs.
    pub fn to_univariate(&self, x: Variable) -> Option<UPoly> {
        let mut coefficients = vec![Integer::ZERO; self.degree(x) as usize + 1];
        for (monomial, c) in &self.terms {
            match monomial.powers() {
                [] => coefficients[0] = c.clone(),
                &[(y, exponent)] if y == x => coefficients[exponent as usize] = c.clone(),
                _ => return None,
            }
        }
        Some(UPoly::new(coefficients))
    }

    /// The polynomial `dense(x)`.
    pub fn from_univariate(x: Variable, dense: &UPoly) -> Self {
        let terms = dense.coefficients().iter().enumerate().rev().filter(|(_, c)| !c.is_zero());
        Self { terms: terms.map(|(degree, c)| (Monomial::power(x, degree as u32), c.clone())).collect() }
    }

    fn merge(&self, other: &Self, subtract: bool) -> Self {
        let signed = |(monomial, c): &(Monomial, Integer)| (monomial.clone(), if subtract { -c } else { c.clone() });
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let (mut left, mut right) = (self.terms(), other.terms());
        while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right) {
            let term;
            (term, left, right) = match a.0.cmp(&b.0) {
                Ordering::Greater => (a.clone(), left_rest, right),
                Ordering::Less => (signed(b), left, right_rest),
                Ordering::Equal => {
                    ((a.0.clone(), if subtract { &a.1 - &b.1 } else { &a.1 + &b.1 }), left_rest, right_rest)
                }
            };
            if !term.1.is_zero() {
                terms.push(term);
            }
        }
        terms.extend_from_slice(left);
        terms.extend(right.iter().map(signed));
        Self { terms }
    }
}

impl Add for &Poly {
    type Output = Poly;

    fn add(self, other: &Poly) -> Poly {
        self.merge(other, false)
    }
}

impl Sub for &Poly {
    type Output = Poly;

    fn sub(self, other: &Poly) -> Poly {
        self.merge(other, true)
    }
}

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        -self.clone()
    }
}

impl Neg for Poly {
    type Output = Poly;

    fn neg(mut self) -> Poly {
        self.terms.iter_mut().for_each(|term| term.1 = -&term.1);
        self
    }
}
