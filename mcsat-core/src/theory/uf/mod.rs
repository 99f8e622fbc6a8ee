//! Equality, uninterpreted functions and arrays. An array is a function that can be written to, so one plugin has both.
//!
//! | layer | works on | gives |
//! | --- | --- | --- |
//! | graph.rs, on the e-graph | assigned literals | conflicts, and implied equalities and predicates |
//! | collisions.rs | values, as they are assigned | suggested values, and congruence lemmas |
//! | weak.rs, trees.rs, fills.rs | a complete assignment | congruence and read-over-write lemmas |
//! | model.rs | the same, once no read is contradicted | extensionality lemmas, or else the model |
//! | distinct.rs | a `distinct` over many terms | clauses that the layers above can handle |
//!
//! Terms of declared, scalar and array sorts take no decisions: the value of one is that of its class.

mod collisions;
mod distinct;
mod fills;
mod graph;
mod model;
mod plugin;
mod snapshot;
mod trees;
mod weak;

pub use plugin::Functions;
