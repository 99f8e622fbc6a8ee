//! Atoms as bounds on columns. Each monomial is an unknown of the simplex, and each distinct sum has one column.

use std::cmp::Ordering;

use mcsat_algebra::{Integer, Monomial, Poly, Rational};
use rustc_hash::FxHashMap;

use super::simplex::{Column, ColumnSet, Delta, Side, Simplex};
use crate::search::{Context, Lit, Var};
use crate::term::{Condition, Signs, TermStore};

/// The statement that `column - constant` has one of `signs`.
#[derive(Clone, Debug)]
pub struct Atom {
    pub var: Var,
    pub column: Column,
    pub signs: Signs,
    pub constant: Rational,
    /// For an equality: the conflicts that it took part in.
    pub conflicts: u32,
}

impl Atom {
    /// The truth value where the column has `value`.
    pub fn holds_at(&self, value: &Delta) -> bool {
        self.signs.contains(value.compare(&self.constant).into())
    }

    /// The bound on `side` that the atom gives if it has the value `truth`.
    pub fn bound(&self, truth: bool, side: Side, is_integer: bool) -> Option<Delta> {
        let signs = self.signs.with_truth(truth);
        let inwards = || Rational::from(if side == Side::Lower { 1 } else { -1 });
        match (signs.contains(side.beyond().into()), signs.contains(Ordering::Equal.into())) {
            (true, _) => None,
            (false, true) => Some(self.constant.clone().into()),
            (false, false) if is_integer => Some((&self.constant + inwards()).into()),
            (false, false) => Some(Delta { real: self.constant.clone(), tiny: inwards() }),
        }
    }
}

/// What a column stands for.
#[derive(Debug)]
pub struct Meaning {
    /// Over terms, so that it outlives the variables of a scope.
    pub poly: Poly,
    pub is_integer: bool,
    /// Ordered by their constants, after [`Atoms::sort`].
    pub atoms: Vec<Atom>,
    /// For a number: the products that have it.
    pub multiples: Vec<Column>,
    /// For a product: its place among them.
    product: Option<u32>,
}

/// A monomial of degree two or more.
#[derive(Clone, Debug)]
pub struct Product {
    pub column: Column,
    pub powers: Box<[(Column, u32)]>,
}

#[derive(Debug, Default)]
pub struct Atoms {
    pub meanings: Vec<Meaning>,
    /// The columns of terms.
    pub numbers: Vec<Column>,
    pub products: Vec<Product>,
    /// The unknowns that are integers.
    pub integers: Vec<Column>,
    columns: FxHashMap<Poly, Column>,
    by_var: Vec<Option<Atom>>,
    unsorted: ColumnSet,
}

impl Atoms {
    #[inline]
    pub fn get(&self, var: Var) -> Option<&Atom> {
        self.by_var.get(var.index())?.as_ref()
    }

    #[inline]
    pub fn is_integer(&self, column: Column) -> bool {
        self.meanings[column].is_integer
    }

    #[inline]
    pub fn product(&self, column: Column) -> Option<&Product> {
        self.products.get(if self.products.is_empty() { None } else { self.meanings[column].product }? as usize)
    }

    /// Makes `var` stand for `condition`, unless that is constant.
    pub fn add(&mut self, var: Var, condition: Condition, terms: &TermStore, simplex: &mut Simplex) {
        let is_integral = terms.is_integral(&condition.poly);
        let Ok(condition) = condition.normalized(is_integral) else { return };
        let (sum, constant) = condition.sides();
        let atom =
            Atom { var, column: self.column(sum, terms, simplex), signs: condition.signs, constant, conflicts: 0 };
        self.meanings[atom.column].atoms.push(atom.clone());
        self.unsorted.insert(atom.column);
        if var.index() >= self.by_var.len() {
            self.by_var.resize(var.index() + 1, None);
        }
        self.by_var[var.index()] = Some(atom);
    }

    /// Puts the new atoms in their places. One by one, that would take quadratic time.
    pub fn sort(&mut self) {
        while let Some(column) = self.unsorted.pop() {
            self.meanings[column].atoms.sort_by(|a, b| a.constant.cmp(&b.constant));
        }
    }

    /// The column of a primitive polynomial without a constant term.
    fn column(&mut self, poly: Poly, terms: &TermStore, simplex: &mut Simplex) -> Column {
        if let Some(&column) = self.columns.get(&poly) {
            return column;
        }
        let is_integer = terms.is_integral(&poly);
        let mut unknown = |monomial: Monomial| self.column(Poly::term(monomial, Integer::ONE), terms, simplex);
        let column = if let [(monomial, _)] = poly.terms() {
            if monomial.degree() == 1 {
                self.numbers.push(simplex.len());
            } else {
                let powers: Box<[_]> =
                    monomial.powers().iter().map(|&(x, n)| (unknown(Monomial::power(x, 1)), n)).collect();
                powers.iter().for_each(|&(factor, _)| self.meanings[factor].multiples.push(simplex.len()));
                self.products.push(Product { column: simplex.len(), powers });
            }
            self.integers.extend(is_integer.then_some(simplex.len()));
            simplex.add_column(Box::default())
        } else {
            let sum = poly.terms().iter().map(|(monomial, factor)| (unknown(monomial.clone()), factor.clone()));
            let sum = sum.collect();
            simplex.add_column(sum)
        };
        self.columns.insert(poly.clone(), column);
        let product = self.products.last().filter(|last| last.column == column).map(|_| self.products.len() as u32 - 1);
        self.meanings.push(Meaning { poly, is_integer, atoms: Vec::new(), multiples: Vec::new(), product });
        column
    }

    /// The column of `monomial`, if it has one.
    pub fn find(&self, monomial: &Monomial) -> Option<Column> {
        self.columns.get(&Poly::term(monomial.clone(), Integer::ONE)).copied()
    }

    /// What an unknown stands for.
    pub fn monomial(&self, unknown: Column) -> &Monomial {
        &self.meanings[unknown].poly.terms()[0].0
    }

    pub fn set_conflicts(&mut self, var: Var, conflicts: u32) {
        self.by_var[var.index()].iter_mut().for_each(|atom| atom.conflicts = conflicts);
    }

    /// The variable of one of [`Self::numbers`], unless its scope was closed.
    pub fn variable(&self, number: Column, cx: &Context) -> Option<Var> {
        cx.find_variable(self.monomial(number).powers()[0].0.into())
    }

    /// The literal that says that `column - constant` has one of `signs`.
    pub fn literal(&self, column: Column, signs: Signs, constant: &Rational, cx: &mut Context) -> Lit {
        comparison(&self.meanings[column].poly, signs, constant, cx)
    }

    pub fn remove(&mut self, removed: &[Var]) {
        let atoms = removed.iter().filter_map(|var| self.by_var.get_mut(var.index())?.take());
        let mut touched: Vec<Column> = atoms.map(|atom| atom.column).collect();
        touched.sort_unstable();
        touched.dedup();
        for column in touched {
            self.meanings[column].atoms.retain(|atom| self.by_var[atom.var.index()].is_some());
        }
    }

    /// Each atom with what it says.
    pub fn conditions(&self) -> impl Iterator<Item = (Var, Condition)> {
        let condition = |atom: &Atom| compared(&self.meanings[atom.column].poly, atom.signs, &atom.constant);
        self.by_var.iter().flatten().map(move |atom| (atom.var, condition(atom)))
    }
}

fn compared(poly: &Poly, signs: Signs, constant: &Rational) -> Condition {
    Condition { poly: &poly.scale(constant.denominator()) - &Poly::constant(constant.numerator().clone()), signs }
}

/// The literal that says that `poly - constant` has one of `signs`.
pub fn comparison(poly: &Poly, signs: Signs, constant: &Rational, cx: &mut Context) -> Lit {
    let formula = cx.terms_mut().condition(compared(poly, signs, constant));
    cx.literal(formula)
}
