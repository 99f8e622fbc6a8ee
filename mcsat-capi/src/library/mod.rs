//! The tables behind the handles that C holds. Nothing here is unsafe.

pub mod config;
pub mod context;
pub mod handles;
pub mod lookup;
pub mod model;
pub mod values;

use mcsat_core::yices::{Environment, Identity, Parameters};
use mcsat_core::{Model, Sort};

use crate::abi::*;
use handles::{Counts, Handles, TypeHandles};
use lookup::Lookup;

#[derive(Default)]
pub struct Library {
    pub terms: Environment,
    pub types: TypeHandles,
    pub term_counts: Counts<Identity>,
    pub type_counts: Counts<type_t>,
    pub configs: Handles<ctx_config_t, config::Config>,
    pub params: Handles<param_t, Parameters>,
    pub contexts: Handles<context_t, context::Context>,
    pub models: Handles<model_t, model::Assignment>,
}

impl Library {
    pub fn add_model(&mut self, values: Model) -> *mut model_t {
        self.models.add(model_s, model::Assignment::new(values))
    }

    /// Frees what is not reachable from the given terms and types, those with a count, and those in use.
    pub fn collect_garbage(&mut self, terms: &[term_t], types: &[type_t], keeps_named: bool) {
        // A solver that searches cannot tell which terms it holds.
        if self.contexts.iter().any(|context| context.solver.is_none()) {
            return;
        }
        let mut roots: Vec<_> = terms.iter().filter_map(|&handle| self.terms.get(handle).ok()).collect();
        roots.extend(self.contexts.iter().flat_map(|context| context.terms()));
        roots.extend(self.models.iter().flat_map(|model| self.terms.defined_terms(&model.values)));
        let handles = types.iter().copied().chain(self.type_counts.items());
        let mut sorts: Vec<Sort> = handles.filter_map(|tau| self.types.sort(tau).ok()).collect();
        sorts.extend(self.models.iter().flat_map(|model| model.nodes.sorts()).cloned());
        let kept = self.terms.collect_garbage(roots, self.term_counts.items(), sorts, keeps_named);
        self.types.retain(&kept.into_iter().collect());
    }
}
