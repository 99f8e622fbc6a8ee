//! Ring and bit operators. Each inlines its word-sized case and calls out for the rest.

use std::ops::{Add, AddAssign, BitAnd, BitOr, BitXor, Mul, MulAssign, Neg, Sub, SubAssign};
use std::ops::{Shl, ShlAssign, Shr, ShrAssign};

use super::{Big, Integer, Small, huge};

macro_rules! ring_operator {
    ($op:ident, $method:ident, $assign_op:ident, $assign:ident, $checked:ident, $wide:path, $wide_assign:path) => {
        impl $op for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: Self) -> Integer {
                #[inline(never)]
                fn wide(a: &Integer, b: &Integer) -> Integer {
                    $wide(&*a.big(), &*b.big()).into()
                }
                if let (Small(a), Small(b)) = (&self.0, &other.0)
                    && let Some(result) = a.$checked(*b)
                {
                    return Integer(Small(result));
                }
                wide(self, other)
            }
        }

        impl $assign_op<&Integer> for Integer {
            #[inline]
            fn $assign(&mut self, other: &Integer) {
                #[inline(never)]
                fn wide(a: &mut Integer, b: &Integer) {
                    a.update(|a| $wide_assign(a, &*b.big()));
                }
                if let (Small(a), Small(b)) = (&mut self.0, &other.0)
                    && let Some(result) = a.$checked(*b)
                {
                    *a = result;
                } else {
                    wide(self, other);
                }
            }
        }

        forward_operator!(Integer, $op, $method, $assign_op, $assign);
    };
}

ring_operator!(Add, add, AddAssign, add_assign, checked_add, Add::add, AddAssign::add_assign);
ring_operator!(Sub, sub, SubAssign, sub_assign, checked_sub, Sub::sub, SubAssign::sub_assign);
ring_operator!(Mul, mul, MulAssign, mul_assign, checked_mul, huge::product, huge::multiply);

macro_rules! fused_operator {
    ($(#[$doc:meta])* $name:ident, $assign:ident, $checked:ident) => {
        $(#[$doc])*
        #[inline]
        pub fn $name(&mut self, a: &Self, b: &Self) {
            #[inline(never)]
            fn wide(sum: &mut Integer, a: &Integer, b: &Integer) {
                if !a.is_zero() && !b.is_zero() {
                    sum.update(|sum| sum.$assign(huge::product(&a.big(), &b.big())));
                }
            }
            if let (Small(sum), Small(a), Small(b)) = (&mut self.0, &a.0, &b.0)
                && let Some(result) = a.checked_mul(*b).and_then(|product| sum.$checked(product))
            {
                *sum = result;
            } else {
                wide(self, a, b);
            }
        }
    };
}

impl Integer {
    fused_operator!(
        /// Adds `a * b`.
        add_mul, add_assign, checked_add
    );
    fused_operator!(
        /// Subtracts `a * b`.
        sub_mul, sub_assign, checked_sub
    );
}

impl Neg for Integer {
    type Output = Self;
    #[inline]
    fn neg(mut self) -> Self {
        match &mut self.0 {
            Small(value) if *value != i64::MIN => *value = -*value,
            _ => self.update(|value| *value = -std::mem::take(value)),
        }
        self
    }
}

impl Neg for &Integer {
    type Output = Integer;
    #[inline]
    fn neg(self) -> Integer {
        -self.clone()
    }
}

impl Shl<usize> for &Integer {
    type Output = Integer;
    #[inline]
    fn shl(self, bits: usize) -> Integer {
        match self.0 {
            Small(value) if bits < 64 => (i128::from(value) << bits).into(),
            _ => (&*self.big() << bits).into(),
        }
    }
}

impl ShlAssign<usize> for Integer {
    #[inline]
    fn shl_assign(&mut self, bits: usize) {
        match self.0 {
            Small(_) => *self = &*self << bits,
            Big(ref mut value) => **value <<= bits,
        }
    }
}

impl Shl<usize> for Integer {
    type Output = Self;
    #[inline]
    fn shl(mut self, bits: usize) -> Self {
        self <<= bits;
        self
    }
}

/// Rounds down.
impl Shr<usize> for &Integer {
    type Output = Integer;
    #[inline]
    fn shr(self, bits: usize) -> Integer {
        match &self.0 {
            Small(value) => Integer(Small(value >> bits.min(63))),
            Big(value) => (&**value >> bits).into(),
        }
    }
}

impl ShrAssign<usize> for Integer {
    #[inline]
    fn shr_assign(&mut self, bits: usize) {
        match &mut self.0 {
            Small(value) => *value >>= bits.min(63),
            Big(_) => self.update(|value| *value >>= bits),
        }
    }
}

impl Shr<usize> for Integer {
    type Output = Self;
    #[inline]
    fn shr(mut self, bits: usize) -> Self {
        self >>= bits;
        self
    }
}

macro_rules! bit_operator {
    ($op:ident, $method:ident) => {
        /// Works in two's complement.
        impl $op for &Integer {
            type Output = Integer;
            #[inline]
            fn $method(self, other: Self) -> Integer {
                match (&self.0, &other.0) {
                    (Small(a), Small(b)) => Integer(Small(a.$method(b))),
                    _ => (&*self.big()).$method(&*other.big()).into(),
                }
            }
        }
    };
}

bit_operator!(BitAnd, bitand);
bit_operator!(BitOr, bitor);
bit_operator!(BitXor, bitxor);
