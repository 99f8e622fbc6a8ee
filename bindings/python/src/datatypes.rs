//! Making and describing datatypes, and their operators.

use mcsat_core::{Constructor, Datatype, Op, Selector, Sort};
use pyo3::prelude::*;

use crate::errors::{Error, Result};
use crate::handles::{Handle, SortId, TermId, to_term};
use crate::operator::Operator;
use crate::universe::Universe;
use crate::universe::datatypes::{Adopted, Description, Field, declare};

/// The one sort for each of these datatypes. A field is a sort, or else the position of one of them.
#[pyfunction]
pub fn datatype_sorts(py: Python, description: Description<(Option<SortId>, usize)>) -> Result<Vec<Handle>> {
    Universe::with(py, |universe| {
        let field = |(name, (sort, place)): (String, (Option<SortId>, usize))| {
            (name, sort.map_or(Field::Own(place), |sort| Field::Other(universe.sort(sort))))
        };
        let constructor = |(name, fields): (String, Vec<_>)| (name, fields.into_iter().map(field).collect());
        let members = description.into_iter().map(|(name, cases)| (name, cases.into_iter().map(constructor).collect()));
        let (new, mut adopted) = (declare(&members.collect())?, Adopted::default());
        let id = |datatype| universe.adopt_datatype(datatype, &mut adopted).map(|own| universe.sort_id(py, own.sort()));
        new.iter().map(id).collect()
    })
}

/// The name of a constructor, and the name and the sort of each field.
type Case = (String, Vec<(String, Handle)>);

/// The constructors of a datatype.
#[pyfunction]
pub fn constructors(py: Python, sort: SortId) -> Result<Vec<Case>> {
    Universe::with(py, |universe| {
        let sort = universe.sort(sort);
        let case = |constructor: Constructor| {
            let field = |selector: Selector| (selector.name().to_owned(), universe.sort_id(py, selector.sort()));
            (constructor.name().to_owned(), constructor.selectors().map(field).collect())
        };
        Ok(sort.as_datatype().into_iter().flat_map(Datatype::constructors).map(case).collect())
    })
}

/// The datatypes that can both hold this one and be held by it, and itself.
#[pyfunction]
pub fn family(py: Python, sort: SortId) -> Result<Vec<Handle>> {
    Universe::with(py, |universe| {
        let members = Vec::from_iter(universe.sort(sort).as_datatype().into_iter().flat_map(Datatype::family));
        Ok(members.iter().map(|member| universe.sort_id(py, member.sort())).collect())
    })
}

/// The SMT-LIB command that declares a sort. That of a family belongs to its first member.
#[pyfunction]
pub fn declaration(py: Python, sort: SortId) -> Result<Option<String>> {
    Universe::with(py, |universe| Ok(universe.sort(sort).declaration()))
}

/// The operator of a datatype that [`describe`] gives this name and these indices.
fn operator(sort: &Sort, name: &str, indices: &[u32]) -> Result<Op> {
    let constructor = sort.as_datatype().zip(indices.first()).and_then(|(own, &index)| own.constructor(index));
    let op = constructor.and_then(|constructor| match (name, indices) {
        ("constructor", [_]) => Some(Op::Construct(constructor)),
        ("is", [_]) => Some(Op::Is(constructor)),
        ("accessor", &[_, field]) => constructor.selectors().nth(field as usize).map(Op::Select),
        _ => None,
    });
    op.ok_or_else(|| Error::new("InvalidValueError", format_args!("{sort} has no {name} at {indices:?}")))
}

/// For an operator of a datatype: its kind, the name of its constructor or field, and their positions.
pub fn describe(op: &Op) -> Option<(&'static str, String, Vec<u32>)> {
    match op {
        Op::Construct(constructor) => Some(("constructor", constructor.name().to_owned(), vec![constructor.index()])),
        Op::Is(constructor) => Some(("is", constructor.name().to_owned(), vec![constructor.index()])),
        Op::Select(field) => {
            Some(("accessor", field.name().to_owned(), vec![field.constructor().index(), field.index() as u32]))
        }
        _ => None,
    }
}

/// The operator of `sort` that is like `op`, which is one of a datatype that is declared alike.
pub fn counterpart(sort: &Sort, op: &Op) -> Result<Op> {
    describe(op).map_or(Ok(op.clone()), |(name, _, indices)| operator(sort, name, &indices))
}

/// The operator of a datatype for which `head` gives this name and these indices.
#[pyfunction]
pub fn datatype_operator(py: Python, sort: SortId, name: &str, indices: Vec<u32>) -> Result<Operator> {
    Universe::with(py, |universe| operator(&universe.sort(sort), name, &indices).map(Operator))
}

/// `whole` with `field` in place of what the accessor at the top of `example` gives.
#[pyfunction]
pub fn update_field(py: Python, example: TermId, whole: TermId, field: TermId) -> Result<Handle> {
    Universe::make(py, |Universe { terms, .. }| match terms.op(to_term(example)).clone() {
        Op::Select(selector) => Ok(terms.update_field(&selector, to_term(whole), to_term(field))?),
        _ => Err(Error::new("SortError", "expected an accessor of a datatype")),
    })
}
