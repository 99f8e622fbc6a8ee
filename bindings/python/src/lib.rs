//! `mcsat._native`: the core, as the Python package needs it. It is internal, and may change in any release.
//!
//! Terms and sorts cross as numbers, which the classes of the package wrap: see [`handles`].

mod binders;
mod datatypes;
mod errors;
mod handles;
mod integer;
mod interrupt;
mod model;
mod objectives;
mod operator;
mod passes;
mod reader;
mod solver;
mod sorts;
mod terms;
mod universe;
mod values;

use pyo3::prelude::*;

/// The native part of mcsat. It is internal, and may change in any release.
#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        binders::{bind, instance},
        datatypes::{constructors, datatype_operator, datatype_sorts, declaration, family, update_field},
        interrupt::Stop,
        model::Model,
        operator::Operator,
        passes::{eliminate, transform},
        reader::Reader,
        solver::Solver,
        sorts::{
            array_sort, bit_vector_sort, complex_sort, declared_sort, describe_sort, display_sort, field_sort,
            sort_parts,
        },
        terms::{
            arguments, classify, constant_array, decide, define, definition, display, head, power, replace, simplify,
            skeleton, solve_for, subterms, symbol, symbols, tag,
        },
        universe::{collect_always, forget_sorts, table_sizes},
        values::{
            bounds, decimal, formula, fraction, index, literal, minimal_polynomial, rational, root_index, root_of,
            to_float,
        },
    };

    /// The version of the solver.
    #[pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
    }

    /// The bytes that the process occupies, and the number of its terms.
    #[pyfunction]
    fn usage(py: Python) -> PyResult<(usize, usize)> {
        let terms = crate::universe::Universe::with(py, |universe| Ok(universe.terms.size()))?;
        Ok((memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem), terms))
    }

    /// The name, the values, the default and the help of each option.
    #[pyfunction]
    fn options() -> Vec<(&'static str, &'static str, &'static str, &'static str)> {
        mcsat_core::OPTIONS.iter().map(|option| (option.name, option.values, option.default, option.help)).collect()
    }

    /// Runs the `mcsat` command, and gives its exit status.
    #[pyfunction]
    fn run_command(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| mcsat_cli::run(arguments))
    }

    /// Runs the `mcsat-check` command, and gives its exit status.
    #[pyfunction]
    fn run_checker(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| mcsat_cli::run_checker(arguments))
    }
}
