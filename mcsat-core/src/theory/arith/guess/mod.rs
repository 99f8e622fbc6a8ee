//! Incomplete searches for a model. What they find is only a guess: the search takes it as cached values, and confirms
//! it exactly, without a conflict if the guess was good.

mod bits;
mod descent;
mod jumps;
mod landscape;

use mcsat_algebra::{Budget, Rational, Stopped};

use crate::model::Model;
use crate::search::Fault;
use crate::term::{Op, Term, TermStore, Value};
use crate::threshold::Threshold;
use bits::Bits;
use landscape::{Kind, Landscape};

/// Guessed reals keep this many binary places: enough to stay within the margins of the descent.
const PLACES: Threshold<i32> = Threshold(24, 3);

/// A way to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Minimises a smooth penalty. It suits reals under equations, such as points on a sphere.
    Descent,
    /// Moves one variable at a time past a root of a false atom. It suits integers and inequalities.
    Jumps,
    /// Gives each number a few bits, and searches all their values. It suits many small integers.
    Bits,
}

/// Guesses models of some formulas.
pub struct Guesser {
    landscape: Landscape,
    rng: fastrand::Rng,
    attempts: u32,
    bits: Bits,
}

impl Guesser {
    /// For formulas in normal form. `None` unless they are made of Booleans, numeric symbols and polynomials alone.
    pub fn new(terms: &TermStore, formulas: &[Term], seed: u64, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let landscape = Landscape::new(terms, formulas, budget)?;
        Ok(landscape.map(|landscape| Self {
            landscape,
            rng: fastrand::Rng::with_seed(seed),
            attempts: 0,
            bits: Bits::default(),
        }))
    }

    /// Tries new starting points until one leads to a guess or `budget` stops it. `None` if the method does not apply.
    pub fn guess(&mut self, method: Method, terms: &TermStore, budget: &Budget) -> Result<Option<Model>, Fault> {
        if method == Method::Descent && self.landscape.kinds.contains(&Kind::Integer) {
            return Ok(None);
        }
        loop {
            self.attempts += 1;
            budget.spend(100)?;
            let point = match method {
                Method::Descent => descent::descend(&self.landscape, self.attempts, &mut self.rng, budget)?,
                Method::Jumps => jumps::jump(&self.landscape, self.attempts, &mut self.rng, budget)?,
                Method::Bits => {
                    return Ok(self.bits.search(&self.landscape, budget)?.map(|point| self.model(&point, terms)));
                }
            };
            if let Some(point) = point {
                return Ok(Some(self.model(&point, terms)));
            }
        }
    }

    fn model(&self, point: &[f64], terms: &TermStore) -> Model {
        let mut model = Model::default();
        for ((&term, kind), &x) in self.landscape.symbols.iter().zip(&self.landscape.kinds).zip(point) {
            let rounded =
                Rational::from_f64((x * 2f64.powi(PLACES.get())).round() / 2f64.powi(PLACES.get())).unwrap_or_default();
            if let Op::Symbol(symbol) = terms.op(term) {
                let value = if *kind == Kind::Boolean { Value::Bool(x > 0.0) } else { Value::Number(rounded.into()) };
                model.set(symbol.clone(), value);
            }
        }
        model
    }
}
