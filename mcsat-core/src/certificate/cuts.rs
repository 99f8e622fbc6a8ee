//! Refutes bounds and equations over integers by rounding.
//!
//! Where the equations make all coefficients of a bound multiples of one number, the bound is rounded, as a new fact.

use mcsat_algebra::{Budget, Integer, Monomial, Poly, Stopped};

use super::farkas::Known;
use super::sums::{self, Hypothesis, divided};
use super::writer::Hint;
use super::{Lemma, Literal, Writer};
use crate::term::{Condition, Signs, TermStore};

/// Rounded bounds may meet and so give new equations, this many times.
const ROUNDS: usize = 4;

/// A hypothesis plus multiples of the equations.
struct Row {
    poly: Poly,
    /// The same after a change of the integer variables, which keeps the common factor of the coefficients.
    changed: Poly,
    known: Known,
}

pub(super) fn refute(mut hypotheses: Vec<Hypothesis>, writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
    let given = hypotheses.len();
    for _ in 0..ROUNDS {
        let known = hypotheses.len();
        for bound in rounded_bounds(&hypotheses, writer.terms, writer.budget)? {
            let formula = writer.terms.condition(bound);
            let cut = Literal::of(writer.terms, formula);
            if hypotheses.iter().all(|hypothesis| hypothesis.fact != cut) {
                hypotheses.extend(Hypothesis::of(cut, writer)?);
            }
        }
        if hypotheses.len() == known {
            break;
        } else if let Some(lemma) = sums::add_up(&hypotheses, writer)? {
            return without_cuts(lemma, hypotheses, given, writer);
        }
    }
    Ok(None)
}

/// Resolves `last` with the proofs of its cuts, which are the `hypotheses` after the `given` ones.
fn without_cuts(
    last: Lemma,
    mut hypotheses: Vec<Hypothesis>,
    given: usize,
    writer: &mut Writer,
) -> Result<Option<Lemma>, Stopped> {
    let (mut clause, mut hints) = (last.clause, vec![Hint::Step(last.number)]);
    while hypotheses.len() > given
        && let Some(Hypothesis { fact: cut, .. }) = hypotheses.pop()
    {
        if clause.contains(&!cut) {
            hypotheses.extend(Hypothesis::of(!cut, writer)?);
            let Some(lemma) = sums::add_up(&hypotheses, writer)? else { return Ok(None) };
            hypotheses.pop();
            clause.extend(lemma.clause);
            clause.retain(|literal| literal.atom() != cut.atom() || hypotheses.iter().any(|own| own.fact == !*literal));
            hints.push(Hint::Step(lemma.number));
        }
    }
    clause.sort_unstable();
    clause.dedup();
    hints.reverse();
    Ok(Some(Lemma { number: writer.resolve(&clause, &hints), clause }))
}

/// Bounds on integers that follow from one hypothesis and the equations, and that rounding makes stronger.
fn rounded_bounds(hypotheses: &[Hypothesis], terms: &TermStore, budget: &Budget) -> Result<Vec<Condition>, Stopped> {
    let (mut equations, mut bounds) = (Vec::new(), Vec::new());
    for Hypothesis { poly, known, .. } in hypotheses {
        let opposite = -poly;
        let is_met = |other: &Hypothesis| other.known == Known::NotNegative && other.poly == opposite;
        let known = if *known == Known::NotNegative && hypotheses.iter().any(is_met) { Known::Zero } else { *known };
        if known == Known::Zero { &mut equations } else { &mut bounds }.push(Row {
            poly: poly.clone(),
            changed: poly.clone(),
            known,
        });
    }
    let real = |row: &Row| {
        let is_real = |monomial: &&Monomial| !terms.is_integral(&Poly::term((*monomial).clone(), Integer::ONE));
        row.changed.terms().iter().map(|term| &term.0).find(is_real).cloned()
    };
    // Reals go first, since an equation that has one says nothing of integers.
    while let Some(place) = equations.iter().position(|row| real(row).is_some()).or(equations.len().checked_sub(1)) {
        let mut equation = equations.swap_remove(place);
        let mut others = Vec::from_iter(equations.iter_mut().chain(&mut bounds));
        if equation.poly.is_constant() {
            continue;
        } else if real(&equation).is_none() && equation.is_rounded() {
            return Ok(vec![Condition { poly: equation.poly, signs: Signs::GE }]);
        }
        let x = match real(&equation) {
            Some(x) => x,
            None => isolate(&mut equation, &mut others, budget)?,
        };
        for other in others {
            budget.spend(10 * other.poly.terms().len() as u64)?;
            other.eliminate(&x, &equation);
        }
    }
    bounds.retain(|row| !row.poly.is_constant() && real(row).is_none() && row.is_rounded());
    let signs = |row: &Row| if row.known == Known::Positive { Signs::GT } else { Signs::GE };
    Ok(bounds.into_iter().map(|row| Condition { signs: signs(&row), poly: row.poly }).collect())
}

/// Euclid's algorithm: changes the variables until only one is left in `equation`.
fn isolate(equation: &mut Row, others: &mut [&mut Row], budget: &Budget) -> Result<Monomial, Stopped> {
    loop {
        let sum = equation.changed.without_constant();
        budget.spend(20 * (1 + others.len() * sum.terms().len()) as u64)?;
        let (x, least) = sum.terms().iter().min_by_key(|(_, number)| number.abs()).expect("it is not constant");
        if least.abs() == sum.content().abs() {
            return Ok(x.clone());
        }
        // With `x - shift` for `x`, the other coefficients become remainders.
        let rest = sum.terms().iter().filter(|term| term.0 != *x);
        let shift = Poly::from_terms(rest.map(|(monomial, number)| (monomial.clone(), number.div_floor(least))));
        for row in others.iter_mut().map(|row| &mut **row).chain([&mut *equation]) {
            row.changed = &row.changed - &shift.scale(&row.factor(x));
        }
    }
}

impl Row {
    fn factor(&self, x: &Monomial) -> Integer {
        self.changed.terms().iter().find(|term| term.0 == *x).map_or(Integer::ZERO, |term| term.1.clone())
    }

    /// Whether over integers it says more than over reals.
    fn is_rounded(&self) -> bool {
        self.known == Known::Positive
            || !self.poly.constant_term().is_multiple_of(&self.poly.without_constant().content())
    }

    fn eliminate(&mut self, x: &Monomial, equation: &Self) {
        let (own, pivot) = (self.factor(x), equation.factor(x));
        if !own.is_zero() {
            let times = if pivot.is_negative() { -own } else { own };
            let [poly, changed] = [(&self.poly, &equation.poly), (&self.changed, &equation.changed)]
                .map(|(own, other)| &own.scale(&pivot.abs()) - &other.scale(&times));
            let common = poly.content().abs();
            (self.poly, self.changed) = (divided(&poly, &common), divided(&changed, &common));
        }
    }
}
