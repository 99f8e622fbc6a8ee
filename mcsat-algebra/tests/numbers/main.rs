//! Seeded property tests of numbers, univariate polynomials and real roots.

mod factoring;
mod huge;
mod integers;
mod intervals;
mod rationals;
mod reals;
mod roots;
mod support;
