//! From a rational solution to an integer one, or to a conflict, a cut or a branch. The cheap techniques come first.

mod cube;
mod lattice;
mod rows;
#[cfg(test)]
mod tests;

use mcsat_algebra::{Budget, Integer, Poly, Rational, Stopped};

use super::Linear;
use super::atoms::comparison;
use super::share::Share;
use super::simplex::{Column, Contradiction, Delta, Side};
use crate::search::{Context, Halt, Lit};
use crate::term::{Signs, Value};
use crate::threshold::Threshold;
use lattice::{Form, Lattice, evaluate};

/// The work that a technique may spend beyond its share.
const ADVANCE: Threshold<u64> = Threshold(3_000_000, 300);
/// What the techniques that end a search begin with, so that a small problem gets them in every round.
const SAVINGS: Threshold<u64> = Threshold(2_000_000, 200);
/// One branch in this many is on a sum that the tight bounds pin at a fraction.
const PROOF_PERIOD: Threshold<u64> = Threshold(4, 2);
/// The coefficients of such a sum have at most this many bits more than those that it comes from.
const MAX_GROWTH: Threshold<usize> = Threshold(6, 2);
/// After this many rounds in one run, most branches are on bounded directions.
const FREE_ROUNDS: Threshold<u64> = Threshold(20, 0);

#[derive(Debug, Default)]
pub struct Integers {
    rounds: u64,
    patching: Share<8>,
    equations: Share<2>,
    cubes: Share<4>,
    directions: Share<2>,
}

impl Integers {
    pub fn start(&mut self, budget: &Budget) {
        *self = Self::default();
        self.patching.start(budget);
        self.equations.start(budget);
        self.cubes.start(budget);
        self.directions.start(budget);
        self.equations.reward(SAVINGS.get());
        self.directions.reward(SAVINGS.get());
    }
}

/// What to do about a fractional solution.
enum Step {
    /// Nothing: the simplex was moved to an integer point.
    Rounded,
    Conflict(Contradiction),
    Cuts(Vec<Cut>),
    /// Split on a sum of integers whose value is a fraction.
    Branch(Form),
}

/// A bound that the solution breaks, and that `reasons` imply.
struct Cut {
    column: Column,
    side: Side,
    limit: Rational,
    reasons: Vec<Lit>,
}

impl Linear {
    fn fractional(&self) -> Vec<Column> {
        self.atoms.integers.iter().copied().filter(|&column| !self.simplex.value(column).is_integer()).collect()
    }

    /// Says whether the solution is now integral. If not, the search has a new atom or lemma.
    pub(super) fn make_integral(&mut self, cx: &mut Context) -> Result<bool, Halt> {
        if self.fractional().is_empty() {
            return Ok(true);
        }
        self.round_and_patch(cx)?;
        let fractional = self.fractional();
        if fractional.is_empty() {
            return Ok(true);
        }
        let mut integers = std::mem::take(&mut self.integers);
        let step = self.study(&mut integers, cx);
        self.integers = integers;
        match step? {
            Some(Step::Rounded) => {
                self.tally.cubes += 1;
                return self.check(cx).map(|()| true);
            }
            Some(Step::Conflict(contradiction)) => return Err(self.conflict(contradiction)),
            Some(Step::Cuts(cuts)) => cuts.into_iter().for_each(|cut| self.add_cut(cut, cx)),
            Some(Step::Branch(form)) => self.branch(&form, cx),
            None => {
                let column = self.choose_branch(&fractional, cx);
                self.branch(&vec![(column, Rational::ONE)], cx);
            }
        }
        Ok(false)
    }

    fn round_and_patch(&mut self, cx: &Context) -> Result<(), Halt> {
        for column in (0..self.simplex.len()).filter(|&column| self.atoms.is_integer(column)) {
            if self.simplex.is_independent(column) && !self.simplex.value(column).is_integer() {
                let value = self.simplex.value(column);
                let step = &Delta::from(value.round()) - &value;
                self.simplex.shift(column, &step);
            }
        }
        self.check(cx)?;
        for basic in self.fractional() {
            if self.simplex.tableau().is_basic(basic) && !self.simplex.value(basic).is_integer() {
                if let Some(contradiction) = rows::gcd_test(basic, &self.atoms, &self.simplex) {
                    return Err(self.conflict(contradiction));
                }
                self.integers.patching.attempt(ADVANCE.get(), cx.budget, || {
                    rows::patch(basic, &self.atoms, &mut self.simplex);
                    cx.budget.spend(30 * self.simplex.tableau().row(basic).len() as u64)
                })?;
            }
        }
        Ok(())
    }

    /// The techniques that work on the lattice of the equations, each within its share.
    fn study(&mut self, integers: &mut Integers, cx: &Context) -> Result<Option<Step>, Stopped> {
        let (budget, start, scratch) = (cx.budget, cx.budget.spent(), cx.level() + 1);
        integers.rounds += 1;
        let lattice = match integers.equations.attempt(ADVANCE.get(), budget, || self.solve_equations(budget))? {
            Some(Ok(lattice)) => lattice,
            Some(Err(step)) => {
                integers.equations.reward(2 * (budget.spent() - start));
                return Ok(Some(step));
            }
            None => return Ok(None),
        };
        let cube = || cube::round_in_cube(&lattice, &self.atoms, &mut self.simplex, scratch, budget);
        if integers.cubes.attempt(10 * ADVANCE.get(), budget, cube)? == Some(true) {
            return Ok(Some(Step::Rounded));
        }
        let step = if integers.rounds.is_multiple_of(PROOF_PERIOD.get()) {
            integers.directions.attempt(ADVANCE.get(), budget, || self.branch_from_proof(lattice, budget))?
        } else if integers.rounds > FREE_ROUNDS.get() {
            integers.directions.attempt(ADVANCE.get(), budget, || self.branch_on_bounded(lattice, scratch, budget))?
        } else {
            None
        };
        Ok(step.flatten())
    }

    /// The integer solutions of the fixed columns, unless there is none or they tighten a bound past the solution.
    fn solve_equations(&self, budget: &Budget) -> Result<Result<Lattice, Step>, Stopped> {
        let bounds = self.simplex.bounds();
        let mut lattice = Lattice::new(&self.simplex, budget)?;
        let mut fixed: Vec<Column> = (0..self.simplex.len()).filter(|&column| bounds.is_fixed(column)).collect();
        fixed.sort_by_key(|&column| self.simplex.definition(column).len());
        if let Some(parameter) = lattice.pin(fixed.iter().copied(), &self.atoms, &self.simplex, budget)? {
            let culprits = lattice.pinning([parameter]).into_iter().flat_map(|column| bounds.of(column));
            return Ok(Err(Step::Conflict(culprits.map(|bound| (bound.column, bound.reason)).collect())));
        }
        let mut cuts = Vec::new();
        for column in (0..self.simplex.len()).filter(|&column| !fixed.is_empty() && !bounds.is_free(column)) {
            cuts.extend(self.tightening(column, &lattice, budget)?);
        }
        Ok(if cuts.is_empty() { Ok(lattice) } else { Err(Step::Cuts(cuts)) })
    }

    /// On the lattice a column takes only values `offset + k · period`, and its bounds can be rounded to those.
    fn tightening(&self, column: Column, lattice: &Lattice, budget: &Budget) -> Result<Option<Cut>, Stopped> {
        let form = lattice.expand(column, &self.simplex, budget)?;
        let (mut pinned, free): (Form, Form) =
            form.into_iter().partition(|&(parameter, _)| lattice.is_pinned(parameter));
        if free.is_empty() || free.iter().any(|&(parameter, _)| !self.atoms.is_integer(parameter)) {
            return Ok(None);
        }
        let period = Rational::new(
            free.iter().fold(Integer::ZERO, |gcd, (_, coefficient)| gcd.gcd(coefficient.numerator())),
            free.iter().fold(Integer::ONE, |lcm, (_, coefficient)| lcm.lcm(coefficient.denominator())),
        );
        if period.is_one() && self.atoms.is_integer(column) {
            return Ok(None);
        }
        pinned.retain(|(parameter, factor)| !self.atoms.is_integer(*parameter) || !(factor / &period).is_integer());
        let (bounds, value) = (self.simplex.bounds(), self.simplex.value(column));
        let offset = evaluate(&pinned, |parameter| lattice.value(parameter, &self.simplex));
        Ok(bounds.of(column).find_map(|bound| {
            let steps = (&bound.value - &offset).times(&period.recip());
            let steps = if bound.side == Side::Lower { steps.ceil() } else { steps.floor() };
            let limit = &offset.real + &period * Rational::from(steps);
            (value.compare(&limit) == bound.side.beyond()).then(|| {
                let equations = lattice.pinning(pinned.iter().map(|&(parameter, _)| parameter));
                let premises = equations.into_iter().flat_map(|column| bounds.of(column)).chain([bound]);
                Cut { column, side: bound.side, limit, reasons: premises.map(|bound| bound.reason).collect() }
            })
        }))
    }

    /// Dillig's cuts from proofs: a sum that the tight bounds pin at a fraction excludes their whole face.
    fn branch_from_proof(&self, mut lattice: Lattice, budget: &Budget) -> Result<Option<Step>, Stopped> {
        let simplex = &self.simplex;
        let is_tight =
            |&column: &Column| simplex.bounds().of(column).any(|bound| bound.value == *simplex.value(column));
        let tight: Vec<Column> = (0..simplex.len()).filter(is_tight).collect();
        let coefficients = tight.iter().flat_map(|&column| simplex.definition(column));
        let bits = coefficients.map(|(_, coefficient)| coefficient.bit_length()).max().unwrap_or(1);
        let form = lattice.pin(tight, &self.atoms, simplex, budget)?.map(|parameter| lattice.form(parameter).clone());
        let is_small =
            |form: &Form| form.iter().all(|(_, x)| x.numerator().bit_length() <= bits.min(10) + MAX_GROWTH.get());
        Ok(form.filter(is_small).map(Step::Branch))
    }

    /// A fractional sum with a finite range; or else, as there is none, an integer point.
    fn branch_on_bounded(
        &mut self,
        mut lattice: Lattice,
        scratch: u32,
        budget: &Budget,
    ) -> Result<Option<Step>, Stopped> {
        let mut bounded = cube::bounded_columns(&self.simplex, budget)?;
        let width = |column: Column| self.width(column);
        bounded.sort_by_cached_key(|&column| (width(column).is_none(), width(column)));
        if let Some(parameter) = lattice.pin(bounded, &self.atoms, &self.simplex, budget)? {
            return Ok(Some(Step::Branch(lattice.form(parameter).clone())));
        }
        Ok(cube::round_in_cube(&lattice, &self.atoms, &mut self.simplex, scratch, budget)?.then_some(Step::Rounded))
    }

    fn width(&self, column: Column) -> Option<Delta> {
        let bounds = self.simplex.bounds();
        Some(bounds.value(column, Side::Upper)? - bounds.value(column, Side::Lower)?)
    }

    /// An unknown with the narrowest range, and now and then any, so that none is passed over for ever.
    fn choose_branch(&self, fractional: &[Column], cx: &mut Context) -> Column {
        let random = fractional[cx.rng().usize(..fractional.len())];
        let narrowest = fractional.iter().filter_map(|&column| Some((self.width(column)?, column))).min();
        narrowest.filter(|_| cx.rng().u8(..4) > 0).map_or(random, |(_, column)| column)
    }

    /// Makes the atom that excludes the value of `form`, to be decided towards zero.
    fn branch(&mut self, form: &Form, cx: &mut Context) {
        self.tally.branches += 1;
        let value = evaluate(form, |column| self.simplex.value(column).into_owned());
        let terms = form
            .iter()
            .map(|(column, coefficient)| (self.atoms.monomial(*column).clone(), coefficient.numerator().clone()));
        let is_below = comparison(&Poly::from_terms(terms), Signs::LE, &value.floor().into(), cx);
        cx.suggest(is_below.var(), Value::Bool(is_below.is_positive() == value.real.is_positive()));
    }

    fn add_cut(&mut self, Cut { column, side, limit, reasons }: Cut, cx: &mut Context) {
        self.tally.cuts += 1;
        let bound = self.atoms.literal(column, if side == Side::Lower { Signs::GE } else { Signs::LE }, &limit, cx);
        cx.add_lemma(reasons.into_iter().map(|reason| !reason).chain([bound]).collect());
    }
}
