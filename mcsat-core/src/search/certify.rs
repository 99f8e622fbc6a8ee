//! Notes the steps of the search in a proof. Without one each hook is one test.

use mcsat_algebra::Budget;

use super::engine::Engine;
use super::state::State;
use super::trail::Reason;
use super::{Assumption, Context, Fault, Lit, Var};
use crate::certificate::{Literal, Proof, Step, Why};
use crate::term::{Sort, Symbol, Term, TermStore, slot};

/// A proof, with what ties it to the search.
#[derive(Debug)]
pub(super) struct Record {
    pub proof: Proof,
    /// By variable, once it is known.
    meanings: Vec<Option<Literal>>,
    /// The number of assignments at level 0 that the proof has.
    facts: usize,
    /// The reasons that the analysis of the present conflict has used, each with its place on the trail.
    used: Vec<(usize, Step)>,
    /// The empty clause, if it follows from the clauses alone.
    contradiction: Option<Step>,
    /// For the next clause of a plugin.
    offered: Option<Step>,
}

impl State {
    /// A step for a clause that waits to enter the database.
    #[inline]
    pub(super) fn step(&mut self, why: impl FnOnce() -> Why) -> Option<Step> {
        let record = self.record.as_mut()?;
        Some(record.offered.take().unwrap_or_else(|| record.proof.add([], why())))
    }

    /// The step for the clause of `formula`, if that is `truth` and the certificate has it from the assertions.
    pub(super) fn asserted_step(&mut self, formula: Term, truth: bool, is_clause: bool) -> Option<Step> {
        let proof = &mut self.record.as_mut()?.proof;
        let literal = Literal::of(&mut self.terms, formula).with_truth(truth);
        let mut premises = vec![proof.reason(&mut self.terms, literal)];
        premises.extend(is_clause.then(|| proof.add([], Why::Axiom(formula))));
        Some(proof.add([], Why::Resolved(premises)))
    }

    pub(super) fn forget_meaning(&mut self, var: Var) {
        if let Some(record) = &mut self.record
            && let Some(meaning) = record.meanings.get_mut(var.index()).and_then(Option::take)
            && record.proof.is_selector(meaning)
        {
            record.proof.remove_selector(meaning);
        }
    }
}

/// Certificates.
impl Context<'_> {
    /// Whether a certificate is being written. A technique that cannot justify itself is then off.
    pub fn certifies(&self) -> bool {
        self.state.record.is_some()
    }

    /// Says why the plugin's next clause holds: one that it adds, or else the explanation that it returns. Without that,
    /// the clause is taken to be valid, and a witness is sought when one is needed.
    #[inline]
    pub fn justify(&mut self, why: impl FnOnce() -> Why) {
        if let Some(record) = &mut self.state.record {
            record.offered = Some(record.proof.add([], why()));
        }
    }

    /// Says what the new Boolean `lit` stands for, though it has no term.
    pub fn give_meaning(&mut self, lit: Lit, meaning: Literal) {
        if let Some(record) = &mut self.state.record {
            *slot(&mut record.meanings, lit.var().index()) = Some(meaning.with_truth(lit.is_positive()));
        }
    }

    /// The proof, if there is one, and the terms.
    pub fn proof(&mut self) -> Option<(&mut Proof, &mut TermStore)> {
        Some((&mut self.state.record.as_mut()?.proof, &mut self.state.terms))
    }
}

impl Engine {
    /// From now on notes its steps in `proof`. It must have no clauses yet.
    pub fn record_in(&mut self, proof: Proof) {
        let record =
            Record { proof, meanings: Vec::new(), facts: 1, used: Vec::new(), contradiction: None, offered: None };
        self.state.record = Some(Box::new(record));
    }

    /// The proof, if there is one, and the terms.
    pub fn proof(&mut self) -> Option<(&mut Proof, &mut TermStore)> {
        Some((&mut self.state.record.as_mut()?.proof, &mut self.state.terms))
    }

    /// Whether it has a proof.
    pub fn certifies(&self) -> bool {
        self.state.record.is_some()
    }

    fn record(&mut self) -> &mut Record {
        self.state.record.as_mut().expect("a certificate is being written")
    }

    pub(super) fn name_selector(&mut self, selector: Lit) {
        if let Some(record) = &mut self.state.record {
            *slot(&mut record.meanings, selector.var().index()) =
                Some(record.proof.new_selector(&mut self.state.terms));
        }
    }

    /// A Boolean that has no term stands for a new symbol, so the clauses that define it are trusted.
    fn meaning(&mut self, lit: Lit, budget: &Budget) -> Literal {
        let known = self.record().meanings.get(lit.var().index()).copied().flatten();
        let meaning = known.unwrap_or_else(|| {
            let term = self.term_of(lit.var(), budget);
            let term = term.unwrap_or_else(|| self.state.terms.symbol(&Symbol::skolem("own", Sort::Bool)));
            let meaning = Literal::of(&mut self.state.terms, term);
            *slot(&mut self.record().meanings, lit.var().index()).insert(meaning)
        });
        meaning.with_truth(lit.is_positive())
    }

    /// Gives `step` its clause.
    #[inline]
    pub(super) fn complete(&mut self, step: Option<Step>, clause: &[Lit], budget: &Budget) -> Option<Step> {
        let step = step?;
        let literals: smallvec::SmallVec<[Literal; 8]> = clause.iter().map(|&lit| self.meaning(lit, budget)).collect();
        self.record().proof.complete(step, literals);
        Some(step)
    }

    /// The step of an explanation that a plugin has just given: the clause of `others` and `lit`.
    #[inline]
    pub(super) fn claim_step(&mut self, others: &[Lit], lit: Option<Lit>, budget: &Budget) -> Option<Step> {
        let step = self.state.step(|| Why::Valid(None));
        self.complete(step, others, budget);
        self.complete(step, lit.as_slice(), budget)
    }

    /// Drops what a plugin has said of a clause that it did not give.
    #[inline]
    pub(super) fn withdraw_offer(&mut self) {
        self.state.record.iter_mut().for_each(|record| record.offered = None);
    }

    /// Notes that an analysis has used `step` for the assignment at `position`.
    #[inline]
    pub(super) fn use_step(&mut self, position: usize, step: Option<Step>) {
        if let Some((record, step)) = self.state.record.as_mut().zip(step) {
            record.used.push((position, step));
        }
    }

    /// Notes that an analysis has used the clause that propagated `var`.
    #[inline]
    pub(super) fn use_reason(&mut self, var: Var) {
        if let (true, Reason::Clause(clause)) = (self.certifies(), self.state.trail.reason(var)) {
            self.use_step(self.state.trail.position(var), self.state.clauses.step(clause));
        }
    }

    #[inline]
    pub(super) fn begin_analysis(&mut self) {
        self.state.record.iter_mut().for_each(|record| record.used.clear());
    }

    /// The step that derives `clause` from what the analysis has used.
    #[inline]
    pub(super) fn derived_step(&mut self, clause: &[Lit], budget: &Budget) -> Option<Step> {
        let record = self.state.record.as_mut()?;
        record.used.sort_by_key(|&(position, _)| position);
        record.used.dedup();
        let step = record.proof.add([], Why::Resolved(record.used.drain(..).map(|(_, step)| step).collect()));
        self.complete(Some(step), clause, budget)
    }

    /// Notes that the analysis has refuted the clauses.
    pub(super) fn note_contradiction(&mut self, budget: &Budget) {
        self.is_refuted = true;
        if let Some(step) = self.derived_step(&[], budget) {
            self.record().contradiction = Some(step);
        }
    }

    pub(super) fn recall_contradiction(&mut self) {
        self.state.record.iter_mut().for_each(|record| record.proof.refutation = record.contradiction);
    }

    /// Notes that the analysis has refuted `assumptions`. Of assumed values a certificate can say nothing.
    pub(super) fn note_refutation<'a>(&mut self, assumptions: impl Iterator<Item = &'a Assumption>, budget: &Budget) {
        if !self.certifies() {
            return;
        }
        for assumption in assumptions {
            let &Assumption::Literal(lit) = assumption else { return };
            let literal = self.meaning(lit, budget);
            let (proof, terms) = self.proof().expect("it certifies");
            let step = if proof.is_selector(literal) {
                proof.add([literal], Why::Selectors)
            } else {
                proof.reason(terms, literal)
            };
            self.use_step(0, Some(step));
        }
        self.record().proof.refutation = self.derived_step(&[], budget);
    }

    /// Notes the reasons of the new assignments at level 0. The search keeps none.
    #[inline]
    pub(super) fn note_facts(&mut self, budget: &Budget) -> Result<(), Fault> {
        while let Some(record) =
            self.state.record.as_ref().filter(|record| record.facts < self.state.trail.level_start(1))
        {
            let lit = self.state.trail.entries()[record.facts];
            let step = match self.state.trail.reason(lit.var()) {
                Reason::Clause(clause) => self.state.clauses.step(clause),
                Reason::Plugin(id) => {
                    let (plugin, mut cx) = self.plugin(id, budget);
                    let others = plugin.explain(lit, &mut cx)?;
                    self.claim_step(&others, Some(lit), budget)
                }
                Reason::Evaluated(_) => self.claim_step(&[], Some(lit), budget),
                Reason::Fact | Reason::Decision => None,
            };
            self.note_fact(lit, step, budget);
            self.record().facts += 1;
        }
        Ok(())
    }

    /// Notes that `lit` holds at level 0, where the other literals of `step` are false.
    #[inline]
    pub(super) fn note_fact(&mut self, lit: Lit, step: Option<Step>, budget: &Budget) {
        if let Some(step) = step {
            let literal = self.meaning(lit, budget);
            self.record().proof.add_fact(literal, step);
        }
    }

    /// At level 0, before the plugins read the trail anew: takes back the propagations that they could no longer explain.
    pub(super) fn drop_unnoted_facts(&mut self) {
        let State { record: Some(record), trail, order, .. } = &mut self.state else { return };
        trail.retain_from(record.facts, |trail, var| trail.reason(var) == Reason::Fact, |var| order.requeue(var));
        self.traced = self.traced.min(record.facts);
    }

    /// After assignments at level 0 were removed.
    pub(super) fn recount_facts(&mut self) {
        let count = self.state.trail.entries().len();
        self.state.record.iter_mut().for_each(|record| record.facts = count);
    }

    /// At level 0: keeps the proof within its room.
    pub(super) fn sweep_proof(&mut self, budget: &Budget) -> Result<(), Fault> {
        let State { record: Some(record), clauses, lemmas, terms, .. } = &mut self.state else { return Ok(()) };
        if record.proof.is_crowded() && lemmas.is_empty() {
            (record.offered, record.used) = (None, Vec::new());
            record.proof.sweep(clauses.iter().filter_map(|clause| clauses.step(clause)).collect(), terms, budget)?;
        }
        Ok(())
    }
}
