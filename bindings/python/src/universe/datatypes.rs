//! Makes datatypes that are declared alike the same, so that a pickle or a script finds them again.

use mcsat_core::{Datatype, DatatypeDeclaration, Selector, Sort, Symbol, Term};
use rustc_hash::FxHashMap;

use super::{Declaration, Universe};
use crate::errors::Result;

/// The tag of the unspecified function of a selector is this, and then its position.
pub(super) const ACCESSOR: &str = "accessor ";

/// The sort of a field.
#[derive(PartialEq, Eq, Hash)]
pub enum Field {
    /// The datatype at this position, of those that are declared together.
    Own(usize),
    Other(Sort),
}

/// Each datatype with its constructors, and each of those with its fields.
pub type Description<F = Field> = Vec<(String, Vec<(String, Vec<(String, F)>)>)>;

/// The datatypes that were adopted so far.
pub type Adopted = FxHashMap<Datatype, Datatype>;

/// New datatypes, which differ from all others.
pub fn declare(description: &Description) -> Result<Vec<Datatype>> {
    let mut declarations: Vec<_> = description.iter().map(|(name, _)| DatatypeDeclaration::new(name)).collect();
    let own: Vec<Sort> = declarations.iter().map(DatatypeDeclaration::sort).collect();
    let sort = |field: &Field| match field {
        Field::Own(index) => own[*index].clone(),
        Field::Other(sort) => sort.clone(),
    };
    for (declaration, (_, constructors)) in declarations.iter_mut().zip(description) {
        for (constructor, fields) in constructors {
            declaration.add(constructor, &Vec::from_iter(fields.iter().map(|(name, field)| (&name[..], sort(field)))));
        }
    }
    Ok(Datatype::declare(declarations)?)
}

/// The unspecified functions of the selectors of the first of `domain`, in order.
pub(super) fn unspecified(domain: &[Sort]) -> impl Iterator<Item = Symbol> {
    let constructors = domain.first().and_then(Sort::as_datatype).into_iter().flat_map(Datatype::constructors);
    constructors.flat_map(|constructor| Vec::from_iter(constructor.selectors().map(|field| field.unspecified())))
}

impl Universe {
    /// The term for `symbol` if it is the unspecified function of a selector, with a tag by which it is found again.
    pub fn accessor_symbol(&mut self, symbol: &Symbol) -> Option<Term> {
        let (name, sort) = (symbol.name().to_owned(), symbol.sort().clone());
        let place = unspecified(&sort.as_function().filter(|_| symbol.is_unspecified())?.domain)
            .position(|own| own == *symbol)?;
        Some(self.symbol(Declaration { name, sort, is_function: true, tag: format!("{ACCESSOR}{place}") }))
    }
    /// `sort`, with Python's sorts in place of those that are declared alike. Sorts have a limited depth.
    pub fn adopt(&mut self, sort: &Sort, adopted: &mut Adopted) -> Result<Sort> {
        Ok(match (sort, sort.as_datatype()) {
            (_, Some(datatype)) => self.adopt_datatype(datatype, adopted)?.sort(),
            (Sort::Declared(name), _) => self.declared_sort(name.text()),
            (Sort::Function(signature), _) => {
                let domain = signature.domain.iter().map(|part| self.adopt(part, adopted)).collect::<Result<_>>()?;
                Sort::function(domain, self.adopt(&signature.range, adopted)?)
            }
            _ => sort.clone(),
        })
    }

    pub fn adopt_datatype(&mut self, datatype: &Datatype, adopted: &mut Adopted) -> Result<Datatype> {
        if !adopted.contains_key(datatype) {
            let description = self.describe(datatype, adopted)?;
            let first = match self.families.get(&description) {
                Some(first) => first.clone(),
                None => declare(&description)?.remove(0),
            };
            adopted.extend(datatype.family().zip(first.family()));
            self.families.insert(description, first);
        }
        Ok(adopted[datatype].clone())
    }

    /// The family of `datatype`.
    fn describe(&mut self, datatype: &Datatype, adopted: &mut Adopted) -> Result<Description> {
        let places: FxHashMap<Sort, usize> = datatype.family().map(|member| member.sort()).zip(0..).collect();
        let mut description = Description::new();
        for member in datatype.family() {
            let mut constructors = Vec::new();
            for constructor in member.constructors() {
                let field = |selector: Selector| match places.get(&selector.sort()) {
                    Some(&place) => Ok((selector.name().to_owned(), Field::Own(place))),
                    None => Ok((selector.name().to_owned(), Field::Other(self.adopt(&selector.sort(), adopted)?))),
                };
                let fields = constructor.selectors().map(field).collect::<Result<_>>()?;
                constructors.push((constructor.name().to_owned(), fields));
            }
            description.push((member.name().text().to_owned(), constructors));
        }
        Ok(description)
    }
}
