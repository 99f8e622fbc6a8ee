//! Models: values for uninterpreted terms, and what follows from them.

use mcsat_algebra::Budget;
use mcsat_core::model::{Evaluator, Reasons};
use mcsat_core::term::{Visit, substitute};
use mcsat_core::{EvalError, Generalization, Model, Op, Symbol, Term, TermStore, Value, generalize};

use super::Library;
use super::context::binder_code;
use super::terms::real_by_zero;
use super::values::Nodes;
use crate::abi::*;
use crate::error::{Error, Result, fail, require};

/// How many implicants a wide projection joins if the client sets no limit.
const WIDE_IMPLICANTS: usize = 64;

#[derive(Default)]
pub struct Assignment {
    pub values: Model,
    evaluator: Evaluator,
    pub nodes: Nodes,
}

impl Assignment {
    /// The uninterpreted terms that have a value, oldest first.
    pub fn defined_terms(&self, store: &TermStore) -> Vec<Term> {
        let symbols = self.values.iter().map(|pair| pair.0).filter(|symbol| !real_by_zero().contains(symbol));
        let mut terms: Vec<Term> = symbols.filter_map(|symbol| store.find_symbol(symbol)).collect();
        terms.sort_unstable();
        terms
    }

    pub fn set(&mut self, symbol: &Symbol, value: Value) -> Result<()> {
        require!(self.values.get(symbol).is_none(), MDL_DUPLICATE_VAR);
        self.values.set(symbol.clone(), value);
        self.evaluator = Evaluator::default();
        Ok(())
    }
}

fn eval_error(store: &TermStore, roots: &[Term], error: EvalError) -> Error {
    let code = binder_code(store, roots, [EVAL_QUANTIFIER, EVAL_FREEVAR_IN_TERM, EVAL_LAMBDA])
        .filter(|_| error == EvalError::Binder);
    code.map_or_else(|| fail(EVAL_FAILED).because(error), fail)
}

impl Library {
    pub fn add_model(&mut self, values: Model) -> *mut model_t {
        self.models.add(model_s, Assignment { values, ..Assignment::default() })
    }

    pub fn evaluate(&mut self, model: *const model_t, term: Term) -> Result<Value> {
        let Assignment { values, evaluator, .. } = self.models.get(model)?;
        evaluator
            .evaluate(&self.store, values, term, &Budget::unlimited())
            .map_err(|error| eval_error(&self.store, &[term], error))
    }

    pub fn holds(&mut self, model: *const model_t, formulas: &[term_t]) -> Result<bool> {
        self.models.get(model)?;
        for formula in self.formulas(formulas)? {
            if self.evaluate(model, formula)? != Value::Bool(true) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn value_as_term(&mut self, model: *const model_t, term: Term) -> Result<Term> {
        let (value, sort) = (self.evaluate(model, term)?, self.store.sort(term).clone());
        self.value_term(&value, &sort)
    }

    pub fn symbol_of(&self, term: Term) -> Result<Symbol> {
        if let Op::Symbol(symbol) = self.store.op(term) {
            Ok(symbol.clone())
        } else {
            Err(fail(MDL_UNINT_REQUIRED).term(term))
        }
    }

    /// The value of a term that is made of constants alone.
    pub fn constant_value(&self, term: Term) -> Result<Value> {
        let parts = self.store.post_order(&[term], |_| Visit::Enter);
        let is_constant = parts
            .iter()
            .all(|&part| matches!(self.store.op(part), Op::Constant(_) | Op::Tuple | Op::ConstArray | Op::Update));
        Model::default()
            .eval(&self.store, term)
            .ok()
            .filter(|_| is_constant)
            .ok_or_else(|| fail(MDL_CONSTANT_REQUIRED).term(term))
    }

    pub fn model_from_map(&mut self, variables: &[term_t], constants: &[term_t]) -> Result<Model> {
        let (variables, constants) = (self.terms(variables)?, self.terms(constants)?);
        self.expect_symbols(&variables, MDL_UNINT_REQUIRED)?;
        let mut model = Assignment::default();
        for (&variable, &constant) in variables.iter().zip(&constants) {
            let (symbol, value) = (self.symbol_of(variable)?, self.constant_value(constant)?);
            self.expect(constant, symbol.sort())?;
            model.set(&symbol, value).map_err(|error| error.term(variable))?;
        }
        Ok(model.values)
    }

    /// The part of a model that is about `variables`, and about division by zero.
    pub fn restricted(&mut self, model: *const model_t, variables: &[term_t]) -> Result<Model> {
        let symbols =
            self.terms(variables)?.into_iter().map(|term| self.symbol_of(term)).collect::<Result<Vec<_>>>()?;
        let by_zero = [Symbol::division_by_zero(), Symbol::quotient_by_zero(), Symbol::remainder_by_zero()];
        let (whole, mut part) = (&self.models.get(model)?.values, Model::default());
        for symbol in symbols.iter().chain(by_zero).chain(real_by_zero()) {
            whole.get(symbol).into_iter().for_each(|value| part.set(symbol.clone(), value.clone()));
        }
        Ok(part)
    }

    pub fn support(&mut self, model: *const model_t, terms: &[term_t]) -> Result<Vec<Term>> {
        let terms = self.terms(terms)?;
        let support = Reasons::new(&mut self.store, &self.models.get(model)?.values).support(&terms);
        let mut support = support.map_err(|error| eval_error(&self.store, &terms, error))?;
        support.retain(|&term| self.symbol_of(term).is_ok_and(|symbol| !real_by_zero().contains(&symbol)));
        Ok(support)
    }

    /// Up to `limit` implicants, or any number for 0.
    pub fn implicants(&mut self, model: *const model_t, formulas: &[term_t], limit: u32) -> Result<Vec<Vec<Term>>> {
        require!(self.holds(model, formulas)?, EVAL_NO_IMPLICANT);
        let (formulas, limit) = (self.terms(formulas)?, if limit == 0 { usize::MAX } else { limit as usize });
        let cubes = Reasons::new(&mut self.store, &self.models.get(model)?.values).implicants(&formulas, limit);
        cubes.map_err(|error| eval_error(&self.store, &formulas, error))?.iter().map(|cube| self.tidied(cube)).collect()
    }

    /// A conjunction that the core made, simplified and without `true`.
    fn tidied(&mut self, formulas: &[Term]) -> Result<Vec<Term>> {
        let mut met = rustc_hash::FxHashSet::from_iter([Term::TRUE]);
        Ok(substitute(self, formulas, &[])?.into_iter().filter(|&formula| met.insert(formula)).collect())
    }

    pub fn generalization(
        &mut self,
        model: *const model_t,
        formulas: &[term_t],
        eliminate: &[term_t],
        mode: yices_gen_mode_t,
        limit: u32,
    ) -> Result<Vec<Term>> {
        let holds = self.holds(model, formulas)?;
        let (formulas, eliminate) = (self.terms(formulas)?, self.terms(eliminate)?);
        self.expect_symbols(&eliminate, MDL_UNINT_REQUIRED)?;
        let has_number = eliminate.iter().any(|&term| self.store.sort(term).is_numeric());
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
        let result = generalize(&mut self.store, &self.models.get(model)?.values, &formulas, &eliminate, method);
        self.tidied(&result.map_err(|error| fail(MDL_GEN_FAILED).because(error))?)
    }
}
