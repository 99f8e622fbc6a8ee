//! From declarations to datatypes. Those that hold each other form a family, which refers to its members by position,
//! so that no sort holds itself.

use std::convert::Infallible;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Datatype, Name, Sort, TermError, Value};

/// How deep families, and the arrays between them, may nest. Code may recurse from one to the next because of it.
const MAX_NESTING: usize = 200;

/// The constructors of a datatype, for [`Datatype::declare`].
#[derive(Debug)]
pub struct DatatypeDeclaration {
    name: Name,
    variants: Vec<Variant>,
}

/// A constructor as it is declared.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub name: String,
    pub fields: Vec<(String, Sort)>,
    /// Its name and its arguments do not tell the datatype, so it prints with that.
    pub is_ambiguous: bool,
}

pub(super) struct Family {
    pub members: Vec<Member>,
    pub depth: usize,
}

pub(super) struct Member {
    pub name: Name,
    /// Those of the constructors.
    pub names: Vec<String>,
    pub cases: Vec<Case>,
    pub field_count: usize,
    /// The number of values, and the same if each declared sort has just one.
    pub sizes: [Option<u64>; 2],
    pub first: Value,
}

pub(super) struct Case {
    pub fields: Vec<(Name, FieldSort)>,
    pub fields_before: usize,
    pub sizes: [Option<u64>; 2],
    pub is_ambiguous: bool,
}

pub(super) enum FieldSort {
    /// The member of the family at this position.
    Own(usize),
    Other(Sort),
}

impl DatatypeDeclaration {
    /// One without constructors so far.
    pub fn new(name: &str) -> Self {
        Self::of(Name::new(name), Vec::new())
    }

    pub(crate) fn of(name: Name, variants: Vec<Variant>) -> Self {
        Self { name, variants }
    }

    /// What stands for the datatype in its own fields, and in those of the datatypes that are declared with it.
    pub fn sort(&self) -> Sort {
        Sort::Declared(self.name.clone())
    }

    /// Adds a constructor, with the name and the sort of each field.
    pub fn add(&mut self, constructor: &str, fields: &[(&str, Sort)]) {
        let fields = fields.iter().map(|(name, sort)| ((*name).to_owned(), sort.clone())).collect();
        self.variants.push(Variant { name: constructor.to_owned(), fields, is_ambiguous: false });
    }

    fn field_sorts(&self) -> impl Iterator<Item = &Sort> {
        self.variants.iter().flat_map(|variant| &variant.fields).map(|(_, sort)| sort)
    }
}

impl Datatype {
    /// A new datatype for each declaration. They may hold each other, but none may hold itself inside an array.
    pub fn declare(declarations: Vec<DatatypeDeclaration>) -> Result<Vec<Self>, TermError> {
        let places: FxHashMap<Sort, usize> = declarations.iter().map(DatatypeDeclaration::sort).zip(0..).collect();
        declarations.iter().flat_map(DatatypeDeclaration::field_sorts).try_for_each(Sort::check)?;
        let held = |declaration: &DatatypeDeclaration| {
            declaration.field_sorts().flat_map(Sort::leaves).filter_map(|leaf| places.get(leaf).copied()).collect()
        };
        let mut made = FxHashMap::<Sort, Self>::default();
        for component in components(&Vec::from_iter(declarations.iter().map(held))) {
            let own: Vec<_> = component.iter().map(|&place| &declarations[place]).collect();
            let family = Arc::new(Family::new(&own, &made)?);
            made.extend((0..own.len()).map(|index| (own[index].sort(), Self { family: family.clone(), index })));
        }
        Ok(declarations.iter().map(|declaration| made[&declaration.sort()].clone()).collect())
    }
}

impl Family {
    /// `made` has the other datatypes that the `declarations` mention.
    fn new(declarations: &[&DatatypeDeclaration], made: &FxHashMap<Sort, Datatype>) -> Result<Self, TermError> {
        let own: FxHashMap<Sort, usize> = declarations.iter().map(|declaration| declaration.sort()).zip(0..).collect();
        let (mut members, mut depth) = (Vec::new(), 0);
        for DatatypeDeclaration { name, variants } in declarations {
            let (mut cases, mut field_count) = (Vec::new(), 0);
            for Variant { fields, is_ambiguous, .. } in variants {
                let field = |(field, sort): &(String, Sort)| Ok((Name::new(field), resolve(name, sort, &own, made)?));
                let fields = fields.iter().map(field).collect::<Result<Vec<_>, TermError>>()?;
                let others: Vec<Sort> = fields.iter().filter_map(|(_, sort)| sort.other().cloned()).collect();
                depth = others.iter().map(nesting).fold(depth, usize::max);
                let sizes = [Sort::product_cardinality, Sort::least_product_cardinality]
                    .map(|size| size(&others).filter(|_| others.len() == fields.len()));
                let fields_before = field_count;
                field_count += fields.len();
                cases.push(Case { fields, fields_before, sizes, is_ambiguous: *is_ambiguous });
            }
            let sizes = [0, 1].map(|kind| cases.iter().try_fold(0u64, |sum, case| sum.checked_add(case.sizes[kind]?)));
            let names = variants.iter().map(|variant| variant.name.clone()).collect();
            members.push(Member { name: name.clone(), names, cases, field_count, sizes, first: Value::Bool(false) });
        }
        if depth >= MAX_NESTING {
            return Err(TermError::DatatypeTooDeep { name: members[0].name.clone(), limit: MAX_NESTING });
        }
        find_first_values(&mut members)?;
        Ok(Self { members, depth: depth + 1 })
    }
}

impl FieldSort {
    fn other(&self) -> Option<&Sort> {
        if let Self::Other(sort) = self { Some(sort) } else { None }
    }
}

/// What `sort` means in a field of the datatype `name`.
fn resolve(
    name: &Name,
    sort: &Sort,
    own: &FxHashMap<Sort, usize>,
    made: &FxHashMap<Sort, Datatype>,
) -> Result<FieldSort, TermError> {
    if let Some(&index) = own.get(sort) {
        return Ok(FieldSort::Own(index));
    }
    let unsupported = |what| Err(TermError::UnsupportedField { name: name.clone(), what });
    if sort.has_tuple() {
        return unsupported("a tuple");
    }
    if sort.leaves().into_iter().any(|leaf| own.contains_key(leaf)) {
        return unsupported("itself inside an array");
    }
    let Ok(sort) = sort.map_leaves::<Infallible>(&mut |leaf| Ok(made.get(leaf).map_or(leaf.clone(), Datatype::sort)));
    Ok(FieldSort::Other(sort))
}

fn nesting(sort: &Sort) -> usize {
    sort.parts().map(|part| 1 + nesting(part)).max().unwrap_or(sort.as_datatype().map_or(0, Datatype::depth))
}

/// Gives each member a value of the least height, from a constructor with finitely many values if it has one.
fn find_first_values(members: &mut [Member]) -> Result<(), TermError> {
    let mut firsts: Vec<Option<Value>> = vec![None; members.len()];
    let mut lacking: Vec<usize> = (0..members.len()).collect();
    while let Some(&place) = lacking.first() {
        let field = |(_, sort): &(Name, FieldSort)| match sort {
            FieldSort::Own(index) => firsts[*index].clone(),
            FieldSort::Other(sort) => Some(Value::default_for(sort)),
        };
        let first = |&place: &usize| {
            let cases = (0..).zip(&members[place].cases);
            let mut finite_first = cases.clone().filter(|(_, case)| case.sizes[0].is_some()).chain(cases);
            finite_first.find_map(|(index, case)| {
                Some((place, Value::construct(index, case.fields.iter().map(field).collect::<Option<_>>()?)))
            })
        };
        let found: Vec<_> = lacking.iter().filter_map(first).collect();
        if found.is_empty() {
            return Err(TermError::NoFiniteValue(members[place].name.clone()));
        }
        for (place, value) in found {
            (members[place].first, firsts[place]) = (value.clone(), Some(value));
        }
        lacking.retain(|&place| firsts[place].is_none());
    }
    Ok(())
}

/// The strongly connected components of a graph, each sorted and after those that it leads to, by Kosaraju's method.
fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut reversed = vec![Vec::new(); edges.len()];
    edges.iter().enumerate().for_each(|(from, targets)| targets.iter().for_each(|&to| reversed[to].push(from)));
    let [mut met, mut placed] = [(); 2].map(|()| vec![false; edges.len()]);
    let order: Vec<usize> = (0..edges.len()).flat_map(|start| reach(&reversed, start, &mut met)).collect();
    let mut components: Vec<_> = order.into_iter().rev().map(|start| reach(edges, start, &mut placed)).collect();
    components.retain(|component| !component.is_empty());
    components.iter_mut().for_each(|component| component.sort_unstable());
    components
}

/// The vertices that `start` leads to and that were not `met` before, in the order in which a search leaves them.
fn reach(edges: &[Vec<usize>], start: usize, met: &mut [bool]) -> Vec<usize> {
    let (mut order, mut open) = (Vec::new(), vec![(start, false)]);
    while let Some((vertex, is_entered)) = open.pop() {
        if is_entered {
            order.push(vertex);
        } else if !std::mem::replace(&mut met[vertex], true) {
            open.push((vertex, true));
            open.extend(edges[vertex].iter().map(|&next| (next, false)));
        }
    }
    order
}
