//! The caller's GMP numbers. Their limbs are read and written directly; of GMP only its allocator is needed.
//!
//! That is reached through weak symbols, which even a static client has once it can free a number, or else by `dlopen`.
#![allow(non_camel_case_types)]

use std::ffi::{CStr, c_int, c_ulong, c_void};
use std::ptr;
use std::sync::OnceLock;

use mcsat_core::Value;
use num_bigint::{BigInt, Sign};

use crate::abi::*;
use crate::numbers::{Fraction, fraction};
use crate::pointer::{array, change, present, read, write_all};

type Limb = c_ulong;

/// cbindgen:ignore
#[repr(C)]
pub struct __mpz_struct {
    capacity: c_int,
    /// The number of limbs, negated for a negative number.
    size: c_int,
    limbs: *mut Limb,
}

/// cbindgen:ignore
#[repr(C)]
pub struct __mpq_struct {
    numerator: __mpz_struct,
    denominator: __mpz_struct,
}

/// cbindgen:ignore
pub type mpz_t = __mpz_struct;
/// cbindgen:ignore
pub type mpq_t = __mpq_struct;

/// The variables in which GMP keeps its memory functions.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Gmp {
    allocate: *const unsafe extern "C" fn(usize) -> *mut Limb,
    free: *const unsafe extern "C" fn(*mut Limb, usize),
}

// Stable Rust cannot declare a weak symbol, so the assembler fills in this table.
#[cfg(target_os = "linux")]
std::arch::global_asm!(
    ".weak __gmp_allocate_func, __gmp_free_func",
    ".pushsection .data.rel.ro",
    ".balign 8",
    ".globl mcsat_linked_gmp",
    ".hidden mcsat_linked_gmp",
    "mcsat_linked_gmp: .dc.a __gmp_allocate_func, __gmp_free_func",
    ".popsection",
);

#[cfg(target_os = "linux")]
fn linked() -> Gmp {
    unsafe extern "C" {
        static mcsat_linked_gmp: Gmp;
    }
    unsafe { mcsat_linked_gmp }
}

#[cfg(not(target_os = "linux"))]
fn linked() -> Gmp {
    Gmp::within(libc::RTLD_DEFAULT)
}

fn loaded() -> Option<Gmp> {
    static LIBRARY: OnceLock<usize> = OnceLock::new();
    let name = if cfg!(target_os = "macos") { c"libgmp.10.dylib" } else { c"libgmp.so.10" };
    let library = *LIBRARY.get_or_init(|| unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY) } as usize);
    (library != 0).then(|| Gmp::within(library as *mut c_void))
}

impl Gmp {
    pub fn find() -> Result<Self> {
        let is_there = |gmp: &Self| !gmp.allocate.is_null() && !gmp.free.is_null();
        Ok(Some(linked()).filter(is_there).or_else(loaded).filter(is_there).ok_or(MCSAT_ERROR_NO_GMP)?)
    }

    fn within(library: *mut c_void) -> Self {
        let symbol = |name: &CStr| unsafe { libc::dlsym(library, name.as_ptr()) };
        Self { allocate: symbol(c"__gmp_allocate_func").cast(), free: symbol(c"__gmp_free_func").cast() }
    }

    /// A new number, as `mpz_init_set` would make it.
    pub fn new_integer(self, number: &BigInt) -> Result<__mpz_struct> {
        let (sign, mut bytes) = number.to_bytes_le();
        bytes.resize(bytes.len().next_multiple_of(size_of::<Limb>()), 0);
        let count = c_int::try_from(bytes.len() / size_of::<Limb>()).map_err(|_| EVAL_OVERFLOW)?;
        let limbs = unsafe { (*self.allocate)(bytes.len()) };
        unsafe { write_all(limbs, bytes.as_chunks().0.iter().map(|&limb| Limb::from_le_bytes(limb))) }?;
        let size = match sign {
            Sign::Minus => -count,
            Sign::NoSign => 0,
            Sign::Plus => count,
        };
        Ok(__mpz_struct { capacity: count, size, limbs })
    }
}

pub unsafe fn read_integer(number: *const __mpz_struct) -> Result<BigInt> {
    let number = unsafe { read(number) }?;
    let limbs = unsafe { array(number.limbs, number.size.unsigned_abs()) }?;
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    Ok(BigInt::from_bytes_le(if number.size < 0 { Sign::Minus } else { Sign::Plus }, &bytes))
}

pub unsafe fn read_rational(number: *const __mpq_struct) -> Result<Value> {
    let number = unsafe { read(number) }?;
    unsafe { fraction(read_integer(&number.numerator)?, read_integer(&number.denominator)?) }
}

/// Sets a number that the caller has initialised.
pub unsafe fn write_integer(place: *mut __mpz_struct, number: &BigInt) -> Result<()> {
    present(place)?;
    let gmp = Gmp::find()?;
    let old = unsafe { ptr::replace(place, gmp.new_integer(number)?) };
    if old.capacity > 0 {
        unsafe { (*gmp.free)(old.limbs, old.capacity as usize * size_of::<Limb>()) };
    }
    Ok(())
}

pub unsafe fn write_rational(place: *mut __mpq_struct, number: &Fraction) -> Result<()> {
    unsafe {
        let place = change(place)?;
        write_integer(&mut place.numerator, &number.0)?;
        write_integer(&mut place.denominator, &number.1)
    }
}
