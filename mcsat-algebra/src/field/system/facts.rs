//! The constraints of one case, and the variables that were solved on the way to it.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::budget::cached;
use crate::field::derivation::{Inference, Log, Premise};
use crate::field::origin::Origin;
use crate::field::{Element, Field, FieldPoly};
use crate::{Budget, Monomial, Stopped, Variable};

pub(super) type Values = FxHashMap<Variable, Element>;

/// Why work on a case ends.
pub(super) enum Failure {
    Refuted(Origin),
    Stopped(Stopped),
}

impl From<Origin> for Failure {
    fn from(origin: Origin) -> Self {
        Self::Refuted(origin)
    }
}

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        Self::Stopped(stopped)
    }
}

/// That a polynomial, which is not constant, is zero or is not.
#[derive(Debug)]
pub(super) struct Fact {
    pub poly: FieldPoly,
    pub is_zero: bool,
    pub origin: Origin,
    pub variables: Vec<Variable>,
    pub degree: u32,
    roots: OnceLock<Vec<Element>>,
}

impl Fact {
    pub fn has(&self, x: Variable) -> bool {
        self.variables.binary_search(&x).is_ok()
    }

    pub fn is_linear_equation(&self) -> bool {
        self.is_zero && self.degree == 1
    }

    /// The roots of a polynomial in one variable.
    pub fn roots(&self, field: &Field, budget: &Budget) -> Result<&[Element], Stopped> {
        Ok(cached(&self.roots, || field.roots(&self.poly.to_dense(self.variables[0], field), budget))?)
    }

    /// What an equation says that `x` is, where `x` occurs in it as one linear term.
    pub fn solved_for(&self, x: Variable, field: &Field) -> FieldPoly {
        let mut rest = self.poly.clone();
        let own = rest.terms.iter().position(|term| term.0.degree_in(x) > 0).map(|index| rest.terms.remove(index).1);
        rest.scale(&field.neg(&field.inverse(&own.unwrap_or_default())), field)
    }
}

/// The values that the equations and disequations in one variable leave it.
#[derive(Clone, Debug)]
pub(super) struct Domain {
    pub values: Vec<Element>,
    pub origin: Origin,
    /// If there is a log: the equation whose roots it began with, and the facts that removed some.
    pub sources: Vec<Arc<Fact>>,
}

/// Cases share what they do not change.
#[derive(Clone, Debug)]
pub(super) struct Facts {
    pub field: Field,
    pub log: Log,
    pub all: Vec<Arc<Fact>>,
    /// For each variable with an equation of its own. It is up to date after [`Facts::simplify`].
    pub domains: FxHashMap<Variable, Domain>,
    /// Each variable is given in terms of those that were solved later, or not at all.
    solved: Vec<Arc<(Variable, FieldPoly)>>,
}

impl Facts {
    pub fn new(field: &Field, log: Log) -> Self {
        Self { field: field.clone(), log, all: Vec::new(), domains: FxHashMap::default(), solved: Vec::new() }
    }

    /// Adds that `poly` is zero or is not, unless that is plainly false.
    pub fn add(&mut self, mut poly: FieldPoly, is_zero: bool, origin: Origin) -> Result<(), Origin> {
        if poly.is_constant() {
            return if poly.is_zero() == is_zero { Ok(()) } else { Err(origin) };
        }
        if let ([(monomial, _)], false) = (&mut poly.terms[..], self.log.is_kept()) {
            if !is_zero && monomial.powers().len() > 1 {
                let mut factors = monomial.powers().iter().map(|power| FieldPoly::variable(power.0));
                return factors.try_for_each(|factor| self.add(factor, false, origin.clone()));
            }
            *monomial = Monomial::from_sorted(monomial.powers().iter().map(|power| (power.0, 1)));
        }
        let (variables, degree) = (poly.variables(), poly.degree());
        self.all.push(Arc::new(Fact { poly, is_zero, origin, variables, degree, roots: OnceLock::new() }));
        Ok(())
    }

    /// Removes `x` everywhere by `equation`, which is no longer among the facts and has `x` as one linear term.
    pub fn solve(&mut self, x: Variable, equation: &Fact, budget: &Budget) -> Result<(), Failure> {
        budget.spend(20 + self.all.len() as u64)?;
        let image = equation.solved_for(x, &self.field);
        for fact in self.all.extract_if(.., |fact| fact.has(x)).collect::<Vec<_>>() {
            budget.spend(20)?;
            let poly = fact.poly.substitute(x, &image, &self.field, budget)?;
            let step = self.log.note(|| Inference::Substitution(fact.origin.step, x, equation.origin.step));
            self.add(poly, fact.is_zero, fact.origin.with(&equation.origin).by(step))?;
        }
        self.solved.push(Arc::new((x, image)));
        Ok(())
    }

    /// Notes the values that `sources` leave `x`. The roots of an equation among them must be known.
    pub fn note_values(&self, x: Variable, sources: &[Arc<Fact>]) -> Premise {
        self.log.note(|| {
            let roots = sources.first().filter(|fact| fact.is_zero).and_then(|fact| fact.roots.get());
            Inference::Values(
                x,
                roots.cloned().unwrap_or_default(),
                sources.iter().map(|fact| fact.origin.step).collect(),
            )
        })
    }

    /// The origin of the domain of `x`, with its inference.
    pub fn origin_of_domain(&self, x: Variable) -> Origin {
        let domain = &self.domains[&x];
        domain.origin.clone().by(self.note_values(x, &domain.sources))
    }

    pub fn solved_count(&self) -> usize {
        self.solved.len()
    }

    /// Extends a solution of the facts to the solved variables. Variables without a value are 0.
    pub fn point(&self, mut point: Values) -> Values {
        let zero = Element::ZERO;
        for (x, image) in self.solved.iter().rev().map(|solved| &**solved) {
            let value = image.value(&self.field, |other| point.get(&other).unwrap_or(&zero));
            point.insert(*x, value);
        }
        point
    }
}
