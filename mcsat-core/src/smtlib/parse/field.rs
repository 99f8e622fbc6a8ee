//! The sorts and the literals of finite fields.

use num_bigint::BigInt;

use super::Parser;
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Kind, Sexp};
use crate::term::{Sort, Term};

/// Decimal digits, perhaps after a minus sign.
fn integer(text: &str) -> Option<BigInt> {
    let is_plain = text.strip_prefix('-').unwrap_or(text).bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| is_plain)
}

/// The coefficients in a name such as `ff3`, `ff-1` or `ff3.0.1`.
pub(super) fn coefficients(name: Sexp) -> Option<Vec<BigInt>> {
    name.text().strip_prefix("ff")?.split('.').map(integer).collect()
}

impl Parser {
    /// `(_ FiniteField p)` or `(_ FiniteField p n)`.
    pub(super) fn field_sort(&mut self, whole: Sexp, indices: &[Sexp]) -> Result<Sort> {
        let (prime, degree) = match *indices {
            [prime] => (prime, 1),
            [prime, degree] => (prime, degree.numeral()?),
            _ => return Err(whole.expected("(_ FiniteField PRIME) or (_ FiniteField PRIME DEGREE)")),
        };
        let characteristic = integer(prime.text()).filter(|_| prime.kind() == Kind::Numeral);
        self.field(characteristic.ok_or_else(|| prime.expected("a prime numeral"))?, degree, whole)
    }

    /// `#f3m7`, where `digits` is `3m7`.
    pub(super) fn field_literal(&mut self, digits: &str, text: Sexp) -> Result<Term> {
        let numbers = digits.split_once('m').and_then(|(number, prime)| integer(number).zip(integer(prime)));
        let (number, prime) = numbers.ok_or_else(|| text.expected("#fNUMBERmPRIME"))?;
        let sort = self.field(prime, 1, text)?;
        self.store.field_element(sort, [number]).map_err(|error| text.fail(error))
    }

    fn field(&mut self, characteristic: BigInt, degree: u32, text: Sexp) -> Result<Sort> {
        let key = (characteristic, degree);
        if let Some(sort) = self.fields.get(&key) {
            return Ok(sort.clone());
        }
        let sort = Sort::finite_field(key.0.clone(), degree).map_err(|error| text.fail(error))?;
        Ok(self.fields.entry(key).or_insert(sort).clone())
    }
}
