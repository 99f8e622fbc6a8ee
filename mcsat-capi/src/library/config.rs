//! Configurations. One engine serves every logic, so they only say which operations a context allows.

use super::params::{DELEGATES, is_among, truth};
use crate::abi::*;

/// The theories of the logics that Yices knows, and finite fields.
const THEORIES: &str = "AX BV FF FFA IDL RDL LIA LRA LIRA NIA NRA NIRA UF ABV ALIA ALRA ALIRA ANIA ANRA ANIRA AUF BVLRA UFBV \
    UFBVLIA UFBVNIA UFIDL UFRDL UFLIA UFLRA UFLIRA UFNIA UFNRA UFNIRA AUFBV AUFBVLIA AUFBVNIA AUFLIA AUFLRA AUFLIRA \
    AUFNIA AUFNRA AUFNIRA";

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    OneShot,
    MultiChecks,
    #[default]
    PushPop,
    Interactive,
}

#[derive(Clone, Default)]
pub struct Config {
    pub mode: Mode,
    /// Whether the client asked for MCSat, by name or through a logic that Yices needs it for.
    pub is_mcsat: bool,
    pub has_interpolation: bool,
}

impl Config {
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let choice =
            |choices: &str| choices.split(' ').position(|choice| choice == value).ok_or(CTX_INVALID_PARAMETER_VALUE);
        match name {
            "mode" => {
                let modes = [Mode::OneShot, Mode::MultiChecks, Mode::PushPop, Mode::Interactive];
                self.mode = modes[choice("one-shot multi-checks push-pop interactive")?];
            }
            "solver-type" => self.is_mcsat = choice("dpllt mcsat")? == 1,
            "model-interpolation" => self.has_interpolation = truth(value)?,
            "uf-solver" | "bv-solver" | "array-solver" => drop(choice("default none")?),
            "arith-solver" => drop(choice("default none auto simplex ifw rfw")?),
            "arith-fragment" => drop(choice("IDL RDL LIA LRA LIRA NIA NRA NIRA FFA")?),
            "sat-delegate" => drop(choice(DELEGATES)?),
            "sat-delegate-incremental-mode" => drop(choice("rebuild append selector-frames")?),
            "mcsat-supplement" => drop(truth(value)?),
            "trace" => {}
            _ => return Err(CTX_UNKNOWN_PARAMETER.into()),
        }
        Ok(())
    }

    pub fn set_logic(&mut self, logic: &str) -> Result<()> {
        if logic != "NONE" && logic != "ALL" {
            let theories = logic.strip_prefix("QF_");
            require!(is_among(theories.unwrap_or(logic), THEORIES), CTX_UNKNOWN_LOGIC);
            require!(theories.is_some(), CTX_LOGIC_NOT_SUPPORTED);
        }
        self.is_mcsat |= ["NIA", "NRA", "NIRA", "FF", "FFA"].iter().any(|theory| logic.ends_with(theory));
        Ok(())
    }
}

/// Checks the name of a SAT solver to delegate to. Yices's own stands for ours.
pub fn check_delegate(name: &str) -> Result<()> {
    require!(!is_among(name, "cadical cryptominisat kissat"), CTX_DELEGATE_NOT_AVAILABLE);
    require!(name == "y2sat", CTX_UNKNOWN_DELEGATE);
    Ok(())
}
