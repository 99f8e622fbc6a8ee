//! Eliminates integers. Equations go exactly, by Euclid's algorithm, and leave conditions of divisibility. Bounds go by
//! Pugh's dark shadow where the model lies in it, and else by the least value that they allow.

use mcsat_algebra::{Integer, Point, Poly, Sign, Variable};

use super::Projector;
use crate::search::Fault;
use crate::term::{Condition, Op, Signs, Sort};

/// `a x + b ≥ 0` or, for an upper bound, `-a x + b ≥ 0`, where `a` is positive.
struct Bound {
    a: Integer,
    b: Poly,
}

fn coefficient(poly: &Poly, x: Variable) -> Option<Integer> {
    (poly.degree(x) <= 1).then(|| poly.coefficient(x, 1).as_constant())?
}

impl Projector<'_> {
    pub(super) fn eliminate_integers(&mut self, mut open: Vec<Variable>) -> Result<(), Fault> {
        loop {
            self.tidy(&mut open)?;
            let has_open = |poly: &Poly| open.iter().any(|&x| poly.degree(x) > 0);
            let tangles = |&x: &Variable| self.on(x).filter(|c| coefficient(&c.poly, x).is_none()).count();
            let tangled = open.iter().copied().filter(|x| tangles(x) > 0);
            let find = |is_wanted: &dyn Fn(&Condition) -> bool| {
                self.conditions.iter().position(|c| has_open(&c.poly) && is_wanted(c))
            };
            if let Some((x, equation)) = self.definition(&open) {
                self.solve(x, &equation)?;
            } else if let Some(x) = tangled.max_by_key(|x| (self.on(*x).map(|c| c.poly.degree(*x)).max(), tangles(x))) {
                self.substitute(x, &Poly::constant(self.values.value(x).floor()), &Poly::one())?;
            } else if let Some(place) = find(&|c| !self.terms.is_integral(&c.poly)) {
                self.round(place)?;
            } else if let Some(place) = find(&|c| c.signs == Signs::EQ) {
                self.eliminate_equation(place, &open)?;
            } else if let Some(x) = open.iter().copied().min_by_key(|&x| self.cost(x)) {
                self.eliminate_bounds(x, &open)?;
            } else {
                return Ok(());
            }
        }
    }

    /// An equation that gives one of `open` as a polynomial of integers.
    fn definition(&self, open: &[Variable]) -> Option<(Variable, Poly)> {
        let mut equations = self.conditions.iter().filter(|c| c.signs == Signs::EQ && self.terms.is_integral(&c.poly));
        equations.find_map(|Condition { poly, .. }| {
            let x = open.iter().find(|&&x| coefficient(poly, x).is_some_and(|a| a.abs().is_one()))?;
            Some((*x, poly.clone()))
        })
    }

    fn integer(&self, poly: &Poly) -> Result<Integer, Fault> {
        Ok(poly.value_at(&self.values, self.budget)?.floor())
    }

    /// Makes a condition one over integers, by the floor of its real part.
    fn round(&mut self, place: usize) -> Result<(), Fault> {
        let Condition { poly, signs } = self.conditions.swap_remove(place);
        // `p > 0` is the negation of `-p ≥ 0`.
        let poly = if matches!(signs, Signs::LE | Signs::GT) { -&poly } else { poly };
        let parts = poly.terms().iter().map(|(monomial, factor)| Poly::term(monomial.clone(), factor.clone()));
        let real = parts.filter(|part| !self.terms.is_integral(part)).fold(Poly::zero(), |sum, part| &sum + &part);
        let term = self.terms.polynomial(&real, &Integer::ONE);
        let floor = self.terms.intern(Op::ToInt, &[term], Sort::Int);
        let fraction = &real - &self.leaf(floor)?;
        let rounded = match signs {
            Signs::LE | Signs::GE => Signs::GE,
            Signs::LT | Signs::GT => Signs::LT,
            _ => signs,
        };
        self.conditions.push(Condition { poly: &poly - &fraction, signs: rounded });
        self.conditions.extend((signs == Signs::EQ).then_some(Condition { poly: fraction, signs }));
        Ok(())
    }

    /// Changes the variables until the equation has just one of `open`, and solves for that.
    fn eliminate_equation(&mut self, place: usize, open: &[Variable]) -> Result<(), Fault> {
        loop {
            let equation = self.conditions[place].poly.clone();
            let factor = |&x: &Variable| Some((coefficient(&equation, x).filter(|a| !a.is_zero())?, x));
            let mut factors: Vec<_> = open.iter().filter_map(factor).collect();
            factors.sort_by_key(|(a, _)| a.abs());
            let (a, x) = factors.remove(0);
            if factors.is_empty() {
                self.require_multiple(&equation.coefficient(x, 0), &a.abs());
                return self.solve(x, &equation);
            }
            let multiples = factors.iter().map(|(other, y)| Poly::variable(*y).scale(&other.div_floor(&a)));
            let (shift, own) = (multiples.fold(Poly::zero(), |sum, part| &sum + &part), Poly::variable(x));
            self.substitute(x, &(&own - &shift), &Poly::one())?;
            self.values.0.insert(x, self.integer(&(&own + &shift))?.into());
        }
    }

    fn require_multiple(&mut self, poly: &Poly, modulus: &Integer) {
        let reduce = |factor: &Integer| match factor.mod_floor(modulus) {
            rest if &rest + &rest > *modulus => &rest - modulus,
            rest => rest,
        };
        let poly = Poly::from_terms(poly.terms().iter().map(|(monomial, factor)| (monomial.clone(), reduce(factor))));
        let Some((_, first)) = poly.terms().first() else { return };
        let poly = if first.is_negative() { -&poly } else { poly.clone() };
        let sum = self.terms.polynomial(&poly.without_constant(), &Integer::ONE);
        let [divisor, remainder] =
            [modulus.clone(), (-poly.constant_term()).mod_floor(modulus)].map(|x| self.terms.rational(x.into()));
        let rest = self.terms.intern(Op::Mod, &[sum, divisor], Sort::Int);
        self.others.push(self.terms.formula(Op::Eq, &[rest, remainder]));
    }

    /// The lower and the upper bounds of `x`.
    fn bounds(&self, x: Variable) -> [Vec<Bound>; 2] {
        let mut sides = [Vec::new(), Vec::new()];
        for Condition { poly, signs } in self.on(x) {
            let poly = if *signs == Signs::LE { -poly } else { poly.clone() };
            let a = poly.coefficient(x, 1).constant_term();
            sides[usize::from(a.is_negative())].push(Bound { a: a.abs(), b: poly.coefficient(x, 0) });
        }
        sides
    }

    /// Nothing is lost where one side has no bound, or only the coefficient 1.
    fn cost(&self, x: Variable) -> (Option<Integer>, usize) {
        let [lower, upper] = self.bounds(x).map(|side| side.into_iter().map(|bound| bound.a).max());
        (lower.min(upper), self.on(x).count())
    }

    /// The bound that leaves the least room in the model.
    fn tightest<'b>(&self, side: &'b [Bound]) -> Result<&'b Bound, Fault> {
        side.iter().try_fold(&side[0], |best, bound| {
            Ok(if self.sign(&lead(best, bound))? == Sign::Negative { bound } else { best })
        })
    }

    fn all_hold(&self, polys: &[Poly]) -> Result<bool, Fault> {
        polys.iter().try_fold(true, |all, poly| Ok(all && self.sign(poly)? != Sign::Negative))
    }

    fn eliminate_bounds(&mut self, x: Variable, open: &[Variable]) -> Result<(), Fault> {
        let [lower, upper] = self.bounds(x);
        let mut natural: Vec<Poly> = Vec::new();
        let is_small = lower.len() * upper.len() <= lower.len() + upper.len();
        if is_small {
            natural.extend(lower.iter().flat_map(|low| upper.iter().map(move |high| dark_shadow(low, high))));
        }
        if !is_small || !self.all_hold(&natural)? {
            let (low, high) = (self.tightest(&lower)?, self.tightest(&upper)?);
            let is_lower = low.a <= high.a;
            let (best, near, far) = if is_lower { (low, &lower, &upper) } else { (high, &upper, &lower) };
            natural = far.iter().map(|other| dark_shadow(best, other)).collect();
            natural.extend(near.iter().map(|other| lead(best, other)));
            if !self.all_hold(&natural)? {
                return self.move_to(x, best, if is_lower { Integer::ONE } else { -Integer::ONE }, open);
            }
        }
        self.take(x);
        self.conditions.extend(natural.into_iter().map(|poly| Condition { poly, signs: Signs::GE }));
        Ok(())
    }

    /// Gives `x` the last value that `bound` allows, which is `-direction · ⌊b / a⌋`.
    fn move_to(&mut self, x: Variable, bound: &Bound, direction: Integer, open: &[Variable]) -> Result<(), Fault> {
        let Bound { a, b } = bound;
        if open.iter().all(|&y| b.degree(y) == 0) {
            // `⌊b / a⌋` is `-⌊(a - 1 - b) / a⌋`. One form for both reads better, and makes fewer terms.
            let is_mirrored = b.terms().first().is_some_and(|(_, factor)| factor.is_negative());
            let dividend = if is_mirrored { &Poly::constant(a - &Integer::ONE) - b } else { b.clone() };
            let whole = Poly::constant(dividend.constant_term().div_floor(a));
            let rest = self.terms.polynomial(&(&dividend - &whole.scale(a)), &Integer::ONE);
            let args = [rest, self.terms.rational(a.clone().into())];
            let quotient = self.terms.intern(Op::IntDiv, &args, Sort::Int);
            let quotient = &self.leaf(quotient)? + &whole;
            let direction = if is_mirrored { -direction } else { direction };
            return self.substitute(x, &quotient.scale(&-direction), &Poly::one());
        }
        let value = self.integer(b)?;
        self.values.0.insert(x, (-(&direction * &value.div_floor(a))).into());
        let poly = &(&Poly::variable(x).scale(&(a * &direction)) + b) - &Poly::constant(value.mod_floor(a));
        self.conditions.push(Condition { poly, signs: Signs::EQ });
        Ok(())
    }
}

/// Not negative where `best` implies `other`, a bound on the same side.
fn lead(best: &Bound, other: &Bound) -> Poly {
    &other.b.scale(&best.a) - &best.b.scale(&other.a)
}

/// Where it is not negative, an integer lies between two opposite bounds.
fn dark_shadow(one: &Bound, other: &Bound) -> Poly {
    let margin = (&one.a - &Integer::ONE) * (&other.a - &Integer::ONE);
    &(&one.b.scale(&other.a) + &other.b.scale(&one.a)) - &Poly::constant(margin)
}
