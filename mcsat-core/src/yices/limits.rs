//! The limits of Yices.

use super::error::*;
use crate::Sort;

pub const MAX_DEGREE: u32 = u32::MAX / 2;
const MAX_MACRO_ARITY: usize = 128;

pub fn positive(count: usize) -> Result<()> {
    require!(count > 0, PositiveRequired);
    Ok(())
}

pub fn bit_width(width: u64) -> Result<u32> {
    require!(width > 0, PositiveRequired);
    require!(width <= Sort::MAX_WIDTH.into(), fail(WidthTooLarge).value(width));
    Ok(width as u32)
}

pub fn macro_arity(arity: usize) -> Result<()> {
    require!(arity <= MAX_MACRO_ARITY, fail(TooManyMacroParams).value(arity));
    positive(arity)
}
