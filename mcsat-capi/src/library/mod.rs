//! The tables behind the handles that C holds. Nothing here is unsafe.

pub mod config;
pub mod context;
pub mod handles;
pub mod model;
pub mod params;
pub mod smtlib;
pub mod values;

use std::ffi::CStr;

use mcsat_core::{Model, Sort};

use crate::abi::*;
use crate::language::names::Symbols;
use crate::language::normal::identity::Identity;
use crate::language::parse::Parser;
use crate::language::print::Printer;
use crate::language::terms::Terms;
use crate::language::types::Types;
use handles::{Counts, Handles, TermHandles, TypeHandles};

#[derive(Default)]
pub struct Library {
    pub terms: Terms,
    pub types: TypeHandles,
    pub sorts: Types,
    pub names: Symbols,
    pub term_counts: Counts<Identity>,
    pub type_counts: Counts<type_t>,
    pub configs: Handles<ctx_config_t, config::Config>,
    pub params: Handles<param_t, params::Params>,
    pub contexts: Handles<context_t, context::Context>,
    pub models: Handles<model_t, model::Assignment>,
}

impl Library {
    pub fn parser<'a>(&'a mut self, text: &'a CStr) -> Parser<'a> {
        Parser::new(&mut self.terms, &mut self.sorts, &mut self.names, text)
    }

    pub fn printer(&mut self) -> Printer<'_> {
        Printer { terms: &mut self.terms, types: &self.sorts, names: &self.names, numbering: &mut self.types }
    }

    pub fn add_model(&mut self, values: Model) -> *mut model_t {
        self.models.add(model_s, model::Assignment::new(values))
    }

    /// Frees what is not reachable from the given terms and types, those with a count, and those in use.
    pub fn collect_garbage(&mut self, terms: &[term_t], types: &[type_t], keeps_named: bool) {
        let mut roots: Vec<_> = terms.iter().filter_map(|&handle| self.terms.get(handle).ok()).collect();
        roots.extend(self.names.terms.items().filter(|_| keeps_named));
        roots.extend(self.contexts.iter().flat_map(|context| context.terms()));
        roots.extend(self.models.iter().flat_map(|model| model.defined_terms(&self.terms)));
        self.terms.collect_garbage(roots, self.term_counts.items());
        self.names.terms.retain(|&term| self.terms.store.contains(term));

        let handles = types.iter().copied().chain(self.type_counts.items());
        let mut roots: Vec<Sort> = handles.filter_map(|tau| self.types.sort(tau).ok()).collect();
        roots.extend(self.names.types.items().filter(|_| keeps_named));
        roots.extend(self.terms.iter().map(|term| self.terms.store.sort(term).clone()));
        roots.extend(self.models.iter().flat_map(|model| model.nodes.sorts()).cloned());
        let kept = self.sorts.retain(roots);
        self.types.retain(&kept);
        self.names.types.retain(|sort| kept.contains(sort));
    }
}
