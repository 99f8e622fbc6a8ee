//! Compound types, and type macros. To the core, a type variable or an instance is just a declared sort.

use crate::{Name, Sort};
use rustc_hash::{FxHashMap, FxHashSet};

use super::error::*;
use super::limits::{macro_arity, positive};

/// Makes types. A macro is known by a number that is not negative.
#[derive(Default)]
pub struct Types {
    /// How many new types were named.
    count: u64,
    /// The sort that stands for each origin, and back, with how deep its instances nest.
    by_origin: FxHashMap<Origin, Sort>,
    origins: FxHashMap<Sort, (Origin, usize)>,
    macros: Vec<Option<Macro>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Origin {
    Variable(u32),
    /// A constructor, and its arguments.
    Instance(i32, Vec<Sort>),
}

#[derive(Clone)]
enum Macro {
    Constructor { arity: usize },
    Definition { parameters: Vec<Sort>, body: Sort },
}

fn checked(sort: Sort) -> Result<Sort> {
    sort.check().map_err(|error| fail(TooManyArguments).because(error))?;
    Ok(sort)
}

impl Types {
    /// A new uninterpreted type.
    pub fn new_uninterpreted(&mut self) -> Sort {
        Sort::Declared(self.new_name())
    }

    /// A new type with so many elements.
    pub fn new_scalar(&mut self, size: u32) -> Result<Sort> {
        positive(size as usize).map(|()| Sort::Scalar(self.new_name(), size))
    }

    /// The type variable with this number.
    pub fn variable(&mut self, id: u32) -> Result<Sort> {
        self.with_origin(Origin::Variable(id))
    }

    /// Whether `sort` is declared, and neither a type variable nor an instance of a constructor.
    pub fn is_uninterpreted(&self, sort: &Sort) -> bool {
        matches!(sort, Sort::Declared(_)) && self.origin(sort).is_none()
    }

    fn new_name(&mut self) -> Name {
        self.count += 1;
        Name::new(&format!("tau!{}", self.count))
    }

    /// The components of a tuple type, or the domain and then the range of a function type.
    pub fn children(sort: &Sort) -> Vec<Sort> {
        sort.parts().cloned().collect()
    }

    /// The type of tuples.
    pub fn tuple(parts: Vec<Sort>) -> Result<Sort> {
        positive(parts.len())?;
        checked(Sort::Tuple(parts.into()))
    }

    /// The type of functions.
    pub fn function(domain: Vec<Sort>, range: Sort) -> Result<Sort> {
        positive(domain.len())?;
        checked(Sort::function(domain, range))
    }

    pub(super) fn origin(&self, sort: &Sort) -> Option<&Origin> {
        self.origins.get(sort).map(|(origin, _)| origin)
    }

    fn with_origin(&mut self, origin: Origin) -> Result<Sort> {
        if let Some(sort) = self.by_origin.get(&origin) {
            return Ok(sort.clone());
        }
        let depth = if let Origin::Instance(_, args) = &origin { 1 + self.depth(args) } else { 0 };
        require!(depth <= Sort::MAX_DEPTH, fail(TooManyArguments).because("the type nests too deep"));
        let sort = self.new_uninterpreted();
        self.by_origin.insert(origin.clone(), sort.clone());
        self.origins.insert(sort.clone(), (origin, depth));
        Ok(sort)
    }

    fn depth(&self, sorts: &[Sort]) -> usize {
        let depth = |sort| self.origins.get(sort).map_or_else(|| self.depth(&Self::children(sort)), |origin| origin.1);
        sorts.iter().map(|sort| 1 + depth(sort)).max().unwrap_or(0)
    }

    /// A new macro without a body, whose instances are uninterpreted.
    pub fn new_constructor(&mut self, arity: usize) -> Result<i32> {
        macro_arity(arity).map(|()| self.add_macro(Macro::Constructor { arity }))
    }

    /// A new macro, whose parameters are type variables.
    pub fn new_macro(&mut self, parameters: Vec<Sort>, body: Sort) -> Result<i32> {
        macro_arity(parameters.len())?;
        for (index, sort) in parameters.iter().enumerate() {
            require!(matches!(self.origin(sort), Some(Origin::Variable(_))), fail(TypeVarRequired).of_type(sort));
            require!(!parameters[..index].contains(sort), fail(DuplicateTypeVar).of_type(sort));
        }
        Ok(self.add_macro(Macro::Definition { parameters, body }))
    }

    fn add_macro(&mut self, definition: Macro) -> i32 {
        self.macros.push(Some(definition));
        self.macros.len() as i32 - 1
    }

    fn definition(&self, id: i32) -> Result<Macro> {
        self.macros.get(id as usize).cloned().flatten().ok_or_else(|| fail(InvalidMacro).value(id))
    }

    /// Deletes a macro. Its instances stay.
    pub fn delete_macro(&mut self, id: i32) -> Result<()> {
        self.definition(id)?;
        self.macros[id as usize] = None;
        Ok(())
    }

    /// What a macro gives for `args`.
    pub fn instance(&mut self, id: i32, args: Vec<Sort>) -> Result<Sort> {
        match self.definition(id)? {
            Macro::Constructor { arity } if arity == args.len() => self.with_origin(Origin::Instance(id, args)),
            Macro::Definition { parameters, body } if parameters.len() == args.len() => {
                self.replace(&body, &mut parameters.into_iter().zip(args).collect())
            }
            _ => Err(fail(WrongNumberOfArguments).value(args.len())),
        }
    }

    fn replace(&mut self, sort: &Sort, images: &mut FxHashMap<Sort, Sort>) -> Result<Sort> {
        if let Some(image) = images.get(sort) {
            return Ok(image.clone());
        }
        let origin = self.origin(sort).cloned();
        let mut all = |sorts: &[Sort]| sorts.iter().map(|part| self.replace(part, images)).collect::<Result<Vec<_>>>();
        let image = match (sort, origin) {
            (Sort::Tuple(parts), _) => Self::tuple(all(parts)?)?,
            (Sort::Function(signature), _) => {
                Self::function(all(&signature.domain)?, self.replace(&signature.range, images)?)?
            }
            (_, Some(Origin::Instance(id, args))) => {
                let args = all(&args)?;
                self.with_origin(Origin::Instance(id, args))?
            }
            _ => sort.clone(),
        };
        images.insert(sort.clone(), image.clone());
        Ok(image)
    }

    /// Frees the types that neither `roots` nor the macros reach, and gives the others.
    pub(super) fn retain(&mut self, mut roots: Vec<Sort>) -> FxHashSet<Sort> {
        roots.extend([Sort::Bool, Sort::Int, Sort::Real]);
        for definition in self.macros.iter().flatten() {
            if let Macro::Definition { parameters, body } = definition {
                roots.extend(parameters.iter().chain([body]).cloned());
            }
        }
        let mut kept = FxHashSet::default();
        while let Some(sort) = roots.pop() {
            if kept.insert(sort.clone()) {
                roots.extend(if let Some(Origin::Instance(_, args)) = self.origin(&sort) {
                    args.clone()
                } else {
                    Self::children(&sort)
                });
            }
        }
        self.origins.retain(|sort, _| kept.contains(sort));
        self.by_origin.retain(|_, sort| kept.contains(sort));
        kept
    }
}
