//! The commands that introduce names.

use super::{Reply, Session};
use crate::smtlib::failure::Result;
use crate::smtlib::parse::{Meaning, SortMeaning};
use crate::smtlib::read::Sexp;
use crate::term::{Name, Sort, Symbol};

impl Session {
    pub(super) fn declare(&mut self, name: Sexp, domain: Option<Sexp>, range: Sexp) -> Result<Reply> {
        let domain = domain.map(|sorts| sorts.list("sorts")).transpose()?.into_iter().flatten();
        let domain = domain.map(|sort| self.parser.sort(sort)).collect::<Result<Vec<_>>>()?;
        let range = self.parser.sort(range)?;
        let meaning = if domain.is_empty() {
            Meaning::Constant(self.parser.store.symbol(&Symbol::new(name.text(), range)))
        } else {
            let function = Symbol::function(name.text(), domain, range);
            function.sort().check().map_err(|error| name.fail(error))?;
            Meaning::Function(self.parser.store.symbol(&function))
        };
        self.parser.names.declare(name, meaning).map(|()| Reply::Success)
    }

    pub(super) fn define_constant(&mut self, name: Sexp, sort: Sexp, body: Sexp) -> Result<Reply> {
        let sort = self.parser.sort(sort)?;
        let body = self.parser.term_of(body, &sort)?;
        self.parser.names.declare(name, Meaning::Alias(body)).map(|()| Reply::Success)
    }

    pub(super) fn define_function(&mut self, name: Sexp, parameters: Sexp, sort: Sexp, body: Sexp) -> Result<Reply> {
        let meaning = self.parser.definition(name, parameters, sort, body)?;
        self.parser.names.declare(name, meaning).map(|()| Reply::Success)
    }

    pub(super) fn define_recursive<'a>(&mut self, command: Sexp, heads: Sexp<'a>, bodies: Sexp) -> Result<Reply> {
        let parts =
            |head: Sexp<'a>| head.parts()[..].try_into().map_err(|_| head.expected("(NAME ((NAME SORT) ...) SORT)"));
        let heads = heads.list("declarations")?.map(parts).collect::<Result<Vec<_>>>()?;
        let bodies: Vec<_> = bodies.list("terms")?.collect();
        if heads.len() != bodies.len() {
            return Err(command.fail("define-funs-rec needs one body for each function"));
        }
        self.parser.recursive_definitions(&heads, &bodies).map(|()| Reply::Success)
    }

    pub(super) fn declare_sort(&mut self, name: Sexp, parameters: u32) -> Result<Reply> {
        let meaning = match parameters {
            0 => SortMeaning::Sort(Sort::Declared(Name::new(name.text()))),
            _ => SortMeaning::Constructor(Name::new(name.text()), parameters as usize),
        };
        self.parser.names.declare_sort(name, meaning).map(|()| Reply::Success)
    }

    pub(super) fn define_sort(&mut self, name: Sexp, parameters: Sexp, body: Sexp) -> Result<Reply> {
        let meaning = self.parser.sort_definition(parameters, body)?;
        self.parser.names.declare_sort(name, meaning).map(|()| Reply::Success)
    }
}
