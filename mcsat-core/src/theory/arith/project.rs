//! Model-based projection: eliminates numbers from a conjunction, keeping the part of the result that has a model.

use mcsat_algebra::{Budget, Integer, Point, Poly, Real, Sign, Variable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::Atoms;
use super::explain::{Explainer, Tally};
use super::{Arithmetic, variable};
use crate::model::{Evaluator, Model};
use crate::options::Options;
use crate::search::{Engine, Fault, Strategy};
use crate::term::{Condition, Expander, Op, Signs, Sort, Symbol, Term, TermStore, Value, Visit};

/// Literals without the terms `eliminate` that hold in `model`, and imply that some values of those terms satisfy
/// `literals`, which must hold in `model`. What cannot be projected is replaced by its value.
pub fn project(
    terms: &mut TermStore,
    model: &Model,
    literals: &[Term],
    eliminate: &[Term],
) -> Result<Vec<Term>, Fault> {
    let budget = Budget::unlimited();
    let (expander, evaluator, values, conditions, others) = Default::default();
    let mut projector = Projector { terms, model, budget: &budget, expander, evaluator, values, conditions, others };
    literals.iter().try_for_each(|&literal| projector.add(literal))?;
    let mut non_linear = Vec::new();
    for &term in eliminate {
        if !projector.eliminate(term)? {
            non_linear.push(Variable::from(term));
        }
    }
    if !non_linear.is_empty() {
        projector.eliminate_by_cell(&non_linear)?;
    }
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
    model: &'a Model,
    budget: &'a Budget,
    expander: Expander,
    evaluator: Evaluator,
    values: Values,
    /// No condition is a disequality: the model has chosen a side.
    conditions: Vec<Condition>,
    others: Vec<Term>,
}

impl Projector<'_> {
    fn value(&mut self, term: Term) -> Result<Value, Fault> {
        Ok(self.evaluator.evaluate(self.terms, self.model, term, self.budget)?)
    }

    fn sign(&self, poly: &Poly) -> Result<Sign, Fault> {
        Ok(poly.sign_at(&self.values, self.budget)?)
    }

    fn add(&mut self, literal: Term) -> Result<(), Fault> {
        let is_negated = *self.terms.op(literal) == Op::Not;
        let atom = if is_negated { self.terms.args(literal)[0] } else { literal };
        let Some(Condition { poly, signs }) = Condition::of(atom, self.terms, &mut self.expander, self.budget)? else {
            self.others.push(literal);
            return Ok(());
        };
        for x in poly.variables() {
            let value = self.value(x.into())?.as_number().cloned();
            self.values.0.insert(x, value.ok_or_else(|| Fault::internal("a number has a value of another sort"))?);
        }
        let signs = signs.with_truth(!is_negated);
        let signs = if signs == Signs::NE { self.sign(&poly)?.into() } else { signs };
        self.conditions.push(Condition { poly, signs });
        Ok(())
    }

    /// Eliminates `term`, unless it is a real that needs a cell.
    fn eliminate(&mut self, term: Term) -> Result<bool, Fault> {
        let x = Variable::from(term);
        let leaves = self.conditions.iter().flat_map(|condition| condition.poly.variables()).filter(|&leaf| leaf != x);
        let opaque: Vec<Term> = leaves.map(Term::from).chain(self.others.iter().copied()).collect();
        let is_hidden = self.terms.post_order(&opaque, |_| Visit::Enter).contains(&term);
        let own = || self.conditions.iter().map(|condition| &condition.poly).filter(|poly| poly.degree(x) > 0);
        let is_plain = |poly: &Poly| poly.coefficient(x, 1).is_constant() && self.terms.is_integral(poly);
        let is_linear = own().all(|poly| poly.degree(x) == 1);
        match self.terms.sort(term) {
            Sort::Real if !is_hidden && !is_linear => return Ok(false),
            Sort::Real if !is_hidden => self.eliminate_linear(x, false)?,
            Sort::Int if !is_hidden && is_linear && own().all(is_plain) => self.eliminate_linear(x, true)?,
            _ => self.substitute_value(term)?,
        }
        Ok(true)
    }

    fn substitute_value(&mut self, term: Term) -> Result<(), Fault> {
        let value = self.value(term)?;
        let mut images = FxHashMap::from_iter([(term, self.terms.constant(value, self.terms.sort(term).clone()))]);
        let mut literals = std::mem::take(&mut self.others);
        literals
            .extend(std::mem::take(&mut self.conditions).into_iter().map(|condition| self.terms.condition(condition)));
        literals.into_iter().try_for_each(|literal| {
            let image = self.terms.replace(literal, &mut images);
            self.add(image)
        })
    }

    /// Takes out the conditions on `x`, each as `a x + b` with `a` positive, and adds what makes `a` so.
    fn take_bounds(&mut self, x: Variable, is_integer: bool) -> Result<Vec<(Poly, Poly, Signs)>, Fault> {
        let mut bounds = Vec::new();
        for Condition { poly, signs } in self.conditions.extract_if(.., |c| c.poly.degree(x) > 0).collect::<Vec<_>>() {
            let (a, b) = (poly.coefficient(x, 1), poly.coefficient(x, 0));
            let sign = self.sign(&a)?;
            self.conditions.push(Condition { poly: a.clone(), signs: sign.into() });
            let (a, b, signs) = if sign == Sign::Negative { (-&a, -&b, signs.times(sign)) } else { (a, b, signs) };
            match signs {
                _ if sign == Sign::Zero => self.conditions.push(Condition { poly: b, signs }),
                Signs::GT if is_integer => bounds.push((a, &b - &Poly::one(), Signs::GE)),
                _ => bounds.push((a, b, signs)),
            }
        }
        Ok(bounds)
    }

    /// Puts `x` at its equation, or else at or just above its greatest lower bound in the model.
    fn eliminate_linear(&mut self, x: Variable, is_integer: bool) -> Result<(), Fault> {
        let bounds = self.take_bounds(x, is_integer)?;
        let mut best: Option<&(Poly, Poly, Signs)> = None;
        for bound @ (c, d, signs) in bounds.iter().filter(|(.., signs)| !signs.contains(Sign::Negative)) {
            let is_better = match best {
                None => true,
                Some((.., Signs::EQ)) => false,
                Some((a, b, _)) => {
                    let lead = self.sign(&(&(b * c) - &(d * a)))?;
                    *signs == Signs::EQ || lead == Sign::Positive || lead == Sign::Zero && *signs == Signs::GT
                }
            };
            best = if is_better { Some(bound) } else { best };
        }
        let Some((a, mut b, kind)) = best.cloned() else { return Ok(()) };
        if is_integer {
            b = self.round_to_multiple(&b, &a.constant_term())?;
        }
        for (c, d, signs) in bounds {
            let signs = match kind {
                Signs::GT if signs.contains(Sign::Negative) => Signs::LT,
                Signs::GT => Signs::GE,
                _ => signs,
            };
            self.conditions.push(Condition { poly: &(&d * &a) - &(&c * &b), signs });
        }
        Ok(())
    }

    /// `b` less its remainder modulo `modulus` in the model, with the condition that fixes that remainder.
    fn round_to_multiple(&mut self, b: &Poly, modulus: &Integer) -> Result<Poly, Fault> {
        let remainder = b.value_at(&self.values, self.budget)?.floor().mod_floor(modulus);
        if !modulus.is_one() {
            let args = [self.terms.polynomial(b, &Integer::ONE), self.terms.rational(modulus.clone().into())];
            let sides = [self.terms.intern(Op::Mod, &args, Sort::Int), self.terms.rational(remainder.clone().into())];
            self.others.push(self.terms.intern(Op::Eq, &sides, Sort::Bool));
        }
        Ok(b - &Poly::constant(remainder))
    }

    /// Puts the model on a trail, with `eliminate` last, and keeps the lower levels of the cell around it.
    fn eliminate_by_cell(&mut self, eliminate: &[Variable]) -> Result<(), Fault> {
        let is_affected = |c: &mut Condition| eliminate.iter().any(|&x| c.poly.degree(x) > 0);
        let polys: Vec<Poly> = self.conditions.extract_if(.., is_affected).map(|condition| condition.poly).collect();
        let mut leaves: Vec<Variable> = polys.iter().flat_map(Poly::variables).collect();
        leaves.sort_unstable_by_key(|leaf| (eliminate.contains(leaf), *leaf));
        leaves.dedup();

        let mut engine = Engine::new(vec![Box::<Arithmetic>::default()]);
        engine.configure(&Options { interpolation: true, ..Options::default() });
        let assume = |leaf: &Variable| {
            let stand_in = engine.terms_mut().symbol(&Symbol::new("", Sort::Real));
            engine.assumption(stand_in, &Value::Number(self.values.value(*leaf).clone()))
        };
        let assumptions: Vec<_> = leaves.iter().map(assume).collect();
        engine.register(self.budget)?;
        engine.run(&assumptions, Strategy::default(), self.budget)?;

        let mut atoms = Atoms::default();
        assumptions.iter().for_each(|assumption| atoms.add_number(assumption.var(), false));
        let pairs = || leaves.iter().copied().zip(assumptions.iter().map(|assumption| variable(assumption.var())));
        let (to_trail, to_leaf): (FxHashMap<_, _>, FxHashMap<_, _>) = pairs().map(|(a, b)| ((a, b), (b, a))).unzip();
        let polys = polys.iter().map(|poly| poly.rename(|leaf| to_trail[&leaf]));
        let clause =
            Explainer::new(&mut atoms, &mut Tally::default(), &mut engine.context(self.budget)).invariance(polys)?;
        for constraint in clause.into_iter().filter_map(|lit| atoms.constraint(!lit)) {
            let mut condition =
                Condition { poly: atoms.polys.get(constraint.poly).rename(|x| to_leaf[&x]), signs: constraint.signs };
            if !is_affected(&mut condition) {
                self.conditions.push(condition);
            }
        }
        Ok(())
    }
}
