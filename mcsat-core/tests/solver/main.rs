//! Tests of the solver through its Rust interface.

mod formulas;
mod interpolation;
mod limits;
mod rules;
