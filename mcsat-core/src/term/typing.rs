//! The sort rules of the operators.

use rustc_hash::FxHashSet;

use super::sort::checked_width;
use super::{Arity, BvOp, Expected, FfOp, FunctionSort, Op, Sort, Term, TermError, TermStore, Value};

/// An operator and its arguments, not yet known to be well sorted.
pub(super) struct Application<'a> {
    pub store: &'a TermStore,
    pub op: &'a Op,
    pub args: &'a [Term],
}

fn arity(op: &Op) -> Arity {
    use BvOp::*;
    match op {
        Op::Constant(_) | Op::Symbol(_) | Op::Bound(_) => Arity::Exactly(0),
        Op::And | Op::Or => Arity::AtLeast(0),
        Op::Add | Op::Mul | Op::Tuple | Op::Apply | Op::Update => Arity::AtLeast(1),
        Op::Distinct | Op::Sub | Op::Lambda | Op::Forall | Op::Exists | Op::Pattern => Arity::AtLeast(2),
        Op::Not | Op::Neg | Op::Pow(_) | Op::Abs | Op::ToReal | Op::ToInt | Op::IsInt => Arity::Exactly(1),
        Op::Root(_) | Op::ConstArray | Op::Component(_) | Op::Purified => Arity::Exactly(1),
        Op::Bv(Extract { .. } | Repeat(_) | ZeroExtend(_) | SignExtend(_) | RotateLeft(_) | RotateRight(_))
        | Op::Bv(Not | Neg | Nego | UbvToInt | SbvToInt | IntToBv(_)) => Arity::Exactly(1),
        Op::Xor | Op::Implies | Op::Eq | Op::Div | Op::IntDiv | Op::Mod => Arity::Exactly(2),
        Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Bv(_) => Arity::Exactly(2),
        Op::Ff(FfOp::Neg) => Arity::Exactly(1),
        Op::Ff(_) => Arity::AtLeast(1),
        Op::Ite => Arity::Exactly(3),
        Op::Construct(constructor) => Arity::Exactly(constructor.arity()),
        Op::Select(_) | Op::Is(_) => Arity::Exactly(1),
    }
}

fn checked(sort: Sort) -> Result<Sort, TermError> {
    sort.check().map(|()| sort)
}

impl Application<'_> {
    /// The sort of the result.
    pub fn sort(&self) -> Result<Sort, TermError> {
        self.count(arity(self.op))?;
        match self.op {
            Op::Constant(value) => sort_of_constant(value),
            Op::Symbol(symbol) | Op::Bound(symbol) => checked(symbol.sort().clone()),
            Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies => self.all(Sort::Bool),
            Op::Eq | Op::Distinct => self.join(0).map(|_| Sort::Bool),
            Op::Ite => self.expect(0, &Sort::Bool).and_then(|()| self.join(1)),
            Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_) | Op::Abs => self.numbers(),
            Op::Div | Op::Root(_) | Op::ToReal => self.numbers().map(|_| Sort::Real),
            Op::IntDiv | Op::Mod => self.all(Sort::Int),
            Op::ToInt => self.numbers().map(|_| Sort::Int),
            Op::IsInt | Op::Le | Op::Lt | Op::Ge | Op::Gt => self.numbers().map(|_| Sort::Bool),
            Op::Purified => Ok(self.at(0).clone()),
            Op::Apply => self.read(),
            Op::Update => self.update(),
            Op::ConstArray => Err(TermError::SortNeeded),
            Op::Tuple => checked(Sort::Tuple(self.args.iter().map(|&arg| self.store.sort(arg).clone()).collect())),
            Op::Component(index) => self.component(*index),
            Op::Lambda => checked(Sort::function(self.variables()?, self.at(self.args.len() - 1).clone())),
            Op::Forall | Op::Exists => {
                self.variables()?;
                self.expect(self.args.len() - 1, &Sort::Bool).map(|()| Sort::Bool)
            }
            Op::Pattern => self.expect(0, &Sort::Bool).map(|()| Sort::Bool),
            Op::Bv(op) => self.bit_vector(*op),
            Op::Ff(_) if self.at(0).as_field().is_none() => Err(self.wrong(0, Expected::FiniteField)),
            Op::Ff(_) => self.join(0),
            Op::Construct(constructor) => {
                self.expect_each(&constructor.domain()).map(|()| constructor.datatype().sort())
            }
            Op::Select(selector) => self.expect(0, &selector.constructor().datatype().sort()).map(|()| selector.sort()),
            Op::Is(constructor) => self.expect(0, &constructor.datatype().sort()).map(|()| Sort::Bool),
        }
    }

    /// Checks that an argument is of `sort` or a subsort.
    pub fn expect(&self, position: usize, sort: &Sort) -> Result<(), TermError> {
        if self.at(position).is_subsort_of(sort) {
            Ok(())
        } else {
            Err(self.wrong(position, Expected::Sort(sort.clone())))
        }
    }

    /// Checks that there is one argument of each of `sorts`.
    pub fn expect_each(&self, sorts: &[Sort]) -> Result<(), TermError> {
        self.count(Arity::Exactly(sorts.len()))?;
        sorts.iter().enumerate().try_for_each(|(position, sort)| self.expect(position, sort))
    }

    fn at(&self, position: usize) -> &Sort {
        self.store.sort(self.args[position])
    }

    fn wrong(&self, position: usize, expected: Expected) -> TermError {
        let (term, found) = (self.args[position], self.at(position).clone());
        TermError::Argument { op: self.op.clone(), position, term, found, expected }
    }

    fn count(&self, expected: Arity) -> Result<(), TermError> {
        let found = self.args.len();
        match expected {
            Arity::Exactly(count) if found == count => Ok(()),
            Arity::AtLeast(count) if found >= count => Ok(()),
            _ => Err(TermError::Arity { op: self.op.clone(), expected, found }),
        }
    }

    fn all(&self, sort: Sort) -> Result<Sort, TermError> {
        (0..self.args.len()).try_for_each(|position| self.expect(position, &sort)).map(|()| sort)
    }

    pub fn numbers(&self) -> Result<Sort, TermError> {
        (0..self.args.len()).try_fold(Sort::Int, |sort, position| match self.at(position) {
            Sort::Int => Ok(sort),
            Sort::Real => Ok(Sort::Real),
            _ => Err(self.wrong(position, Expected::Number)),
        })
    }

    /// The least sort that holds the arguments from `first` on.
    fn join(&self, first: usize) -> Result<Sort, TermError> {
        (first + 1..self.args.len()).try_fold(self.at(first).clone(), |sort, position| {
            sort.join(self.at(position)).ok_or_else(|| TermError::Incompatible {
                op: self.op.clone(),
                terms: [self.args[first], self.args[position]],
                sorts: [self.at(first).clone(), self.at(position).clone()],
            })
        })
    }

    fn signature(&self) -> Result<&FunctionSort, TermError> {
        self.at(0).as_function().ok_or_else(|| self.wrong(0, Expected::Function))
    }

    /// Checks the indices that follow an array, and that `extra` more arguments follow them.
    fn indices(&self, signature: &FunctionSort, extra: usize) -> Result<(), TermError> {
        self.count(Arity::Exactly(1 + signature.domain.len() + extra))?;
        signature.domain.iter().enumerate().try_for_each(|(index, sort)| self.expect(index + 1, sort))
    }

    fn read(&self) -> Result<Sort, TermError> {
        let signature = self.signature()?;
        match self.store.op(self.args[0]) {
            op @ Op::Symbol(symbol) if symbol.is_function() => {
                Application { store: self.store, op, args: &self.args[1..] }.expect_each(&signature.domain)?;
            }
            _ => self.indices(signature, 0)?,
        }
        Ok(signature.range.clone())
    }

    fn update(&self) -> Result<Sort, TermError> {
        let signature = self.signature()?;
        self.indices(signature, 1)?;
        self.expect(self.args.len() - 1, &signature.range)?;
        Ok(self.at(0).clone())
    }

    fn component(&self, index: u32) -> Result<Sort, TermError> {
        let Sort::Tuple(parts) = self.at(0) else { return Err(self.wrong(0, Expected::Tuple)) };
        parts.get(index as usize).cloned().ok_or_else(|| TermError::Index { index, sort: self.at(0).clone() })
    }

    /// The sorts of a binder's variables.
    fn variables(&self) -> Result<Vec<Sort>, TermError> {
        let mut met = FxHashSet::default();
        let variable = |(position, &term)| match self.store.op(term) {
            Op::Bound(symbol) if met.insert(term) => Ok(symbol.sort().clone()),
            Op::Bound(_) => Err(TermError::DuplicateVariable { op: self.op.clone(), term }),
            _ => Err(self.wrong(position, Expected::Variable)),
        };
        self.args[..self.args.len() - 1].iter().enumerate().map(variable).collect()
    }

    fn width(&self, position: usize) -> Result<u32, TermError> {
        self.at(position).width().ok_or_else(|| self.wrong(position, Expected::BitVector))
    }

    fn bit_vector(&self, op: BvOp) -> Result<Sort, TermError> {
        use BvOp::*;
        if let IntToBv(width) = op {
            return self.expect(0, &Sort::Int).and_then(|()| checked_width(width.into()));
        }
        let (width, last_width) = (self.width(0)?, self.width(self.args.len() - 1)?);
        let wide = u64::from(width);
        match op {
            Concat => checked_width(wide + u64::from(last_width)),
            Extract { high, low } if low <= high && high < width => Ok(Sort::BitVec(high - low + 1)),
            Extract { high, low } => Err(TermError::Extract { high, low, width }),
            Repeat(count) => checked_width(wide * u64::from(count)),
            ZeroExtend(extra) | SignExtend(extra) => checked_width(wide + u64::from(extra)),
            UbvToInt | SbvToInt => Ok(Sort::Int),
            Comp => self.join(0).map(|_| Sort::BitVec(1)),
            Ult | Ule | Ugt | Uge | Slt | Sle | Sgt | Sge => self.join(0).map(|_| Sort::Bool),
            Nego | Uaddo | Saddo | Usubo | Ssubo | Umulo | Smulo | Sdivo => self.join(0).map(|_| Sort::Bool),
            _ => self.join(0),
        }
    }
}

fn sort_of_constant(value: &Value) -> Result<Sort, TermError> {
    match value {
        Value::Bool(_) => Ok(Sort::Bool),
        Value::Number(_) if value.as_integer().is_some() => Ok(Sort::Int),
        Value::Number(_) => Ok(Sort::Real),
        Value::BitVec(vector) => checked_width(vector.width.into()),
        Value::Field(value) => Ok(Sort::Field(value.field.clone())),
        Value::Tuple(parts) => checked(Sort::Tuple(parts.iter().map(sort_of_constant).collect::<Result<_, _>>()?)),
        Value::Element(_) | Value::Function(_) | Value::Constructed(_) => Err(TermError::SortNeeded),
    }
}
