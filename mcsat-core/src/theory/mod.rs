//! The theories. None names another: they meet only on the trail.

mod arith;
mod bv;
mod ff;
mod uf;

pub use arith::{Guesser, Method, Region, Summit, identities, project, provable_identities};
pub use bv::{Dimacs, Integers, dimacs, gate_formulas};

pub use ff::Residues;

use crate::search::Plugin;

/// What finds witnesses for the lemmas and the rewritings that the certificate's own rules do not cover.
pub const PROVERS: &[&dyn crate::certificate::Prover] =
    &[&bv::Circuits, &ff::Ideals, &arith::Equations, &arith::Squares];

/// One plugin of each kind, in the order in which they propagate.
pub fn plugins() -> Vec<Box<dyn Plugin>> {
    vec![
        Box::<arith::Arithmetic>::default(),
        Box::<arith::Intervals>::default(),
        Box::<arith::Linear>::default(),
        Box::<bv::BitVectors>::default(),
        Box::<bv::Conversions>::default(),
        Box::<ff::Fields>::default(),
        Box::<uf::Functions>::default(),
    ]
}
