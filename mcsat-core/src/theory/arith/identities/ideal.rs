//! Remainders that the asserted equations fix: the dividend is rewritten by them until only a constant is left over.

use mcsat_algebra::{Integer, Monomial, Poly, Stopped, Variable};

use super::super::certify::{Congruence, Vanishing};
use super::{Finder, Grounds, Premise, divide};
use crate::term::{Condition, Op, Signs, Term};
use crate::threshold::Threshold;

/// Only this many equations are tried.
const MAX_EQUATIONS: Threshold<usize> = Threshold(24, 3);
/// The work that one dividend may take.
const MAX_WORK: Threshold<u64> = Threshold(300_000, 3000);
/// The residues of a modulus up to this one are tried one by one.
const SMALL_MODULUS: Threshold<i64> = Threshold(16, 4);

/// A polynomial that is zero wherever the premises hold. Monomials with one of the `fixed` variables are never replaced.
#[derive(Clone)]
pub(super) struct Rule {
    zero: Poly,
    premises: Vec<Premise>,
    reason: Vanishing,
    fixed: Vec<Variable>,
}

impl Finder<'_> {
    /// Makes rules of the equations among `conjuncts`: first the plain ones, then those that fix a remainder.
    pub(super) fn read_equations(&mut self, conjuncts: &[Term]) -> Result<(), Stopped> {
        for &atom in conjuncts {
            let condition = Condition::of(atom, self.terms, &mut self.expander, self.budget)?;
            let is_wanted = |own: &Condition| own.signs == Signs::EQ && self.terms.is_integral(&own.poly);
            if let Some(Condition { poly, .. }) =
                condition.filter(is_wanted).filter(|_| self.rules.len() < MAX_EQUATIONS.get())
            {
                let rule = self.rule(poly)?;
                self.rules.push(rule);
            }
        }
        self.rules.sort_by_key(|rule| !rule.fixed.is_empty());
        Ok(())
    }

    /// The rule for `zero = 0`, in which each remainder is its dividend less a multiple.
    fn rule(&mut self, mut zero: Poly) -> Result<Rule, Stopped> {
        let (mut premises, mut fixed) = (vec![(zero.clone(), Signs::EQ)], Vec::new());
        let mut reason = Vanishing::Assumed(zero.clone());
        if let [x] = zero.variables()[..]
            && let Some([number, modulus]) = self.operands(x, &[Op::Mod])
        {
            let (number, modulus) = (self.poly(number)?, self.poly(modulus)?);
            let multiple = self.build(Op::IntDiv, &number, &modulus).product(&modulus, self.budget)?;
            let image = zero.substitute_fraction(x, &(&number - &multiple), &Poly::one(), self.budget)?;
            fixed = multiple.variables();
            premises.push((modulus.clone(), Signs::NE));
            let parts = vec![(&image - &zero, Vanishing::Remainder(number, modulus)), (zero, reason)];
            (zero, reason) = (image.clone(), Vanishing::Sum(image, parts));
        }
        Ok(Rule { zero, premises, reason, fixed })
    }

    /// An equation also holds modulo each small constant that occurs, where its variables have few values.
    pub(super) fn reduce_equations(&mut self, modulus: &Poly) -> Result<(), Stopped> {
        let is_small = modulus.as_constant().is_some_and(|size| size.abs() <= Integer::from(SMALL_MODULUS.get()));
        let is_curved = |rule: &&Rule| is_small && rule.fixed.is_empty() && !rule.zero.is_linear();
        for Rule { zero, premises, reason, .. } in self.rules.iter().filter(is_curved).cloned().collect::<Vec<_>>() {
            let mut grounds = Grounds { premises, parts: vec![(-&zero, reason)] };
            let residues = self.residues(&zero, modulus, &mut grounds)?;
            grounds.premises.push((modulus.clone(), Signs::NE));
            let remainder = self.build(Op::Mod, &residues, modulus);
            self.note_congruent(&grounds, [&Poly::zero(), &residues, modulus], remainder);
        }
        Ok(())
    }

    /// Notes the remainder of `dividend`, if the rules leave a constant of it, perhaps for each residue of a variable.
    pub(super) fn follow_equations(&mut self, dividend: &Poly, divisor: &Poly) -> Result<(), Stopped> {
        let budget = self.budget;
        let job = || {
            let (mut rules, mut grounds) = (self.rules.clone(), Grounds::dividing_by(divisor));
            let of_remainders = rules.split_off(rules.partition_point(|rule| rule.fixed.is_empty()));
            let expanded = self.rewritten(dividend.clone(), rules, divisor, &mut grounds)?;
            let mut all_grounds = grounds.clone();
            let reduced = self.rewritten(expanded.clone(), of_remainders, divisor, &mut all_grounds)?;
            if all_grounds.premises.len() > 1 && self.note_constant(dividend, divisor, reduced, &all_grounds)? {
                return Ok(());
            }
            let Some((x, period)) = self.period(&expanded)?.filter(|_| divisor.is_constant()) else { return Ok(()) };
            let [multiple, residue] =
                [Op::IntDiv, Op::Mod].map(|op| self.build(op, &Poly::variable(x), &Poly::constant(period.into())));
            for value in (0..period).map(|value| Poly::constant(value.into())) {
                let (mut grounds, fixed) = (grounds.clone(), &residue - &value);
                let image = &multiple.scale(&period.into()) + &value;
                let zero = &Poly::variable(x) - &image;
                let definition = Vanishing::Remainder(Poly::variable(x), Poly::constant(period.into()));
                let parts = vec![(&zero - &fixed, definition), (fixed.clone(), Vanishing::Assumed(fixed.clone()))];
                grounds.premises.push((fixed, Signs::EQ));
                let case = self.in_case(&expanded, (x, image, Vanishing::Sum(zero, parts)), &mut grounds)?;
                self.note_constant(dividend, divisor, case, &grounds)?;
            }
            Ok(())
        };
        budget.attempt(MAX_WORK.get(), job).map(drop)
    }

    /// Notes the remainder of `dividend` if that of `equal` is a constant's, and says so.
    fn note_constant(
        &mut self,
        dividend: &Poly,
        divisor: &Poly,
        equal: Poly,
        grounds: &Grounds,
    ) -> Result<bool, Stopped> {
        let (_, rest) = divide(equal, divisor, self.budget)?;
        if rest.is_constant() {
            let difference = &self.build(Op::Mod, dividend, divisor) - &self.build(Op::Mod, &rest, divisor);
            self.note_congruent(grounds, [dividend, &rest, divisor], difference);
        }
        Ok(rest.is_constant())
    }

    /// Applies each of `rules` at most once, to every multiple of one of its monomials.
    fn rewritten(
        &self,
        mut poly: Poly,
        mut rules: Vec<Rule>,
        divisor: &Poly,
        grounds: &mut Grounds,
    ) -> Result<Poly, Stopped> {
        let multiple = |poly: &Poly, (lead, sign): &(Monomial, Integer)| {
            let parts =
                poly.terms().iter().filter_map(|(monomial, factor)| Some((monomial.divide(lead)?, factor * sign)));
            Some(Poly::from_terms(parts)).filter(|multiple| !multiple.is_zero())
        };
        loop {
            self.budget.spend(10 * (rules.len() * poly.terms().len()) as u64)?;
            let lead = |rule: &Rule| {
                let is_lead = |term @ (lead, factor): &&(Monomial, Integer)| {
                    let is_free = |&(x, _): &(Variable, u32)| !rule.fixed.contains(&x) && divisor.degree(x) == 0;
                    let divided = rule.zero.terms().iter().filter(|other| other.0.divide(lead).is_some()).count();
                    factor.abs().is_one()
                        && divided == 1
                        && !lead.is_one()
                        && lead.powers().iter().all(is_free)
                        && multiple(&poly, term).is_some()
                };
                rule.zero.terms().iter().find(is_lead).cloned()
            };
            let Some((place, lead)) = rules.iter().enumerate().find_map(|(place, rule)| Some((place, lead(rule)?)))
            else {
                return Ok(poly);
            };
            let rule = rules.remove(place);
            let mut image = poly.clone();
            while let Some(multiple) = multiple(&image, &lead) {
                self.budget.spend(10 * image.terms().len() as u64)?;
                image = &image - &multiple.product(&rule.zero, self.budget)?;
            }
            grounds.premises.extend(rule.premises);
            grounds.replace(&mut poly, image, rule.reason);
        }
    }

    /// The dividend and the divisor of `x`, if it is a quotient or a remainder by a small positive constant.
    fn by_small(&mut self, x: Variable) -> Result<Option<(Poly, i64)>, Stopped> {
        let Some([number, modulus]) = self.operands(x, &[Op::Mod, Op::IntDiv]) else { return Ok(None) };
        let size = self.poly(modulus)?.as_constant().and_then(|size| size.to_i64());
        size.filter(|size| (1..=SMALL_MODULUS.get()).contains(size))
            .map(|size| Ok((self.poly(number)?, size)))
            .transpose()
    }

    /// The one variable under the quotients and remainders of `poly`, and a period whose residues decide them all.
    fn period(&mut self, poly: &Poly) -> Result<Option<(Variable, i64)>, Stopped> {
        let (mut under, mut period) = (Vec::new(), Integer::ONE);
        for x in poly.variables() {
            if let Some((number, size)) = self.by_small(x)? {
                under.extend(number.variables());
                period = period.lcm(&size.into());
            }
        }
        under.dedup();
        let period =
            period.to_i64().filter(|&period| period <= SMALL_MODULUS.get() && under.len() == 1 && !poly.is_linear());
        Ok(period.map(|period| (under[0], period)))
    }

    /// `poly` where `x` is `value` for this `reason`, under its quotients and remainders too.
    fn in_case(
        &mut self,
        poly: &Poly,
        (x, value, reason): (Variable, Poly, Vanishing),
        grounds: &mut Grounds,
    ) -> Result<Poly, Stopped> {
        let (one, budget) = (Poly::one(), self.budget);
        let mut images = vec![(x, value.clone(), reason.clone())];
        for y in poly.variables().into_iter().filter(|&y| y != x) {
            if let Some((dividend, size)) = self.by_small(y)? {
                let number = dividend.substitute_fraction(x, &value, &one, budget)?;
                let (size, is_remainder) = (Integer::from(size), *self.terms.op(y.into()) == Op::Mod);
                let (other, divisor) = (Poly::constant(number.constant_term().mod_floor(&size)), Poly::constant(size));
                let Some(quotient) = (&number - &other).divide(&divisor, budget)? else { continue };
                let image = if is_remainder { other.clone() } else { quotient };
                let (zero, parts) = (&Poly::variable(y) - &image, vec![(&dividend - &number, reason.clone())]);
                images.push((
                    y,
                    image,
                    Vanishing::Division(zero, Congruence { dividend, other, divisor, parts }.into()),
                ));
            }
        }
        // The quotient in `value` may be among the variables of `poly`, and is then its own image.
        let mut poly = poly.clone();
        for (y, value, reason) in images {
            let image = poly.substitute_fraction(y, &value, &one, budget)?;
            grounds.replace(&mut poly, image, reason);
        }
        Ok(poly)
    }
}
