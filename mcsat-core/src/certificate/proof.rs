//! The steps of a search. They wait here, since most are never needed and a lemma's witness is dear.

use std::fmt;
use std::num::NonZeroU32;

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::writer::{Doubt, Hint, Sheet, Spaced};
use super::{Literal, Number, Output, Prover, Writer};
use crate::term::{Sort, Symbol, Term, TermMap, TermSet, TermStore};
use crate::threshold::Threshold;

/// Once so many literals and premises have come, the learned clauses are written, and the other steps freed.
const ROOM: Threshold<usize> = Threshold(1 << 24, 200);

/// A step of a [`Proof`]. Its premises are older.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Step(NonZeroU32);

/// Writes a step for the clause that it is given, or for a part of it. Where it cannot, another way is tried.
pub type Witness = Box<dyn Fn(&mut Writer, &[Literal]) -> Result<Option<Number>, Stopped> + Send>;

/// Why a clause holds.
pub enum Why {
    /// The problem asserts it.
    Asserted,
    /// It is an axiom of this term.
    Axiom(Term),
    /// It is valid.
    Valid(Option<Witness>),
    /// It holds where all selectors do. The certificate leaves those out, and tracks assertions instead.
    Selectors,
    /// Unit propagation over these steps, and the facts, refutes its negation.
    Resolved(Vec<Step>),
    /// It equates terms that the equations of these steps make equal, with the congruence of this pair.
    Congruent(Vec<Step>, Option<[Term; 2]>),
    /// The solver says so, for a reason of this kind.
    Trusted(&'static str),
    Written(Number),
}

struct Node {
    clause: SmallVec<[Literal; 4]>,
    why: Why,
}

/// All that a search has derived.
pub struct Proof {
    sheet: Sheet,
    nodes: Vec<Option<Box<Node>>>,
    /// What has come since the last sweep.
    growth: usize,
    /// It belongs to the search for one lemma, which has neither the sheet nor the terms.
    is_aside: bool,
    selectors: TermSet,
    /// The literals that hold at level 0, which the search drops from its clauses.
    facts: FxHashMap<Literal, Step>,
    /// What preprocessing has derived, each with the scope that it rests on.
    pub(super) held: FxHashMap<Literal, (Step, u32)>,
    /// The normal forms of terms.
    pub(super) images: TermMap,
    /// The empty clause, if the last search found it.
    pub refutation: Option<Step>,
}

impl fmt::Debug for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a proof of {} steps", self.nodes.len())
    }
}

impl Proof {
    pub fn new(output: Output, provers: &'static [&'static dyn Prover], is_wrong: Doubt) -> Self {
        let (selectors, facts, held, images) = Default::default();
        let sheet = Sheet::new(output, provers, is_wrong);
        Self { sheet, nodes: vec![None], growth: 0, is_aside: false, selectors, facts, held, images, refutation: None }
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Literal>, why: Why) -> Step {
        let node = Node { clause: clause.into_iter().collect(), why };
        self.growth += 16 + node.clause.len() + node.premises().len();
        self.nodes.push(Some(Box::new(node)));
        Step(NonZeroU32::new(self.nodes.len() as u32 - 1).expect("the first place is empty"))
    }

    /// For a step that was added without its clause.
    pub fn complete(&mut self, step: Step, clause: impl IntoIterator<Item = Literal>) {
        self.node_mut(step).clause.extend(clause);
    }

    /// A Boolean that guards assertions.
    pub fn new_selector(&mut self, terms: &mut TermStore) -> Literal {
        let selector = terms.symbol(&Symbol::skolem("selector", Sort::Bool));
        self.selectors.insert(selector);
        Literal::of(terms, selector)
    }

    pub fn is_selector(&self, literal: Literal) -> bool {
        self.selectors.contains(literal.atom())
    }

    /// Notes that `literal` holds at level 0, since all others of the clause of `reason` are false there.
    pub fn add_fact(&mut self, literal: Literal, reason: Step) {
        if !self.facts.contains_key(&literal) {
            let is_unit = self.node(reason).clause[..] == [literal];
            let step = if is_unit { reason } else { self.add([literal], Why::Resolved(vec![reason])) };
            self.facts.insert(literal, step);
        }
    }

    /// Forgets that a scope whose selector is gone was refuted.
    pub fn remove_selector(&mut self, selector: Literal) {
        self.facts.remove(&!selector);
    }

    /// Says that `symbol` is at `place` among those that meet a quantifier, or tell the arrays of an equation apart.
    pub fn name_witness(&mut self, symbol: Term, subject: Term, place: usize) {
        self.sheet.witnesses.insert(symbol, (subject, place));
    }

    /// Has `symbol` written as `meaning`.
    pub(super) fn alias(&mut self, symbol: Term, meaning: Term) {
        self.sheet.aliases.insert(symbol, meaning);
    }

    pub fn writer<'a>(&'a mut self, terms: &'a mut TermStore, budget: &'a Budget) -> Writer<'a> {
        Writer { sheet: &mut self.sheet, terms, budget }
    }

    /// Writes the [refutation](Self::refutation) with all that it rests on, or else one that is `trusted`.
    pub fn write_refutation(
        &mut self,
        trusted: Option<&'static str>,
        terms: &mut TermStore,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let found = self.refutation.filter(|_| trusted.is_none());
        let step = found.unwrap_or_else(|| self.add([], Why::Trusted(trusted.unwrap_or("assumed-values"))));
        self.write(step, terms, budget)?;
        if let Why::Written(number) = self.node(step).why {
            self.writer(terms, budget).conclude(format_args!("unsat {number}"));
        }
        Ok(())
    }

    pub fn is_crowded(&self) -> bool {
        self.growth > ROOM.get() && !self.is_aside && self.sheet.output.is_in_check()
    }

    /// Sends the lines that wait, since they speak of the present check.
    pub fn end_check(&mut self) {
        self.sheet.send();
    }

    /// Writes those of the steps `live` that rest on others, and frees all that neither they nor the facts need.
    pub fn sweep(&mut self, mut live: Vec<Step>, terms: &mut TermStore, budget: &Budget) -> Result<(), Stopped> {
        live.extend(self.facts.values());
        live.sort_unstable();
        for &step in &live {
            if !self.node(step).premises().is_empty() {
                self.write(step, terms, budget)?;
            }
        }
        live.extend(self.held.values().map(|&(step, _)| step).chain(self.refutation));
        let mut is_live = vec![false; self.nodes.len()];
        while let Some(step) = live.pop() {
            if !std::mem::replace(&mut is_live[step.0.get() as usize], true) {
                live.extend(self.node(step).premises());
            }
        }
        let dead = self.nodes.iter_mut().zip(is_live).filter_map(|(node, is_live)| node.take_if(|_| !is_live));
        let dead = Vec::from_iter(
            dead.filter_map(|node| if let Why::Written(number) = node.why { Some(number) } else { None }),
        );
        dead.chunks(1000).for_each(|numbers| self.sheet.line(format_args!("forget {}", Spaced(numbers))));
        self.growth = 0;
        Ok(())
    }

    fn node(&self, step: Step) -> &Node {
        self.nodes[step.0.get() as usize].as_ref().expect("a live step")
    }

    fn node_mut(&mut self, step: Step) -> &mut Node {
        self.nodes[step.0.get() as usize].as_mut().expect("a live step")
    }

    /// If it is stopped, what is written stays so.
    fn write(&mut self, root: Step, terms: &mut TermStore, budget: &Budget) -> Result<(), Stopped> {
        let mut open = vec![(root, None)];
        while let Some((step, premises)) = open.pop() {
            let is_waiting =
                |&&step: &&Step| !matches!(self.node(step).why, Why::Written(_) | Why::Axiom(_) | Why::Selectors);
            match premises {
                _ if !is_waiting(&&step) => {}
                None => {
                    let premises = self.with_facts(step);
                    let waiting =
                        Vec::from_iter(premises.iter().rev().filter(is_waiting).map(|&premise| (premise, None)));
                    open.push((step, Some(premises)));
                    open.extend(waiting);
                }
                Some(premises) => {
                    budget.spend(20 + 4 * premises.len() as u64)?;
                    self.node_mut(step).why = Why::Written(self.write_step(step, &premises, terms, budget)?);
                }
            }
        }
        Ok(())
    }

    /// The premises of `step`, after the facts that make literals of them false.
    fn with_facts(&self, step: Step) -> Vec<Step> {
        let node = self.node(step);
        let Why::Resolved(premises) = &node.why else { return node.premises().to_vec() };
        let literals = premises.iter().flat_map(|&premise| &self.node(premise).clause);
        let mut all = Vec::from_iter(
            literals.filter_map(|&literal| self.facts.get(&!literal).copied().filter(|&fact| fact < step)),
        );
        all.sort_unstable();
        all.dedup();
        all.extend(premises);
        all
    }

    fn write_step(
        &mut self,
        step: Step,
        premises: &[Step],
        terms: &mut TermStore,
        budget: &Budget,
    ) -> Result<Number, Stopped> {
        let node = |step: Step| self.nodes[step.0.get() as usize].as_deref().expect("a live step");
        let Node { clause, why } = node(step);
        let clause: SmallVec<[Literal; 8]> =
            clause.iter().copied().filter(|literal| !self.selectors.contains(literal.atom())).collect();
        let mut writer = Writer { sheet: &mut self.sheet, terms, budget };
        let mut hints = Vec::with_capacity(premises.len());
        for &premise in premises {
            match node(premise).why {
                Why::Written(number) => hints.push(Hint::Step(number)),
                Why::Axiom(term) => hints.push(writer.axioms(term)),
                _ => {}
            }
        }
        Ok(match why {
            Why::Asserted => writer.step("assume", &clause, ""),
            Why::Trusted(kind) => writer.step("trust", &clause, kind),
            Why::Valid(witness) => match witness.as_ref().map_or(Ok(None), |witness| witness(&mut writer, &clause))? {
                Some(number) => number,
                None => writer.prove(&clause)?,
            },
            Why::Congruent(_, pair) => {
                writer.chain("congruence", &clause, &hints, [pair.as_slice().as_flattened(), &[]])
            }
            _ => writer.resolve(&clause, &hints),
        })
    }
}

impl Writer<'_> {
    /// A proof for a search of its own, whose refutation of some literals is a lemma of this one.
    pub fn side_proof(&self, supposed: &[Literal]) -> Proof {
        let mut proof = Proof { is_aside: true, ..Proof::new(self.sheet.output.clone(), &[], self.sheet.is_wrong) };
        for &literal in supposed {
            let step = proof.add([literal], Why::Selectors);
            proof.held.insert(literal, (step, 0));
        }
        proof
    }

    /// Writes the refutation of a [side proof](Self::side_proof), as the `clause` that denies what it rests on.
    pub fn adopt(&mut self, proof: &mut Proof, clause: &[Literal]) -> Result<Option<Number>, Stopped> {
        let Some(step) = proof.refutation else { return Ok(None) };
        proof.complete(step, clause.iter().copied());
        std::mem::swap(&mut proof.sheet, self.sheet);
        let result = proof.write(step, self.terms, self.budget);
        std::mem::swap(&mut proof.sheet, self.sheet);
        result.map(|()| if let Why::Written(number) = proof.node(step).why { Some(number) } else { None })
    }
}

impl Node {
    fn premises(&self) -> &[Step] {
        match &self.why {
            Why::Resolved(premises) | Why::Congruent(premises, _) => premises,
            _ => &[],
        }
    }
}
