//! Linear Diophantine equations, solved by unimodular changes of variables.
//!
//! The unknowns are written over parameters, which are integers just if the integer unknowns are. To pin a column is to
//! change the parameters until the column depends on pinned ones only. So if the pinned columns keep their values, a
//! pinned parameter does too, and if that is a fraction, the equations have no integer solution. This is the Hermite
//! normal form, built a row at a time. Real unknowns are eliminated first.

use mcsat_algebra::{Budget, Rational, Stopped};

use crate::theory::arith::linear::atoms::Atoms;
use crate::theory::arith::linear::simplex::{Column, ColumnSet, Delta, Simplex};

/// A linear form, ordered by column. A parameter has the number of the unknown that it began as.
pub type Form = Vec<(Column, Rational)>;

/// `Σ factor · form`.
fn combination<'a>(parts: impl IntoIterator<Item = (Rational, &'a Form)>, budget: &Budget) -> Result<Form, Stopped> {
    let mut sum = Form::new();
    for (factor, form) in parts {
        sum.extend(form.iter().map(|(column, coefficient)| (*column, coefficient * &factor)));
    }
    let work = sum.iter().map(|(_, coefficient)| 4 + coefficient.numerator().bit_length() as u64 / 8);
    budget.spend(10 + work.sum::<u64>())?;
    sum.sort_by_key(|&(column, _)| column);
    sum.dedup_by(|next, first| (next.0 == first.0).then(|| first.1 += &next.1).is_some());
    sum.retain(|(_, coefficient)| !coefficient.is_zero());
    Ok(sum)
}

/// The value of `form`.
pub fn evaluate(form: &[(Column, Rational)], value: impl Fn(Column) -> Delta) -> Delta {
    let mut sum = Delta::default();
    form.iter().for_each(|(column, coefficient)| sum.add_mul(coefficient, &value(*column)));
    sum
}

/// Why a parameter is pinned: by a column, given the other parameters of that column.
#[derive(Clone, Debug)]
struct Pin {
    column: Column,
    given: Vec<Column>,
}

#[derive(Clone, Debug)]
pub struct Lattice {
    /// By unknown: its form over the parameters.
    expansions: Vec<Form>,
    /// By parameter: its form over the unknowns.
    forms: Vec<Form>,
    /// By parameter: the unknowns that have it, and perhaps some that had.
    users: Vec<Vec<Column>>,
    pins: Vec<Option<Pin>>,
}

impl Lattice {
    /// The lattice of all integer points.
    pub fn new(simplex: &Simplex, budget: &Budget) -> Result<Self, Stopped> {
        budget.spend(10 * simplex.len() as u64)?;
        let itself = |column: Column| simplex.definition(column).is_empty().then_some(column);
        let users: Vec<Vec<Column>> = (0..simplex.len()).map(|column| Vec::from_iter(itself(column))).collect();
        let forms: Vec<Form> = users.iter().map(|own| own.iter().map(|&x| (x, Rational::ONE)).collect()).collect();
        Ok(Self { expansions: forms.clone(), forms, users, pins: vec![None; simplex.len()] })
    }

    pub fn is_pinned(&self, parameter: Column) -> bool {
        self.pins[parameter].is_some()
    }

    /// A parameter over the unknowns.
    pub fn form(&self, parameter: Column) -> &Form {
        &self.forms[parameter]
    }

    /// The value of a parameter at the solution of `simplex`.
    pub fn value(&self, parameter: Column, simplex: &Simplex) -> Delta {
        evaluate(&self.forms[parameter], |unknown| simplex.value(unknown).into_owned())
    }

    /// An unknown over the parameters.
    pub fn expansion(&self, unknown: Column) -> &Form {
        &self.expansions[unknown]
    }

    /// Any column over the parameters.
    pub fn expand(&self, column: Column, simplex: &Simplex, budget: &Budget) -> Result<Form, Stopped> {
        match simplex.definition(column) {
            [] => Ok(self.expansions[column].clone()),
            sum => combination(sum.iter().map(|(x, factor)| (factor.clone().into(), &self.expansions[*x])), budget),
        }
    }

    /// Pins `columns` in turn, and stops at the first pinned integer parameter whose value is a fraction.
    pub fn pin(
        &mut self,
        columns: impl IntoIterator<Item = Column>,
        atoms: &Atoms,
        simplex: &Simplex,
        budget: &Budget,
    ) -> Result<Option<Column>, Stopped> {
        for column in columns {
            let (given, free): (Form, Form) = self
                .expand(column, simplex, budget)?
                .into_iter()
                .partition(|&(parameter, _)| self.is_pinned(parameter));
            if let Some((parameter, divisor)) = self.reduce(free, atoms, budget)? {
                // The more of the column the parameter takes over, the fewer pins it rests on.
                let given = self.divide(given, parameter, &divisor, atoms, budget)?;
                self.pins[parameter] = Some(Pin { column, given: given.into_iter().map(|(other, _)| other).collect() });
                if atoms.is_integer(parameter) && !self.value(parameter, simplex).is_integer() {
                    return Ok(Some(parameter));
                }
            }
        }
        Ok(None)
    }

    /// Euclid's algorithm on the coefficients of `form`, until it is a multiple of one parameter.
    fn reduce(
        &mut self,
        mut form: Form,
        atoms: &Atoms,
        budget: &Budget,
    ) -> Result<Option<(Column, Rational)>, Stopped> {
        loop {
            let cost = |(x, factor): &(Column, Rational)| (atoms.is_integer(*x), factor.abs(), self.users[*x].len());
            let Some(least) = (0..form.len()).min_by_key(|&place| cost(&form[place])) else { return Ok(None) };
            let (pivot, divisor) = form.swap_remove(least);
            form = self.divide(form, pivot, &divisor, atoms, budget)?;
            if form.is_empty() {
                return Ok(Some((pivot, divisor)));
            }
            form.push((pivot, divisor));
        }
    }

    /// Changes `pivot` so that `divisor · pivot + rest` has a smaller rest, and returns that.
    fn divide(
        &mut self,
        mut rest: Form,
        pivot: Column,
        divisor: &Rational,
        atoms: &Atoms,
        budget: &Budget,
    ) -> Result<Form, Stopped> {
        let mut quotients = Form::new();
        for (parameter, coefficient) in &mut rest {
            let quotient = match (atoms.is_integer(pivot), atoms.is_integer(*parameter)) {
                (false, _) => &*coefficient / divisor,
                (true, true) => Delta::from(&*coefficient / divisor).round().into(),
                (true, false) => Rational::ZERO,
            };
            *coefficient -= &quotient * divisor;
            quotients.extend((!quotient.is_zero()).then_some((*parameter, quotient)));
        }
        if !quotients.is_empty() {
            self.absorb(pivot, &quotients, budget)?;
        }
        rest.retain(|(_, coefficient)| !coefficient.is_zero());
        Ok(rest)
    }

    /// Replaces the parameter `pivot` by `pivot + others`.
    fn absorb(&mut self, pivot: Column, others: &Form, budget: &Budget) -> Result<(), Stopped> {
        let parts = others.iter().map(|(other, factor)| (factor.clone(), &self.forms[*other]));
        self.forms[pivot] = combination(parts.chain([(Rational::ONE, &self.forms[pivot])]), budget)?;
        let mut users = std::mem::take(&mut self.users[pivot]);
        users.sort_unstable();
        users.dedup();
        for &unknown in &users {
            let expansion = &self.expansions[unknown];
            if let Ok(place) = expansion.binary_search_by_key(&pivot, |&(parameter, _)| parameter) {
                let parts = [(Rational::ONE, expansion), (-&expansion[place].1, others)];
                self.expansions[unknown] = combination(parts, budget)?;
                others.iter().for_each(|(other, _)| self.users[*other].push(unknown));
            }
        }
        self.users[pivot] = users;
        Ok(())
    }

    /// The columns that pin `parameters`.
    pub fn pinning(&self, parameters: impl IntoIterator<Item = Column>) -> Vec<Column> {
        let (mut open, mut met, mut columns) = (Vec::from_iter(parameters), ColumnSet::default(), Vec::new());
        while let Some(parameter) = open.pop() {
            if let Some(pin) = self.pins[parameter].as_ref().filter(|_| met.insert(parameter)) {
                columns.push(pin.column);
                open.extend(&pin.given);
            }
        }
        columns
    }
}
