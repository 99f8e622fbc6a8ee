//! The rule `residues`: an equation over integers has no solution modulo the number that is the witness.

use mcsat_algebra::{Integer, Monomial};

use super::Step;
use crate::words::number;
use crate::{Result, ensure};

/// The number of monomials that it evaluates, at most.
const MOST_WORK: u64 = 1 << 20;

impl Step<'_, '_, '_> {
    pub(super) fn residues(&mut self) -> Result<()> {
        let &[literal] = self.clause else { return Err("the clause is not one literal".into()) };
        let (equation, modulus) = (self.condition(!literal)?.primitive(), u64::from(number::<u8>(self.words.word()?)?));
        let is_equation = equation.signs == [false, true, false] && equation.is_over_integers(self.terms);
        ensure(is_equation, "the hypothesis is no equation over integers")?;
        let (variables, terms) = (equation.poly.variables(), equation.poly.terms());
        let points = modulus.saturating_pow(variables.len() as u32);
        ensure(modulus > 1 && points.saturating_mul(terms.len() as u64) <= MOST_WORK, "the modulus is out of range")?;
        // The digits of a point are the residues of the variables.
        let value = |point: u64, (monomial, coefficient): &(Monomial, Integer)| {
            let powers = (0..).zip(&variables).map(|(digit, &x)| (point / modulus.pow(digit), monomial.degree_in(x)));
            powers.fold(coefficient.rem_u64(modulus), |product, (base, n)| product * power(base, n, modulus) % modulus)
        };
        let is_root = |point| terms.iter().map(|term| value(point, term)).sum::<u64>() % modulus == 0;
        ensure(!(0..points).any(is_root), "some residues solve the equation")
    }
}

fn power(base: u64, exponent: u32, modulus: u64) -> u64 {
    match exponent {
        0 => 1,
        _ => power(base, exponent / 2, modulus).pow(2) * base.pow(exponent % 2) % modulus,
    }
}
