//! Algebraic numbers in the layout of libpoly, which is not linked.
#![allow(non_camel_case_types)]

use std::ffi::{c_int, c_ulong, c_void};
use std::ptr;

use mcsat_core::{Limits, Value};
use num_bigint::BigInt;

use super::gmp::{__mpz_struct, Gmp, read_integer};
use crate::abi::*;
use crate::numbers::fraction;
use crate::pointer::{allocate, array, present, read, write, write_all};

/// The flags of an interval that is open at both ends.
const OPEN: usize = if cfg!(target_endian = "little") { 0b11 } else { 0b11 << (usize::BITS - 2) };

/// `numerator / 2^exponent`, in lowest terms.
#[repr(C)]
struct Dyadic {
    numerator: __mpz_struct,
    exponent: c_ulong,
}

#[repr(C)]
struct Monomial {
    degree: usize,
    coefficient: __mpz_struct,
}

/// The head of a polynomial; its monomials follow it, by rising degree.
#[repr(C)]
struct Polynomial {
    ring: *mut c_void,
    count: usize,
}

/// cbindgen:ignore
#[repr(C)]
pub struct lp_algebraic_number_t {
    /// Null if the number is `lower`.
    polynomial: *mut Polynomial,
    flags: usize,
    lower: Dyadic,
    upper: Dyadic,
    sign_at_lower: c_int,
    sign_at_upper: c_int,
}

impl Dyadic {
    fn new(gmp: Gmp, number: &Value) -> Result<Self> {
        let (numerator, denominator) = number.to_fraction().ok_or(EVAL_FAILED)?;
        Ok(Self { numerator: gmp.new_integer(&numerator)?, exponent: denominator.bits() as c_ulong - 1 })
    }

    unsafe fn read(&self) -> Result<Value> {
        fraction(unsafe { read_integer(&self.numerator) }?, BigInt::from(1) << self.exponent)
    }
}

/// The minimal polynomial of an irrational number, dyadics around it with no other root and no integer between them, and
/// whether the polynomial rises there.
fn isolated(number: &Value) -> Option<(Vec<BigInt>, [Value; 2], bool)> {
    let limits = Limits::default();
    let polynomial = number.minimal_polynomial(&limits).ok()??;
    let roots = Value::real_roots(&polynomial, &limits).ok()?;
    let mut intervals = (1..).map_while(|bits| number.bounds(bits, &limits).ok()?);
    let ends =
        intervals.find(|[lower, upper]| roots.iter().filter(|&root| lower < root && root < upper).count() == 1)?;
    Some((polynomial, ends, roots.iter().filter(|&root| root > number).count() % 2 == 0))
}

/// Initialises `place` with an irrational number.
pub unsafe fn write_number(place: *mut lp_algebraic_number_t, number: &Value) -> Result<()> {
    present(place)?;
    let (gmp, (coefficients, [lower, upper], is_rising)) = (Gmp::find()?, isolated(number).ok_or(EVAL_FAILED)?);
    let terms = coefficients.iter().enumerate().filter(|(_, coefficient)| **coefficient != BigInt::ZERO);
    let monomial = |(degree, coefficient)| Ok(Monomial { degree, coefficient: gmp.new_integer(coefficient)? });
    let monomials = terms.map(monomial).collect::<Result<Vec<_>>>()?;
    let sign_at_lower = if is_rising { -1 } else { 1 };
    let (lower, upper) = (Dyadic::new(gmp, &lower)?, Dyadic::new(gmp, &upper)?);
    unsafe {
        let polynomial: *mut Polynomial =
            allocate(ptr::null_mut(), size_of::<Polynomial>() + size_of_val(&monomials[..]))?;
        write(polynomial, Polynomial { ring: ptr::null_mut(), count: monomials.len() })?;
        write_all(polynomial.add(1).cast(), monomials)?;
        let sign_at_upper = -sign_at_lower;
        write(place, lp_algebraic_number_t { polynomial, flags: OPEN, lower, upper, sign_at_lower, sign_at_upper })
    }
}

pub unsafe fn read_number(number: *const lp_algebraic_number_t) -> Result<Value> {
    present(number)?;
    // A point leaves its upper end uninitialised, so no reference to the whole is made.
    let (polynomial, lower) = unsafe { ((*number).polynomial, (*number).lower.read()?) };
    if polynomial.is_null() {
        return Ok(lower);
    }
    let upper = unsafe { (*number).upper.read() }?;
    let count = u32::try_from(unsafe { read(polynomial) }?.count).unwrap_or(u32::MAX);
    let mut coefficients = Vec::new();
    for monomial in unsafe { array(polynomial.add(1).cast::<Monomial>(), count) }? {
        require!(monomial.degree <= YICES_MAX_DEGREE as usize, fail(DEGREE_OVERFLOW).value(monomial.degree));
        coefficients.resize(coefficients.len().max(monomial.degree + 1), BigInt::ZERO);
        coefficients[monomial.degree] = unsafe { read_integer(&monomial.coefficient) }?;
    }
    let mut roots = Value::real_roots(&coefficients, &Limits::default()).map_err(|_| MDL_CONSTRUCTION_FAILED)?;
    roots.retain(|root| lower < *root && *root < upper);
    require!(roots.len() == 1, fail(MDL_CONSTRUCTION_FAILED).because("the interval must hold exactly one root"));
    Ok(roots.remove(0))
}
