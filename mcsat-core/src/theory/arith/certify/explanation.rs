//! What an explanation has inferred, noted cheaply, and its witness.

use std::sync::Arc;

use mcsat_algebra::{Integer, Monomial, Poly, Sign, Stopped, Variable};
use rustc_hash::FxHashMap;

use super::super::atoms::Root;
use super::Cell;
use super::argument::{Argument, any, minus_one};
use crate::certificate::{Hint, Why};
use crate::term::{Condition, Signs, Term};

/// A constraint that outlives the table of polynomials.
#[derive(Clone, PartialEq)]
pub struct Claim {
    pub poly: Arc<Poly>,
    pub signs: Signs,
    pub root: Option<Root>,
}

/// One of the intervals that cover the line. Its ends are roots of polynomials of degree one.
pub struct Link {
    /// What forbids it, unless it lies between two integers.
    pub claim: Option<Claim>,
    /// For each finite end: the polynomial, the sign of its slope, and its signs beyond that end.
    pub ends: [Option<(Poly, Sign, Signs)>; 2],
}

pub enum Inference {
    /// The terms of the claim from this degree on vanish.
    Truncation(Claim, usize),
    /// The pseudo-remainder by `equation` has `signs`, if the leading coefficient of that has `lead`.
    Remainder {
        claim: Claim,
        equation: Claim,
        lead: Signs,
        signs: Signs,
    },
    /// With the signs that the overlap of each two links was assumed to have.
    Cover(Vec<Link>, Vec<Condition>),
    Cell(Cell),
}

/// The inferences by which some constraints leave `x` no value. Their polynomials are over the variables of the trail.
pub struct Notes {
    pub x: Variable,
    pub terms: FxHashMap<Variable, Term>,
    pub inferences: Vec<Inference>,
}

impl Notes {
    pub fn into_why(self) -> Why {
        Argument::why(move |argument| {
            self.inferences.iter().try_for_each(|inference| match inference {
                Inference::Truncation(claim, degree) => self.truncation(claim, *degree, argument),
                Inference::Remainder { claim, equation, lead, signs } => {
                    self.remainder([claim, equation], *lead, *signs, argument)
                }
                Inference::Cover(links, overlaps) => self.cover(links, overlaps, argument),
                Inference::Cell(cell) => self.cell(cell, argument),
            })
        })
    }

    pub(super) fn x(&self) -> Variable {
        self.terms[&self.x].into()
    }

    pub(super) fn over_terms(&self, poly: &Poly, signs: Signs) -> Condition {
        Condition { poly: poly.rename(|x| self.terms[&x].into()), signs }
    }

    fn truncation(&self, claim: &Claim, degree: usize, argument: &mut Argument) -> Result<(), Stopped> {
        let whole = self.over_terms(&claim.poly, claim.signs);
        let coefficients = whole.poly.coefficients(self.x());
        let rest = Condition { poly: Poly::from_coefficients(self.x(), &coefficients[..degree]), signs: !claim.signs };
        let vanishing = Vec::from_iter((0..).zip(coefficients).skip(degree).map(|(power, poly)| {
            [Condition { poly, signs: Signs::EQ }, any(Poly::term(Monomial::power(self.x(), power), Integer::ONE))]
        }));
        let (vanishing, negated) = (Vec::from_iter(vanishing.iter().map(<[_; 2]>::each_ref)), [&minus_one(), &whole]);
        let summands = vanishing.iter().map(|pair| &pair[..]);
        argument.refute(&Vec::from_iter(summands.chain([&negated[..], &[&rest]])))
    }

    /// `leadᵏ · poly = quotient · equation + rest`.
    fn remainder(
        &self,
        claims: [&Claim; 2],
        lead: Signs,
        signs: Signs,
        argument: &mut Argument,
    ) -> Result<(), Stopped> {
        let ([own, equation], budget) =
            (claims.map(|own| self.over_terms(&own.poly, own.signs)), argument.writer.budget);
        let (rest, power) = own.poly.pseudo_remainder(&equation.poly, self.x(), budget)?;
        let lead = Condition { poly: equation.poly.leading_coefficient(self.x()), signs: lead };
        let scaled = own.poly.product(&lead.poly.pow(power, budget)?, budget)?;
        let quotient = any((&scaled - &rest).divide_exact(&equation.poly, budget)?);
        let minus_one = minus_one();
        let scaled = [vec![&own, &minus_one], vec![&lead; power as usize]].concat();
        argument.refute(&[&scaled, &[&equation, &quotient], &[&Condition { poly: rest, signs: !signs }]])
    }

    /// Shows that `x` is beyond each link in turn.
    fn cover(&self, links: &[Link], overlaps: &[Condition], argument: &mut Argument) -> Result<(), Stopped> {
        let own = |link: &Link| link.claim.as_ref().map(|claim| self.over_terms(&claim.poly, claim.signs));
        let slope =
            |of: &Condition, sign: Sign| Condition { poly: of.poly.coefficient(self.x(), 1), signs: sign.into() };
        let mut known = own(&links[0]).expect("a gap is finite");
        for (pair, overlap) in links.windows(2).zip(overlaps) {
            let ((_, last_slope, _), (poly, next_slope, signs)) =
                pair[0].ends[1].as_ref().zip(pair[1].ends[0].as_ref()).expect("they overlap");
            let (reached, overlap) = (self.over_terms(poly, *signs), self.over_terms(&overlap.poly, overlap.signs));
            let short = Condition { poly: reached.poly.clone(), signs: !*signs };
            let (a, c) = (slope(&known, *last_slope), slope(&short, *next_slope));
            argument.refute(&[&[&c, &known], &[&minus_one(), &a, &short], &[&overlap]])?;
            let Some((poly, _, signs)) = &pair[1].ends[1] else {
                // An equation says more than that `x` is short of this link.
                let equation = own(&pair[1]).filter(|claim| claim.signs == Signs::EQ);
                return equation.map_or(Ok(()), |equation| argument.refute_linearly(&[reached, equation]));
            };
            known = self.over_terms(poly, *signs);
            match own(&pair[1]) {
                Some(claim) => {
                    argument.refute_linearly(&[
                        reached,
                        claim,
                        Condition { poly: known.poly.clone(), signs: !*signs },
                    ])?;
                }
                // Both have one normal form.
                None => drop(argument.literal(&reached)?),
            }
        }
        Ok(())
    }

    /// Derives `(x - k) (x - k - 1) ≥ 0` for the integer `x`.
    pub(super) fn gap(&self, k: &Integer, argument: &mut Argument) -> Result<Condition, Stopped> {
        let below = Condition { poly: &Poly::variable(self.x()) - &Poly::constant(k.clone()), signs: Signs::LE };
        let above = Condition { poly: &below.poly - &Poly::one(), signs: Signs::GE };
        let inside = Condition { poly: &below.poly * &above.poly, signs: Signs::LT };
        let minus_one = minus_one();
        argument.suppose(&inside)?;
        argument.refute(&[&[&below, &below], &[&minus_one, &below], &[&minus_one, &inside]])?;
        argument.refute(&[&[&above, &above], &[&above], &[&minus_one, &inside]])?;
        argument.hints.push(Hint::Refuted);
        Ok(Condition { signs: Signs::GE, ..inside })
    }
}
