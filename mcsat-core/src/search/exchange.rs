//! Engines that work on one problem at once, and tell each other their short learned clauses.
//!
//! A sibling's clauses follow from those of the first engine, so whatever either learns holds for both.

use std::sync::{Arc, Mutex, PoisonError};

use indexmap::IndexSet;
use smallvec::SmallVec;

use super::engine::Engine;
use super::state::Lemma;
use super::{Assumption, Lit, Plugin, Var};
use crate::options::Options;
use crate::term::{Term, TermStore, Value};
use crate::threshold::Threshold;

/// Longer clauses seldom help another search, and would slow its propagation.
const MAX_LENGTH: Threshold<usize> = Threshold(8, 3);

/// What a variable is called among the engines.
#[derive(Clone, Copy, Debug)]
enum Name {
    Term(Term),
    Selector(usize),
}

type Named = (Name, bool);

/// A clause, with the number of the engine that learned it.
type Message = (usize, SmallVec<[Named; 3]>);

/// One engine's end of the exchange.
#[derive(Clone, Debug)]
pub(super) struct Port {
    id: usize,
    log: Arc<Mutex<Vec<Message>>>,
    read: usize,
    /// Terms below this index are the same in all stores.
    common_terms: usize,
    selectors: IndexSet<Var>,
}

/// All that a sibling of an engine is built from.
#[derive(Clone)]
pub struct Blueprint {
    terms: Arc<TermStore>,
    port: Port,
    assertions: Vec<(Term, Named)>,
    implications: Vec<[Named; 2]>,
    assumptions: Vec<(Name, Value)>,
}

impl Engine {
    /// Opens an exchange. The problem is `assertions` with their guards, and `scopes`, each of which implies the one
    /// before. Until [`Self::leave_exchange`] it must not change.
    pub fn open_exchange(
        &mut self,
        assertions: &[(Term, Lit)],
        scopes: &[Lit],
        assumptions: &[Assumption],
    ) -> Blueprint {
        let mut selectors = IndexSet::new();
        let mut name = |var: Var| match self.state.variables[var].term {
            Some(term) => Name::Term(term),
            None => Name::Selector(selectors.insert_full(var).0),
        };
        let assumed = |assumption: &Assumption| match assumption {
            Assumption::Literal(lit) => (name(lit.var()), Value::Bool(lit.is_positive())),
            Assumption::Value(var, value) => (name(*var), value.clone()),
        };
        let assumptions = assumptions.iter().map(assumed).collect();
        let mut named = |lit: Lit| (name(lit.var()), lit.is_positive());
        let assertions = assertions.iter().map(|&(formula, guard)| (formula, named(guard))).collect();
        let implications = scopes.windows(2).map(|pair| [named(pair[0]), named(!pair[1])]).collect();
        let terms = Arc::new(self.state.terms.duplicate());
        let port = Port { id: 0, log: Arc::default(), read: 0, common_terms: terms.size(), selectors };
        self.port = Some(port.clone());
        Blueprint { terms, port, assertions, implications, assumptions }
    }

    /// Stops sending and receiving.
    pub fn leave_exchange(&mut self) {
        self.port = None;
    }

    /// Sends a learned clause, if it is short and all its variables have names.
    pub(super) fn publish(&self, clause: &[Lit]) {
        let Some(port) = self.port.as_ref().filter(|_| clause.len() <= MAX_LENGTH.get()) else { return };
        let name = |var: Var| match self.state.variables[var].term {
            Some(term) => (term.index() < port.common_terms).then_some(Name::Term(term)),
            None => port.selectors.get_index_of(&var).map(Name::Selector),
        };
        if let Some(named) = clause.iter().map(|lit| Some((name(lit.var())?, lit.is_positive()))).collect() {
            port.log.lock().unwrap_or_else(PoisonError::into_inner).push((port.id, named));
        }
    }

    /// Takes the clauses that the others have sent, but for those over terms that have no variable here.
    pub(super) fn receive(&mut self) {
        let Some(Port { id, log, read, selectors, .. }) = &mut self.port else { return };
        let (log, state) = (log.lock().unwrap_or_else(PoisonError::into_inner), &mut self.state);
        for (_, clause) in log[std::mem::replace(read, log.len())..].iter().filter(|(sender, _)| sender != id) {
            let literal = |&(name, truth): &Named| match name {
                Name::Term(term) => Some(state.variables.find(term)?.lit(truth)),
                Name::Selector(index) => Some(selectors[index].lit(truth)),
            };
            let literals: Option<_> = clause.iter().map(literal).collect();
            state.lemmas.extend(literals.map(|literals| Lemma {
                literals,
                is_forgettable: true,
                source: None,
                step: None,
            }));
        }
    }
}

impl Blueprint {
    /// The engine with this number, from 1, and the assumptions in its terms.
    pub fn build(self, id: usize, plugins: Vec<Box<dyn Plugin>>, options: &Options) -> (Engine, Vec<Assumption>) {
        let mut engine = Engine::new(plugins);
        engine.state.terms = Arc::try_unwrap(self.terms).unwrap_or_else(|shared| shared.duplicate());
        engine.configure(options);
        let selectors: IndexSet<Var> = self.port.selectors.iter().map(|_| engine.new_selector().var()).collect();
        let literal = |engine: &mut Engine, (name, truth): Named| match name {
            Name::Term(term) => engine.state.literal(term).with_truth(truth),
            Name::Selector(index) => selectors[index].lit(truth),
        };
        for &(formula, guard) in &self.assertions {
            let guard = literal(&mut engine, guard);
            engine.assert(formula, guard);
        }
        for implication in &self.implications {
            let clause = implication.map(|named| literal(&mut engine, named));
            engine.add_clause(clause.into());
        }
        let assumed = |(name, value): &(Name, Value)| match *name {
            Name::Term(term) => engine.assumption(term, value),
            Name::Selector(index) => Assumption::Literal(selectors[index].lit(*value == Value::Bool(true))),
        };
        let assumptions = self.assumptions.iter().map(assumed).collect();
        engine.port = Some(Port { id, selectors, ..self.port });
        (engine, assumptions)
    }
}
