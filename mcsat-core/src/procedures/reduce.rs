//! Unfolds the calls whose arguments show their constructors, as far as that needs no search.
//!
//! Only a call that is needed under all conditions is unfolded, so this does no more than the evaluation of any model.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::rewrite::simplify_with;
use crate::term::{Definition, Op, Sort, Term, TermSet, TermStore, Visit};
use crate::threshold::Threshold;

/// So many calls may be unfolded in one check, and one more for each term. A recursion may have no end.
const FUEL: Threshold<usize> = Threshold(100_000, 2);

#[derive(Default)]
pub(super) struct Reduction {
    /// The symbols that the facts equate with a construction.
    known: FxHashMap<Term, Term>,
    /// `None` for a call that is being unfolded.
    results: FxHashMap<Term, Option<Term>>,
    /// The terms that need no call which could be unfolded.
    settled: TermSet,
    simple: FxHashMap<Term, Term>,
    fuel: usize,
}

impl Reduction {
    /// One whose results follow from the definitions and `facts`.
    pub fn new(terms: &TermStore, facts: &[Term]) -> Self {
        let (mut known, mut open, mut met) = (FxHashMap::default(), facts.to_vec(), FxHashSet::default());
        while let Some(fact) = open.pop() {
            match (terms.op(fact), terms.args(fact)) {
                (Op::And, conjuncts) if met.insert(fact) => open.extend(conjuncts),
                (Op::Eq, &[symbol, whole] | &[whole, symbol])
                    if terms.as_symbol(symbol).is_some() && is_built(terms, whole) =>
                {
                    known.insert(symbol, whole);
                }
                _ => {}
            }
        }
        Self { known, fuel: FUEL.get() + terms.size(), ..Self::default() }
    }

    /// A simple term that equals `call`, whose function has this `definition`.
    pub fn unfold(
        &mut self,
        terms: &mut TermStore,
        call: Term,
        definition: &Definition,
        budget: &Budget,
    ) -> Result<Term, Stopped> {
        let mut open = vec![(call, self.begin(terms, call, definition))];
        loop {
            let (call, body) = open.pop().expect("the first call ends the loop");
            // With its arguments multiplied out, a call is the same term however it was reached.
            let body = simplify_with(terms, body, &mut self.simple, budget)?;
            match self.next_call(terms, body).map(|inner| (inner, self.results.get(&inner).copied().flatten())) {
                Some((inner, Some(result))) => open.push((call, self.replaced(terms, body, inner, result))),
                Some((inner, None)) => {
                    let definition = terms.as_call(inner).and_then(|(function, _)| function.definition());
                    self.fuel -= 1;
                    open.extend([
                        (call, body),
                        (inner, self.begin(terms, inner, &definition.expect("it is reducible"))),
                    ]);
                }
                None => {
                    self.results.insert(call, Some(body));
                    if open.is_empty() {
                        return Ok(body);
                    }
                }
            }
        }
    }

    fn begin(&mut self, terms: &mut TermStore, call: Term, definition: &Definition) -> Term {
        self.results.insert(call, None);
        let args = terms.as_call(call).into_iter().flat_map(|(_, args)| args);
        let args: Vec<Term> = args.map(|arg| *self.known.get(arg).unwrap_or(arg)).collect();
        definition.instance(terms, &args)
    }

    /// Whether `term` is a call that takes a datatype apart or builds one, and is not being unfolded.
    fn is_reducible(&self, terms: &TermStore, term: Term) -> bool {
        let Some((function, args)) = terms.as_call(term) else { return false };
        let builds =
            matches!(terms.sort(term), Sort::Datatype(_)) && args.iter().all(|&arg| terms.value(arg).is_some());
        (builds || args.iter().any(|arg| is_built(terms, *arg) || self.known.contains_key(arg)))
            && self.fuel > 0
            && self.results.get(&term) != Some(&None)
            && function.definition().is_some()
    }

    /// An innermost reducible call that `root` needs under all conditions.
    fn next_call(&mut self, terms: &TermStore, root: Term) -> Option<Term> {
        let mut open = vec![(root, false)];
        while let Some((term, is_entered)) = open.pop() {
            if !is_entered && !self.settled.contains(term) {
                let needed = match terms.op(term) {
                    Op::Ite | Op::And | Op::Or | Op::Implies => 1,
                    op if op.is_binder() => 0,
                    _ => usize::MAX,
                };
                open.push((term, true));
                open.extend(terms.args(term).iter().take(needed).map(|&arg| (arg, false)));
            } else if is_entered && self.is_reducible(terms, term) {
                return Some(term);
            } else {
                self.settled.insert(term);
            }
        }
        None
    }

    fn replaced(&self, terms: &mut TermStore, root: Term, call: Term, result: Term) -> Term {
        let mut images = FxHashMap::from_iter([(call, result)]);
        for term in terms.post_order(&[root], |term| Visit::unless(term == call || self.settled.contains(term))) {
            let args: Vec<Term> = terms.args(term).iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect();
            images.insert(term, terms.with_args(term, &args));
        }
        images[&root]
    }
}

fn is_built(terms: &TermStore, term: Term) -> bool {
    matches!(terms.sort(term), Sort::Datatype(_)) && terms.as_construction(term).is_some()
}
