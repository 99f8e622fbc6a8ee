//! Models: values for uninterpreted terms, and what follows from them.

use mcsat_core::{EvalError, Evaluator, Generalization, Model, Symbol, Term, TermStore, Value, generalize};

use super::context::binder_code;
use super::lookup::Lookup;
use super::values::Nodes;
use crate::abi::*;
use mcsat_core::yices::Environment;

/// How many implicants a wide projection joins if the client sets no limit.
const WIDE_IMPLICANTS: usize = 64;

#[derive(Default)]
pub struct Assignment {
    pub values: Model,
    evaluator: Evaluator,
    pub nodes: Nodes,
}

fn eval_error(store: &TermStore, roots: &[Term], error: EvalError) -> Error {
    let code = store
        .has_quantifier(roots)
        .then_some(EVAL_QUANTIFIER)
        .or_else(|| binder_code(store, roots, [EVAL_FREEVAR_IN_TERM, EVAL_LAMBDA]))
        .filter(|_| error == EvalError::Binder);
    code.map_or_else(|| fail(EVAL_FAILED).because(error), fail)
}

impl Assignment {
    pub fn new(values: Model) -> Self {
        Self { values, ..Self::default() }
    }

    pub fn set(&mut self, symbol: &Symbol, value: Value) -> Result<()> {
        require!(self.values.get(symbol).is_none(), MDL_DUPLICATE_VAR);
        self.values.set(symbol.clone(), value);
        self.evaluator = Evaluator::default();
        Ok(())
    }

    pub fn evaluate(&mut self, terms: &Environment, term: Term) -> Result<Value> {
        let value = self.evaluator.eval(terms.store(), &self.values, term);
        value.map_err(|error| eval_error(terms.store(), &[term], error))
    }

    /// Each of `roots` with its value.
    pub fn values_of(&mut self, terms: &Environment, roots: &[Term]) -> Result<Vec<(Term, Value)>> {
        roots.iter().map(|&root| Ok((root, self.evaluate(terms, root)?))).collect()
    }

    pub fn holds(&mut self, terms: &Environment, formulas: &[term_t]) -> Result<bool> {
        let mut formulas = terms.formulas(formulas)?.into_iter();
        formulas.try_fold(true, |all, formula| Ok(all && self.evaluate(terms, formula)? == Value::Bool(true)))
    }

    pub fn value_as_term(&mut self, terms: &mut Environment, term: Term) -> Result<Term> {
        let (value, sort) = (self.evaluate(terms, term)?, terms.sort(term).clone());
        Ok(terms.constant(&value, &sort)?)
    }

    pub fn from_map(terms: &Environment, variables: &[term_t], constants: &[term_t]) -> Result<Self> {
        let (variables, constants, mut model) =
            (terms.symbols(variables, MDL_UNINT_REQUIRED)?, terms.all(constants)?, Self::default());
        for (&variable, &constant) in variables.iter().zip(&constants) {
            let (symbol, value) = (terms.symbol_of(variable)?, terms.constant_value(constant)?);
            terms.expect(constant, symbol.sort())?;
            model.set(&symbol, value).map_err(|error| error.term(variable))?;
        }
        Ok(model)
    }

    /// The part that is about `variables`, and about division by zero.
    pub fn restricted(&self, terms: &Environment, variables: &[term_t]) -> Result<Model> {
        let symbols =
            terms.all(variables)?.into_iter().map(|term| terms.symbol_of(term)).collect::<Result<Vec<_>>>()?;
        let mut part = Model::default();
        for symbol in symbols.iter().chain(Symbol::unspecified()).chain(terms.unspecified()) {
            self.values.get(symbol).into_iter().for_each(|value| part.set(symbol.clone(), value.clone()));
        }
        Ok(part)
    }

    pub fn support(&self, terms: &mut Environment, roots: &[term_t]) -> Result<Vec<Term>> {
        let roots = terms.all(roots)?;
        let support = self.values.support(terms.store_mut(), &roots);
        let mut support = support.map_err(|error| eval_error(terms.store(), &roots, error))?;
        support.retain(|&term| terms.symbol_of(term).is_ok_and(|symbol| !terms.unspecified().contains(&symbol)));
        Ok(support)
    }

    /// Up to `limit` implicants, or any number for 0.
    pub fn implicants(&mut self, terms: &mut Environment, formulas: &[term_t], limit: u32) -> Result<Vec<Vec<Term>>> {
        require!(self.holds(terms, formulas)?, EVAL_NO_IMPLICANT);
        let (formulas, limit) = (terms.all(formulas)?, if limit == 0 { usize::MAX } else { limit as usize });
        let cubes = self.values.implicants(terms.store_mut(), &formulas, limit);
        cubes
            .map_err(|error| eval_error(terms.store(), &formulas, error))?
            .iter()
            .map(|cube| Ok(terms.conjuncts(cube)?))
            .collect()
    }

    pub fn generalization(
        &mut self,
        terms: &mut Environment,
        formulas: &[term_t],
        eliminate: &[term_t],
        mode: yices_gen_mode_t,
        limit: u32,
    ) -> Result<Vec<Term>> {
        let holds = self.holds(terms, formulas)?;
        let (formulas, eliminate) = (terms.all(formulas)?, terms.symbols(eliminate, MDL_UNINT_REQUIRED)?);
        let has_number = eliminate.iter().any(|&term| terms.sort(term).is_numeric());
        let method = match mode {
            _ if mode == YICES_GEN_BY_PROJ_WIDE as u32 => {
                Generalization::Projection { implicants: if limit == 0 { WIDE_IMPLICANTS } else { limit as usize } }
            }
            _ if mode == YICES_GEN_BY_PROJ as u32 || has_number && mode != YICES_GEN_BY_SUBST as u32 => {
                Generalization::Projection { implicants: 1 }
            }
            _ => Generalization::Substitution,
        };
        require!(holds || matches!(method, Generalization::Substitution), EVAL_NO_IMPLICANT);
        let result = generalize(terms.store_mut(), &self.values, &formulas, &eliminate, method);
        Ok(terms.conjuncts(&result.map_err(|error| fail(MDL_GEN_FAILED).because(error))?)?)
    }
}
