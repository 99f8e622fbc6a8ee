//! What checks optimise, and how far the last one has come.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::sync::Arc;

use mcsat_algebra::Rational;

use super::{Solver, SolverError};
use crate::model::Model;
use crate::search::Listener;
use crate::term::{Op, Sort, Term, TermStore, Value};

/// Something to optimise. A bit-vector counts as unsigned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Objective {
    /// A number or a bit-vector that is to be least.
    Minimize(Term),
    /// A number or a bit-vector that is to be greatest.
    Maximize(Term),
    /// A formula that should hold. Those of one group are one objective: the least total weight of the false ones.
    Soft {
        /// The formula.
        formula: Term,
        /// A rational number.
        weight: Value,
        /// Any name.
        group: String,
    },
}

impl Objective {
    /// Its term or formula.
    pub fn term(&self) -> Term {
        let (Self::Minimize(term) | Self::Maximize(term) | Self::Soft { formula: term, .. }) = self;
        *term
    }

    pub(crate) fn term_mut(&mut self) -> &mut Term {
        let (Self::Minimize(term) | Self::Maximize(term) | Self::Soft { formula: term, .. }) = self;
        term
    }
}

/// A place on the line of numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bound {
    /// Below all numbers.
    NegativeInfinity,
    /// Infinitely close below this number.
    Below(Value),
    /// This number.
    At(Value),
    /// Infinitely close above this number.
    Above(Value),
    /// Above all numbers.
    Infinity,
}

impl Bound {
    /// The factor of infinity, the number, and the factor of an infinitesimal. Both factors are -1, 0 or 1.
    pub fn parts(&self) -> (i8, Value, i8) {
        match self {
            Self::NegativeInfinity => (-1, Rational::ZERO.into(), 0),
            Self::Below(number) => (0, number.clone(), -1),
            Self::At(number) => (0, number.clone(), 0),
            Self::Above(number) => (0, number.clone(), 1),
            Self::Infinity => (1, Rational::ZERO.into(), 0),
        }
    }

    fn to_f64(&self) -> f64 {
        match self.parts() {
            (0, number, _) => number.to_f64().unwrap_or(f64::NAN),
            (sign, ..) => f64::from(sign) * f64::INFINITY,
        }
    }
}

impl Ord for Bound {
    fn cmp(&self, other: &Self) -> Ordering {
        self.parts().cmp(&other.parts())
    }
}

impl PartialOrd for Bound {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The lower and the upper bound of an optimum. They are equal once it is proved.
pub type Bounds = [Bound; 2];

/// A better model that a check has found on its way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Improvement {
    /// The model.
    pub model: Model,
    /// What [`Solver::bounds`] would give if the check ended now.
    pub bounds: Vec<Bounds>,
}

/// What the next check goes on from, under the priorities that have several answers.
#[derive(Debug, Default)]
pub(crate) enum Sequel {
    #[default]
    None,
    /// The models of the objectives that are still to be shown.
    Boxed(VecDeque<Arc<Model>>),
    /// The values of the objectives at each optimum that was given.
    Front(Vec<Vec<Value>>),
}

/// What the last check found. It holds until the problem changes.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub assumed: Vec<(Term, Value)>,
    pub bounds: Vec<Bounds>,
    pub sequel: Sequel,
}

struct Entry {
    /// Over the solver's own terms.
    objective: Objective,
    place: usize,
    scope: usize,
}

#[derive(Default)]
pub(crate) struct Objectives {
    entries: Vec<Entry>,
    /// For each place: its first entry.
    firsts: Vec<usize>,
    pub findings: Option<Findings>,
    pub listener: Option<Listener<Improvement>>,
}

impl Objectives {
    /// The number of places.
    pub fn count(&self) -> usize {
        self.firsts.len()
    }

    /// Each with its place.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Objective)> {
        self.entries.iter().map(|entry| (entry.place, &entry.objective))
    }

    pub(super) fn pop_to(&mut self, scopes: usize) {
        while self.entries.pop_if(|entry| entry.scope > scopes).is_some() {}
        while self.firsts.pop_if(|first| *first >= self.entries.len()).is_some() {}
        self.findings = None;
    }

    pub(super) fn roots(&mut self) -> impl Iterator<Item = &mut Term> {
        let assumed = self.findings.iter_mut().flat_map(|findings| &mut findings.assumed).map(|(term, _)| term);
        self.entries.iter_mut().map(|entry| entry.objective.term_mut()).chain(assumed)
    }

    fn place_of_group(&self, name: &str) -> Option<usize> {
        let is_it =
            |&first: &usize| matches!(&self.entries[first].objective, Objective::Soft { group, .. } if group == name);
        self.firsts.iter().rposition(is_it)
    }
}

impl Solver {
    /// Has checks optimise `objective` until the innermost scope closes, and gives its place in [`Self::bounds`].
    ///
    /// They then answer `sat` only for a proved optimum, and after `unknown` [`Self::model`] is the best one so far.
    /// The option `priority` says how several objectives rank.
    pub fn add_objective(&mut self, terms: &TermStore, objective: &Objective) -> Result<usize, SolverError> {
        let sort = terms.sort(objective.term());
        let place = match objective {
            Objective::Soft { .. } if *sort != Sort::Bool => return Err(SolverError::NotAFormula(sort.clone())),
            Objective::Soft { weight, .. } if weight.as_rational().is_none() => return Err(SolverError::NotAWeight),
            Objective::Soft { group, .. } => self.objectives.place_of_group(group),
            _ if sort.is_numeric() || sort.width().is_some() => None,
            _ => return Err(SolverError::Unordered(sort.clone())),
        };
        let mut objective = objective.clone();
        *objective.term_mut() = self.import(terms, objective.term())?;
        let (scope, Objectives { entries, firsts, findings, .. }) = (self.scopes(), &mut self.objectives);
        let place = place.unwrap_or_else(|| {
            firsts.push(entries.len());
            firsts.len() - 1
        });
        entries.push(Entry { objective, place, scope });
        (*findings, self.verdict) = (None, None);
        Ok(place)
    }

    /// For each objective, what the last check has shown of its optimum. Where that is nothing, or the problem has
    /// changed since, the bounds are infinite.
    pub fn bounds(&self) -> Vec<Bounds> {
        let unknown = || vec![[Bound::NegativeInfinity, Bound::Infinity]; self.objectives.count()];
        self.objectives.findings.as_ref().map_or_else(unknown, |findings| findings.bounds.clone())
    }

    /// Has `listener` told of the first model that a check with objectives finds, and of each better one.
    pub fn set_on_model(&mut self, listener: Option<Listener<Improvement>>) {
        self.objectives.listener = listener;
    }

    /// Has reports of progress show `bounds`.
    pub(crate) fn show_bounds(&mut self, bounds: Option<&Bounds>) {
        let engine = &mut self.backend.engine;
        engine.bounds = bounds.filter(|_| engine.progress.is_some()).map(|ends| ends.each_ref().map(Bound::to_f64));
    }

    /// For each place: its term, and whether that is to be greatest. That of a group is a sum of choices.
    pub(crate) fn objective_terms(&mut self) -> Vec<(Term, bool)> {
        let (terms, mut parts) = (self.backend.engine.terms_mut(), vec![(Vec::new(), false); self.objectives.count()]);
        for (place, objective) in self.objectives.iter() {
            parts[place].1 = matches!(objective, Objective::Maximize(_));
            parts[place].0.push(match objective {
                Objective::Soft { formula, weight, .. } => {
                    let sort = if weight.is_of(&Sort::Int) { Sort::Int } else { Sort::Real };
                    let args = [*formula, terms.integer(0), terms.constant(weight.clone(), sort.clone())];
                    terms.intern(Op::Ite, &args, sort)
                }
                _ => objective.term(),
            });
        }
        let mut sum = |parts: &[Term]| match parts {
            [only] => *only,
            _ => terms.apply(Op::Add, parts).expect("weights are numbers"),
        };
        parts.into_iter().map(|(parts, is_greatest)| (sum(&parts), is_greatest)).collect()
    }
}
