//! Gröbner bases by Faugère's F4, in the graded order, with the origin of every polynomial traced.
//!
//! The computation goes round by round, so that the caller can act on a simple consequence as soon as it shows. It
//! can be stopped anywhere and resumed.

mod matrix;
mod monomials;
mod pairs;

use rustc_hash::{FxHashMap, FxHashSet};

use super::derivation::{Inference, Log, Premise};
use super::origin::Origin;
use super::poly::graded;
use super::{Element, Field, FieldPoly};
use crate::{Budget, Monomial, Stopped, Variable};
use matrix::{Coefficients, Matrix, Row};
use monomials::{Id, Monomials};
use pairs::Pairs;

/// A round whose matrix would have more entries, or the table more monomials, is not made. This bounds the memory.
const MAX_ENTRIES: usize = 40_000_000;
const MAX_MONOMIALS: usize = 1_000_000;

/// A polynomial of the ideal.
pub(super) type Consequence = (FieldPoly, Origin);

/// How a round ended.
pub(super) enum Round {
    /// With these new polynomials that are linear or have one variable.
    Found(Vec<Consequence>),
    /// The basis is complete.
    Complete,
    /// The next matrix is too large to hold.
    TooLarge,
}

#[derive(Debug)]
pub(super) struct Basis {
    field: Field,
    log: Log,
    monomials: Monomials,
    /// Every polynomial that entered the basis.
    rows: Vec<Row>,
    pairs: Pairs,
    /// The given polynomials that have not had their round, by falling degree.
    inputs: Vec<(u32, Row)>,
    /// The matrix of the round under way.
    matrix: Option<Matrix>,
    /// The results of the last round that are not yet in the basis, the largest last.
    fresh: Vec<Row>,
}

impl Basis {
    /// Starts on the ideal of polynomials that are not zero.
    pub fn new(generators: impl IntoIterator<Item = Consequence>, field: &Field, log: Log) -> Self {
        let (monomials, rows, pairs, inputs, fresh) = Default::default();
        let mut basis = Self { field: field.clone(), log, monomials, rows, pairs, inputs, matrix: None, fresh };
        basis.inputs = generators.into_iter().map(|(poly, origin)| (poly.degree(), basis.row(&poly, origin))).collect();
        basis.inputs.sort_by_key(|input| std::cmp::Reverse(input.0));
        basis
    }

    fn row(&mut self, poly: &FieldPoly, origin: Origin) -> Row {
        let places = poly.terms().iter().map(|term| self.monomials.intern(&term.0)).collect();
        Row {
            places,
            coefficients: Coefficients::new(poly.terms().iter().map(|term| term.1.clone()), &self.field),
            origin,
        }
    }

    fn poly(&self, row: &Row) -> FieldPoly {
        let term = |(index, &id)| (self.monomials.get(id).monomial.clone(), row.coefficients.get(index));
        FieldPoly { terms: row.places.iter().enumerate().map(term).collect() }
    }

    /// Reduces the pairs and the inputs of the least degree.
    pub fn round(&mut self, budget: &Budget) -> Result<Round, Stopped> {
        while let Some(row) = self.fresh.pop() {
            let work = self.pairs.insert(self.monomials.get(row.places[0]).clone());
            self.rows.push(row);
            budget.spend(work)?;
        }
        if self.matrix.is_none() {
            let degrees = self.pairs.least_degree().into_iter().chain(self.inputs.last().map(|input| input.0));
            let Some(degree) = degrees.min() else { return Ok(Round::Complete) };
            let later = self.inputs.partition_point(|input| input.0 > degree);
            let inputs = self.inputs[later..].iter().map(|input| input.1.clone()).collect();
            let halves = self.pairs.halves(degree).map(|(lcm, index)| (self.monomials.intern(lcm), index)).collect();
            self.matrix = self.matrix_of(inputs, halves, budget)?;
            if self.matrix.is_some() {
                self.inputs.truncate(later);
                self.pairs.discard(degree);
            }
        }
        let Some(matrix) = &mut self.matrix else { return Ok(Round::TooLarge) };
        self.fresh = matrix.echelon(self.monomials.intern(&Monomial::one()), &self.field, budget)?;
        self.matrix = None;
        let simple = self.fresh.iter().filter(|row| self.is_simple(row));
        Ok(Round::Found(simple.map(|row| (self.poly(row), row.origin.clone())).collect()))
    }

    fn is_simple(&self, row: &Row) -> bool {
        let mut powers = row.places.iter().map(|&id| self.monomials.get(id).monomial.powers());
        match powers.next() {
            Some([] | [(_, 1)]) => true,
            Some([(x, _)]) => powers.flatten().all(|power| power.0 == *x),
            _ => false,
        }
    }

    /// The multiple of a polynomial of the basis that has the leading monomial `lead`.
    fn multiple(&mut self, index: usize, lead: Id, budget: &Budget) -> Result<Row, Stopped> {
        let mut row = self.rows[index].clone();
        let factor = self.monomials.get(lead).monomial.divide(&self.monomials.get(row.places[0]).monomial);
        let (factor, known) = (factor.unwrap_or_default(), self.monomials.count());
        if !factor.is_one() {
            row.origin.step = self.note_multiple(&row.origin, &factor);
        }
        row.places.iter_mut().for_each(|id| *id = self.monomials.times(*id, &factor));
        budget.spend(20 + row.places.len() as u64 + 40 * (self.monomials.count() - known) as u64).map(|()| row)
    }

    fn note_multiple(&self, origin: &Origin, factor: &Monomial) -> Premise {
        self.log.note(|| Inference::Multiple(origin.step, FieldPoly { terms: vec![(factor.clone(), Element::ONE)] }))
    }

    /// Symbolic preprocessing: the matrix of `waiting` and of the multiples `halves`, with a pivot in every column that
    /// the basis can reduce.
    fn matrix_of(
        &mut self,
        mut waiting: Vec<Row>,
        halves: Vec<(Id, usize)>,
        budget: &Budget,
    ) -> Result<Option<Matrix>, Stopped> {
        let (mut reducers, mut used, mut entries) = (Vec::new(), FxHashSet::default(), 0);
        let mut columns = Columns::default();
        for (lead, index) in halves {
            if used.insert((lead, index)) {
                let row = self.multiple(index, lead, budget)?;
                entries += row.places.len();
                if entries > MAX_ENTRIES {
                    return Ok(None);
                }
                columns.add(&row);
                // The first half of each multiple reduces the others.
                if columns.reduced.insert(lead) { reducers.push(row) } else { waiting.push(row) }
            }
        }
        waiting.iter().for_each(|row| columns.add(row));
        let mut next = 0;
        while let Some(&lead) = columns.ids.get(next) {
            next += 1;
            budget.spend(20 + self.pairs.size() as u64 / 4)?;
            if !columns.reduced.contains(&lead)
                && let Some(index) =
                    self.pairs.divisors(self.monomials.get(lead)).min_by_key(|&i| self.rows[i].places.len())
            {
                let row = self.multiple(index, lead, budget)?;
                entries += row.places.len();
                if entries > MAX_ENTRIES || self.monomials.count() > MAX_MONOMIALS {
                    return Ok(None);
                }
                columns.add(&row);
                reducers.push(row);
            }
        }
        let ids = columns.sorted(&self.monomials, reducers.iter_mut().chain(&mut waiting));
        waiting.sort_by_key(|row| (row.places[0], std::cmp::Reverse(row.places.len())));
        Ok(Some(Matrix::new(ids, reducers, waiting, &self.field, self.log.clone())))
    }

    /// For a complete basis: a polynomial in one variable, if the variable with the least pure power among the leading
    /// monomials is seen to have one. The remainders of its powers become linearly dependent.
    pub fn eliminant(
        &mut self,
        is_wanted: impl Fn(Variable) -> bool,
        budget: &Budget,
    ) -> Result<Option<Consequence>, Stopped> {
        let bounded: FxHashMap<Variable, u32> = self.pairs.pure_powers().collect();
        let wanted = bounded.iter().filter(|(x, _)| is_wanted(**x));
        let Some((_, x)) = wanted.map(|(&x, &exponent)| (exponent, x)).min() else { return Ok(None) };
        let (field, mut origin) =
            (self.field.clone(), Origin::default().by(self.log.note(|| Inference::Sum(Vec::new()))));
        // By exponent: the inference that a power's remainder, less that power, is zero.
        let mut steps = Vec::new();
        // By leading monomial: a monic remainder, and the polynomial in `x` that it is the remainder of.
        let mut echelon: FxHashMap<Monomial, (FieldPoly, FieldPoly)> = FxHashMap::default();
        let mut power = FieldPoly::constant(Element::ONE);
        for exponent in 0.. {
            steps.push(origin.step);
            let mut rest = power.clone();
            let mut source = FieldPoly { terms: vec![(Monomial::power(x, exponent), Element::ONE)] };
            while let Some((pivot, c)) = rest.terms().first().and_then(|term| Some((echelon.get(&term.0)?, &term.1))) {
                budget.spend(2 * (rest.cost(&field) + source.cost(&field)))?;
                let factor = field.neg(c);
                (rest, source) =
                    (rest.add_scaled(&factor, &pivot.0, &field), source.add_scaled(&factor, &pivot.1, &field));
            }
            let Some((lead, c)) = rest.terms().first().cloned() else {
                let summand = |(monomial, c): &(Monomial, Element)| (field.neg(c), steps[monomial.degree() as usize]);
                let step = self.log.note(|| Inference::Sum(source.terms().iter().map(summand).collect()));
                return Ok(Some((source, origin.by(step))));
            };
            let inverse = field.inverse(&c);
            echelon.insert(lead, (rest.scale(&inverse, &field), source.scale(&inverse, &field)));
            power.terms.iter_mut().for_each(|term| term.0 = &term.0 * &Monomial::power(x, 1));
            origin.step = self.note_multiple(&origin, &Monomial::power(x, 1));
            let row = self.row(&power, origin);
            let Some(matrix) = self.matrix_of(vec![row], Vec::new(), budget)? else { break };
            let Some(row) = matrix.remainder(&field, budget)? else { break };
            (power, origin) = (self.poly(&row), row.origin);
            if power.variables().iter().any(|other| !bounded.contains_key(other)) {
                break;
            }
        }
        Ok(None)
    }
}

/// The monomials of a matrix.
#[derive(Default)]
struct Columns {
    ids: Vec<Id>,
    /// By monomial: 0 if it is not here, and else its column once they are sorted.
    places: Vec<u32>,
    /// Those that the half of a pair reduces.
    reduced: FxHashSet<Id>,
}

impl Columns {
    fn add(&mut self, row: &Row) {
        for &id in &row.places {
            if id as usize >= self.places.len() {
                self.places.resize(id as usize + 1, 0);
            }
            if std::mem::replace(&mut self.places[id as usize], 1) == 0 {
                self.ids.push(id);
            }
        }
    }

    /// The monomials, the largest first. `rows` get columns for their places.
    fn sorted<'a>(mut self, monomials: &Monomials, rows: impl Iterator<Item = &'a mut Row>) -> Vec<Id> {
        self.ids.sort_unstable_by(|&a, &b| graded(&monomials.get(b).monomial, &monomials.get(a).monomial));
        self.ids.iter().zip(0..).for_each(|(&id, column)| self.places[id as usize] = column);
        rows.flat_map(|row| &mut row.places).for_each(|place| *place = self.places[*place as usize]);
        self.ids
    }
}
