//! Printing values, in forms that read back.

use std::fmt::{self, Display};

use mcsat_algebra::{Budget, Integer, Rational, Real, Sign};

use super::datatype::write_constructed;
use super::{Quoted, write_list};
use crate::term::{FunctionSort, FunctionValue, Sort, Value};

#[derive(Clone, Copy)]
struct Shown<'a> {
    value: &'a Value,
    sort: &'a Sort,
    digits: Option<u32>,
}

impl Value {
    /// Prints this element of `sort` exactly, in SMT-LIB syntax.
    pub fn display<'a>(&'a self, sort: &'a Sort) -> impl Display + 'a {
        self.display_with(sort, None)
    }

    /// With `digits`, prints reals as decimals cut after so many places. A final `?` marks one that goes on.
    pub(crate) fn display_with<'a>(&'a self, sort: &'a Sort, digits: Option<u32>) -> impl Display + 'a {
        Shown { value: self, sort, digits }
    }
}

/// Recursion is safe, since it follows the sort.
impl Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.value, self.sort) {
            (Value::Bool(truth), _) => truth.fmt(f),
            (Value::Number(number), _) => self.number(number, f),
            (Value::BitVec(vector), _) => vector.fmt(f),
            (Value::Field(element), _) => element.fmt(f),
            (value, sort) if value.construction(sort).is_some() => {
                write_constructed(value, sort, f, |value, sort, f| self.part(value, sort).fmt(f))
            }
            (Value::Element(index), Sort::Declared(name) | Sort::Scalar(name, _)) => {
                let stem = if Quoted(name.text()).needs_bars() { "" } else { name.text() };
                write!(f, "(as @{stem}_{index} {name})")
            }
            (Value::Tuple(parts), Sort::Tuple(sorts)) => {
                write_list(f, "tuple", parts.iter().zip(sorts.iter()).map(|(part, sort)| self.part(part, sort)))
            }
            (Value::Function(function), Sort::Function(signature)) => self.array(function, signature, f),
            (_, sort) => write!(f, "|not an element of {sort}|"),
        }
    }
}

impl Shown<'_> {
    fn part<'a>(&self, value: &'a Value, sort: &'a Sort) -> Shown<'a> {
        Shown { value, sort, digits: self.digits }
    }

    fn array(&self, function: &FunctionValue, sort: &FunctionSort, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        function.entries().iter().try_for_each(|_| f.write_str("(store "))?;
        write!(f, "((as const {}) {})", self.sort, self.part(function.default(), &sort.range))?;
        for (point, result) in function.entries() {
            point.iter().zip(&sort.domain).try_for_each(|(index, sort)| write!(f, " {}", self.part(index, sort)))?;
            write!(f, " {})", self.part(result, &sort.range))?;
        }
        Ok(())
    }

    fn number(&self, number: &Real, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (number.as_rational(), self.digits) {
            (Some(whole), _) if whole.is_integer() && *self.sort == Sort::Int => Signed(whole.numerator()).fmt(f),
            (Some(whole), _) if whole.is_integer() => write_fraction(whole, f),
            (_, Some(digits)) => write_decimal(number, digits, f),
            (Some(fraction), None) => write_fraction(fraction, f),
            (None, None) => write_root(number, f),
        }
    }
}

/// An integer as SMT-LIB writes it.
struct Signed<'a>(&'a Integer);

impl Display for Signed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_with_sign(self.0.is_negative(), self.0.abs(), f)
    }
}

fn write_with_sign(negative: bool, magnitude: impl Display, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if negative { write!(f, "(- {magnitude})") } else { write!(f, "{magnitude}") }
}

fn write_fraction(number: &Rational, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (top, bottom) = (number.numerator().abs(), number.denominator());
    if number.is_integer() {
        write_with_sign(number.is_negative(), format_args!("{top}.0"), f)
    } else {
        write_with_sign(number.is_negative(), format_args!("(/ {top}.0 {bottom}.0)"), f)
    }
}

fn write_decimal(number: &Real, digits: u32, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (text, is_exact) = number.to_decimal(digits);
    let (magnitude, mark) = (text.trim_start_matches('-'), if is_exact { "" } else { "?" });
    write_with_sign(number.sign() == Sign::Negative, format_args!("{magnitude}{mark}"), f)
}

fn write_root(number: &Real, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let budget = Budget::unlimited();
    let polynomial = number.minimal_polynomial(&budget).map_err(|_| fmt::Error)?;
    let index = number.root_index(&budget).map_err(|_| fmt::Error)?;
    f.write_str("(root-obj (+")?;
    for (degree, factor) in polynomial.coefficients().iter().enumerate().rev().filter(|(_, factor)| !factor.is_zero()) {
        match (degree, factor.is_one()) {
            (0, _) => write!(f, " {}", Signed(factor)),
            (1, true) => f.write_str(" x"),
            (1, false) => write!(f, " (* {} x)", Signed(factor)),
            (_, true) => write!(f, " (^ x {degree})"),
            (_, false) => write!(f, " (* {} (^ x {degree}))", Signed(factor)),
        }?;
    }
    write!(f, ") {index})")
}
