//! Tests of the solver through its Rust interface.

mod datatypes;
mod formulas;
mod functions;
mod growth;
mod incremental;
mod interpolation;
mod layers;
mod limits;
mod objectives;
mod parallel;
mod procedures;
mod rules;
