//! Equality, uninterpreted functions, arrays and datatypes. An array is a function that can be written to, a constructor
//! is one that can be undone, and each may hold the other. So one plugin has all three, on one e-graph.
//!
//! | layer | works on | gives |
//! | --- | --- | --- |
//! | graph.rs, on the e-graph | assigned literals | conflicts, and implied equalities and predicates |
//! | collisions.rs | values, as they are assigned | suggested values, and congruence lemmas |
//! | datatypes/ | a complete assignment | cycles, constructors for classes, and then values |
//! | weak.rs, trees.rs, fills.rs | a complete assignment | congruence and read-over-write lemmas |
//! | model.rs | the same, once no read is contradicted | extensionality lemmas, or else the model |
//! | distinct.rs | a `distinct` over many terms | clauses that the layers above can handle |
//!
//! Terms of declared, scalar, array and datatype sorts take no decisions: the value of one is that of its class.

mod collisions;
mod datatypes;
mod distinct;
mod fills;
mod graph;
mod model;
mod plugin;
mod snapshot;
mod trees;
mod weak;

pub use plugin::Functions;
