//! Evaluates calls of recursive functions by their definitions. It keeps its own stack, since they may go deep.

use std::sync::Arc;

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashMap;

use super::evaluator::{Agenda, Progress};
use super::{EvalError, Evaluator, Model};
use crate::term::{Definition, Symbol, Term, TermStore, Value};

/// A recursion that goes deeper is taken for endless, before it fills the memory.
const MAX_DEPTH: usize = 1 << 19;

type Call = (Symbol, Vec<Value>);

/// A call that has begun.
struct Frame {
    call: Call,
    /// The call, as a term of the caller.
    site: Term,
    definition: Arc<Definition>,
    evaluator: Evaluator,
    agenda: Agenda,
}

impl Evaluator {
    /// Like [`Self::evaluate`], but a recursive function means its definition, whatever `model` says of it.
    pub(crate) fn evaluate_calls(
        &mut self,
        store: &TermStore,
        model: &Model,
        term: Term,
        budget: &Budget,
    ) -> Result<Value, EvalError> {
        let (mut agenda, mut frames) = (self.begin(store, term, []), Vec::<Frame>::new());
        // A call has no result while it is on the stack.
        let mut results = FxHashMap::<Call, Option<Value>>::default();
        loop {
            let progress = match frames.last_mut() {
                Some(Frame { definition, evaluator, agenda, .. }) => {
                    evaluator.resume(&definition.terms, model, agenda, budget)?
                }
                None => self.resume(store, model, &mut agenda, budget)?,
            };
            let (site, value) = match progress {
                Progress::Done(value) => {
                    let Some(Frame { call, site, .. }) = frames.pop() else { return Ok(value) };
                    results.insert(call, Some(value.clone()));
                    (site, value)
                }
                Progress::Call(site, call) => match results.get(&call) {
                    Some(Some(value)) => (site, value.clone()),
                    Some(None) => return Err(EvalError::Endless(call.0)),
                    None if frames.len() == MAX_DEPTH => return Err(Stopped::OutOfWork.into()),
                    None => {
                        budget.spend(100)?;
                        results.insert(call.clone(), None);
                        frames.push(Frame::new(site, call)?);
                        continue;
                    }
                },
            };
            frames.last_mut().map_or(&mut *self, |frame| &mut frame.evaluator).learn(site, value);
        }
    }
}

impl Frame {
    fn new(site: Term, call: Call) -> Result<Self, EvalError> {
        let definition = call.0.definition().ok_or_else(|| EvalError::Undefined(call.0.clone()))?;
        let (mut evaluator, known) = (Evaluator::default(), definition.parameters.iter().copied().zip(call.1.clone()));
        let agenda = evaluator.begin(&definition.terms, definition.body, known);
        Ok(Self { call, site, definition, evaluator, agenda })
    }
}
