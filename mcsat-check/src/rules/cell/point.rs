//! Signs and roots of polynomials at a point with real algebraic coordinates.
//!
//! All rests on the theorem of Sturm and Tarski. Let `V(c)` count the changes of sign at `c` in the chain of `p` and
//! `p′ q`. If neither `a` nor `b` is a root of `p`, then `V(a) - V(b)` is the sum of the signs of `q` at the distinct
//! roots of `p` between them.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use mcsat_algebra::{Budget, Integer, Poly, Rational, Sign, Variable};
use rustc_hash::FxHashMap;

use crate::Result;
use crate::rules::ranges::{Range, bits};

#[derive(Clone)]
pub enum Number {
    Rational(Rational),
    Root(Rc<Root>),
}

/// The only root of `poly` between `ends`, with the earlier variables at the point. There its leading coefficient is
/// positive, and it has opposite signs at the ends.
pub struct Root {
    poly: Poly,
    ends: RefCell<[Rational; 2]>,
    sign_above: Sign,
}

impl Number {
    fn ends(&self) -> [Rational; 2] {
        match self {
            Self::Rational(value) => [value.clone(), value.clone()],
            Self::Root(root) => root.ends.borrow().clone(),
        }
    }
}

/// The roots of polynomials in a variable.
pub type Roots = FxHashMap<(Poly, Variable), Rc<[Number]>>;

/// The polynomials that it is given have no variable without a value, but for `x` where that is a parameter.
pub struct Point<'a> {
    /// Each with its level.
    coordinates: FxHashMap<Variable, (usize, Number)>,
    /// Of polynomials in one variable, which serve at any point; and of the others.
    roots: (&'a mut Roots, Roots),
    budget: &'a Budget,
}

fn middle(low: &Rational, high: &Rational) -> Rational {
    (low + high) * Rational::dyadic(Integer::ONE, 1)
}

impl<'a> Point<'a> {
    pub fn new(roots: &'a mut Roots, budget: &'a Budget) -> Self {
        Self { coordinates: FxHashMap::default(), roots: (roots, Roots::default()), budget }
    }

    pub fn has(&self, x: Variable) -> bool {
        self.coordinates.contains_key(&x)
    }

    pub fn push(&mut self, x: Variable, value: Number) {
        self.coordinates.insert(x, (self.coordinates.len(), value));
    }

    /// Takes away the value of `x`, which is the last.
    pub fn pop(&mut self, x: Variable) {
        self.coordinates.remove(&x);
    }

    pub fn last_variable(&self, poly: &Poly) -> Option<Variable> {
        poly.variables().into_iter().max_by_key(|x| self.coordinates[x].0)
    }

    /// A positive multiple of `poly` where `x` is `value`.
    fn substituted(&self, poly: &Poly, x: Variable, value: &Rational) -> Result<Poly> {
        let degree = poly.degree(x);
        let words = (poly.coefficient_bits() + bits(value) * u64::from(degree)) / 64;
        self.budget.spend((10 + words.saturating_pow(2) / 16).saturating_mul(poly.terms().len() as u64))?;
        Ok(Poly::from_terms(poly.terms().iter().map(|(monomial, coefficient)| {
            let own = monomial.degree_in(x);
            (monomial.without(x), coefficient * &(value.numerator().pow(own) * value.denominator().pow(degree - own)))
        })))
    }

    /// A positive multiple of `poly` with the rational coordinates put in.
    fn specialised(&self, poly: &Poly) -> Result<Poly> {
        poly.variables().into_iter().try_fold(poly.clone(), |poly, x| match self.coordinates.get(&x) {
            Some((_, Number::Rational(value))) => self.substituted(&poly, x, value),
            _ => Ok(poly),
        })
    }

    pub fn sign(&self, poly: &Poly) -> Result<Sign> {
        let poly = self.specialised(poly)?;
        let Some((y, (_, Number::Root(root)))) = self.last_variable(&poly).map(|y| (y, &self.coordinates[&y])) else {
            return Ok(poly.constant_term().sign());
        };
        let (rest, _) = poly.pseudo_remainder(&root.poly, y, self.budget)?;
        if rest.degree(y) == 0 {
            return self.sign(&rest);
        }
        // Intervals are far cheaper than chains, but show no zero.
        for precision in [4, 16, 64] {
            for x in poly.variables() {
                let (number, width) = (&self.coordinates[&x].1, Rational::dyadic(Integer::ONE, precision));
                while matches!(number.ends(), [low, high] if &high - &low > width) {
                    self.halve(x, number)?;
                }
            }
            let range = |x| {
                let [low, high] = self.coordinates[&x].1.ends();
                Range::closed(&low, &high)
            };
            match Range::of(&poly, range, self.budget)?.signs() {
                [true, false, false] => return Ok(Sign::Negative),
                [false, false, true] => return Ok(Sign::Positive),
                _ => {}
            }
        }
        let second = rest.product(&root.poly.derivative(y), self.budget)?;
        let chain = self.chain(root.poly.clone(), second.pseudo_remainder(&root.poly, y, self.budget)?.0, y)?;
        let [low, high] = root.ends.borrow().clone();
        Ok(self.changes(&chain, y, &low)?.cmp(&self.changes(&chain, y, &high)?).into())
    }

    /// The sign where `x`, which has no value, is `value`.
    pub fn sign_with(&mut self, poly: &Poly, x: Variable, value: &Number) -> Result<Sign> {
        self.push(x, value.clone());
        let sign = self.sign(poly);
        self.pop(x);
        sign
    }

    fn sign_at(&self, poly: &Poly, x: Variable, value: &Rational) -> Result<Sign> {
        self.sign(&self.substituted(poly, x, value)?)
    }

    fn halve(&self, x: Variable, number: &Number) -> Result<()> {
        let (Number::Root(root), [low, high]) = (number, number.ends()) else { return Ok(()) };
        let half = middle(&low, &high);
        root.ends.replace(match self.sign_at(&root.poly, x, &half)? {
            Sign::Zero => [middle(&low, &half), middle(&half, &high)],
            sign if sign == root.sign_above => [low, half],
            _ => [half, high],
        });
        Ok(())
    }

    /// `poly` without the leading terms in `x` that vanish.
    pub fn trimmed(&self, poly: &Poly, x: Variable) -> Result<Poly> {
        let mut coefficients = poly.coefficients(x);
        while coefficients.last().map(|lead| self.sign(lead)).transpose()? == Some(Sign::Zero) {
            coefficients.pop();
        }
        Ok(Poly::from_coefficients(x, &coefficients))
    }

    /// Each member after these two is a positive multiple of the opposite of the remainder of the two before it.
    fn chain(&self, mut previous: Poly, second: Poly, x: Variable) -> Result<Vec<Poly>> {
        let (mut chain, mut last) = (vec![previous.clone()], self.trimmed(&second, x)?);
        while last.degree(x) > 0 {
            let (rest, power) = previous.pseudo_remainder(&last, x, self.budget)?;
            let (mut sign, mut rest) = rest.normalized();
            if power % 2 == 1 {
                sign = sign * self.sign(&last.leading_coefficient(x))?;
            }
            // This factor is not zero at the point, and would make the members grow exponentially.
            let (_, factor) = previous.leading_coefficient(x).normalized();
            while !factor.is_constant()
                && !rest.is_zero()
                && let Some(quotient) = rest.divide(&factor, self.budget)?
            {
                (sign, rest) = (sign * self.sign(&factor)?, quotient);
            }
            chain.push(last.clone());
            (previous, last) = (last, self.trimmed(&if sign == Sign::Positive { -rest } else { rest }, x)?);
        }
        chain.extend((!last.is_zero()).then_some(last));
        Ok(chain)
    }

    fn changes(&self, chain: &[Poly], x: Variable, at: &Rational) -> Result<usize> {
        Ok(changes(chain.iter().map(|member| self.sign_at(member, x, at)).collect::<Result<_>>()?))
    }

    /// The distinct real roots in `x`, which has no value, in rising order. A polynomial that vanishes has none.
    pub fn roots(&mut self, poly: &Poly, x: Variable) -> Result<Rc<[Number]>> {
        let key = (self.trimmed(&self.specialised(poly)?, x)?.normalized().1, x);
        if let Some(roots) = self.roots.0.get(&key).or_else(|| self.roots.1.get(&key)) {
            return Ok(roots.clone());
        }
        let roots: Rc<[Number]> = self.isolate(&key.0, x)?.into();
        let known = if key.0.variables() == [x] { &mut *self.roots.0 } else { &mut self.roots.1 };
        known.insert(key, roots.clone());
        Ok(roots)
    }

    fn isolate(&self, poly: &Poly, x: Variable) -> Result<Vec<Number>> {
        if poly.degree(x) == 0 {
            return Ok(Vec::new());
        } else if poly.is_linear() && poly.variables() == [x] {
            return Ok(vec![Number::Rational(Rational::new(-poly.constant_term(), poly.terms()[0].1.clone()))]);
        }
        let chain = self.chain(poly.clone(), poly.derivative(x), x)?;
        let at_top =
            chain.iter().map(|member| self.sign(&member.leading_coefficient(x))).collect::<Result<Vec<_>>>()?;
        let at_bottom = chain.iter().zip(&at_top).map(|(own, &sign)| if own.degree(x) % 2 == 1 { -sign } else { sign });
        // A number beyond all roots on one side, with its count of changes.
        let beyond = |mut end: Rational, count: usize| {
            while self.changes(&chain, x, &end)? != count || self.sign_at(poly, x, &end)? == Sign::Zero {
                end *= &Rational::from(16);
            }
            Result::Ok((end, count))
        };
        let mut open =
            vec![[beyond(-Rational::ONE, changes(at_bottom.collect()))?, beyond(Rational::ONE, changes(at_top))?]];
        let mut roots = Vec::new();
        while let Some([low, high]) = open.pop() {
            if low.1 == high.1 + 1 {
                roots.push(self.root(&chain, x, [low.0, high.0])?);
            } else if low.1 > high.1 {
                let mut cut = middle(&low.0, &high.0);
                while self.sign_at(poly, x, &cut)? == Sign::Zero {
                    cut = middle(&low.0, &cut);
                }
                let count = self.changes(&chain, x, &cut)?;
                open.extend([[(cut.clone(), count), high], [low, (cut, count)]]);
            }
        }
        Ok(roots)
    }

    /// The only root of the first member of Sturm's `chain` between `ends`. If its multiplicity there is even, it is odd
    /// in the last member, which is the greatest common divisor with the derivative.
    fn root(&self, chain: &[Poly], x: Variable, ends: [Rational; 2]) -> Result<Number> {
        let is_odd = self.sign_at(&chain[0], x, &ends[0])? != self.sign_at(&chain[0], x, &ends[1])?;
        let poly = &chain[if is_odd { 0 } else { chain.len() - 1 }];
        let poly = if self.sign(&poly.leading_coefficient(x))? == Sign::Negative { -poly } else { poly.clone() };
        let sign_above = self.sign_at(&poly, x, &ends[1])?;
        Ok(Number::Root(Rc::new(Root { poly, ends: ends.into(), sign_above })))
    }

    /// Compares two candidates for `x`, which has no value. If they differ, their intervals end up apart.
    pub fn compare(&mut self, x: Variable, a: &Number, b: &Number) -> Result<Ordering> {
        let root = match (a, b) {
            (Number::Rational(a), Number::Rational(b)) => return Ok(a.cmp(b)),
            (Number::Root(a), Number::Root(b)) if Rc::ptr_eq(a, b) => return Ok(Ordering::Equal),
            (_, Number::Rational(_)) => return Ok(self.compare(x, b, a)?.reverse()),
            (_, Number::Root(root)) => root,
        };
        let mut is_common = None;
        loop {
            let ([a_low, a_high], [b_low, b_high]) = (a.ends(), b.ends());
            if a_high < b_low || b_high < a_low {
                return Ok(a_low.cmp(&b_low));
            } else if is_common.is_none() {
                is_common = Some(self.sign_with(&root.poly, x, a)? == Sign::Zero);
            }
            if is_common == Some(false) {
                self.halve(x, b)?;
            } else if b_low < a_low && a_high < b_high {
                return Ok(Ordering::Equal);
            }
            self.halve(x, a)?;
        }
    }
}

/// A number in each of the stretches that `roots` leave. They rise, and their intervals are apart.
pub fn between(roots: &[&Number]) -> Vec<Number> {
    let ends = Vec::from_iter(roots.iter().map(|root| root.ends()));
    let (Some([first, _]), Some([_, last])) = (ends.first(), ends.last()) else {
        return vec![Number::Rational(Rational::ZERO)];
    };
    let inner = ends.windows(2).map(|pair| middle(&pair[0][1], &pair[1][0]));
    inner.chain([first - &Rational::ONE, last + &Rational::ONE]).map(Number::Rational).collect()
}

fn changes(mut signs: Vec<Sign>) -> usize {
    signs.retain(|&sign| sign != Sign::Zero);
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}
