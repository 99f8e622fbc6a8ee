//! The sorts of datatypes. Each instance of a parametric one is a datatype of its own, made when it is first needed.
//!
//! A sort is first read as an *outline*, in which a declared sort of the same name stands for each datatype.

use std::convert::Infallible;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Datatype, DatatypeDeclaration, Name, Sort, TermError, Variant};

/// One sort may need so many instances of parametric datatypes. Those of a datatype that holds itself with ever larger
/// parameters have no end.
const MAX_INSTANCES: usize = 1000;

/// A datatype as it was declared, with outlines for its fields.
pub(super) struct Generic {
    pub parameters: Vec<Sort>,
    pub variants: Vec<Variant>,
}

#[derive(Default)]
pub(super) struct Sorts {
    generics: FxHashMap<Name, Arc<Generic>>,
    /// The names of the sorts that were made by applying one to outlines, and the reverse.
    instances: FxHashMap<(Name, Vec<Sort>), Name>,
    applications: FxHashMap<Name, (Name, Vec<Sort>)>,
    /// The parameters, and the applications in which one occurs.
    open: FxHashSet<Name>,
    made: FxHashMap<Name, Datatype>,
}

fn declared_names(sort: &Sort) -> impl Iterator<Item = &Name> {
    sort.leaves().into_iter().filter_map(|leaf| if let Sort::Declared(name) = leaf { Some(name) } else { None })
}

impl Sorts {
    /// A new parameter.
    pub fn parameter(&mut self, text: &str) -> Sort {
        let name = Name::new(text);
        self.open.insert(name.clone());
        Sort::Declared(name)
    }

    pub fn define(&mut self, name: Name, generic: Generic) {
        self.generics.insert(name, Arc::new(generic));
    }

    /// The datatype of this name, unless it has parameters.
    pub fn made(&self, name: &Name) -> Option<&Datatype> {
        self.made.get(name)
    }

    /// The name under which `datatype` was declared.
    pub fn origin<'a>(&'a self, datatype: &'a Datatype) -> &'a Name {
        self.applications.get(datatype.name()).map_or(datatype.name(), |(head, _)| head)
    }

    /// The outline of a parametric sort or datatype, applied to `parts`.
    pub fn instance(&mut self, head: Name, parts: &[Sort]) -> Result<Sort, TermError> {
        let key = (head, Vec::from_iter(parts.iter().map(|part| self.outline(part))));
        if let Some(name) = self.instances.get(&key) {
            return Ok(Sort::Declared(name.clone()));
        }
        parts.iter().try_for_each(Sort::check)?;
        let text = parts.iter().fold(format!("({}", key.0), |text, part| format!("{text} {part}")) + ")";
        if text.len() > Sort::MAX_SIZE {
            return Err(TermError::SortTooLarge);
        }
        let name = Name::verbatim(&text);
        let is_open = key.1.iter().any(|part| self.is_open(part));
        self.open.extend(is_open.then(|| name.clone()));
        self.applications.insert(name.clone(), key.clone());
        self.instances.insert(key, name.clone());
        Ok(Sort::Declared(name))
    }

    fn is_open(&self, outline: &Sort) -> bool {
        declared_names(outline).any(|name| self.open.contains(name))
    }

    /// It also notes the datatypes, since they may come from outside the script.
    pub fn outline(&mut self, sort: &Sort) -> Sort {
        let Ok(outline) = sort.map_leaves::<Infallible>(&mut |leaf| {
            let Some(datatype) = leaf.as_datatype() else { return Ok(leaf.clone()) };
            self.made.entry(datatype.name().clone()).or_insert_with(|| datatype.clone());
            Ok(Sort::Declared(datatype.name().clone()))
        });
        outline
    }

    /// The sort that `outline` stands for.
    pub fn realised(&mut self, outline: Sort) -> Result<Sort, TermError> {
        if self.generics.is_empty() {
            return Ok(outline);
        }
        self.make(std::slice::from_ref(&outline)).map(|()| self.filled(&outline))
    }

    /// Makes the datatypes of `outlines`, and those that they hold.
    pub fn make(&mut self, outlines: &[Sort]) -> Result<(), TermError> {
        let mut wanted: IndexSet<Name> = outlines.iter().flat_map(|outline| self.missing(outline)).collect();
        let (mut declarations, limit) = (Vec::new(), wanted.len() + MAX_INSTANCES);
        while let Some(name) = wanted.get_index(declarations.len()).cloned() {
            let (head, args) = self.applications.get(&name).cloned().unwrap_or((name.clone(), Vec::new()));
            let generic = self.generics[&head].clone();
            let endless = || TermError::UnsupportedField { name: head.clone(), what: "ever larger instances" };
            if declarations.len() == limit {
                return Err(endless());
            }
            let mut variants = generic.variants.clone();
            for (_, sort) in variants.iter_mut().flat_map(|variant| &mut variant.fields) {
                let outline = self.substituted(sort, &generic.parameters, &args).map_err(|_| endless())?;
                wanted.extend(self.missing(&outline));
                *sort = self.filled(&outline);
            }
            declarations.push(DatatypeDeclaration::of(name, variants));
        }
        self.made.extend(wanted.into_iter().zip(Datatype::declare(declarations)?));
        Ok(())
    }

    /// The datatypes of `outline` that are not made yet.
    fn missing(&self, outline: &Sort) -> Vec<Name> {
        let is_datatype = |name| self.generics.contains_key(self.applications.get(name).map_or(name, |(head, _)| head));
        declared_names(outline).filter(|&name| !self.made.contains_key(name) && is_datatype(name)).cloned().collect()
    }

    fn filled(&self, outline: &Sort) -> Sort {
        let Ok(sort) = outline.map_leaves::<Infallible>(&mut |leaf| match leaf {
            Sort::Declared(name) => Ok(self.made.get(name).map_or(leaf.clone(), Datatype::sort)),
            _ => Ok(leaf.clone()),
        });
        sort
    }

    /// The head and the arguments of `outline`, if it is an application in which a parameter occurs. Those were written
    /// out in one sort, so recursion on them is safe.
    fn open_application(&self, outline: &Sort) -> Option<&(Name, Vec<Sort>)> {
        let Sort::Declared(name) = outline else { return None };
        self.applications.get(name).filter(|_| self.open.contains(name))
    }

    fn substituted(&mut self, outline: &Sort, parameters: &[Sort], args: &[Sort]) -> Result<Sort, TermError> {
        outline.map_leaves(&mut |leaf| match self.open_application(leaf).cloned() {
            Some((head, parts)) => {
                let parts = parts.iter().map(|part| self.substituted(part, parameters, args));
                parts.collect::<Result<Vec<_>, _>>().and_then(|parts| self.instance(head, &parts))
            }
            None => Ok(parameters.iter().position(|own| own == leaf).map_or(leaf, |place| &args[place]).clone()),
        })
    }

    /// What `fields` tell of the `parameters` in their sorts, if their values have the outlines `found`.
    pub fn bindings(&self, parameters: &[Sort], fields: &[(String, Sort)], found: &[Sort]) -> Vec<Option<Sort>> {
        let mut bindings: Vec<Option<Sort>> = vec![None; parameters.len()];
        let mut open: Vec<(&Sort, &Sort)> = fields.iter().map(|(_, sort)| sort).zip(found).collect();
        while let Some((pattern, found)) = open.pop() {
            match (parameters.iter().position(|own| own == pattern), self.open_application(pattern), pattern, found) {
                (Some(place), ..) => {
                    let binding = bindings[place].get_or_insert_with(|| found.clone());
                    *binding = binding.join(found).unwrap_or_else(|| binding.clone());
                }
                (_, Some((head, parts)), _, Sort::Declared(name)) => {
                    let args = self.applications.get(name).filter(|(own, _)| own == head).map(|(_, args)| args);
                    open.extend(parts.iter().zip(args.into_iter().flatten()));
                }
                (.., Sort::Function(pattern), Sort::Function(found)) => {
                    open.extend(pattern.domain.iter().zip(&found.domain).chain([(&pattern.range, &found.range)]));
                }
                _ => {}
            }
        }
        bindings
    }

    /// The instance of the datatype `head` that its constructor at `index` makes from values of the sorts `found`. If
    /// those do not tell, it is the only instance so far, as in Z3.
    pub fn infer(&mut self, head: &Name, index: u32, found: &[Sort]) -> Result<Option<Sort>, TermError> {
        let found: Vec<Sort> = found.iter().map(|sort| self.outline(sort)).collect();
        let Generic { parameters, variants } = &*self.generics[head];
        let bindings = self.bindings(parameters, &variants[index as usize].fields, &found);
        if let Some(args) = bindings.into_iter().collect::<Option<Vec<_>>>() {
            return self.instance(head.clone(), &args).and_then(|outline| self.realised(outline)).map(Some);
        }
        let mut known = self.made.values().filter(|made| self.origin(made) == head && !self.open.contains(made.name()));
        Ok(known.next().filter(|_| known.next().is_none()).map(Datatype::sort))
    }
}
