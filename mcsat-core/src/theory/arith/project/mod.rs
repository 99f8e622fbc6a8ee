//! Model-based projection: eliminates numbers from a conjunction, keeping the part of the result that has a model.
//!
//! Over the reals and over linear integers a conjunction has finitely many projections, whatever the model.

mod integers;
mod quotients;
mod reals;

use indexmap::IndexMap;
use mcsat_algebra::{Budget, Point, Poly, Real, Sign, Variable};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::model::{Evaluator, Model};
use crate::search::Fault;
use crate::term::{Condition, Expander, Op, Signs, Sort, Term, TermStore, Value};

/// Literals without the terms `eliminate` that hold in `model`, and imply that some values of those terms satisfy
/// `literals`, which must hold in `model`. What cannot be projected is replaced by its value.
pub fn project(
    terms: &mut TermStore,
    model: &Model,
    literals: &[Term],
    eliminate: &[Term],
    budget: &Budget,
) -> Result<Vec<Term>, Fault> {
    let (expander, evaluator, values, conditions, others, quotients) = Default::default();
    let mut projector =
        Projector { terms, model: model.clone(), budget, expander, evaluator, values, conditions, others, quotients };
    let mut eliminate = eliminate.to_vec();
    for literal in projector.without_quotients(literals, &mut eliminate)? {
        projector.add(literal)?;
    }
    projector.fix_hidden(&eliminate)?;
    let (reals, integers) =
        eliminate.iter().map(|&x| Variable::from(x)).partition(|&x| *projector.terms.sort(x.into()) == Sort::Real);
    projector.eliminate_reals(reals)?;
    projector.eliminate_integers(integers)?;
    let Projector { terms, conditions, mut others, .. } = projector;
    others.extend(conditions.into_iter().map(|condition| terms.condition(condition)));
    let mut met = FxHashSet::from_iter([Term::TRUE]);
    others.retain(|&literal| met.insert(literal));
    Ok(others)
}

#[derive(Default)]
struct Values(FxHashMap<Variable, Real>);

impl Point for Values {
    fn value(&self, x: Variable) -> &Real {
        &self.0[&x]
    }
}

struct Projector<'a> {
    terms: &'a mut TermStore,
    model: Model,
    budget: &'a Budget,
    expander: Expander,
    evaluator: Evaluator,
    /// All conditions hold here.
    values: Values,
    /// No condition is a disequality: the model has chosen a side.
    conditions: Vec<Condition>,
    others: Vec<Term>,
    /// The symbol of each quotient, which its remainder shares.
    quotients: FxHashMap<Term, Term>,
}

impl Projector<'_> {
    fn value(&mut self, term: Term) -> Result<Value, Fault> {
        Ok(self.evaluator.evaluate(self.terms, &self.model, term, self.budget)?)
    }

    fn number(&mut self, term: Term) -> Result<Real, Fault> {
        self.value(term)?.as_number().cloned().ok_or_else(|| Fault::internal("a number has a value of another sort"))
    }

    fn sign(&self, poly: &Poly) -> Result<Sign, Fault> {
        Ok(poly.sign_at(&self.values, self.budget)?)
    }

    /// A term that arithmetic takes for atomic, as a polynomial.
    fn leaf(&mut self, term: Term) -> Result<Poly, Fault> {
        let value = self.number(term)?;
        self.values.0.insert(term.into(), value);
        Ok(Poly::variable(term.into()))
    }

    fn add(&mut self, literal: Term) -> Result<(), Fault> {
        let is_negated = *self.terms.op(literal) == Op::Not;
        let atom = if is_negated { self.terms.args(literal)[0] } else { literal };
        let Some(Condition { poly, signs }) = Condition::of(atom, self.terms, &mut self.expander, self.budget)? else {
            self.others.push(literal);
            return Ok(());
        };
        poly.variables().into_iter().try_for_each(|x| self.leaf(x.into()).map(drop))?;
        let signs = signs.with_truth(!is_negated);
        let signs = if signs == Signs::NE { self.sign(&poly)?.into() } else { signs };
        self.conditions.push(Condition { poly, signs });
        Ok(())
    }

    /// Replaces by their values those of `eliminate` that stand under an operator of another theory.
    fn fix_hidden(&mut self, eliminate: &[Term]) -> Result<(), Fault> {
        let leaves = self.conditions.iter().flat_map(|condition| condition.poly.variables());
        let below = leaves.flat_map(|leaf| self.terms.args(leaf.into()));
        let hidden = FxHashSet::from_iter(self.terms.subterms(&Vec::from_iter(below.chain(&self.others).copied())));
        let mut images = FxHashMap::default();
        for &term in eliminate.iter().filter(|term| hidden.contains(term)) {
            let value = self.value(term)?;
            images.insert(term, self.terms.constant(value, self.terms.sort(term).clone()));
        }
        if images.is_empty() {
            return Ok(());
        }
        let mut literals = std::mem::take(&mut self.others);
        literals
            .extend(std::mem::take(&mut self.conditions).into_iter().map(|condition| self.terms.condition(condition)));
        literals.into_iter().try_for_each(|literal| {
            let image = self.terms.replace(literal, &mut images);
            self.add(image)
        })
    }

    /// Normalises and merges the conditions, and drops from `open` the variables that none has. An inequality over
    /// integers is not strict.
    fn tidy(&mut self, open: &mut Vec<Variable>) -> Result<(), Fault> {
        let mut merged = IndexMap::<Poly, Signs, FxBuildHasher>::default();
        for condition in std::mem::take(&mut self.conditions) {
            self.budget.spend(10 + (5 + open.len() as u64) * condition.poly.terms().len() as u64)?;
            let is_integral = self.terms.is_integral(&condition.poly);
            let (poly, signs) = match condition.normalized(is_integral) {
                Ok(Condition { poly, signs: Signs::GT }) if is_integral => (&poly - &Poly::one(), Signs::GE),
                Ok(Condition { poly, signs }) => (poly, signs),
                Err(true) => continue,
                Err(false) => return Err(Fault::internal("a projection has lost its model")),
            };
            merged.entry(poly).and_modify(|known| *known = *known & signs).or_insert(signs);
        }
        self.conditions.extend(merged.into_iter().map(|(poly, signs)| Condition { poly, signs }));
        open.retain(|&x| self.on(x).next().is_some());
        Ok(())
    }

    /// The conditions that have `x`.
    fn on(&self, x: Variable) -> impl Iterator<Item = &Condition> {
        self.conditions.iter().filter(move |condition| condition.poly.degree(x) > 0)
    }

    fn take(&mut self, x: Variable) -> Vec<Condition> {
        self.conditions.extract_if(.., |condition| condition.poly.degree(x) > 0).collect()
    }

    /// Replaces `x` by the root of `poly`, in which it is linear with a constant coefficient.
    fn solve(&mut self, x: Variable, poly: &Poly) -> Result<(), Fault> {
        let (a, b) = (poly.coefficient(x, 1), poly.coefficient(x, 0));
        if a.constant_term().is_negative() { self.substitute(x, &b, &-&a) } else { self.substitute(x, &-&b, &a) }
    }

    /// Replaces `x` by a fraction with a positive denominator. The conditions keep their places.
    fn substitute(&mut self, x: Variable, numerator: &Poly, denominator: &Poly) -> Result<(), Fault> {
        for condition in self.conditions.iter_mut().filter(|condition| condition.poly.degree(x) > 0) {
            condition.poly = condition.poly.substitute_fraction(x, numerator, denominator, self.budget)?;
        }
        Ok(())
    }
}
