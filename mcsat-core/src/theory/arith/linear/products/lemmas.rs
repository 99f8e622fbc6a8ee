//! Lemmas about products. All are the rule of signs: the signs of `p` and `q` give that of `p · q`.
//!
//! | lemma | `p` | `q` |
//! | --- | --- | --- |
//! | sign, zero | `x` | `y` |
//! | fixed factor | `x - c`, which is zero | `y` |
//! | McCormick | `x` less a bound | `y` less a bound |
//! | monotonicity | `x - z` | `y` |
//! | scaled bound | a sum less its bound | `x` |
//! | tangent | `x` less its value | `y` less its value |

use mcsat_algebra::{Budget, Integer, Monomial, Poly, Rational, Sign, Stopped};

use crate::search::Context;
use crate::term::{Condition, Signs};
use crate::theory::arith::certify::Argument;
use crate::theory::arith::linear::Linear;
use crate::theory::arith::linear::atoms::{Product, comparison};
use crate::theory::arith::linear::simplex::{Bound, Column, Side};
use crate::threshold::Threshold;

/// Tangents touch at numbers with at most this many bits after the point, and so have small coefficients.
const PRECISION: Threshold<usize> = Threshold(4, 1);
/// Nor do they chase values with more bits than this before the point.
const MAGNITUDE: Threshold<usize> = Threshold(40, 3);
/// Only sums of at most this many terms are multiplied.
const SHORT_SUM: Threshold<usize> = Threshold(6, 2);
/// A product is compared with at most this many others, and as many sums.
const MAX_CANDIDATES: Threshold<usize> = Threshold(20, 2);
/// A product of more variables gets no lemma, since trying each split takes quadratic time.
const MAX_FACTORS: Threshold<usize> = Threshold(100, 2);

/// A polynomial, and the signs that it is supposed to have.
type Premise = (Poly, Signs);

pub struct Lemma([Premise; 2]);

impl Lemma {
    pub fn add(&self, cx: &mut Context) -> Result<(), Stopped> {
        let [(p, p_signs), (q, q_signs)] = &self.0;
        let product = p.product(q, cx.budget)?;
        cx.budget.spend(300)?;
        let parts = [(p, !*p_signs), (q, !*q_signs), (&product, product_signs(*p_signs, *q_signs))];
        let literals = parts.map(|(poly, signs)| comparison(poly, signs, &Rational::ZERO, cx));
        cx.justify(|| {
            let [p, q, product] = parts.map(|(poly, signs)| Condition { poly: poly.clone(), signs: !signs });
            let opposite = Condition { poly: -product.poly, signs: product.signs.times(Sign::Negative) };
            Argument::why(move |argument| argument.refute(&[&[&p, &q], &[&opposite]]))
        });
        cx.add_lemma(literals.into());
        Ok(())
    }
}

fn product_signs(left: Signs, right: Signs) -> Signs {
    let signs = [Sign::Negative, Sign::Zero, Sign::Positive].into_iter().filter(|&sign| right.contains(sign));
    signs.fold(Signs::NONE, |all, sign| all | if sign == Sign::Zero { Signs::EQ } else { left.times(sign) })
}

/// One side of a product, with its value in the solution.
struct Factor {
    monomial: Monomial,
    column: Option<Column>,
    value: Rational,
}

/// That `factor - constant` has one of these signs.
type Cut = (Rational, Signs);

fn cut(bound: &Bound) -> Cut {
    let signs = if bound.side == Side::Lower { Signs::GT } else { Signs::LT };
    (bound.value.real.clone(), if bound.value.tiny.is_zero() { signs | Signs::EQ } else { signs })
}

fn premise(poly: &Poly, (constant, signs): &Cut) -> Premise {
    (&poly.scale(constant.denominator()) - &Poly::constant(constant.numerator().clone()), *signs)
}

impl Factor {
    fn poly(&self) -> Poly {
        Poly::term(self.monomial.clone(), Integer::ONE)
    }

    fn premise(&self, cut: &Cut) -> Premise {
        premise(&self.poly(), cut)
    }

    fn sign(&self) -> Cut {
        (Rational::ZERO, self.value.sign().into())
    }

    /// The nearest simple numbers below and above the value.
    fn neighbours(&self, bits: usize) -> Vec<Cut> {
        let scaled = &self.value * Rational::from(Integer::ONE << bits);
        let cuts = [(scaled.floor(), Signs::GE), (scaled.ceil(), Signs::LE)];
        let small = cuts.into_iter().filter(|(limit, _)| limit.bit_length() <= MAGNITUDE.get());
        small.map(|(limit, signs)| (Rational::dyadic(limit, bits), signs)).collect()
    }
}

/// A product as `x · y`, and the value that it has in the solution.
struct Split {
    x: Factor,
    y: Factor,
    value: Rational,
}

impl Split {
    /// The lemmas over one of `xs` and one of `ys` that the solution breaks.
    fn broken(&self, xs: &[Cut], ys: &[Cut]) -> Vec<Lemma> {
        let pairs = xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y)));
        let is_broken = |((a, x_signs), (b, y_signs)): &(&Cut, &Cut)| {
            let value = &self.value - a * &self.y.value - b * &self.x.value + a * b;
            !product_signs(*x_signs, *y_signs).contains(value.sign())
        };
        pairs.filter(is_broken).map(|(x, y)| Lemma([self.x.premise(x), self.y.premise(y)])).collect()
    }

    /// `x = c` implies `x · y = c · y`, for the value `c` of `x`.
    fn fixed_factor(&self) -> Vec<Lemma> {
        self.broken(&[(self.x.value.clone(), Signs::EQ)], &[(Rational::ZERO, Signs::ALL)])
    }

    fn signs(&self) -> Vec<Lemma> {
        match (self.x.value.is_zero(), self.y.value.is_zero()) {
            (true, _) => self.fixed_factor(),
            (false, true) => self.broken(&[(Rational::ZERO, Signs::ALL)], &[self.y.sign()]),
            (false, false) => self.broken(&[self.x.sign()], &[self.y.sign()]),
        }
    }

    fn tangents(&self) -> Vec<Lemma> {
        let mut lemmas =
            (0..=PRECISION.get()).map(|bits| self.broken(&self.x.neighbours(bits), &self.y.neighbours(bits)));
        lemmas.find(|lemmas| !lemmas.is_empty()).unwrap_or_default()
    }
}

impl Linear {
    /// Lemmas of the first kind that excludes the solution, for at most `limit` of the `wrong` products.
    pub(super) fn lemmas(&self, wrong: &[usize], limit: usize, budget: &Budget) -> Result<Vec<Lemma>, Stopped> {
        let kinds: [fn(&Self, &Split) -> Vec<Lemma>; 5] = [
            |_, split| split.signs(),
            Self::by_bounds,
            Self::monotonicity,
            Self::scaled_bound,
            |_, split| split.tangents(),
        ];
        let splits: Vec<Vec<Split>> = wrong.iter().map(|&index| self.splits(&self.atoms.products[index])).collect();
        for kind in kinds {
            budget.spend(200 * wrong.len() as u64)?;
            let first = |splits: &Vec<Split>| splits.iter().map(|split| kind(self, split)).find(|own| !own.is_empty());
            let lemmas: Vec<Lemma> = splits.iter().filter_map(first).take(limit).flatten().collect();
            if !lemmas.is_empty() {
                return Ok(lemmas);
            }
        }
        Ok(Vec::new())
    }

    fn splits(&self, product: &Product) -> Vec<Split> {
        let (whole, value) = (self.atoms.monomial(product.column), &self.simplex.value(product.column).real);
        let split = |&(x, _): &(Column, u32)| {
            let y = whole.divide(self.atoms.monomial(x)).expect("it is a factor");
            Split { x: self.factor(self.atoms.monomial(x).clone()), y: self.factor(y), value: value.clone() }
        };
        product.powers.iter().filter(|_| product.powers.len() <= MAX_FACTORS.get()).map(split).collect()
    }

    /// A monomial without a column is taken to have the right value.
    fn factor(&self, monomial: Monomial) -> Factor {
        let value_of = |column: Column| self.simplex.value(column).real.clone();
        let column = self.atoms.find(&monomial);
        let value = column.map(value_of).unwrap_or_else(|| {
            let power = |&(x, exponent)| Some(value_of(self.atoms.find(&Monomial::power(x, 1))?).pow(exponent));
            monomial.powers().iter().filter_map(power).fold(Rational::ONE, |product, power| product * power)
        });
        Factor { monomial, column, value }
    }

    /// The lemmas whose premises are bounds, or that a factor is at least one in size.
    fn by_bounds(&self, split: &Split) -> Vec<Lemma> {
        let bounds = self.simplex.bounds();
        if split.x.column.is_some_and(|column| bounds.is_fixed(column)) {
            let lemmas = split.fixed_factor();
            if !lemmas.is_empty() {
                return lemmas;
            }
        }
        let [xs, ys] = [&split.x, &split.y].map(|factor| {
            let mut cuts: Vec<Cut> = factor.column.into_iter().flat_map(|column| bounds.of(column)).map(cut).collect();
            let unit = Rational::from(if factor.value.is_negative() { -1 } else { 1 });
            let outwards = Signs::GE.times(unit.sign());
            cuts.extend((factor.value.abs() >= Rational::ONE).then_some((unit, outwards)));
            cuts.push((Rational::ZERO, outwards));
            cuts
        });
        split.broken(&xs, &ys).into_iter().take(1).collect()
    }

    /// Compares `y · x` with the other products `z · x`.
    fn monotonicity(&self, split: &Split) -> Vec<Lemma> {
        let Split { x, y, value } = split;
        let others = x.column.into_iter().flat_map(|column| &self.atoms.meanings[column].multiples);
        let mut lemmas = others.take(MAX_CANDIDATES.get()).filter_map(|&other| {
            let z = self.factor(self.atoms.monomial(other).divide(&x.monomial)?);
            let signs = Signs::from((&y.value - &z.value).sign());
            let is_kept = product_signs(signs, x.sign().1).contains((value - &self.simplex.value(other).real).sign());
            let premise = || if signs == Signs::EQ { (x.poly(), Signs::ALL) } else { x.premise(&x.sign()) };
            (!is_kept).then(|| Lemma([(&y.poly() - &z.poly(), signs), premise()]))
        });
        lemmas.next().into_iter().collect()
    }

    /// Multiplies a bound of a sum over `y` by `x`, where that makes at most one new monomial, and of no higher degree.
    fn scaled_bound(&self, Split { x, y, .. }: &Split) -> Vec<Lemma> {
        let bounds = self.simplex.bounds();
        let sums = y.column.into_iter().flat_map(|column| self.simplex.sums(column));
        let short = sums.filter(|&&sum| !bounds.is_free(sum) && self.simplex.definition(sum).len() <= SHORT_SUM.get());
        let mut lemmas = short.take(MAX_CANDIDATES.get()).filter_map(|&sum| {
            let (mut product, mut new) = (Rational::ZERO, 0);
            for (unknown, coefficient) in self.simplex.definition(sum) {
                let multiple = self.factor(self.atoms.monomial(*unknown) * &x.monomial);
                product.add_mul(&coefficient.clone().into(), &multiple.value);
                if multiple.column.is_none() {
                    new += 1;
                    if new > 1 || multiple.monomial.degree() > y.monomial.degree() + 1 {
                        return None;
                    }
                }
            }
            let mut cuts = bounds.of(sum).map(cut);
            let (limit, signs) = cuts.find(|(limit, signs)| {
                !product_signs(*signs, x.sign().1).contains((&product - limit * &x.value).sign())
            })?;
            let (signs, other) = if bounds.is_fixed(sum) { (Signs::EQ, Signs::ALL) } else { (signs, x.sign().1) };
            Some(Lemma([premise(&self.atoms.meanings[sum].poly, &(limit, signs)), (x.poly(), other)]))
        });
        lemmas.next().into_iter().collect()
    }
}
