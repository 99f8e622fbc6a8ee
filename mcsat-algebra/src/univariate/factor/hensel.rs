//! Quadratic Hensel lifting along a binary tree of factors.

use crate::modular::Modulus;
use crate::number::product_work;
use crate::{Budget, Integer, Stopped, UPoly};

/// Arithmetic on polynomials modulo a power of a prime.
pub(super) struct Ring<'a> {
    pub(super) modulus: &'a Integer,
    pub(super) budget: &'a Budget,
}

impl Ring<'_> {
    fn reduce(&self, a: &UPoly) -> UPoly {
        a.coefficients.iter().map(|c| c.mod_floor(self.modulus)).collect()
    }

    /// Accounts for the given number of products of residues.
    fn spend(&self, products: usize) -> Result<(), Stopped> {
        let bits = self.modulus.bit_length();
        self.budget.spend(5 + products as u64 * product_work(bits, bits))
    }

    pub(super) fn mul(&self, a: &UPoly, b: &UPoly) -> Result<UPoly, Stopped> {
        self.spend((a.degree() + 3) * (b.degree() + 3))?;
        Ok(self.reduce(&(a * b)))
    }

    /// The remainder by a monic polynomial.
    fn rem(&self, a: UPoly, monic: &UPoly) -> Result<UPoly, Stopped> {
        let (mut rest, degree) = (a.coefficients, monic.degree());
        for top in (degree..rest.len()).rev() {
            self.spend(degree + 2)?;
            let digit = rest[top].mod_floor(self.modulus);
            rest[top - degree..top].iter_mut().zip(&monic.coefficients).for_each(|(sum, c)| sum.sub_mul(&digit, c));
        }
        rest.truncate(degree);
        Ok(self.reduce(&UPoly::new(rest)))
    }

    /// `error * cofactor` modulo the monic `factor`.
    fn correction(&self, error: &UPoly, cofactor: &UPoly, factor: &UPoly) -> Result<UPoly, Stopped> {
        let error = self.rem(error.clone(), factor)?;
        self.spend((error.degree() + 1) * (cofactor.degree() + 1))?;
        self.rem(&error * cofactor, factor)
    }
}

/// Powers of a prime, each dividing the square of the one before.
pub(super) struct Ladder {
    prime: Modulus,
    powers: Vec<Integer>,
}

impl Ladder {
    /// The powers from the prime itself to one that is at least `2^bits`.
    pub(super) fn new(prime: Modulus, bits: usize) -> Self {
        // The 16th power measures the prime's logarithm to a sixteenth of a bit.
        let base = Integer::from(prime.prime());
        let exponent = (16 * bits).div_ceil(base.pow(16).bit_length() - 1) as u32;
        let exponents = std::iter::successors(Some(exponent), |&exponent| (exponent > 1).then(|| exponent.div_ceil(2)));
        let mut powers: Vec<_> = exponents.map(|exponent| base.pow(exponent)).collect();
        powers.reverse();
        Self { prime, powers }
    }

    pub(super) fn top(&self) -> &Integer {
        &self.powers[self.powers.len() - 1]
    }

    /// The monic factors of `polynomial` modulo the top power that reduce to its monic `factors` modulo the prime.
    pub(super) fn lift(
        &self,
        polynomial: &UPoly,
        factors: &[Vec<u64>],
        budget: &Budget,
    ) -> Result<Vec<UPoly>, Stopped> {
        let inverse = UPoly::new(vec![polynomial.leading().extended_gcd(self.top()).1]);
        let monic = Ring { modulus: self.top(), budget }.mul(polynomial, &inverse)?;
        let (mut pending, mut lifted) = (vec![(monic, factors)], Vec::new());
        while let Some((product, factors)) = pending.pop() {
            if factors.len() == 1 {
                lifted.push(product);
            } else {
                let (left, right) = factors.split_at(factors.len() / 2);
                pending.extend(self.lift_pair(&product, [left, right], budget)?.into_iter().zip([left, right]));
            }
        }
        Ok(lifted)
    }

    /// Lifts `product = g * h` together with `s * g + t * h = 1`. Errors are divided by the power that they are known
    /// to contain, so that corrections are computed with numbers of half the length.
    fn lift_pair(&self, product: &UPoly, halves: [&[Vec<u64>]; 2], budget: &Budget) -> Result<[UPoly; 2], Stopped> {
        let [g, h] = halves.map(|half| half.iter().fold(vec![1], |product, next| self.prime.poly_mul(&product, next)));
        let (s, t) = self.prime.poly_bezout(&g, &h);
        let [mut g, mut h, mut s, mut t] = [g, h, s, t].map(|a| a.into_iter().map(Integer::from).collect::<UPoly>());
        for step in self.powers.windows(2) {
            let (known, next) = (&step[0], &step[1]);
            let ring = Ring { modulus: &next.div_exact(known), budget };
            let scaled_down = |error: UPoly| -> UPoly {
                error.coefficients.iter().map(|c| c.mod_floor(next).div_exact(known)).collect()
            };
            ring.spend((g.degree() + 5) * (h.degree() + 5))?;
            let error = scaled_down(product - &(&g * &h));
            let (low_g, low_h) = (g, h);
            g = &low_g + &(&ring.correction(&error, &t, &low_g)? * known);
            h = &low_h + &(&ring.correction(&error, &s, &low_h)? * known);
            if next != self.top() {
                ring.spend(4 * (g.degree() + 3) * (h.degree() + 3))?;
                let error = scaled_down(&UPoly::new(vec![Integer::ONE]) - &(&(&s * &g) + &(&t * &h)));
                s = &s + &(&ring.correction(&error, &s, &low_h)? * known);
                t = &t + &(&ring.correction(&error, &t, &low_g)? * known);
            }
        }
        Ok([g, h])
    }
}
