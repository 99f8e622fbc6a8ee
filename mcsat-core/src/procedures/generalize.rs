//! Generalisation of a model: formulas that it satisfies, and that imply the given ones for some values of a few symbols.

use mcsat_algebra::Budget;

use crate::model::Model;
use crate::solver::{Halt, SolverError, project};
use crate::term::{Op, Sort, Term, TermStore, substitute};

/// How the symbols are eliminated.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Generalization {
    /// Each is replaced by its value.
    Substitution,
    /// Numbers are projected out of implicants, and the other symbols replaced. One implicant gives literals.
    Projection {
        /// How many implicants there may be.
        implicants: usize,
    },
}

/// Formulas without the symbols `eliminate` that hold in `model`, and imply that some values of those symbols satisfy
/// `formulas`, which must hold in `model`.
pub fn generalize(
    terms: &mut TermStore,
    model: &Model,
    formulas: &[Term],
    eliminate: &[Term],
    method: Generalization,
) -> Result<Vec<Term>, SolverError> {
    let Generalization::Projection { implicants } = method else {
        return Ok(with_values(terms, model, formulas, eliminate));
    };
    let (numbers, others): (Vec<Term>, Vec<Term>) = eliminate.iter().partition(|&&term| terms.sort(term).is_numeric());
    let formulas = with_values(terms, model, formulas, &others);
    let cubes = model.implicants(terms, &formulas, implicants);
    let cubes = cubes.map_err(|error| SolverError::Internal(error.to_string()))?;
    let cubes = cubes.iter().map(|cube| project(terms, model, cube, &numbers, &Budget::unlimited()));
    let mut cubes = cubes.collect::<Result<Vec<_>, _>>().map_err(|halt| match halt {
        Halt::Unknown(_) => SolverError::Unsupported("polynomials of this size".to_owned()),
        Halt::Error(error) => error,
    })?;
    if cubes.len() == 1 {
        return Ok(cubes.remove(0));
    }
    let cubes: Vec<Term> = cubes.iter().map(|cube| terms.intern(Op::And, cube, Sort::Bool)).collect();
    Ok(vec![terms.intern(Op::Or, &cubes, Sort::Bool)])
}

fn with_values(terms: &mut TermStore, model: &Model, formulas: &[Term], symbols: &[Term]) -> Vec<Term> {
    let mut pairs = Vec::new();
    for &term in symbols {
        if let Op::Symbol(symbol) = terms.op(term) {
            pairs.push((term, terms.constant(model.value(symbol), symbol.sort().clone())));
        }
    }
    let Ok(formulas) = substitute(terms, formulas, &pairs);
    formulas
}
