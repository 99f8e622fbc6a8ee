//! The linear algebra of one F4 round: rows are reduced one by one, and those that survive become pivots.

use std::sync::Arc;

use super::monomials::Id;
use crate::field::arithmetic::{from_word, word};
use crate::field::derivation::{Inference, Log, Premise};
use crate::field::origin::Origin;
use crate::field::{Element, Field, Kind};
use crate::modular::Modulus;
use crate::{Budget, Stopped};

/// Below this order, the products that one entry of a row receives add up within a word.
const NARROW_ORDER: u64 = 1 << 16;

#[derive(Debug)]
pub(super) enum Coefficients {
    Narrow(Vec<u16>),
    General(Vec<Element>),
}

fn narrow_modulus(field: &Field) -> Option<Modulus> {
    match field.0.kind {
        Kind::Word(modulus) if modulus.prime() < NARROW_ORDER => Some(modulus),
        _ => None,
    }
}

impl Coefficients {
    pub fn new(elements: impl Iterator<Item = Element>, field: &Field) -> Arc<Self> {
        Arc::new(match narrow_modulus(field) {
            Some(_) => Self::Narrow(elements.map(|element| word(&element) as u16).collect()),
            None => Self::General(elements.collect()),
        })
    }

    pub fn get(&self, index: usize) -> Element {
        match self {
            Self::Narrow(words) => from_word(words[index].into()),
            Self::General(elements) => elements[index].clone(),
        }
    }
}

/// A polynomial, the leading term first. Its multiples by monomials share its coefficients.
#[derive(Clone, Debug)]
pub(super) struct Row {
    /// Columns within a matrix, and monomials outside.
    pub places: Vec<u32>,
    pub coefficients: Arc<Coefficients>,
    pub origin: Origin,
}

/// The row that is being reduced. It is all zero between two reductions.
#[derive(Debug)]
enum Accumulator {
    /// Sums that are only reduced when they are read.
    Narrow(Modulus, Vec<u64>),
    /// With a bit for each entry that was written, since rows are sparse in circuits.
    General(Vec<Element>, Vec<u64>),
}

impl Accumulator {
    /// Adds `factor` times the entries of `row` from `first` on.
    #[inline]
    fn add(&mut self, factor: &Element, row: &Row, first: usize, field: &Field) {
        match (self, &*row.coefficients) {
            (Self::Narrow(_, sums), Coefficients::Narrow(words)) => {
                let factor = word(factor);
                for (&column, &word) in row.places[first..].iter().zip(&words[first..]) {
                    sums[column as usize] += factor * u64::from(word);
                }
            }
            (Self::General(sums, written), Coefficients::General(elements)) => {
                for (&column, element) in row.places[first..].iter().zip(&elements[first..]) {
                    field.add_mul(&mut sums[column as usize], factor, element);
                    written[column as usize / 64] |= 1 << (column % 64);
                }
            }
            _ => unreachable!("the field alone decides the form of coefficients"),
        }
    }

    /// Takes out the first entry that was written. There is none before the column `start`.
    #[inline]
    fn pop(&mut self, start: usize) -> Option<(usize, Element)> {
        match self {
            Self::Narrow(modulus, sums) => {
                let column = start + sums[start..].iter().position(|&sum| sum != 0)?;
                Some((column, from_word(modulus.reduce_wide(std::mem::take(&mut sums[column]).into()))))
            }
            Self::General(sums, written) => {
                let block = start / 64 + written[start / 64..].iter().position(|&bits| bits != 0)?;
                let column = 64 * block + written[block].trailing_zeros() as usize;
                written[block] &= written[block] - 1;
                Some((column, std::mem::take(&mut sums[column])))
            }
        }
    }
}

#[derive(Debug)]
pub(super) struct Matrix {
    /// The monomial of each column, the largest first.
    columns: Vec<Id>,
    /// By column: the monic row that starts there.
    pivots: Vec<Option<Row>>,
    waiting: Vec<Row>,
    /// The columns whose pivots are new, and whose tails are not yet reduced by the later ones.
    found: Vec<usize>,
    finished: Vec<Row>,
    accumulator: Accumulator,
    log: Log,
    /// If the log is kept: what the last reduction added up.
    summands: Vec<(Element, Premise)>,
}

impl Matrix {
    /// The rows have columns as their places. The last of `waiting` is reduced first.
    pub fn new(columns: Vec<Id>, reducers: Vec<Row>, waiting: Vec<Row>, field: &Field, log: Log) -> Self {
        let mut pivots = vec![None; columns.len()];
        for row in reducers {
            let column = row.places[0] as usize;
            pivots[column] = Some(row);
        }
        let accumulator = match narrow_modulus(field) {
            Some(modulus) => Accumulator::Narrow(modulus, vec![0; columns.len()]),
            None => Accumulator::General(vec![Element::ZERO; columns.len()], vec![0; columns.len().div_ceil(64)]),
        };
        Self {
            columns,
            pivots,
            waiting,
            found: Vec::new(),
            finished: Vec::new(),
            accumulator,
            log,
            summands: Vec::new(),
        }
    }

    /// The monic rows with new leading monomials, in reduced echelon form, the largest last. Only the row of the
    /// monomial `one` is given if there is one. If this is stopped, the next call goes on.
    pub fn echelon(&mut self, one: Id, field: &Field, budget: &Budget) -> Result<Vec<Row>, Stopped> {
        while let Some(row) = self.waiting.pop() {
            let (row, work) = self.reduce(&row, field);
            if let Some(&column) = row.places.first() {
                if self.columns[column as usize] == one {
                    self.waiting.clear();
                    self.found.clear();
                }
                self.found.insert(self.found.partition_point(|&other| other < column as usize), column as usize);
                let inverse = field.inverse(&row.coefficients.get(0));
                self.pivots[column as usize] = Some(self.scaled(row, &inverse, field));
            }
            budget.spend(work)?;
        }
        while let Some(column) = self.found.pop() {
            let Some(row) = self.pivots[column].take() else { continue };
            let (row, work) = self.reduce(&row, field);
            let row = self.scaled(row, &Element::ONE, field);
            self.finished.push(self.over_monomials(row.clone()));
            self.pivots[column] = Some(row);
            budget.spend(work)?;
        }
        Ok(std::mem::take(&mut self.finished))
    }

    /// The remainder of the only waiting row.
    pub fn remainder(mut self, field: &Field, budget: &Budget) -> Result<Option<Row>, Stopped> {
        let Some(row) = self.waiting.pop() else { return Ok(None) };
        let (row, work) = self.reduce(&row, field);
        let row = self.scaled(row, &Element::ONE, field);
        budget.spend(work).map(|()| Some(self.over_monomials(row)))
    }

    fn over_monomials(&self, mut row: Row) -> Row {
        row.places.iter_mut().for_each(|place| *place = self.columns[*place as usize]);
        row
    }

    /// What the pivots leave of `row`, and the work done.
    fn reduce(&mut self, row: &Row, field: &Field) -> (Row, u64) {
        let (mut places, mut elements, mut origin) = (Vec::new(), Vec::new(), row.origin.clone());
        let (mut column, mut products, mut steps) = (row.places[0] as usize, row.places.len(), 0);
        self.accumulator.add(&Element::ONE, row, 0, field);
        self.summands.clear();
        self.summands.extend(self.log.is_kept().then_some((Element::ONE, row.origin.step)));
        while let Some((next, element)) = self.accumulator.pop(column) {
            (column, steps) = (next, steps + 1);
            match &self.pivots[column] {
                _ if element.is_zero() => {}
                Some(pivot) => {
                    self.accumulator.add(&field.neg(&element), pivot, 1, field);
                    origin.add(&pivot.origin);
                    if self.log.is_kept() {
                        self.summands.push((field.neg(&element), pivot.origin.step));
                    }
                    products += pivot.places.len();
                }
                None => {
                    places.push(column as u32);
                    elements.push(element);
                }
            }
        }
        let work = match self.accumulator {
            Accumulator::Narrow(..) => (products + self.columns.len() / 2) as u64 / 12,
            Accumulator::General(..) => products as u64 * field.cost(),
        };
        (Row { places, coefficients: Coefficients::new(elements.into_iter(), field), origin }, 30 + 2 * steps + work)
    }

    /// The result of the last reduction times `factor`, with its inference.
    fn scaled(&self, mut row: Row, factor: &Element, field: &Field) -> Row {
        if !factor.is_one() {
            let scaled = (0..row.places.len()).map(|index| field.mul(&row.coefficients.get(index), factor));
            row.coefficients = Coefficients::new(scaled, field);
        }
        if self.summands.len() > 1 || !factor.is_one() {
            let summands = self.summands.iter().map(|(c, step)| (field.mul(c, factor), *step));
            row.origin.step = self.log.note(|| Inference::Sum(summands.collect()));
        }
        row
    }
}
