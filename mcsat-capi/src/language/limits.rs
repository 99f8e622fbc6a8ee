//! The limits of Yices.

use super::error::*;

pub const YICES_MAX_ARITY: u32 = u32::MAX / 16;
pub const YICES_MAX_VARS: u32 = u32::MAX / 16;
pub const YICES_MAX_BVSIZE: u32 = u32::MAX / 16;
pub const YICES_MAX_DEGREE: u32 = u32::MAX / 2;
pub const TYPE_MACRO_MAX_ARITY: u32 = 128;

pub fn positive(count: usize) -> Result<()> {
    require!(count > 0, POS_INT_REQUIRED);
    Ok(())
}

pub fn bit_width(width: u64) -> Result<u32> {
    require!(width > 0, POS_INT_REQUIRED);
    require!(width <= YICES_MAX_BVSIZE.into(), fail(MAX_BVSIZE_EXCEEDED).value(width));
    Ok(width as u32)
}

pub fn macro_arity(arity: usize) -> Result<()> {
    require!(arity <= TYPE_MACRO_MAX_ARITY as usize, fail(TOO_MANY_MACRO_PARAMS).value(arity));
    positive(arity)
}
