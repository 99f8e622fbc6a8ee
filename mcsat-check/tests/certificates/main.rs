//! Tests of the checker, on certificates that the solver writes and on ones that are made to be wrong.

mod cells;
mod damage;
#[cfg(debug_assertions)]
mod faults;
mod fields;
mod format;
mod rules;
mod scripts;
mod support;
mod words;
