//! The elements of a sort, one by one.

use mcsat_algebra::{Element, Integer};

use rustc_hash::FxHashMap;

use super::{BitVector, Constructor, Datatype, FunctionSort, FunctionValue, Sort, Value};

impl Value {
    /// The first element of `sort`: false, zero, or something made of these.
    pub fn default_for(sort: &Sort) -> Self {
        match sort {
            Sort::Bool => Self::Bool(false),
            Sort::Int | Sort::Real => Integer::ZERO.into(),
            Sort::BitVec(width) => Self::BitVec(BitVector::zero(*width)),
            Sort::Field(field) => Self::in_field(field, Element::ZERO),
            Sort::Declared(_) | Sort::Scalar(..) => Self::Element(0),
            Sort::Tuple(parts) => Self::Tuple(parts.iter().map(Self::default_for).collect()),
            Sort::Datatype(datatype) => datatype.first(),
            Sort::Function(signature) => FunctionValue::new(signature, Self::default_for(&signature.range), []).into(),
        }
    }

    /// An element of `sort` that no other `index` gives, or `None` once the sort has run out of elements.
    pub(crate) fn nth(sort: &Sort, index: u64) -> Option<Self> {
        if sort.cardinality().is_some_and(|size| index >= size) {
            return None;
        }
        Some(match sort {
            Sort::Bool => Self::Bool(index == 1),
            Sort::Int | Sort::Real => Integer::from(index).into(),
            Sort::BitVec(width) => Self::BitVec(BitVector::new(*width, index.into())),
            Sort::Field(field) => Self::in_field(field, field.nth(index.into())),
            Sort::Declared(_) | Sort::Scalar(..) => Self::Element(index.try_into().ok()?),
            Sort::Tuple(parts) => Self::Tuple(Self::nth_tuple(parts, index)?.into()),
            Sort::Function(signature) => nth_function(signature, index)?.into(),
            Sort::Datatype(datatype) => Elements::default().nth(datatype, index)?,
        })
    }

    /// Like [`Self::nth`], for one element of each of `sorts`.
    pub(crate) fn nth_tuple(sorts: &[Sort], mut index: u64) -> Option<Vec<Self>> {
        let parts = sorts.iter().map(|sort| Self::nth(sort, take_digit(&mut index, sort))).collect();
        if index == 0 { parts } else { None }
    }

    /// This element of `sort`, with other numbers for the elements of declared sorts. Recursion follows the sort.
    pub(crate) fn renamed(&self, sort: &Sort, rename: &mut dyn FnMut(u32) -> u32) -> Self {
        let mut each = |values: &[Self], sorts: &[Sort]| -> Vec<Self> {
            values.iter().zip(sorts).map(|(value, sort)| value.renamed(sort, rename)).collect()
        };
        match (self, sort) {
            (Self::Element(element), Sort::Declared(_)) => Self::Element(rename(*element)),
            (Self::Tuple(parts), Sort::Tuple(sorts)) => Self::Tuple(each(parts, sorts).into()),
            (Self::Constructed(_), Sort::Datatype(_)) => {
                self.fold(sort, |value, sort, fields| match value.as_constructed() {
                    Some((index, [_, ..])) => Self::construct(index, fields),
                    _ => value.renamed(sort, rename),
                })
            }
            (Self::Function(function), Sort::Function(signature)) => {
                let points: Vec<_> =
                    function.entries().iter().map(|(point, _)| each(point, &signature.domain)).collect();
                let default = function.default().renamed(&signature.range, rename);
                let results = function.entries().iter().map(|(_, result)| result.renamed(&signature.range, rename));
                FunctionValue::new(signature, default, points.into_iter().zip(results)).into()
            }
            _ => self.clone(),
        }
    }
}

/// The elements of datatypes. It remembers them, since each may hold the one before.
#[derive(Default)]
pub(crate) struct Elements(FxHashMap<(Datatype, u64), Value>);

impl Elements {
    /// Like [`Value::nth`].
    pub fn nth(&mut self, datatype: &Datatype, index: u64) -> Option<Value> {
        let wanted = (datatype.clone(), index);
        let mut open = vec![wanted.clone()];
        while let Some(key) = open.last().cloned() {
            let (constructor, mut rest) = nth_case(&key.0, key.1)?;
            let (waiting, mut fields) = (open.len(), Vec::new());
            for sort in constructor.domain() {
                match (take_digit(&mut rest, &sort), sort) {
                    (0, sort) => fields.push(Value::default_for(&sort)),
                    (digit, Sort::Datatype(inner)) => match self.0.get(&(inner.clone(), digit)) {
                        Some(field) => fields.push(field.clone()),
                        None => open.push((inner, digit)),
                    },
                    (digit, sort) => fields.push(Value::nth(&sort, digit)?),
                }
            }
            if open.len() == waiting {
                open.pop();
                self.0.insert(key, Value::construct(constructor.index(), fields));
            }
        }
        self.0.get(&wanted).cloned()
    }
}

/// The constructor of an element, and its index among the values of that. The constructors with finitely many values
/// come first. The others take turns, starting with that of the first element, so the index falls on each way round.
fn nth_case(datatype: &Datatype, mut index: u64) -> Option<(Constructor, u64)> {
    let mut endless = Vec::new();
    for (position, case) in (0..).zip(&datatype.member().cases) {
        match case.sizes[0] {
            Some(size) if index < size => return Some((datatype.constructor(position)?, index)),
            Some(size) => index -= size,
            None => endless.push(position),
        }
    }
    let (first, count) = (datatype.first().as_constructed()?.0, endless.len() as u64);
    endless.sort_by_key(|&position| position != first);
    Some((datatype.constructor(endless[index.checked_rem(count)? as usize])?, index / count))
}

/// Removes from `number` its last digit, in the base that is the size of `sort`.
fn take_digit(number: &mut u64, sort: &Sort) -> u64 {
    let (rest, digit) = sort.cardinality().map_or((0, *number), |base| (*number / base, *number % base));
    *number = rest;
    digit
}

/// The digits of `index` are the results at the first points of the domain.
fn nth_function(sort: &FunctionSort, mut index: u64) -> Option<FunctionValue> {
    let mut entries = Vec::new();
    while index > 0 {
        let point = Value::nth_tuple(&sort.domain, entries.len() as u64)?;
        entries.push((point, Value::nth(&sort.range, take_digit(&mut index, &sort.range))?));
    }
    Some(FunctionValue::new(sort, Value::default_for(&sort.range), entries))
}
