//! Explains why some constraints leave a variable no value, by conditions on the assigned variables.
//!
//! Equations first lower the degrees of the others. Up to degree two, virtual substitution then gives a few conditions
//! on all variables; beyond it, a cell of a cylindrical algebraic decomposition bounds each.

mod bounds;
mod cell;
mod cover;
mod notes;
mod projection;
mod quadratic;

use mcsat_algebra::{Integer, Poly, Sign};

use super::atoms::{Atoms, Constraint};
use super::certify::{Claim, Inference, Notes};
use super::feasible::FeasibleSet;
use super::variable;
use crate::options::Technique;
use crate::search::{Context, Fault, Lit, Var};
use crate::term::Signs;

/// How often each method was used.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub quadratic: u64,
    pub by_equation: u64,
    pub cells: u64,
}

/// Builds one explanation.
pub(super) struct Explainer<'a, 'b> {
    atoms: &'a mut Atoms,
    tally: &'a mut Tally,
    cx: &'a mut Context<'b>,
    /// The negations of the conditions, all of which hold at the point.
    clause: Vec<Lit>,
    /// Variables whose bounds no one will read.
    dropped: Vec<Var>,
    /// For a certificate: the inferences, and the conditions of the bound that is being assumed.
    notes: Option<Notes>,
    assumed: Vec<Claim>,
}

impl<'a, 'b> Explainer<'a, 'b> {
    pub fn new(atoms: &'a mut Atoms, tally: &'a mut Tally, cx: &'a mut Context<'b>) -> Self {
        atoms.polys.point.update(cx.trail());
        Self { atoms, tally, cx, clause: Vec::new(), dropped: Vec::new(), notes: None, assumed: Vec::new() }
    }

    /// A clause without `x`, false on the trail, that the constraints of `core` imply. They must leave `x` no value.
    pub fn infeasibility(mut self, x: Var, core: Vec<Constraint>) -> Result<Vec<Lit>, Fault> {
        self.begin_notes(x, &core);
        let gaps = self.integer_gaps(x, &core)?;
        if let Some(core) = self.simplify(x, core)? {
            let degrees =
                core.iter().map(|c| if c.root.is_none() { self.atoms.polys.degree(c.poly, x) } else { u32::MAX });
            let degree = degrees.max().unwrap_or(1);
            // A cell has factors for its bounds, so its interpolants are of lower degree. And it has a witness.
            let limit = if self.cx.options().interpolation || self.cx.certifies() { 1 } else { 2 };
            if degree <= limit && self.cx.options().uses(Technique::VirtualSubstitution) {
                self.tally.quadratic += 1;
                self.cover(x, &core, &gaps)?;
            } else {
                self.tally.cells += 1;
                self.cell(x, &core, &gaps)?;
            }
        }
        if let Some(notes) = self.notes {
            self.cx.justify(|| notes.into_why());
        }
        Ok(self.clause)
    }

    /// A false clause without `x` that `constraint` implies where `x = numerator / denominator`.
    pub fn substitution(
        mut self,
        constraint: Constraint,
        x: Var,
        numerator: &Poly,
        denominator: &Integer,
    ) -> Result<Vec<Lit>, Fault> {
        if constraint.root.is_some() {
            let (_, poly) = self.atoms.polys.intern(&Poly::variable(variable(x)).scale(denominator) - numerator);
            self.cell(x, &[constraint, Constraint { poly, signs: Signs::EQ, root: None }], &[])?;
        } else {
            let (poly, denominator) = (self.atoms.polys.get(constraint.poly), Poly::constant(denominator.clone()));
            let image = poly.substitute_fraction(variable(x), numerator, &denominator, self.cx.budget)?;
            self.assume(image, !constraint.signs)?;
        }
        Ok(self.clause)
    }

    /// For an integer `x`: each `k` such that `core` has real solutions between `k` and `k + 1`.
    fn integer_gaps(&mut self, x: Var, core: &[Constraint]) -> Result<Vec<Integer>, Fault> {
        if !self.atoms.needs_integer(x, self.cx) {
            return Ok(Vec::new());
        }
        let mut solutions = FeasibleSet::default();
        for constraint in core {
            solutions.intersect(&constraint.solutions(x, &mut self.atoms.polys, self.cx.budget)?);
        }
        let mut gaps: Vec<Integer> = solutions.spans().iter().filter_map(|span| span.integer_ends().1).collect();
        gaps.dedup();
        Ok(gaps)
    }

    /// Equivalent constraints of lower degree in `x`, with leading coefficients that are not zero at the point.
    /// Gives `None` if one of them loses `x` and is false, which explains the conflict.
    fn simplify(&mut self, x: Var, mut core: Vec<Constraint>) -> Result<Option<Vec<Constraint>>, Fault> {
        loop {
            for constraint in std::mem::take(&mut core) {
                match self.drop_vanishing_terms(x, constraint)? {
                    Ok(constraint) => core.push(constraint),
                    Err(true) => {}
                    Err(false) => return Ok(None),
                }
            }
            let degree = |index: usize| self.atoms.polys.degree(core[index].poly, x);
            let equation =
                (0..core.len()).filter(|&index| core[index].is_equation()).min_by_key(|&index| degree(index));
            let Some(equation) = equation.filter(|_| self.cx.options().uses(Technique::Equations)) else {
                return Ok(Some(core));
            };
            let is_reducible =
                |&index: &usize| index != equation && core[index].root.is_none() && degree(index) >= degree(equation);
            let Some(other) = (0..core.len()).find(is_reducible) else { return Ok(Some(core)) };
            self.tally.by_equation += 1;
            core[other] = self.remainder(x, core[other], core[equation])?;
        }
    }

    /// `constraint` without the leading terms that vanish at the point, or its truth value if that leaves no `x`.
    fn drop_vanishing_terms(&mut self, x: Var, constraint: Constraint) -> Result<Result<Constraint, bool>, Fault> {
        if constraint.root.is_some() {
            return Ok(Ok(constraint));
        }
        let mut coefficients = self.atoms.polys.get(constraint.poly).coefficients(variable(x));
        let length = coefficients.len();
        while coefficients.len() > 1 && self.sign(&coefficients[coefficients.len() - 1])? == Sign::Zero {
            self.assume(coefficients.pop().unwrap_or_default(), Signs::EQ)?;
        }
        if coefficients.len() < length {
            self.note(|this| Inference::Truncation(this.claim(constraint), coefficients.len()));
        }
        if coefficients.len() <= 1 {
            let constant = coefficients.pop().unwrap_or_default();
            let holds = constraint.signs.contains(self.sign(&constant)?);
            if !holds {
                self.assume(constant, !constraint.signs)?;
            }
            return Ok(Err(holds));
        }
        if coefficients.len() == length {
            return Ok(Ok(constraint));
        }
        Ok(Ok(self.restate(Poly::from_coefficients(variable(x), &coefficients), constraint.signs)))
    }

    /// What `constraint` says on the roots of `equation`, as a condition on their pseudo-remainder.
    fn remainder(&mut self, x: Var, constraint: Constraint, equation: Constraint) -> Result<Constraint, Fault> {
        let (poly, divisor) = (self.atoms.polys.get(constraint.poly), self.atoms.polys.get(equation.poly));
        let (remainder, power) = poly.pseudo_remainder(divisor, variable(x), self.cx.budget)?;
        let leading = divisor.leading_coefficient(variable(x));
        let (mut signs, mut lead) = (constraint.signs, Signs::ALL);
        if power % 2 == 1 && signs != signs.times(Sign::Negative) {
            let sign = self.assume_sign(leading)?;
            (signs, lead) = (signs.times(sign), sign.into());
        } else if power > 0 && signs != Signs::EQ {
            lead = Signs::NE;
            self.assume(leading, lead)?;
        }
        self.note(|this| Inference::Remainder {
            claim: this.claim(constraint),
            equation: this.claim(equation),
            lead,
            signs,
        });
        Ok(self.restate(remainder, signs))
    }

    fn restate(&mut self, poly: Poly, signs: Signs) -> Constraint {
        let (factor, poly) = self.atoms.polys.intern(poly);
        Constraint { poly, signs: signs.times(factor), root: None }
    }

    fn sign(&self, poly: &Poly) -> Result<Sign, Fault> {
        Ok(poly.sign_at(&self.atoms.polys.point, self.cx.budget)?)
    }

    /// Adds the condition that `poly` has one of `signs`.
    fn assume(&mut self, poly: Poly, signs: Signs) -> Result<(), Fault> {
        if self.notes.is_some() {
            self.assumed.push(Claim { poly: poly.clone().into(), signs, root: None });
        }
        // Rounding the constant of a non-linear polynomial would spoil its factors.
        let rounds = poly.is_linear() && !self.cx.strategy().is_relaxed;
        match self.atoms.normalize(poly, signs, rounds) {
            Ok(constraint) => self.assume_constraint(constraint),
            Err(true) => Ok(()),
            Err(false) => Err(Fault::internal("an explanation assumes a false constant")),
        }
    }

    /// Adds the condition that `poly` has the sign that it has at the point.
    fn assume_sign(&mut self, poly: Poly) -> Result<Sign, Fault> {
        let sign = self.sign(&poly)?;
        self.assume(poly, sign.into())?;
        Ok(sign)
    }

    fn assume_constraint(&mut self, constraint: Constraint) -> Result<(), Fault> {
        self.cx.budget.spend(100)?;
        let lit = self.atoms.literal(constraint, self.cx)?;
        self.clause.push(!lit);
        Ok(())
    }
}

/// The polynomials `x - k` and `x - k - 1`, between whose roots there is no integer.
fn gap_ends(x: Var, k: &Integer) -> [Poly; 2] {
    [k.clone(), k + &Integer::ONE].map(|end| &Poly::variable(variable(x)) - &Poly::constant(end))
}
