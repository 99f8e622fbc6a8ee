//! Eliminates reals: by their bounds where they are linear, and else by a cell.

use mcsat_algebra::{Point, Poly, Sign, Variable};
use rustc_hash::FxHashMap;

use super::super::atoms::Atoms;
use super::super::explain::{Explainer, Tally};
use super::super::{Arithmetic, variable};
use super::Projector;
use crate::options::Options;
use crate::search::{Engine, Fault, Strategy};
use crate::term::{Condition, Signs, Sort, Symbol, Value};

/// The condition that `a x + b` has one of `signs`, where `a` is positive.
#[derive(Clone)]
struct Bound {
    a: Poly,
    b: Poly,
    signs: Signs,
}

impl Projector<'_> {
    pub(super) fn eliminate_reals(&mut self, mut open: Vec<Variable>) -> Result<(), Fault> {
        loop {
            self.tidy(&mut open)?;
            match open.iter().filter_map(|&x| Some((self.linear_cost(x)?, x))).min() {
                Some((_, x)) => self.eliminate_linear(x)?,
                None if open.is_empty() => return Ok(()),
                None => return self.eliminate_by_cell(&open),
            }
        }
    }

    /// How much is lost by eliminating `x` next, if no cell is needed for it.
    fn linear_cost(&self, x: Variable) -> Option<(u32, usize)> {
        let equations = self.on(x).filter(|c| c.signs == Signs::EQ && c.poly.degree(x) == 1);
        let solved = equations.map(|c| c.poly.coefficient(x, 1).total_degree()).min();
        if solved == Some(0) {
            return Some((0, 0));
        }
        let degrees = self.on(x).map(|c| (c.poly.degree(x) == 1).then(|| c.poly.coefficient(x, 1).total_degree()));
        Some((degrees.collect::<Option<Vec<_>>>()?.into_iter().max()?, self.on(x).count()))
    }

    /// Takes out the conditions on `x`, and adds those that fix the signs of its coefficients.
    fn take_bounds(&mut self, x: Variable) -> Result<Vec<Bound>, Fault> {
        let mut bounds = Vec::new();
        for Condition { poly, signs } in self.take(x) {
            let (a, b) = (poly.coefficient(x, 1), poly.coefficient(x, 0));
            let sign = self.sign(&a)?;
            self.conditions.push(Condition { poly: a.clone(), signs: sign.into() });
            match sign {
                Sign::Zero => self.conditions.push(Condition { poly: b, signs }),
                Sign::Positive => bounds.push(Bound { a, b, signs }),
                Sign::Negative => bounds.push(Bound { a: -&a, b: -&b, signs: signs.times(sign) }),
            }
        }
        Ok(bounds)
    }

    /// `bound` at the root of `root`, times a positive factor.
    fn at_root(&self, bound: &Bound, root: &Bound) -> Result<Poly, Fault> {
        Ok(&bound.b.product(&root.a, self.budget)? - &bound.a.product(&root.b, self.budget)?)
    }

    /// Puts `x` at its equation, or else at or just above its greatest lower bound in the model. Where that saves
    /// nothing, it compares each lower bound with each upper one.
    fn eliminate_linear(&mut self, x: Variable) -> Result<(), Fault> {
        let is_solved =
            |c: &&Condition| c.signs == Signs::EQ && c.poly.degree(x) == 1 && c.poly.coefficient(x, 1).is_constant();
        if let Some(equation) = self.on(x).filter(is_solved).min_by_key(|c| c.poly.terms().len()) {
            return self.solve(x, &equation.poly.clone());
        }
        let bounds = self.take_bounds(x)?;
        let (upper, lower): (Vec<_>, Vec<_>) = bounds.iter().partition(|bound| bound.signs.contains(Sign::Negative));
        let mut chosen = Vec::from_iter(lower.iter().copied().find(|bound| bound.signs == Signs::EQ));
        let is_exact = chosen.is_empty() && lower.len() * upper.len() <= bounds.len();
        if is_exact {
            chosen.clone_from(&lower);
        } else if chosen.is_empty() {
            chosen.push(lower[0]);
            for &bound in &lower[1..] {
                let lead = self.sign(&self.at_root(chosen[0], bound)?)?;
                if lead == Sign::Positive || lead == Sign::Zero && bound.signs == Signs::GT {
                    chosen[0] = bound;
                }
            }
        }
        for root in chosen {
            for &bound in upper.iter().chain(if is_exact { &[][..] } else { &lower }) {
                let signs = match root.signs {
                    Signs::GT if bound.signs.contains(Sign::Negative) => Signs::LT,
                    Signs::GT => Signs::GE,
                    _ => bound.signs,
                };
                self.conditions.push(Condition { poly: self.at_root(bound, root)?, signs });
            }
        }
        Ok(())
    }

    /// Puts the model on a trail, with `eliminate` last, and keeps the lower levels of the cell around it.
    fn eliminate_by_cell(&mut self, eliminate: &[Variable]) -> Result<(), Fault> {
        let is_affected = |c: &mut Condition| eliminate.iter().any(|&x| c.poly.degree(x) > 0);
        let polys: Vec<Poly> = self.conditions.extract_if(.., is_affected).map(|condition| condition.poly).collect();
        let mut leaves: Vec<Variable> = polys.iter().flat_map(Poly::variables).collect();
        // The last goes first, and that should be the one of the lowest degree and in the fewest polynomials.
        let weight = |x: Variable| {
            polys.iter().map(|poly| poly.degree(x)).fold((0, 0), |(most, sum), own| (own.max(most), sum + own))
        };
        leaves.sort_by_cached_key(|&leaf| (eliminate.contains(&leaf).then(|| std::cmp::Reverse(weight(leaf))), leaf));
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
        let dropped = assumptions[leaves.len() - eliminate.len()..].iter().map(|own| own.var()).collect();
        let clause = Explainer::new(&mut atoms, &mut Tally::default(), &mut engine.context(self.budget))
            .invariance(polys, dropped)?;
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
