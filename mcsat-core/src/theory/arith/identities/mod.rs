//! Valid facts that relate the quotients, remainders and floors of a problem to simpler ones.

mod ideal;

use indexmap::{IndexMap, IndexSet};
use mcsat_algebra::{Budget, Integer, Poly, Stopped, Variable};

use super::certify::{Congruence, Part, Vanishing, divided, unevaluated};
use crate::certificate::Why;
use crate::rewrite::boolean::conjuncts;
use crate::term::{Condition, Expander, Op, Signs, Sort, Term, TermStore, Visit};
use crate::threshold::Threshold;

/// A dividend is compared with at most this many others of the same divisor.
const MAX_PEERS: Threshold<usize> = Threshold(6, 2);

/// The facts for the subterms of `formulas`, in which `is_bounded` numbers need no residue modulo a constant.
pub fn identities(
    terms: &mut TermStore,
    formulas: &[Term],
    is_bounded: &dyn Fn(Term) -> bool,
    budget: &Budget,
) -> Result<Vec<Term>, Stopped> {
    Ok(find(terms, formulas, is_bounded, false, budget)?.into_iter().map(|(fact, _)| fact).collect())
}

/// Those of the [`identities`] that a certificate can justify, each with its reason. They need no rewriting.
pub fn provable_identities(
    terms: &mut TermStore,
    formulas: &[Term],
    budget: &Budget,
) -> Result<Vec<(Term, Why)>, Stopped> {
    let facts = find(terms, formulas, &|_| false, true, budget)?.into_iter();
    Ok(facts.filter_map(|(fact, congruence)| Some((fact, congruence?.into_why()))).collect())
}

fn find(
    terms: &mut TermStore,
    formulas: &[Term],
    is_bounded: &dyn Fn(Term) -> bool,
    certifies: bool,
    budget: &Budget,
) -> Result<Vec<(Term, Option<Congruence>)>, Stopped> {
    let (conjuncts, (expander, facts, peers, rules)) = (conjuncts(terms, formulas), Default::default());
    let mut finder = Finder { terms, expander, facts, peers, rules, is_bounded, certifies, budget };
    finder.read_equations(&conjuncts)?;
    let (mut seen, mut divisors) = (IndexSet::new(), IndexSet::new());
    for term in finder.terms.post_order(formulas, |_| Visit::Enter) {
        budget.spend(5)?;
        match (finder.terms.op(term), finder.terms.args(term)) {
            (Op::Mod | Op::IntDiv, &[dividend, divisor]) if seen.insert((dividend, divisor)) => {
                let (dividend, divisor) = (finder.poly(dividend)?, finder.poly(divisor)?);
                if !divisor.is_zero() {
                    if divisors.insert(divisor.clone()) {
                        finder.reduce_equations(&divisor)?;
                    }
                    finder.follow_equations(&dividend, &divisor)?;
                    finder.division(dividend, &divisor)?;
                }
            }
            (Op::ToInt, &[number]) => finder.floor(term, number)?,
            _ => {}
        }
    }
    Ok(finder.facts)
}

/// A polynomial, and the signs that it is supposed to have.
type Premise = (Poly, Signs);

/// What it takes for one polynomial to stand for another, and the parts by which they differ.
#[derive(Clone, Default)]
struct Grounds {
    premises: Vec<Premise>,
    parts: Vec<Part>,
}

impl Grounds {
    fn dividing_by(divisor: &Poly) -> Self {
        Self { premises: vec![(divisor.clone(), Signs::NE)], parts: Vec::new() }
    }

    /// Makes `poly` its `image`, from which it differs by a multiple of what is `vanishing`.
    fn replace(&mut self, poly: &mut Poly, image: Poly, vanishing: Vanishing) {
        self.parts.push((&*poly - &image, vanishing));
        *poly = image;
    }
}

struct Finder<'a> {
    terms: &'a mut TermStore,
    expander: Expander,
    facts: Vec<(Term, Option<Congruence>)>,
    /// The dividends of each divisor, with no multiple of it left in them.
    peers: IndexMap<Poly, IndexSet<Poly>>,
    rules: Vec<ideal::Rule>,
    is_bounded: &'a dyn Fn(Term) -> bool,
    certifies: bool,
    budget: &'a Budget,
}

impl Finder<'_> {
    fn poly(&mut self, integer: Term) -> Result<Poly, Stopped> {
        let zero = self.terms.integer(0);
        self.expander.difference(self.terms, integer, zero, self.budget)
    }

    /// The dividend and the divisor of `x`, if [`Self::build`] makes it of them with one of `ops`.
    fn operands(&self, x: Variable, ops: &[Op]) -> Option<[Term; 2]> {
        let args = self.terms.args(x.into());
        let is_evaluated = self.certifies && args.iter().all(|&arg| self.terms.value(arg).is_some());
        args.try_into().ok().filter(|_| ops.contains(self.terms.op(x.into())) && !is_evaluated)
    }

    fn build(&mut self, op: Op, dividend: &Poly, divisor: &Poly) -> Poly {
        (if self.certifies { divided } else { unevaluated })(self.terms, op, dividend, divisor)
    }

    /// Notes that `conclusion` has one of `signs` wherever the `premises` have theirs.
    fn note(&mut self, premises: &[Premise], conclusion: Poly, signs: Signs) {
        self.note_with(premises, conclusion, signs, None);
    }

    /// Notes that `zero` is zero, since on these `grounds` the first two polynomials are congruent modulo the third.
    fn note_congruent(&mut self, grounds: &Grounds, polys: [&Poly; 3], zero: Poly) {
        let congruence = self.certifies.then(|| {
            let [dividend, other, divisor] = polys.map(Poly::clone);
            Congruence { dividend, other, divisor, parts: grounds.parts.clone() }
        });
        self.note_with(&grounds.premises, zero, Signs::EQ, congruence);
    }

    fn note_with(&mut self, premises: &[Premise], conclusion: Poly, signs: Signs, reason: Option<Congruence>) {
        let parts = premises.iter().map(|(poly, signs)| (poly.clone(), !*signs)).chain([(conclusion, signs)]);
        let literals: Vec<Term> = parts.map(|(poly, signs)| self.terms.condition(Condition { poly, signs })).collect();
        if !literals.contains(&Term::TRUE) {
            self.facts.push((self.terms.intern(Op::Or, &literals, Sort::Bool), reason));
        }
    }

    /// A polynomial with whole coefficients is whole where its variables are.
    fn floor(&mut self, floor: Term, number: Term) -> Result<(), Stopped> {
        let number = self.expander.expand(self.terms, number, self.budget)?;
        if number.denominator.is_one() && !number.numerator.is_linear() {
            let fraction = |x: Variable| {
                let floor = self.terms.intern(Op::ToInt, &[x.into()], Sort::Int);
                (&Poly::variable(x) - &Poly::variable(floor.into()), Signs::EQ)
            };
            let premises: Vec<_> = number.numerator.variables().into_iter().map(fraction).collect();
            self.note(&premises, &number.numerator - &Poly::variable(floor.into()), Signs::EQ);
        }
        Ok(())
    }

    fn division(&mut self, dividend: Poly, divisor: &Poly) -> Result<(), Stopped> {
        self.nested(&dividend, divisor)?;
        self.cancel(&dividend, divisor)?;
        let mut grounds = Grounds::dividing_by(divisor);
        let unfolded = self.unfold(dividend.clone(), divisor, &mut grounds)?;
        let (multiple, rest) = divide(unfolded, divisor, self.budget)?;
        let [quotient, remainder] = [Op::IntDiv, Op::Mod].map(|op| self.build(op, &dividend, divisor));
        let [rest_quotient, rest_remainder] = [Op::IntDiv, Op::Mod].map(|op| self.build(op, &rest, divisor));
        for zero in [&(&quotient - &multiple) - &rest_quotient, &remainder - &rest_remainder] {
            self.note_congruent(&grounds, [&dividend, &rest, divisor], zero);
        }
        if !divisor.is_constant() || !rest.is_linear() {
            let mut grounds = Grounds::dividing_by(divisor);
            let residues = self.residues(&rest, divisor, &mut grounds)?;
            let of_residues = self.build(Op::Mod, &residues, divisor);
            self.note_congruent(&grounds, [&rest, &residues, divisor], &rest_remainder - &of_residues);
            self.compare(rest, divisor);
            self.compare(residues, divisor);
        }
        Ok(())
    }

    /// Dividing twice is dividing by the product.
    fn nested(&mut self, dividend: &Poly, divisor: &Poly) -> Result<(), Stopped> {
        let inner = self.terms.polynomial(dividend, &Integer::ONE);
        if let (Op::IntDiv, &[number, first]) = (self.terms.op(inner), self.terms.args(inner)) {
            let (number, first) = (self.poly(number)?, self.poly(first)?);
            let at_once = self.build(Op::IntDiv, &number, &first.product(divisor, self.budget)?);
            let difference = &at_once - &self.build(Op::IntDiv, dividend, divisor);
            self.note(&[(first, Signs::GT), (divisor.clone(), Signs::GT)], difference, Signs::EQ);
        }
        Ok(())
    }

    /// A positive factor of both sides leaves the quotient as it is.
    fn cancel(&mut self, dividend: &Poly, divisor: &Poly) -> Result<(), Stopped> {
        let factor = dividend.gcd(divisor, self.budget)?;
        if !factor.is_constant() {
            let (above, below) =
                (dividend.divide_exact(&factor, self.budget)?, divisor.divide_exact(&factor, self.budget)?);
            let premises = [(factor.clone(), Signs::GT), (below.clone(), Signs::NE)];
            for (op, scale) in [(Op::IntDiv, Poly::one()), (Op::Mod, factor)] {
                let reduced = self.build(op.clone(), &above, &below).product(&scale, self.budget)?;
                let difference = &self.build(op, dividend, divisor) - &reduced;
                self.note(&premises, difference, Signs::EQ);
            }
        }
        Ok(())
    }

    /// `poly` with each remainder by a multiple of `divisor` written as its dividend less a multiple.
    fn unfold(&mut self, mut poly: Poly, divisor: &Poly, grounds: &mut Grounds) -> Result<Poly, Stopped> {
        let mut open = poly.variables();
        while let Some(x) = open.pop() {
            let Some([number, modulus]) = self.operands(x, &[Op::Mod]) else { continue };
            let (number, modulus) = (self.poly(number)?, self.poly(modulus)?);
            if poly.degree(x) > 0 && modulus.divide(divisor, self.budget)?.is_some() {
                let multiple = self.build(Op::IntDiv, &number, &modulus).product(&modulus, self.budget)?;
                let image = poly.substitute_fraction(x, &(&number - &multiple), &Poly::one(), self.budget)?;
                open.extend(number.variables());
                grounds.premises.push((modulus.clone(), Signs::NE));
                grounds.replace(&mut poly, image, Vanishing::Remainder(number, modulus));
            }
        }
        Ok(poly)
    }

    /// `poly` over the remainders of its variables.
    fn residues(&mut self, poly: &Poly, divisor: &Poly, grounds: &mut Grounds) -> Result<Poly, Stopped> {
        let mut residues = poly.clone();
        for x in poly.variables() {
            if divisor.degree(x) == 0 && !(divisor.is_constant() && (self.is_bounded)(x.into())) {
                let residue = self.build(Op::Mod, &Poly::variable(x), divisor);
                let image = residues.substitute_fraction(x, &residue, &Poly::one(), self.budget)?;
                grounds.replace(&mut residues, image, Vanishing::Residue(Poly::variable(x)));
            }
        }
        Ok(residues)
    }

    /// Equal dividends leave equal remainders, and a positive divisor keeps their order.
    fn compare(&mut self, dividend: Poly, divisor: &Poly) {
        let peers = self.peers.entry(divisor.clone()).or_default();
        let others: Vec<Poly> = peers.iter().rev().take(MAX_PEERS.get()).cloned().collect();
        if !peers.insert(dividend.clone()) {
            return;
        }
        for other in others {
            let [quotients, remainders] = [Op::IntDiv, Op::Mod]
                .map(|op| &self.build(op.clone(), &dividend, divisor) - &self.build(op, &other, divisor));
            let difference = &dividend - &other;
            self.note(&[(difference.clone(), Signs::EQ)], remainders, Signs::EQ);
            for signs in [Signs::LE, Signs::GE] {
                self.note(&[(divisor.clone(), Signs::GT), (difference.clone(), signs)], quotients.clone(), signs);
            }
        }
    }
}

/// `q` and `r` such that `poly = q · divisor + r`, where no term of `r` can be made smaller by the leading one of `divisor`.
fn divide(mut poly: Poly, divisor: &Poly, budget: &Budget) -> Result<(Poly, Poly), Stopped> {
    let (mut quotient, (lead, size)) = (Poly::zero(), &divisor.terms()[0]);
    loop {
        budget.spend(10 * poly.terms().len() as u64)?;
        let step = poly.terms().iter().find_map(|(monomial, coefficient)| {
            let times = (coefficient + &(size.abs() >> 1)).div_euclid(size);
            Some(Poly::term(monomial.divide(lead)?, times)).filter(|step| !step.is_zero())
        });
        let Some(step) = step else { return Ok((quotient, poly)) };
        poly = &poly - &step.product(divisor, budget)?;
        quotient = &quotient + &step;
    }
}
