//! The real roots of a polynomial. It is not factored: only its rational roots are found and divided out.

mod bernstein;
mod descartes;
mod estimate;
mod terms;

use super::algebraic::Definition;
use super::cell::{Cell, Isolated, TIGHT_BITS};
use super::{Algebraic, Real};
use crate::modular::primes_from;
use crate::number::product_work;
use crate::{Budget, Integer, Rational, Sign, Stopped, UPoly};
use descartes::Isolation;
use terms::Terms;

/// How many small primes get the chance to show that there is no rational root.
const SIEVE_PRIMES: usize = 14;

impl UPoly {
    /// The distinct real roots, ascending. A constant, even 0, is given none.
    pub fn real_roots(&self, budget: &Budget) -> Result<Vec<Real>, Stopped> {
        if self.degree() <= 2 {
            return closed_form_roots(self, budget);
        }
        let (zeros, rest) = self.without_zero_roots();
        let rest = if rest.degree() <= 2 { rest } else { rest.square_free_part(budget)? };
        let mut roots = if rest.degree() <= 2 { closed_form_roots(&rest, budget)? } else { isolate(rest, budget)? };
        if zeros > 0 {
            roots.insert(roots.partition_point(|root| root.sign() == Sign::Negative), Real::ZERO);
        }
        Ok(roots)
    }
}

fn closed_form_roots(polynomial: &UPoly, budget: &Budget) -> Result<Vec<Real>, Stopped> {
    match polynomial.coefficients() {
        [b, a] => {
            budget.spend(6 * product_work(a.bit_length(), b.bit_length()))?;
            Ok(vec![Rational::new(-b, a.clone()).into()])
        }
        [_, _, _] => quadratic_roots(polynomial.clone().normalized(), budget),
        _ => Ok(Vec::new()),
    }
}

/// The real roots of a normalized polynomial of degree 2.
pub(super) fn quadratic_roots(polynomial: UPoly, budget: &Budget) -> Result<Vec<Real>, Stopped> {
    let [c, b, a] = [0, 1, 2].map(|power| &polynomial.coefficients()[power]);
    budget.spend(40 + 12 * product_work(polynomial.height_bits(), polynomial.height_bits()))?;
    let (discriminant, divisor) = (b * b - ((a * c) << 2), a << 1);
    if discriminant.is_negative() {
        return Ok(Vec::new());
    }
    if let Some(root) = discriminant.sqrt_exact() {
        let mut roots = vec![-&root - b, root - b];
        roots.dedup();
        return Ok(roots.into_iter().map(|numerator| Rational::new(numerator, divisor.clone()).into()).collect());
    }
    // Neither root is smaller than `|c| / max(|b|, sqrt(discriminant))`, and they are `sqrt(discriminant) / a` apart.
    let root_bits = discriminant.bit_length().div_ceil(2);
    let tight = (TIGHT_BITS + 2 + b.bit_length().max(root_bits)).saturating_sub(c.bit_length());
    let bits = tight.max((a.bit_length() + 2).saturating_sub(root_bits));
    let (center, radius) = (-b << bits, (discriminant << (2 * bits)).sqrt_floor());
    let definition = Definition::new(polynomial, true);
    let numerators = [(&center - &radius - Integer::ONE, Sign::Negative), (center + radius, Sign::Positive)];
    let roots = numerators.map(|(numerator, sign_above)| {
        let cell = Cell { index: numerator.div_floor(&divisor), level: bits as i64 };
        Real::Algebraic(Algebraic::new(definition.clone(), Isolated { cell, sign_above }))
    });
    Ok(roots.into())
}

/// The real roots of a normalized square-free polynomial that is not zero at 0.
fn isolate(polynomial: UPoly, budget: &Budget) -> Result<Vec<Real>, Stopped> {
    let Isolation { mut polynomial, cells, mut rationals } = Isolation::new(polynomial, budget)?;
    let (terms, mut sieve) = (Terms::new(&polynomial), None);
    let (mut irrationals, mut sign_above) = (Vec::with_capacity(cells.len()), Sign::Positive);
    let known = rationals.len();
    for cell in cells.into_iter().rev() {
        let mut root = Isolated { cell, sign_above };
        estimate::tighten(&mut root, &polynomial, &terms, budget)?;
        match rational_value(&mut root, &polynomial, &mut sieve, budget)? {
            Some(value) => rationals.push(value),
            None => irrationals.push(root.cell),
        }
        sign_above = -sign_above;
    }
    let mut roots = Vec::with_capacity(irrationals.len() + rationals.len());
    if !irrationals.is_empty() {
        for value in &rationals[known..] {
            polynomial = without_root(&polynomial, value, budget)?;
        }
        let definition = Definition::new(polynomial, false);
        let signs = [Sign::Positive, Sign::Negative].into_iter().cycle();
        let isolated = irrationals.into_iter().zip(signs).map(|(cell, sign_above)| Isolated { cell, sign_above });
        roots.extend(isolated.map(|root| Real::Algebraic(Algebraic::new(definition.clone(), root))));
        roots.reverse();
    }
    if !rationals.is_empty() {
        roots.extend(rationals.into_iter().map(Real::from));
        roots.sort();
    }
    Ok(roots)
}

fn without_root(polynomial: &UPoly, root: &Rational, budget: &Budget) -> Result<UPoly, Stopped> {
    polynomial.div_exact(&UPoly::new(vec![-root.numerator(), root.denominator().clone()]), budget)
}

/// The value of a root if it is rational, in which case the leading coefficient times it is an integer.
///
/// `sieve` remembers the answer of [`may_have_rational_root`].
fn rational_value(
    root: &mut Isolated,
    polynomial: &UPoly,
    sieve: &mut Option<bool>,
    budget: &Budget,
) -> Result<Option<Rational>, Stopped> {
    let leading = polynomial.leading();
    let scaled = root.cell.enclosure() * leading.enclosure();
    if scaled.lo.ceil() > scaled.hi {
        return Ok(None);
    }
    let level = leading.bit_length() as i64;
    if root.cell.level < level && !*sieve.get_or_insert_with(|| may_have_rational_root(polynomial)) {
        return Ok(None);
    }
    root.refine(polynomial, level, budget)?;
    let Cell { index, level } = &root.cell;
    let candidate = Rational::new(-((-index * leading) >> *level as usize), leading.clone());
    if !polynomial.coefficients()[0].is_multiple_of(candidate.numerator()) || candidate >= root.cell.next().lower() {
        return Ok(None);
    }
    let divisor = UPoly::new(vec![-candidate.numerator(), candidate.denominator().clone()]);
    Ok(polynomial.checked_div(&divisor, budget)?.map(|_| candidate))
}

/// A rational root is also one modulo each prime that does not divide the leading coefficient.
fn may_have_rational_root(polynomial: &UPoly) -> bool {
    primes_from(2).take(SIEVE_PRIMES).all(|modulus| {
        let image = modulus.poly_reduce(polynomial.coefficients());
        image.len() <= polynomial.degree() || (0..modulus.prime()).any(|point| modulus.poly_value(&image, point) == 0)
    })
}
