//! The choice of a case split: over the roots of an equation, the factors of a product, or the values of a variable.

use rustc_hash::FxHashMap;

use super::UNTRIED;
use super::facts::{Fact, Facts};
use crate::field::derivation::{Inference, Log, Premise};
use crate::field::origin::Origin;
use crate::field::{Element, FieldPoly};
use crate::{Budget, Stopped, Variable};

/// Polynomials, each with whether it is zero.
type Case = Vec<(FieldPoly, bool)>;

pub(super) struct Split {
    /// The cases that are left, the next one last.
    pub cases: Vec<Case>,
    /// Why the cases cover all, and why those that were tried failed.
    pub origin: Origin,
    /// The position of a product that each case implies, and that must not be split again.
    pub product: Option<usize>,
    /// If there is a log: the cases that were entered, each with its refutation.
    tried: Vec<[Premise; 2]>,
    factor: Option<FieldPoly>,
    cover: Premise,
}

impl Split {
    /// The split for simplified facts, unless there are none. A free variable is given at most `width` values.
    pub fn of(facts: &Facts, width: u64, budget: &Budget) -> Result<Option<Self>, Stopped> {
        if let Some(x) = facts.heaviest_digit(budget)? {
            let domain = &facts.domains[&x];
            return Ok(Some(Self::over_values(x, domain.values.clone(), facts.origin_of_domain(x), facts)));
        }
        let scores = scores(facts, budget)?;
        let restricted = facts.domains.iter().filter_map(|(x, domain)| Some((x, domain, *scores.get(x)?)));
        if let Some((&x, domain, _)) = restricted.min_by_key(|&(x, domain, score)| (domain.values.len(), !score, *x)) {
            return Ok(Some(Self::over_values(x, domain.values.clone(), facts.origin_of_domain(x), facts)));
        }
        for (index, fact) in facts.all.iter().enumerate().filter(|(_, fact)| fact.is_zero && fact.degree > 1) {
            if let Some((factor, rest)) = factors(fact, facts, budget)? {
                let cases = vec![vec![(factor.clone(), false), (rest, true)], vec![(factor.clone(), true)]];
                let (origin, cover) = (fact.origin.clone(), fact.origin.step);
                return Ok(Some(Self {
                    cases,
                    origin,
                    product: Some(index),
                    tried: Vec::new(),
                    factor: Some(factor),
                    cover,
                }));
            }
        }
        let best = scores.iter().min_by_key(|&(x, score)| (!score, *x));
        best.map(|(&x, _)| Self::by_trial(x, facts, width, budget)).transpose()
    }

    fn over_values(x: Variable, values: Vec<Element>, origin: Origin, facts: &Facts) -> Self {
        let case = |value| vec![(FieldPoly::with_root(x, value, &facts.field), true)];
        let (cases, cover) = (values.into_iter().rev().map(case).collect(), origin.step);
        Self { cases, origin, product: None, tried: Vec::new(), factor: None, cover }
    }

    /// Adds `case` to `facts`. Its first constraint is assumed, and any other is what is left of the product.
    pub fn enter(&mut self, case: Case, origin: Origin, facts: &mut Facts) -> Result<(), Origin> {
        let assumed = facts.log.note(|| Inference::Case);
        self.tried.extend(facts.log.is_kept().then_some([assumed; 2]));
        for (place, (poly, is_zero)) in case.into_iter().enumerate() {
            let rest = || Inference::Quotient(self.cover, assumed, poly.clone());
            let step = if place == 0 { assumed } else { facts.log.note(rest) };
            facts.add(poly, is_zero, origin.clone().by(step))?;
        }
        Ok(())
    }

    /// Notes why the last case failed.
    pub fn leave(&mut self, refutation: &Origin) {
        self.origin.add(refutation);
        self.tried.last_mut().into_iter().for_each(|case| case[1] = refutation.step);
    }

    /// Why all cases failed.
    pub fn refutation(self, log: &Log) -> Origin {
        self.origin.by(match self.factor {
            Some(factor) => log.note(|| Inference::Split(factor, self.tried)),
            None if self.tried.is_empty() => self.cover,
            None => log.note(|| Inference::Cases(self.cover, self.tried)),
        })
    }

    /// Over the first values that the disequations in `x` alone allow.
    fn by_trial(x: Variable, facts: &Facts, width: u64, budget: &Budget) -> Result<Self, Stopped> {
        let own: Vec<_> = facts.all.iter().filter(|fact| !fact.is_zero && fact.variables == [x]).cloned().collect();
        let (mut values, mut origin) = (Vec::new(), Origin::default().by(facts.note_values(x, &own)));
        for value in facts.field.elements() {
            if values.len() as u64 == width {
                origin.add(&Origin::single(UNTRIED));
                break;
            }
            budget.spend(20 + 3 * own.len() as u64 * facts.field.cost())?;
            match own.iter().find(|fact| fact.poly.value(&facts.field, |_| &value).is_zero()) {
                Some(fact) => origin.add(&fact.origin),
                None => values.push(value),
            }
        }
        Ok(Self::over_values(x, values, origin, facts))
    }
}

/// How much a value for each variable would help: most where it makes equations with few variables linear.
fn scores(facts: &Facts, budget: &Budget) -> Result<FxHashMap<Variable, u64>, Stopped> {
    let mut scores = FxHashMap::default();
    for fact in &facts.all {
        budget.spend(3 * fact.poly.terms().len() as u64)?;
        let weight = if fact.is_zero { 1 + (1 << 20) / (fact.variables.len() as u64).saturating_pow(3) } else { 1 };
        for (monomial, _) in fact.poly.terms() {
            for &(x, exponent) in monomial.powers() {
                let share = if monomial.degree() > 1 { 2 + u64::from(exponent) } else { 1 };
                *scores.entry(x).or_default() += weight * share;
            }
        }
    }
    Ok(scores)
}

/// Two factors, if a cheap test finds any: a factor `x - root`, or the coefficient of a variable that occurs linearly.
fn factors(fact: &Fact, facts: &Facts, budget: &Budget) -> Result<Option<(FieldPoly, FieldPoly)>, Stopped> {
    let field = &facts.field;
    for &(x, _) in fact.poly.terms()[0].0.powers() {
        budget.spend(2 * fact.poly.cost(field))?;
        let mut candidates = Vec::new();
        if let [_, coefficient] = &fact.poly.coefficients_in(x)[..] {
            candidates.push(coefficient.clone());
        }
        // A factor in `x` alone divides the terms that have the same other variables as the last term.
        let others = fact.poly.terms().last().map(|term| term.0.without(x)).unwrap_or_default();
        let alike = fact.poly.terms().iter().filter(|term| term.0.without(x) == others);
        let alike = alike.filter_map(|(monomial, c)| Some((monomial.divide(&others)?, c.clone()))).collect();
        let roots = field.roots(&FieldPoly { terms: alike }.to_dense(x, field), budget)?;
        candidates.extend(roots.into_iter().map(|root| FieldPoly::with_root(x, root, field)));
        for factor in candidates.into_iter().filter(|factor| !factor.is_constant()) {
            if let Some(rest) = fact.poly.divide(&factor, field, budget)? {
                return Ok(Some((factor, rest)));
            }
        }
    }
    Ok(None)
}
