//! The Baillie-PSW test. It is exact below `2^64`, and no composite number is known to pass it.

use super::{Element, Field};
use crate::Integer;

/// The Jacobi symbol of `a` over the odd number `n`.
fn jacobi(a: u64, n: &Integer) -> i32 {
    // The symbol has the period `4a` in `n`.
    let (mut top, mut bottom, mut sign) = (a, n.rem_u64(4 * a), 1);
    while top != 0 {
        let twos = top.trailing_zeros();
        top >>= twos;
        if (twos % 2 == 1 && matches!(bottom % 8, 3 | 5)) != (top % 4 == 3 && bottom % 4 == 3) {
            sign = -sign;
        }
        (top, bottom) = (bottom % top, top);
    }
    if bottom == 1 { sign } else { 0 }
}

/// A positive number as an odd one and the exponent of a power of 2.
fn split_twos(number: Integer) -> (Integer, usize) {
    let twos = number.trailing_zeros().unwrap_or(0);
    (number >> twos, twos)
}

impl Field {
    /// Whether this ring of residues is a field.
    pub(super) fn has_prime_order(&self) -> bool {
        let n = self.order();
        match (2..100).find(|&divisor| n.rem_u64(divisor) == 0) {
            Some(divisor) => n.to_u64() == Some(divisor),
            None if n.to_u64().is_some_and(|n| n < 100 * 100) => true,
            None => self.passes_miller_rabin() && n.sqrt_exact().is_none() && self.passes_lucas(),
        }
    }

    fn passes_miller_rabin(&self) -> bool {
        let (odd, twos) = split_twos(self.order() - &Integer::ONE);
        let (first, minus_one) = (self.pow(&self.integer(&2.into()), &odd), self.neg(&Element::ONE));
        let squares = std::iter::successors(Some(first.clone()), |power| Some(self.mul(power, power)));
        first.is_one() || squares.take(twos).any(|power| power == minus_one)
    }

    /// The extra strong Lucas test, on the sequence `V(k + 1) = P · V(k) - V(k - 1)` from 2 and `P`.
    fn passes_lucas(&self) -> bool {
        let parameter = (3..).find(|p: &u64| jacobi(p * p - 4, self.order()) == -1).unwrap_or_default();
        let (p, two) = (self.integer(&parameter.into()), self.integer(&2.into()));
        let doubled = |v: &Element| self.sub(&self.mul(v, v), &two);
        let (odd, twos) = split_twos(self.order() + &Integer::ONE);
        let (v, next) = (0..odd.bit_length()).rev().fold((two.clone(), p.clone()), |(v, next), bit| {
            let between = self.sub(&self.mul(&v, &next), &p);
            if odd.bit(bit) { (between, doubled(&next)) } else { (doubled(&v), between) }
        });
        let u_vanishes = self.mul(&p, &v) == self.mul(&two, &next);
        u_vanishes && (v == two || v == self.neg(&two))
            || std::iter::successors(Some(v), |v| Some(doubled(v))).take(twos - 1).any(|v| v.is_zero())
    }
}
