//! Dense polynomials in one variable over the integers.

mod evaluate;
mod factor;
mod gcd;
mod ring;
mod transform;

use std::fmt;

use crate::Integer;

/// A dense polynomial in one variable over the integers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct UPoly {
    /// By rising degree; the last one is not zero.
    coefficients: Vec<Integer>,
}

impl UPoly {
    /// The polynomial with these coefficients, by rising degree.
    pub fn new(mut coefficients: Vec<Integer>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self { coefficients }
    }

    /// The coefficients by rising degree, without leading zeros. The zero polynomial has none.
    #[inline]
    pub fn coefficients(&self) -> &[Integer] {
        &self.coefficients
    }

    /// The degree, which is 0 for the zero polynomial.
    #[inline]
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// Whether this is the zero polynomial.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The coefficient of the highest power, which is 0 only for the zero polynomial.
    #[inline]
    pub fn leading(&self) -> &Integer {
        self.coefficients.last().unwrap_or(const { &Integer::ZERO })
    }

    /// The number of bits of the largest coefficient.
    pub fn height_bits(&self) -> usize {
        self.coefficients.iter().map(Integer::bit_length).max().unwrap_or(0)
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        self.coefficients.iter().enumerate().skip(1).map(|(power, c)| c * Integer::from(power)).collect()
    }

    /// The non-negative gcd of the coefficients.
    pub fn content(&self) -> Integer {
        let nonzero = || self.coefficients.iter().filter(|c| !c.is_zero());
        // Starting from the shortest coefficient keeps every gcd short.
        let mut content = nonzero().min_by_key(|c| c.bit_length()).map_or(Integer::ZERO, Integer::abs);
        for coefficient in nonzero() {
            if content.is_one() {
                break;
            }
            content = content.gcd(coefficient);
        }
        content
    }

    /// The multiplicity of the root 0, and this divided by that power of the variable.
    pub(crate) fn without_zero_roots(&self) -> (usize, Self) {
        let zeros = self.coefficients.iter().take_while(|c| c.is_zero()).count();
        (zeros, Self { coefficients: self.coefficients[zeros..].to_vec() })
    }

    /// The primitive polynomial with a positive leading coefficient and the same roots.
    pub fn normalized(self) -> Self {
        let content = if self.leading().is_negative() { -self.content() } else { self.content() };
        if content.is_one() { self } else { self.coefficients.iter().map(|c| c.div_exact(&content)).collect() }
    }
}

/// Collects coefficients by rising degree.
impl FromIterator<Integer> for UPoly {
    fn from_iter<I: IntoIterator<Item = Integer>>(coefficients: I) -> Self {
        Self::new(coefficients.into_iter().collect())
    }
}

/// Writes, for example, `2*x^3 - x + 1`.
impl fmt::Display for UPoly {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() {
            return formatter.write_str("0");
        }
        for (power, coefficient) in self.coefficients.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            let [plus, minus] = if power == self.degree() { ["", "-"] } else { [" + ", " - "] };
            formatter.write_str(if coefficient.is_negative() { minus } else { plus })?;
            match coefficient.abs() {
                magnitude if power == 0 => write!(formatter, "{magnitude}")?,
                magnitude if magnitude.is_one() => formatter.write_str("x")?,
                magnitude => write!(formatter, "{magnitude}*x")?,
            }
            if power > 1 {
                write!(formatter, "^{power}")?;
            }
        }
        Ok(())
    }
}
