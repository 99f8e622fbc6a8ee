//! Datatypes whose constructors take no arguments. Only a [`Reader`](super::Reader) takes them.

use super::Session;
use crate::smtlib::failure::Result;
use crate::smtlib::parse::{Meaning, SortMeaning};
use crate::smtlib::read::Sexp;
use crate::term::{Name, Sort, Value};

/// A scalar sort, and the names of its elements.
pub(super) type Enumeration = (Sort, Vec<String>);

/// The name and the constructors of each datatype that `command` declares, in SMT-LIB's syntax or Z3's older one.
fn datatypes(command: Sexp) -> Option<Vec<(Sexp, Vec<Sexp>)>> {
    match command.parts()[..] {
        [head, name, constructors] if head.bare() == "declare-datatype" => {
            Some(vec![(name, constructors.items().collect())])
        }
        [head, sorts, bodies] if head.bare() == "declare-datatypes" && sorts.items().next().is_none() => {
            bodies.items().map(|body| Some((body.items().next()?, body.items().skip(1).collect()))).collect()
        }
        [head, sorts, bodies] if head.bare() == "declare-datatypes" && sorts.parts().len() == bodies.parts().len() => {
            let pairs = sorts.items().zip(bodies.items());
            pairs.map(|(sort, body)| Some((sort.items().next()?, body.items().collect()))).collect()
        }
        _ => None,
    }
}

/// The name of a constructor without arguments.
fn member(constructor: Sexp) -> Option<Sexp> {
    let name = if let [name] = constructor.parts()[..] { name } else { constructor };
    (name.as_symbol().is_some() && name.bare() != "par").then_some(name)
}

impl Session {
    /// Obeys `command` if it declares enumerations and nothing else, and gives them.
    pub(super) fn declare_enumerations(&mut self, command: Sexp) -> Option<Result<Vec<Enumeration>>> {
        let mut declared = Vec::new();
        for (name, constructors) in datatypes(command)? {
            let members: Option<Vec<Sexp>> = constructors.into_iter().map(member).collect();
            declared.push((name, members.filter(|members| !members.is_empty())?));
        }
        Some(declared.iter().map(|(name, members)| self.declare_enumeration(*name, members)).collect())
    }

    fn declare_enumeration(&mut self, name: Sexp, members: &[Sexp]) -> Result<Enumeration> {
        let sort = Sort::Scalar(Name::new(name.text()), members.len() as u32);
        self.parser.names.declare_sort(name, SortMeaning::Sort(sort.clone()))?;
        for (index, &member) in (0..).zip(members) {
            let element = self.parser.store.constant(Value::Element(index), sort.clone());
            self.parser.names.declare(member, Meaning::Alias(element))?;
        }
        Ok((sort, members.iter().map(|member| member.text().to_owned()).collect()))
    }
}
