//! Algebraic datatypes, with their constructors and selectors. Like all sorts, they belong to no store.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::family::{Case, Family, FieldSort, Member};
use super::{Name, Op, Sort, Symbol, Term, TermError, TermStore, Value};

/// A sort whose values are finite trees of constructors. [`Self::declare`] makes one, and it equals only its clones.
#[derive(Clone)]
pub struct Datatype {
    pub(super) family: Arc<Family>,
    pub(super) index: usize,
}

/// One way to make a value of a datatype.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constructor(Arc<(Datatype, u32)>);

/// One field of a constructor.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Selector(Arc<(Constructor, usize)>);

impl PartialEq for Datatype {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.family, &other.family) && self.index == other.index
    }
}

impl Eq for Datatype {}

impl Hash for Datatype {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for Datatype {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Datatype").field(&self.name().text()).finish()
    }
}

impl Sort {
    /// The datatype, if this is one. That includes an enumeration whose elements have names.
    pub fn as_datatype(&self) -> Option<&Datatype> {
        match self {
            Self::Datatype(datatype) => Some(datatype),
            Self::Scalar(name, _) => name.enumeration(),
            _ => None,
        }
    }
}

impl Datatype {
    pub(super) fn member(&self) -> &Member {
        &self.family.members[self.index]
    }

    /// The name.
    pub fn name(&self) -> &Name {
        &self.member().name
    }

    /// A [`Sort::Scalar`] if no constructor has a field, and else a [`Sort::Datatype`].
    pub fn sort(&self) -> Sort {
        match self.member() {
            Member { name, cases, field_count: 0, .. } => Sort::Scalar(name.of_enumeration(self), cases.len() as u32),
            _ => Sort::Datatype(self.clone()),
        }
    }

    /// The constructors, in the order of their declaration.
    pub fn constructors(&self) -> impl ExactSizeIterator<Item = Constructor> {
        (0..self.member().cases.len() as u32).map(|index| Constructor(Arc::new((self.clone(), index))))
    }

    /// The constructor at this position, from 0.
    pub fn constructor(&self, index: u32) -> Option<Constructor> {
        ((index as usize) < self.member().cases.len()).then(|| Constructor(Arc::new((self.clone(), index))))
    }

    /// The datatypes that can both hold this one and be held by it, and itself, in the order of their declaration.
    pub fn family(&self) -> impl Iterator<Item = Self> {
        (0..self.family.members.len()).map(|index| Self { family: self.family.clone(), index })
    }

    /// Like [`Symbol::holders`], for the whole [family](Self::family).
    pub fn holders(&self) -> usize {
        Arc::strong_count(&self.family)
    }

    pub(crate) fn constructor_names(&self) -> &[String] {
        &self.member().names
    }

    /// Greater than that of every datatype which this one can hold, outside its family.
    pub(crate) fn depth(&self) -> usize {
        self.family.depth
    }

    /// Its element number 0.
    pub(super) fn first(&self) -> Value {
        self.member().first.clone()
    }
}

impl Constructor {
    pub(super) fn case(&self) -> &Case {
        &self.datatype().member().cases[self.index() as usize]
    }

    /// The datatype whose values it makes.
    pub fn datatype(&self) -> &Datatype {
        &self.0.0
    }

    /// Its position among the constructors, from 0.
    pub fn index(&self) -> u32 {
        self.0.1
    }

    /// The name, unquoted.
    pub fn name(&self) -> &str {
        &self.datatype().member().names[self.index() as usize]
    }

    /// Its fields, in order.
    pub fn selectors(&self) -> impl ExactSizeIterator<Item = Selector> {
        (0..self.arity()).map(|index| Selector(Arc::new((self.clone(), index))))
    }

    pub(crate) fn selector(&self, index: usize) -> Selector {
        Selector(Arc::new((self.clone(), index)))
    }

    pub(crate) fn arity(&self) -> usize {
        self.case().fields.len()
    }

    /// The sorts of its fields.
    pub(crate) fn domain(&self) -> Vec<Sort> {
        (0..self.arity()).map(|index| self.field_sort(index)).collect()
    }

    fn field_sort(&self, index: usize) -> Sort {
        match &self.case().fields[index].1 {
            FieldSort::Own(index) => Sort::Datatype(Datatype { family: self.datatype().family.clone(), index: *index }),
            FieldSort::Other(sort) => sort.clone(),
        }
    }

    /// A number that no other field of the datatype has.
    pub(crate) fn field_number(&self, index: usize) -> u32 {
        (self.case().fields_before + index) as u32
    }
}

impl Selector {
    /// The constructor that has the field.
    pub fn constructor(&self) -> &Constructor {
        &self.0.0
    }

    /// Its position among the fields, from 0.
    pub fn index(&self) -> usize {
        self.0.1
    }

    /// The name, unquoted.
    pub fn name(&self) -> &str {
        self.constructor().case().fields[self.index()].0.text()
    }

    /// The sort of the field.
    pub fn sort(&self) -> Sort {
        self.constructor().field_sort(self.index())
    }

    /// The function by which a model gives its results on the values of other constructors.
    pub fn unspecified(&self) -> Symbol {
        let (name, _) = &self.constructor().case().fields[self.index()];
        Symbol::of_selector(name, Sort::function(vec![self.constructor().datatype().sort()], self.sort()))
    }
}

impl TermStore {
    /// `whole` with `field` in place of what `selector` gives. A value of another constructor stays as it is.
    pub fn update_field(&mut self, selector: &Selector, whole: Term, field: Term) -> Result<Term, TermError> {
        let constructor = selector.constructor();
        let kept = constructor.selectors().map(|own| self.apply(Op::Select(own), &[whole]));
        let mut fields = kept.collect::<Result<Vec<_>, _>>()?;
        fields[selector.index()] = field;
        let updated = self.apply(Op::Construct(constructor.clone()), &fields)?;
        if constructor.datatype().constructors().len() == 1 {
            return Ok(updated);
        }
        let holds = self.apply(Op::Is(constructor.clone()), &[whole])?;
        self.apply(Op::Ite, &[holds, updated, whole])
    }

    /// The term that `constructor` makes of `fields`, which must fit. Without fields it is a constant.
    pub(crate) fn intern_construction(&mut self, constructor: &Constructor, fields: &[Term]) -> Term {
        let op = match fields {
            [] => Op::Constant(Value::Element(constructor.index()).into()),
            _ => Op::Construct(constructor.clone()),
        };
        self.intern(op, fields, constructor.datatype().sort())
    }

    /// The position of the constructor and the fields, if `term` shows which constructor made it.
    pub(crate) fn as_construction(&self, term: Term) -> Option<(u32, &[Term])> {
        match self.op(term) {
            Op::Construct(constructor) => Some((constructor.index(), self.args(term))),
            Op::Constant(value) => {
                Some((value.as_constructed().filter(|_| self.sort(term).as_datatype().is_some())?.0, &[]))
            }
            _ => None,
        }
    }

    /// What `selector` gives for `term`, if that is a construction with such a field.
    pub(crate) fn field_of(&self, term: Term, selector: &Selector) -> Option<Term> {
        let (index, fields) = self.as_construction(term)?;
        (index == selector.constructor().index()).then(|| fields[selector.index()])
    }
}
