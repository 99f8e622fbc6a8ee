//! Tests of the solver through its Rust interface.

mod formulas;
mod functions;
mod interpolation;
mod limits;
mod rules;
