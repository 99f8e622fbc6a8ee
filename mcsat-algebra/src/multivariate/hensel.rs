//! Lifts a factor of a univariate image to a factor of the polynomial.
//!
//! The evaluation point is moved to the origin, and the two factors are found one total degree at a time. Their leading
//! coefficients are imposed, so every correction is an integer polynomial: no modulus is needed, and a false factor
//! mostly shows at the first division.

use fastrand::Rng;

use super::bezout::Fraction;
use super::{Monomial, Poly, Variable};
use crate::number::product_work;
use crate::{Budget, Integer, Stopped};

/// Small values for all variables of a polynomial but the main one.
pub(super) struct Evaluation {
    main: Variable,
    /// Sorted by variable.
    values: Vec<(Variable, Integer)>,
}

impl Evaluation {
    /// Random values from a wide range, where an image rarely has factors that `poly` lacks.
    pub fn generic(poly: &Poly, main: Variable, round: u32, rng: &mut Rng) -> Self {
        let size = 30 + 30 * i64::from(round);
        Self::new(poly, main, || rng.i64(2..size) * if rng.bool() { 1 } else { -1 })
    }

    /// Small values that `accept` takes, with its result, unless it refuses the random ones that the search starts from.
    ///
    /// As many as possible are zero, since each of the others multiplies the terms of `poly` when it is moved.
    pub fn sparse<T>(
        poly: &Poly,
        main: Variable,
        round: u32,
        rng: &mut Rng,
        mut accept: impl FnMut(&Self) -> Result<Option<T>, Stopped>,
    ) -> Result<Option<(Self, T)>, Stopped> {
        let size = 2 * i64::from(round);
        let mut at = Self::new(poly, main, || rng.i64(-size..=size));
        let Some(mut accepted) = accept(&at)? else { return Ok(None) };
        let degrees = poly.degrees();
        let mut order: Vec<_> = degrees.iter().filter(|power| power.0 != main).enumerate().collect();
        order.sort_by_key(|(_, power)| std::cmp::Reverse(power.1));
        for (i, _) in order {
            let value = std::mem::take(&mut at.values[i].1);
            match if value.is_zero() { None } else { accept(&at)? } {
                Some(better) => accepted = better,
                None => at.values[i].1 = value,
            }
        }
        Ok(Some((at, accepted)))
    }

    fn new(poly: &Poly, main: Variable, mut value: impl FnMut() -> i64) -> Self {
        let others = poly.variables().into_iter().filter(|&y| y != main);
        Self { main, values: others.map(|y| (y, value().into())).collect() }
    }

    /// `poly` at these values, unless that lowers its degree in the main variable.
    pub fn image(&self, poly: &Poly, budget: &Budget) -> Result<Option<Poly>, Stopped> {
        let mut coefficients = vec![Integer::ZERO; poly.degree(self.main) as usize + 1];
        for (monomial, coefficient) in &poly.terms {
            let mut value = Integer::ONE;
            for &(y, exponent) in monomial.powers() {
                if let Ok(index) = self.values.binary_search_by_key(&y, |entry| entry.0) {
                    value *= &self.values[index].1.pow(exponent);
                }
            }
            let bits = value.bit_length();
            budget.spend(4 + product_work(bits + coefficient.bit_length(), bits))?;
            coefficients[monomial.degree_in(self.main) as usize].add_mul(&value, coefficient);
        }
        let keeps_degree = coefficients.last().is_some_and(|lead| !lead.is_zero());
        Ok(keeps_degree.then(|| Poly::from_univariate(self.main, &crate::UPoly::new(coefficients))))
    }

    /// `poly` with `direction` times its value added to each variable.
    fn moved(&self, poly: &Poly, direction: i32, budget: &Budget) -> Result<Poly, Stopped> {
        let mut moved = poly.clone();
        for (y, value) in self.values.iter().filter(|entry| !entry.1.is_zero()) {
            let shifted = &Poly::variable(*y) + &Poly::constant(value * &Integer::from(direction));
            moved = moved.substitute_fraction(*y, &shifted, &Poly::one(), budget)?;
        }
        Ok(moved)
    }

    /// The parts of the moved `poly`, by their total degree in the evaluated variables.
    fn graded(&self, poly: &Poly, budget: &Budget) -> Result<Vec<Poly>, Stopped> {
        let mut parts = vec![Poly::zero()];
        for term in self.moved(poly, 1, budget)?.terms {
            let degree = (term.0.degree() - term.0.degree_in(self.main)) as usize;
            parts.resize(parts.len().max(degree + 1), Poly::zero());
            parts[degree].terms.push(term);
        }
        Ok(parts)
    }
}

/// A polynomial prepared for lifting factors of one of its images.
pub(super) struct Lifting<'a> {
    at: &'a Evaluation,
    /// The graded parts of the polynomial times the leading coefficient of the factor.
    target: Vec<Poly>,
    /// The graded parts of the leading coefficients of the factor and the cofactor.
    leads: [Vec<Poly>; 2],
}

impl<'a> Lifting<'a> {
    /// `lead` divides the leading coefficient of `poly`, which `at` keeps, and is a multiple of that of the factor.
    pub fn new(poly: &Poly, lead: &Poly, at: &'a Evaluation, budget: &Budget) -> Result<Self, Stopped> {
        let leads = [at.graded(lead, budget)?, at.graded(&poly.leading_coefficient(at.main), budget)?];
        Ok(Self { at, target: at.graded(&poly.product(lead, budget)?, budget)?, leads })
    }

    /// The primitive factor whose image is a multiple of `image`, if it exists and is coprime to its cofactor there.
    pub fn lift(&self, image: &Poly, budget: &Budget) -> Result<Option<Poly>, Stopped> {
        let x = self.at.main;
        let scaled = image.product(&self.leads[0][0], budget)?;
        let Some(g) = scaled.divide(&image.leading_coefficient(x), budget)? else { return Ok(None) };
        let Some(h) = self.target[0].divide(&g, budget)? else { return Ok(None) };
        let Some(solver) = Corrections::new(&g, &h, x, budget)? else { return Ok(None) };
        let tops = [&g, &h].map(|factor| Poly::term(Monomial::power(x, factor.degree(x)), Integer::ONE));
        let mut parts = [vec![g], vec![h]];
        let mut degrees = [0, 0];
        for (k, target) in self.target.iter().enumerate().skip(1) {
            for side in 0..2 {
                parts[side].push(self.leads[side].get(k).map_or_else(Poly::zero, |lead| lead * &tops[side]));
            }
            let mut error = target.clone();
            for (g, h) in parts[0].iter().zip(parts[1].iter().rev()).filter(|(g, h)| !g.is_zero() && !h.is_zero()) {
                error = &error - &g.product(h, budget)?;
            }
            let Some(g_step) = solver.solve(&error, budget)? else { return Ok(None) };
            let rest = &error - &g_step.product(&parts[1][0], budget)?;
            let Some(h_step) = rest.divide(&parts[0][0], budget)? else { return Ok(None) };
            for (side, step) in [g_step, h_step].iter().enumerate() {
                parts[side][k] = &parts[side][k] + step;
                if !parts[side][k].is_zero() {
                    degrees[side] = k;
                }
            }
            // Within this bound the product has no part beyond those compared, so it equals the target.
            if degrees[0] + degrees[1] >= self.target.len() {
                return Ok(None);
            }
        }
        let [factor, _] = parts;
        let factor = self.at.moved(&Poly::from_terms(factor.into_iter().flat_map(|part| part.terms)), -1, budget)?;
        Ok(Some(factor.split_content(x, budget)?.1))
    }
}

/// Solves `step * h = error` modulo `g`, as a linear map on the powers of the main variable.
struct Corrections {
    x: Variable,
    /// At `i`, the numerator of the solution for `x^i`.
    columns: Vec<Poly>,
    denominator: Poly,
}

impl Corrections {
    fn new(g: &Poly, h: &Poly, x: Variable, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let Some(inverse) = Fraction::inverse(h, g, x, budget)? else { return Ok(None) };
        let mut columns = vec![inverse.times_modulo(&Poly::one(), g, x, budget)?];
        for i in 1..(g.degree(x) + h.degree(x)) as usize {
            columns.push(columns[i - 1].times_modulo(&Poly::variable(x), g, x, budget)?);
        }
        let denominator = columns.iter().fold(Integer::ONE, |lcm, column| lcm.lcm(&column.denominator));
        let columns = columns.iter().map(|c| c.numerator.scale(&denominator.div_exact(&c.denominator))).collect();
        Ok(Some(Self { x, columns, denominator: Poly::constant(denominator) }))
    }

    /// The solution, if its coefficients are integers.
    fn solve(&self, error: &Poly, budget: &Budget) -> Result<Option<Poly>, Stopped> {
        let mut sum = Poly::zero();
        for (coefficient, column) in error.coefficients(self.x).iter().zip(&self.columns) {
            sum = &sum + &coefficient.product(column, budget)?;
        }
        sum.divide(&self.denominator, budget)
    }
}
