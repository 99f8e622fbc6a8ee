//! Algebraic numbers in the layout of libpoly, which is not linked.
#![allow(non_camel_case_types)]

use std::ffi::{c_int, c_ulong, c_void};
use std::ptr;

use mcsat_algebra::{Budget, Integer, Rational, Real, UPoly};

use super::gmp::{__mpz_struct, Gmp, read_integer};
use crate::abi::*;
use crate::language::numbers::Isolated;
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
    fn new(gmp: Gmp, number: &Rational) -> Result<Self> {
        let exponent = number.denominator().bit_length() as c_ulong - 1;
        Ok(Self { numerator: gmp.new_integer(number.numerator())?, exponent })
    }

    unsafe fn read(&self) -> Result<Rational> {
        Ok(Rational::dyadic(unsafe { read_integer(&self.numerator) }?, self.exponent as usize))
    }
}

/// Initialises `place` with an irrational number.
pub unsafe fn write_number(place: *mut lp_algebraic_number_t, number: &Real) -> Result<()> {
    present(place)?;
    let (gmp, root) = (Gmp::find()?, Isolated::of(number)?);
    let terms = root.polynomial.coefficients().iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero());
    let monomial = |(degree, coefficient)| Ok(Monomial { degree, coefficient: gmp.new_integer(coefficient)? });
    let monomials = terms.map(monomial).collect::<Result<Vec<_>>>()?;
    let sign_at_lower = if root.is_rising { -1 } else { 1 };
    let (lower, upper) = (Dyadic::new(gmp, &root.lower)?, Dyadic::new(gmp, &root.upper)?);
    unsafe {
        let polynomial: *mut Polynomial =
            allocate(ptr::null_mut(), size_of::<Polynomial>() + size_of_val(&monomials[..]))?;
        write(polynomial, Polynomial { ring: ptr::null_mut(), count: monomials.len() })?;
        write_all(polynomial.add(1).cast(), monomials)?;
        let sign_at_upper = -sign_at_lower;
        write(place, lp_algebraic_number_t { polynomial, flags: OPEN, lower, upper, sign_at_lower, sign_at_upper })
    }
}

pub unsafe fn read_number(number: *const lp_algebraic_number_t) -> Result<Real> {
    present(number)?;
    // A point leaves its upper end uninitialised, so no reference to the whole is made.
    let (polynomial, lower) = unsafe { ((*number).polynomial, Real::from((*number).lower.read()?)) };
    if polynomial.is_null() {
        return Ok(lower);
    }
    let upper = Real::from(unsafe { (*number).upper.read() }?);
    let count = u32::try_from(unsafe { read(polynomial) }?.count).unwrap_or(u32::MAX);
    let mut coefficients = Vec::new();
    for monomial in unsafe { array(polynomial.add(1).cast::<Monomial>(), count) }? {
        require!(monomial.degree <= YICES_MAX_DEGREE as usize, fail(DEGREE_OVERFLOW).value(monomial.degree));
        coefficients.resize(coefficients.len().max(monomial.degree + 1), Integer::ZERO);
        coefficients[monomial.degree] = unsafe { read_integer(&monomial.coefficient) }?;
    }
    let polynomial = UPoly::new(coefficients);
    require!(!polynomial.is_zero(), MDL_CONSTRUCTION_FAILED);
    let mut roots = polynomial.real_roots(&Budget::unlimited()).map_err(|_| MDL_CONSTRUCTION_FAILED)?;
    roots.retain(|root| lower < *root && *root < upper);
    require!(roots.len() == 1, fail(MDL_CONSTRUCTION_FAILED).because("the interval must hold exactly one root"));
    Ok(roots.remove(0))
}
