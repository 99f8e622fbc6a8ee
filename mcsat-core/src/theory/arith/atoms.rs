//! The atoms of arithmetic: sign conditions on polynomials, and comparisons of a variable with a root.

use mcsat_algebra::{Budget, Poly, Stopped};
use rustc_hash::FxHashMap;

use super::feasible::FeasibleSet;
use super::polynomials::{PolyId, Polynomials};
use crate::search::{Context, Lit, Var, VariableWatches};
use crate::term::{Condition, Signs};

/// The real root with this index, from 0, of a polynomial in `var`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Root {
    pub var: Var,
    pub index: u32,
    /// The truth value of the constraint where there is no such root. It is false for an atom, so true for its negation.
    pub if_missing: bool,
}

/// What a literal says: that `poly`, or else `var - root`, has one of `signs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Constraint {
    pub poly: PolyId,
    pub signs: Signs,
    pub root: Option<Root>,
}

impl Constraint {
    fn with_truth(self, truth: bool) -> Self {
        let root = self.root.map(|root| Root { if_missing: root.if_missing == truth, ..root });
        Self { poly: self.poly, signs: self.signs.with_truth(truth), root }
    }

    pub fn is_equation(self) -> bool {
        self.signs == Signs::EQ && self.root.is_none()
    }

    /// Whether it can bound `var`, and be evaluated once `var` is its last variable to get a value.
    ///
    /// A root atom keeps its meaning under every variable order, but says something usable only about its own variable.
    /// While another comes last it acts as a plain Boolean, which is sound since only learned clauses have root atoms.
    pub fn speaks_of(self, var: Var) -> bool {
        self.root.is_none_or(|root| root.var == var)
    }

    /// The values of `x` that satisfy it, with its other variables at the point.
    pub fn solutions(self, x: Var, polys: &mut Polynomials, budget: &Budget) -> Result<FeasibleSet, Stopped> {
        let table = polys.table(self.poly, x, budget)?;
        Ok(match self.root.map(|root| (table.roots.get(root.index as usize), root.if_missing)) {
            None => FeasibleSet::with_signs(&table, self.signs),
            Some((Some(root), _)) => FeasibleSet::around(root, self.signs),
            Some((None, true)) => FeasibleSet::default(),
            Some((None, false)) => FeasibleSet::empty(),
        })
    }

    /// Its truth value at the point.
    pub fn holds(self, polys: &mut Polynomials, budget: &Budget) -> Result<bool, Stopped> {
        use mcsat_algebra::Point;
        let Some(root) = self.root else { return Ok(self.signs.contains(polys.sign(self.poly, budget)?)) };
        match polys.table(self.poly, root.var, budget)?.roots.get(root.index as usize) {
            Some(at) => {
                Ok(self.signs.contains(polys.point.value(super::variable(root.var)).try_cmp(at, budget)?.into()))
            }
            None => Ok(root.if_missing),
        }
    }
}

/// The atoms, and the polynomials under them.
#[derive(Debug, Default)]
pub(super) struct Atoms {
    pub polys: Polynomials,
    pub watches: VariableWatches,
    constraints: Vec<Option<Constraint>>,
    literals: FxHashMap<Constraint, Lit>,
    /// For the atoms `p ≤ 0` and `p > 0` over integers: `p - 1`.
    lowered: FxHashMap<Var, PolyId>,
    /// By variable: `None` if it is no number, else whether it is an integer.
    integrality: Vec<Option<bool>>,
}

impl Atoms {
    pub fn add_number(&mut self, var: Var, is_integer: bool) {
        if var.index() >= self.integrality.len() {
            self.integrality.resize(var.index() + 1, None);
        }
        self.integrality[var.index()] = Some(is_integer);
        self.polys.point.add_variable(var);
    }

    pub fn is_number(&self, var: Var) -> bool {
        matches!(self.integrality.get(var.index()), Some(Some(_)))
    }

    pub fn is_integer(&self, var: Var) -> bool {
        self.integrality[var.index()] == Some(true)
    }

    /// Whether only integers are feasible for `var` now. Facts are never relaxed, since they outlast the strategy.
    pub fn needs_integer(&self, var: Var, cx: &Context) -> bool {
        self.is_integer(var) && (!cx.strategy().is_relaxed || cx.level() == 0)
    }

    pub fn is_integral(&self, poly: &Poly) -> bool {
        poly.terms().iter().flat_map(|(monomial, _)| monomial.powers()).all(|(x, _)| self.is_integer(Var(x.0)))
    }

    /// What the true `lit` is used as. Over the integers `p > 0` is `p - 1 ≥ 0`, which says more to real methods.
    #[inline]
    pub fn sharpened(&self, lit: Lit) -> Option<Constraint> {
        let constraint = self.constraint(lit)?;
        let lowered = (constraint.signs == Signs::GT).then(|| self.lowered.get(&lit.var())).flatten();
        Some(lowered.map_or(constraint, |&poly| Constraint { poly, signs: Signs::GE, root: None }))
    }

    /// What `lit` says, if it is arithmetic.
    #[inline]
    pub fn constraint(&self, lit: Lit) -> Option<Constraint> {
        Some((*self.constraints.get(lit.var().index())?)?.with_truth(lit.is_positive()))
    }

    /// Each atom with what it says.
    pub fn iter(&self) -> impl Iterator<Item = (Var, Constraint)> {
        self.constraints.iter().enumerate().filter_map(|(index, slot)| Some((Var(index as u32), (*slot)?)))
    }

    /// The constraint for a sign condition, or else its truth value. With `rounds`, one over integers is tightened.
    pub fn normalize(&mut self, poly: Poly, signs: Signs, rounds: bool) -> Result<Constraint, bool> {
        let is_integral = rounds && self.is_integral(&poly);
        let Condition { poly, signs } = Condition { poly, signs }.normalized(is_integral)?;
        Ok(Constraint { poly: self.polys.intern(poly).1, signs, root: None })
    }

    /// Makes `atom` stand for `constraint`, and evaluates it if its variables have values.
    pub fn define(&mut self, atom: Var, constraint: Constraint, cx: &mut Context) -> Result<(), Stopped> {
        if atom.index() >= self.constraints.len() {
            self.constraints.resize(atom.index() + 1, None);
        }
        if self.constraints[atom.index()].replace(constraint).is_none() {
            self.literals.entry(constraint).or_insert(atom.lit(true));
            let poly = self.polys.get(constraint.poly);
            let is_sharp = poly.is_linear() || cx.term_of(atom).is_some();
            if is_sharp
                && matches!(constraint.signs, Signs::LE | Signs::GT)
                && constraint.root.is_none()
                && self.is_integral(poly)
            {
                let (factor, lowered) = self.polys.intern(&**poly - &Poly::one());
                debug_assert_eq!(factor, mcsat_algebra::Sign::Positive);
                self.lowered.insert(atom, lowered);
            }
            self.watches.add(atom, self.polys.vars(constraint.poly), cx.trail());
        }
        if let Some(truth) = self.evaluate(constraint, cx)? {
            cx.evaluated_if_unassigned(atom.lit(truth));
        }
        Ok(())
    }

    /// The truth value of `constraint` in the trail's closure.
    pub fn evaluate(&mut self, constraint: Constraint, cx: &Context) -> Result<Option<bool>, Stopped> {
        let (trail, vars) = (cx.trail(), self.polys.vars(constraint.poly));
        let is_complete = vars.iter().all(|&var| trail.is_assigned(var));
        if !is_complete || trail.last_assigned(vars).is_some_and(|last| !constraint.speaks_of(last)) {
            return Ok(None);
        }
        self.polys.point.update(trail);
        constraint.holds(&mut self.polys, cx.budget).map(Some)
    }

    /// The literal that says `constraint`; its atom is invented if need be.
    pub fn literal(&mut self, constraint: Constraint, cx: &mut Context) -> Result<Lit, Stopped> {
        let find = |truth: bool| Some(self.literals.get(&constraint.with_truth(truth))?.with_truth(truth));
        if let Some(lit) = find(true).or_else(|| find(false)) {
            return Ok(lit);
        }
        let atom = cx.new_atom(self.polys.vars(constraint.poly));
        self.define(atom, constraint, cx)?;
        Ok(atom.lit(true))
    }

    pub fn remove(&mut self, removed: &[Var]) {
        self.watches.remove(removed);
        for var in removed {
            self.lowered.remove(var);
            if let Some(constraint) = self.constraints.get_mut(var.index()).and_then(Option::take)
                && self.literals.get(&constraint) == Some(&var.lit(true))
            {
                self.literals.remove(&constraint);
            }
            if let Some(integrality) = self.integrality.get_mut(var.index()) {
                *integrality = None;
            }
        }
        self.polys.collect(
            self.constraints.iter().flatten().map(|constraint| constraint.poly).chain(self.lowered.values().copied()),
        );
    }
}
