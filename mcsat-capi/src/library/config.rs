//! Configurations. One engine serves every logic, so they only say which operations a context allows.

use mcsat_core::yices::{Mode, Parameters, is_logic};

use crate::abi::*;

pub fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

fn truth(value: &str) -> Result<bool> {
    Ok(value.to_ascii_lowercase().parse().map_err(|_| CTX_INVALID_PARAMETER_VALUE)?)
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
                let mode = Mode::named(value).filter(|&mode| mode != Mode::ExistsForall);
                self.mode = mode.ok_or(CTX_INVALID_PARAMETER_VALUE)?;
            }
            "solver-type" => self.is_mcsat = choice("dpllt mcsat")? == 1,
            "model-interpolation" => self.has_interpolation = truth(value)?,
            "uf-solver" | "bv-solver" | "array-solver" => drop(choice("default none")?),
            "arith-solver" => drop(choice("default none auto simplex ifw rfw")?),
            "arith-fragment" => drop(choice("IDL RDL LIA LRA LIRA NIA NRA NIRA FFA")?),
            "sat-delegate" => Parameters::default().set("delegate", value)?,
            "sat-delegate-incremental-mode" => drop(choice("rebuild append selector-frames")?),
            "mcsat-supplement" => drop(truth(value)?),
            "trace" => {}
            _ => return Err(CTX_UNKNOWN_PARAMETER.into()),
        }
        Ok(())
    }

    pub fn set_logic(&mut self, logic: &str) -> Result<()> {
        require!(is_logic(logic), CTX_UNKNOWN_LOGIC);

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
