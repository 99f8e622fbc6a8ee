//! Printing datatypes: their declarations, their constructors and their values.

use std::fmt::{self, Display};

use indexmap::{IndexMap, IndexSet};

use super::Quoted;
use crate::term::{Constructor, Datatype, Sort, Value};

/// A part of a value that is larger than this and occurs twice is bound by `let`, or a tree could fill any memory.
const LARGEST_REPEATED: u64 = 1000;

/// Its name, with its sort if that is needed to read it back.
impl Display for Constructor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = Quoted(self.name());
        if self.case().is_ambiguous { write!(f, "(as {name} {})", self.datatype().name()) } else { name.fmt(f) }
    }
}

impl Sort {
    /// The declared sorts and datatypes that `sorts` need, each after those that it holds outside its family.
    pub fn declared_in(sorts: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let (mut met, mut next) = (IndexSet::<Self>::from_iter(sorts), 0);
        while let Some(sort) = met.get_index(next).cloned() {
            met.extend(sort.parts().cloned());
            met.extend(sort.as_datatype().into_iter().flat_map(Datatype::constructors).flat_map(|case| case.domain()));
            next += 1;
        }
        met.retain(|sort| matches!(sort, Self::Declared(_)) || sort.as_datatype().is_some());
        met.sort_by_key(|sort| sort.as_datatype().map(Datatype::depth));
        met.into_iter().collect()
    }

    /// The SMT-LIB command that declares it. That of a [family](Datatype::family) belongs to its first member.
    pub fn declaration(&self) -> Option<String> {
        match self {
            Self::Declared(name) => Some(format!("(declare-sort {name} 0)")),
            _ => self.as_datatype().filter(|datatype| datatype.index == 0).map(Datatype::declaration),
        }
    }
}

impl Datatype {
    fn declaration(&self) -> String {
        let list = |items: Vec<String>| format!("({})", items.join(" "));
        let constructor = |constructor: Constructor| {
            let fields = constructor.selectors().map(|field| format!("({} {})", Quoted(field.name()), field.sort()));
            list([Quoted(constructor.name()).to_string()].into_iter().chain(fields).collect())
        };
        let sorts = list(self.family().map(|member| format!("({} 0)", member.name())).collect());
        let bodies = list(self.family().map(|member| list(member.constructors().map(constructor).collect())).collect());
        format!("(declare-datatypes {sorts} {bodies})")
    }
}

/// Writes an element of a datatype, and has `other` write the fields of other sorts.
pub(super) fn write_constructed(
    root: &Value,
    sort: &Sort,
    f: &mut fmt::Formatter<'_>,
    other: impl Fn(&Value, &Sort, &mut fmt::Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    let named = repeated_parts(root, sort);
    let write = |root: &Value, sort: &Sort, f: &mut fmt::Formatter<'_>| {
        let mut open = vec![Some((root, sort.clone(), ""))];
        while let Some(task) = open.pop() {
            let Some((value, sort, gap)) = task else {
                f.write_str(")")?;
                continue;
            };
            let number = named.get_index_of(&(value.clone(), sort.clone())).filter(|_| !gap.is_empty());
            f.write_str(gap)?;
            match (number, value.construction(&sort)) {
                (Some(number), _) => write!(f, "?!{number}")?,
                (_, Some((constructor, []))) => constructor.fmt(f)?,
                (_, Some((constructor, fields))) => {
                    write!(f, "({constructor}")?;
                    open.push(None);
                    open.extend(fields.iter().zip(constructor.domain()).rev().map(|(x, sort)| Some((x, sort, " "))));
                }
                _ => other(value, &sort, f)?,
            }
        }
        Ok(())
    };
    for (number, (value, sort)) in named.keys().enumerate() {
        write!(f, "(let ((?!{number} ")?;
        write(value, sort, f)?;
        f.write_str(")) ")?;
    }
    write(root, sort, f)?;
    f.write_str(&")".repeat(named.len()))
}

/// The large parts that several fields hold, inner ones first, each with the number of those fields.
fn repeated_parts(root: &Value, sort: &Sort) -> IndexMap<(Value, Sort), usize> {
    let mut uses = IndexMap::new();
    if root.written_size() > LARGEST_REPEATED {
        root.fold(sort, |value, sort, fields: Vec<Option<usize>>| {
            fields.into_iter().flatten().for_each(|place| uses[place] += 1);
            (value.written_size() > LARGEST_REPEATED).then(|| uses.insert_full((value.clone(), sort.clone()), 0).0)
        });
    }
    uses.retain(|_, count| *count > 1);
    uses
}
