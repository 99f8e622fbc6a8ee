//! Search parameters. Only the seed has a counterpart here; the others are checked and have no effect.

use std::ops::RangeBounds;

use crate::abi::*;

pub const DELEGATES: &str = "none y2sat cadical cryptominisat kissat";
const FLAGS: &str =
    "fast-restarts cache-tclauses dyn-ack dyn-bool-ack optimistic-final-check simplex-prop simplex-adjust icheck";
const COUNTS: &str = "c-threshold d-threshold r-threshold r-initial-threshold r-interval max-ack max-bool-ack aux-eq-quota \
    max-interface-eqs icheck-period bland-threshold max-update-conflicts max-extensionality";
const FRACTIONS: &str = "r-fraction var-decay clause-decay randomness";
const FACTORS: &str = "c-factor d-factor r-factor";
const BRANCHINGS: &str = "default negative positive theory th-neg th-pos";
const MAX: i64 = i32::MAX as i64;

#[derive(Default)]
pub struct Params {
    pub seed: Option<i64>,
}

pub fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

pub fn truth(value: &str) -> Result<bool> {
    Ok(value.to_ascii_lowercase().parse().map_err(|_| CTX_INVALID_PARAMETER_VALUE)?)
}

fn integer(value: &str, range: impl RangeBounds<i64>) -> Result<i64> {
    let number = value.strip_prefix("0x").map_or_else(|| value.parse(), |digits| i64::from_str_radix(digits, 16));
    Ok(number.ok().filter(|number| range.contains(number)).ok_or(CTX_INVALID_PARAMETER_VALUE)?)
}

fn real(value: &str, range: impl RangeBounds<f64>) -> Result<()> {
    require!(value.parse().is_ok_and(|number| range.contains(&number)), CTX_INVALID_PARAMETER_VALUE);
    Ok(())
}

impl Params {
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        match name {
            "random-seed" => integer(value, 0..=u32::MAX.into()).map(|seed| self.seed = Some(seed)),
            "branching" if is_among(value, BRANCHINGS) => Ok(()),
            "delegate" if is_among(value, DELEGATES) => Ok(()),
            "mcsat-supplement-check" if is_among(value, "both final-only") => Ok(()),
            "branching" | "delegate" | "mcsat-supplement-check" => Err(CTX_INVALID_PARAMETER_VALUE.into()),
            "tclause-size" => integer(value, 2..=MAX).map(drop),
            "prop-threshold" => integer(value, 0..=MAX).map(drop),
            "dyn-ack-threshold" | "dyn-bool-ack-threshold" => integer(value, 1..=u16::MAX.into()).map(drop),
            "aux-eq-ratio" => real(value, f64::MIN_POSITIVE..),
            _ if is_among(name, FLAGS) => truth(value).map(drop),
            _ if is_among(name, COUNTS) => integer(value, 1..=MAX).map(drop),
            _ if is_among(name, FRACTIONS) => real(value, 0.0..=1.0),
            _ if is_among(name, FACTORS) => real(value, 1.0..),
            _ => Err(CTX_UNKNOWN_PARAMETER.into()),
        }
    }
}
