//! The checked builders of terms.

use mcsat_algebra::{Integer, Rational};
use num_bigint::BigInt;

use super::sort::checked_width;
use super::typing::Application;
use super::{BitVector, Expected, Op, Sort, Symbol, Term, TermError, TermStore, Value};

impl TermStore {
    /// The term `op(args)`, if it is well sorted. An `Int` may stand wherever a `Real` is expected.
    pub fn apply(&mut self, op: Op, args: &[Term]) -> Result<Term, TermError> {
        let sort = Application { store: self, op: &op, args }.sort()?;
        Ok(if let Op::Construct(constructor) = &op {
            self.intern_construction(constructor, args)
        } else {
            self.intern(op, args, sort)
        })
    }

    /// Checks that `args` fit the parameters of `function`.
    pub(crate) fn check_arguments(&self, function: &Symbol, args: &[Term]) -> Result<(), TermError> {
        let domain = function.sort().as_function().map_or(&[][..], |signature| &signature.domain);
        Application { store: self, op: &Op::Symbol(function.clone()), args }.expect_each(domain)
    }

    /// Checks that the arguments of `op` are numbers.
    pub(crate) fn check_numbers(&self, op: &Op, args: &[Term]) -> Result<(), TermError> {
        Application { store: self, op, args }.numbers().map(drop)
    }

    /// The formula `op(args)`, which must be well sorted. A conjunction or disjunction of fewer than two is left out.
    pub(crate) fn formula(&mut self, op: Op, args: &[Term]) -> Term {
        match (&op, args) {
            (Op::And | Op::Or, []) => Term::from_bool(op == Op::And),
            (Op::And | Op::Or, [only]) => *only,
            _ => self.intern(op, args, Sort::Bool),
        }
    }

    /// The term for `value`, an element of `sort`. In it a function is updates of a constant array.
    pub fn literal(&mut self, value: &Value, sort: &Sort) -> Result<Term, TermError> {
        sort.check()?;
        let misfit = || TermError::ConstantSort { found: sort.clone(), expected: Expected::SortOfValue };
        value.is_of(sort).then(|| self.value_term(value, sort)).ok_or_else(misfit)
    }

    /// Like [`Self::literal`], for a value that is known to fit.
    pub(crate) fn value_term(&mut self, value: &Value, sort: &Sort) -> Term {
        self.spell(value, sort, |terms, value, sort| terms.constant(value.clone(), sort.clone()))
    }

    /// The formula that says that `term` has `value`.
    pub(crate) fn has_value(&mut self, term: Term, value: &Value) -> Term {
        match value.as_bool() {
            Some(true) => term,
            Some(false) => self.formula(Op::Not, &[term]),
            None => {
                let own = self.sort(term);
                let sort = if value.as_number().is_some() && !value.is_of(own) { Sort::Real } else { own.clone() };
                let constant = self.value_term(value, &sort);
                self.formula(Op::Eq, &[term, constant])
            }
        }
    }

    /// The term for `value`, with those of `leaf` for its parts that have none. Recursion follows the sort.
    pub(crate) fn spell(&mut self, value: &Value, sort: &Sort, leaf: fn(&mut Self, &Value, &Sort) -> Term) -> Term {
        if let Sort::Datatype(_) = sort {
            return value.fold(sort, |value, sort, fields| match (value.construction(sort), sort) {
                (Some((constructor, _)), _) => self.intern_construction(&constructor, &fields),
                (_, Sort::Datatype(datatype)) => self.spell(&datatype.first(), sort, leaf),
                _ => self.spell(value, sort, leaf),
            });
        }
        let Some((function, signature)) = value.as_function().zip(sort.as_function()) else {
            return leaf(self, value, sort);
        };
        let default = self.spell(function.default(), &signature.range, leaf);
        let mut array = self.intern(Op::ConstArray, &[default], sort.clone());
        for (point, result) in function.entries() {
            let parts = point.iter().zip(&signature.domain).chain([(result, &signature.range)]);
            let args: Vec<Term> =
                [array].into_iter().chain(parts.map(|(part, sort)| self.spell(part, sort, leaf))).collect();
            array = self.intern(Op::Update, &args, sort.clone());
        }
        array
    }

    /// The components of a tuple, and of those that are tuples theirs. Any other term is its own only component.
    pub fn components(&mut self, term: Term) -> Vec<Term> {
        let Sort::Tuple(parts) = self.sort(term).clone() else { return vec![term] };
        let below = |(index, sort): (u32, &Sort)| {
            let part = self.intern(Op::Component(index), &[term], sort.clone());
            self.components(part)
        };
        (0..).zip(parts.iter()).flat_map(below).collect()
    }

    /// The constant of `sort` that an integer stands for: itself, its residue as a bit-vector, or the element with that
    /// index. In a finite field it counts modulo the size, and its digits in the characteristic are the coefficients.
    pub fn numeral(&mut self, sort: Sort, number: impl Into<BigInt>) -> Result<Term, TermError> {
        let number = number.into();
        sort.width().map(|width| checked_width(width.into())).transpose()?;
        match (u32::try_from(&number), Value::from_numeral(&sort, number)) {
            (_, Some(value)) => Ok(self.constant(value, sort)),
            (Ok(index), _) => self.element(sort, index),
            _ => Err(TermError::ConstantSort { found: sort, expected: Expected::SortOfValue }),
        }
    }

    /// A constant of sort `Int`.
    pub fn integer(&mut self, number: impl Into<BigInt>) -> Term {
        self.rational(Integer::from(number.into()).into())
    }

    /// A rational constant, of sort `Int` if the denominator divides the numerator.
    pub fn fraction(
        &mut self,
        numerator: impl Into<BigInt>,
        denominator: impl Into<BigInt>,
    ) -> Result<Term, TermError> {
        let denominator = Integer::from(denominator.into());
        if denominator.is_zero() {
            return Err(TermError::ZeroDenominator);
        }
        Ok(self.rational(Rational::new(numerator.into().into(), denominator)))
    }

    /// The bit-vector constant that stands for `number` modulo 2 to the `width`.
    pub fn bit_vector(&mut self, width: u32, number: impl Into<BigInt>) -> Result<Term, TermError> {
        let sort = checked_width(width.into())?;
        Ok(self.constant(Value::BitVec(BitVector::new(width, number.into().into())), sort))
    }

    /// The array of sort `sort` that holds `element` everywhere.
    pub fn constant_array(&mut self, sort: Sort, element: Term) -> Result<Term, TermError> {
        sort.check()?;
        let Some(signature) = sort.as_function() else {
            return Err(TermError::ConstantSort { found: sort, expected: Expected::Function });
        };
        Application { store: self, op: &Op::ConstArray, args: &[element] }.expect(0, &signature.range)?;
        Ok(self.intern(Op::ConstArray, &[element], sort))
    }

    /// The element with this index, from 0, of a scalar or declared sort. Elements with different indices differ.
    /// Of a datatype, it is the constructor at that position, if that has no fields.
    pub fn element(&mut self, sort: Sort, index: u32) -> Result<Term, TermError> {
        match sort {
            Sort::Scalar(_, size) if index >= size => Err(TermError::Index { index, sort }),
            Sort::Scalar(..) | Sort::Declared(_) => Ok(self.constant(Value::Element(index), sort)),
            Sort::Datatype(_) if Value::Element(index).is_of(&sort) => Ok(self.constant(Value::Element(index), sort)),
            found => Err(TermError::ConstantSort { found, expected: Expected::Element }),
        }
    }
}
