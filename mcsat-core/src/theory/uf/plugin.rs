//! The plugin: it feeds the e-graph from the trail, and runs the checks of the layers above.

use rustc_hash::FxHashSet;

use super::collisions::Collisions;
use super::graph::{Graph, is_foreign};
use super::model::{Valuation, Witnesses};
use super::weak::Check;
use super::{datatypes, distinct};
use crate::egraph::Node;
use crate::model::Model;
use crate::rewrite::is_atomic;
use crate::search::backtrack::{Cell, Cursor};
use crate::search::{Context, Fault, Halt, Level, Lit, Plugin, Priority, Var};
use crate::term::{Op, Sort, Term};

/// Equality, uninterpreted functions, arrays and datatypes.
#[derive(Debug, Default)]
pub struct Functions {
    /// The registered terms that belong in the graph.
    known: Vec<(Term, Var)>,
    /// Whether any of them is more than an equality of another theory. Until then there is nothing to do.
    is_needed: bool,
    distincts: Vec<(Term, Var)>,
    /// How often in this run all atoms were assigned.
    completions: u64,
    /// The work of the e-graph since the datatypes were last looked at. It pays for the next look.
    credit: u64,
    witnesses: Witnesses,
    derived: Derived,
    propagations: u64,
    lemmas: u64,
    cases: u64,
}

/// What is built from the known terms, and built anew when one of them goes.
#[derive(Debug, Default)]
struct Derived {
    /// The number of known terms that the graph has.
    added: usize,
    graph: Graph,
    collisions: Collisions,
    seen: Cursor,
    /// By variable: the node whose truth value was propagated to it.
    sources: Vec<Node>,
    /// The reads were checked when the last atom was assigned.
    are_reads_checked: Cell<bool>,
    /// So were the datatypes.
    are_cases_settled: Cell<bool>,
    /// That the last atom was assigned has been counted.
    is_complete: Cell<bool>,
}

impl Functions {
    /// Closes the e-graph, and tells the trail and the other theories what follows.
    fn close(&mut self, cx: &mut Context) -> Result<(), Halt> {
        let Derived { graph, sources, .. } = &mut self.derived;
        graph.egraph.close(cx.level()).map_err(|merge| Halt::Conflict(graph.egraph.explain_clash(merge)))?;
        for &node in &graph.egraph.decided {
            if let Some(lit) = graph.egraph.literal(node).filter(|lit| !cx.trail().is_assigned(lit.var())) {
                sources.resize(sources.len().max(lit.var().index() + 1), Node::TRUE);
                sources[lit.var().index()] = node;
                cx.propagate(lit.with_truth(graph.egraph.root(node) == Node::TRUE));
                self.propagations += 1;
            }
        }
        graph.egraph.decided.clear();
        while let Some((left, right)) = graph.egraph.congruent.pop() {
            if is_foreign(graph.sort(left, cx.terms())) {
                // The atom is propagated like any other once it is registered.
                graph.equality(left, right, cx);
            }
        }
        Ok(())
    }

    /// Says whether the datatypes needed no lemma.
    fn settle_cases(&mut self, is_complete: bool, cx: &mut Context) -> Result<bool, Halt> {
        if !self.derived.graph.datatypes.are_used {
            return Ok(true);
        }
        let lemmas = datatypes::settle(&mut self.derived.graph, is_complete, cx)?;
        let is_settled = lemmas.is_empty();
        self.cases += lemmas.len() as u64;
        self.derived.are_cases_settled.set(cx.level(), is_complete && is_settled);
        lemmas.into_iter().for_each(|lemma| cx.add_axiom(lemma));
        Ok(is_settled)
    }

    fn learn(&mut self, lemmas: Vec<Vec<Lit>>, cx: &mut Context) {
        self.lemmas += lemmas.len() as u64;
        lemmas.into_iter().for_each(|lemma| cx.add_axiom(lemma));
    }
}

impl Plugin for Functions {
    fn register(&mut self, term: Term, var: Var, cx: &mut Context) -> Result<(), Fault> {
        if *cx.terms().op(term) == Op::Distinct && self.distincts.last() != Some(&(term, var)) {
            self.distincts.push((term, var));
            distinct::tag(term, cx);
        }
        let terms = cx.terms();
        let (op, args) = (terms.op(term), terms.args(term));
        let subject = terms.sort(if *op == Op::Eq { args[0] } else { term });
        let is_own =
            matches!(op, Op::Apply | Op::Select(_) | Op::Is(_)) || *subject != Sort::Bool && !is_foreign(subject);
        let is_shared = *op == Op::Eq && is_foreign(subject) && args.iter().all(|&arg| is_atomic(terms, arg));
        if (is_own || is_shared) && self.known.last() != Some(&(term, var)) {
            self.known.push((term, var));
        }
        if is_own {
            self.is_needed = true;
            let unknowns: Vec<Term> = args.iter().copied().filter(|&arg| terms.value(arg).is_none()).collect();
            unknowns.into_iter().for_each(|arg| cx.keep(arg));
        }
        Ok(())
    }

    fn start(&mut self, _: &mut Context) -> Result<(), Fault> {
        self.completions = 0;
        self.derived.is_complete = Cell::default();
        Ok(())
    }

    fn propagate(&mut self, cx: &mut Context) -> Result<(), Halt> {
        if !self.is_needed {
            return Ok(());
        }
        while let Some(&(term, _)) = self.known.get(self.derived.added) {
            cx.budget.spend(20)?;
            self.derived.graph.add(term, cx);
            self.derived.added += 1;
        }
        let work = 1 + std::mem::take(&mut self.derived.graph.egraph.work);
        cx.budget.spend(work)?;
        self.credit += work;
        let assigned = cx.trail().entries().len();
        self.derived.graph.catch_up(cx.trail());
        self.close(cx)?;
        while let Some(lit) = self.derived.seen.next(cx.trail()) {
            if self.derived.graph.assume(lit) {
                self.close(cx)?;
            }
        }
        // The other theories may take long to complete an assignment that the datatypes refute.
        if self.derived.graph.datatypes.are_used
            && cx.trail().entries().len() == assigned
            && self.credit >= 2 * datatypes::cost(&self.derived.graph)
        {
            self.credit = 0;
            self.settle_cases(false, cx)?;
        }
        // Once atoms are decided first, values come all together, and one check of them all is cheaper.
        if cx.strategy().priority != Priority::AtomsFirst && cx.trail().entries().len() == assigned {
            self.derived.collisions.propagate(&mut self.derived.graph, cx);
        }
        Ok(())
    }

    fn atoms_assigned(&mut self, cx: &mut Context) -> Result<(), Halt> {
        if !self.derived.are_cases_settled.get() && !self.settle_cases(true, cx)? {
            return Ok(());
        }
        if !self.distincts.is_empty() && !self.derived.is_complete.get() {
            self.derived.is_complete.set(cx.level(), true);
            self.completions += 1;
            // The values may break other atoms, so they are tried ever more seldom.
            if self.completions.is_power_of_two() {
                self.distincts.iter().for_each(|&(term, _)| distinct::spread(term, cx));
            }
        }
        if self.derived.graph.has_stores && !self.derived.are_reads_checked.get() {
            let lemmas = Check::run(&mut self.derived.graph, cx)?.lemmas;
            self.derived.are_reads_checked.set(cx.level(), lemmas.is_empty());
            self.learn(lemmas, cx);
        }
        Ok(())
    }

    fn final_check(&mut self, cx: &mut Context) -> Result<(), Halt> {
        if !self.is_needed || !self.settle_cases(true, cx)? {
            return Ok(());
        }
        let mut valuation = Valuation::new(Check::run(&mut self.derived.graph, cx)?)?;
        if valuation.check.lemmas.is_empty() && valuation.check.needs_finite_sort {
            return Err(Fault::Incomplete.into());
        }
        if valuation.check.lemmas.is_empty() {
            self.distincts.iter().for_each(|&(term, _)| distinct::refute(term, &mut valuation.check));
            // These define their witnesses, so are no axioms.
            let lemmas = valuation.separate_arrays(&mut self.witnesses)?;
            self.lemmas += lemmas.len() as u64;
            lemmas.into_iter().for_each(|lemma| cx.add_clause(lemma));
            return Ok(());
        }
        let lemmas = valuation.check.lemmas;
        self.learn(lemmas, cx);
        Ok(())
    }

    fn explain(&mut self, lit: Lit, _: &mut Context) -> Result<Vec<Lit>, Fault> {
        let (node, egraph) = (self.derived.sources[lit.var().index()], &mut self.derived.graph.egraph);
        Ok(egraph.explain(vec![(node, egraph.root(node))]))
    }

    fn undo_from(&mut self, level: Level) {
        if self.is_needed {
            self.derived.graph.undo_from(level);
            self.derived.collisions.undo_from(level);
            self.derived.seen.undo_from(level);
            self.derived.are_reads_checked.undo_from(level);
            self.derived.are_cases_settled.undo_from(level);
            self.derived.is_complete.undo_from(level);
        }
    }

    fn remove(&mut self, removed: &[Var]) {
        let removed: FxHashSet<Var> = removed.iter().copied().collect();
        self.distincts.retain(|(_, var)| !removed.contains(var));
        let before = self.known.len();
        self.known.retain(|(_, var)| !removed.contains(var));
        if self.known.len() < before {
            self.derived = Derived::default();
        }
    }

    fn extend_model(&mut self, model: &mut Model, cx: &mut Context) -> Result<(), Fault> {
        if !self.is_needed {
            return Ok(());
        }
        Valuation::new(Check::run(&mut self.derived.graph, cx)?)?.extend(model)
    }

    fn statistics(&self, counters: &mut Vec<(&'static str, u64)>) {
        counters.extend([
            ("congruence-propagations", self.propagations),
            ("function-lemmas", self.lemmas),
            ("datatype-lemmas", self.cases),
        ]);
    }
}
