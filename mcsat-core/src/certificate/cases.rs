//! Proves a clause by cases: a small search over the axioms of the terms near its literals, with the provers at its leaves.

use std::collections::BinaryHeap;

use mcsat_algebra::Stopped;
use rustc_hash::{FxHashMap, FxHashSet};

use super::congruence::Closure;
use super::writer::Hint;
use super::{Lemma, Literal, Number, Writer, axioms, sums};
use crate::term::{Condition, Op, Sort, Term, TermStore, Visit};

/// The work of one attempt.
const EFFORT: u64 = 30_000_000;
/// It bounds the recursion.
const MOST_NESTED_CASES: u32 = 200;

/// Which axioms an attempt uses.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// How many terms with axioms may lie between a literal and a term whose axioms are used.
    pub depth: u32,
    /// Whether it looks into atoms, and asks the provers.
    pub has_theories: bool,
    /// Whether it takes as they are the terms that both sides of an equation have.
    pub spares_shared: bool,
}

impl Reach {
    pub const CONNECTIVES: Self = Self { depth: 3, has_theories: false, spares_shared: true };
    const WIDENING: [Self; 3] = [
        Self { depth: 1, has_theories: true, spares_shared: false },
        Self { depth: 3, has_theories: true, spares_shared: true },
        Self { depth: 5, has_theories: true, spares_shared: false },
    ];
}

#[derive(Clone, Copy, PartialEq)]
enum Move {
    Axioms(Term),
    Step(Number),
    /// The equation of two comparisons, whose step is not written yet.
    Expansion(Literal),
    Case(Literal),
    Refuted,
}

/// Moves, the last first, that derive a literal or a contradiction from some that hold.
#[derive(Default)]
struct Derivation {
    moves: Vec<Move>,
    needs: FxHashSet<Literal>,
}

enum Reason {
    Assumed,
    Clause(usize),
    Case(Derivation),
}

struct Cases<'a, 'b> {
    writer: &'a mut Writer<'b>,
    reach: Reach,
    clauses: Vec<(Move, Vec<Literal>)>,
    /// The terms whose axioms are among the clauses.
    opened: FxHashSet<Term>,
    truths: FxHashSet<Literal>,
    trail: Vec<(Literal, Reason)>,
}

impl Writer<'_> {
    /// Writes a step for the valid `clause`, or for a part of it. As a last resort it is a trusted one, unless the clause
    /// is found not to be valid: then it is one that the checker rejects.
    pub fn prove(&mut self, clause: &[Literal]) -> Result<Number, Stopped> {
        let number = self.try_to_prove(clause)?;
        Ok(number.unwrap_or_else(|| match (self.sheet.is_wrong)(self.terms, clause, self.budget) {
            true => self.resolve(clause, &[]),
            false => self.step("trust", clause, kind(self.terms, clause)),
        }))
    }

    /// Like [`Self::prove`], but it trusts nothing.
    pub fn try_to_prove(&mut self, clause: &[Literal]) -> Result<Option<Number>, Stopped> {
        if let &[literal] = clause
            && let Some(sides) = literal.sides(self.terms).filter(|_| literal.is_positive())
            && let Some(number) = self.equate(sides)?
        {
            return Ok(Some(number));
        }
        if let Some(equation) = self.extensionality(clause) {
            let axioms = self.axioms(equation);
            return Ok(Some(self.resolve(clause, &[axioms])));
        }
        if let Some(lemma) = self.refute(&Vec::from_iter(clause.iter().map(|&literal| !literal)))? {
            return Ok(Some(lemma.number));
        }
        Reach::WIDENING.into_iter().find_map(|reach| self.by_cases(clause, reach).transpose()).transpose()
    }

    /// Proves `clause` by the axioms of choices and connectives, and asks no prover.
    pub fn by_choices(&mut self, clause: &[Literal]) -> Result<Option<Number>, Stopped> {
        let provers = std::mem::take(&mut self.sheet.provers);
        let reaches =
            [(5, true), (1, false)].map(|(depth, spares_shared)| Reach { depth, has_theories: true, spares_shared });
        let number = reaches.into_iter().find_map(|reach| self.by_cases(clause, reach).transpose()).transpose();
        self.sheet.provers = provers;
        number
    }

    /// A lemma of one theory that contradicts `facts`.
    pub fn refute(&mut self, facts: &[Literal]) -> Result<Option<Lemma>, Stopped> {
        if let Some(lemma) = sums::refute(facts, self)? {
            return Ok(Some(lemma));
        }
        if let Some(lemma) = Closure::of(facts, self)?.refute(self) {
            return Ok(Some(lemma));
        }
        self.provers().iter().find_map(|prover| prover.refute(facts, self).transpose()).transpose()
    }

    pub(super) fn by_cases(&mut self, clause: &[Literal], reach: Reach) -> Result<Option<Number>, Stopped> {
        let (budget, (clauses, opened, truths, trail)) = (self.budget, Default::default());
        let mut cases = Cases { writer: self, reach, clauses, opened, truths, trail };
        let mut is_trivial = false;
        for fact in clause.iter().map(|&literal| !literal).chain([Literal::TRUE]) {
            is_trivial |= cases.truths.contains(&!fact);
            cases.assign(fact, Reason::Assumed);
        }
        let attempt = || {
            cases.open(clause.iter().map(|literal| literal.atom()))?;
            cases.refute(0)
        };
        let derivation =
            if is_trivial { Some(Derivation::default()) } else { budget.attempt(EFFORT, attempt)?.flatten() };
        let Some(Derivation { mut moves, .. }) = derivation else { return Ok(None) };
        // Two passes over the axioms of a disjunction find all that they imply, and each pass is as long as it is.
        let (mut last, mut repeats) = (Move::Refuted, 0);
        moves.retain(|&step| {
            repeats = if std::mem::replace(&mut last, step) == step { repeats + 1 } else { 0 };
            let is_long = |term| matches!(self.terms.op(term), Op::And | Op::Or | Op::Distinct);
            repeats < 2 || !matches!(step, Move::Axioms(term) if is_long(term))
        });
        let hints = Vec::from_iter(moves.into_iter().rev().map(|step| match step {
            Move::Axioms(term) => self.axioms(term),
            Move::Step(number) => Hint::Step(number),
            Move::Expansion(equation) => Hint::Step(self.step("expand", &[equation], "")),
            Move::Case(literal) => Hint::Case(self.literal(literal)),
            Move::Refuted => Hint::Refuted,
        }));
        Ok(Some(self.resolve(clause, &hints)))
    }
}

impl Cases<'_, '_> {
    /// Adds the axioms of the terms within reach of `roots`. Parents come first, since they have the greater ids.
    fn open(&mut self, roots: impl Iterator<Item = Term>) -> Result<(), Stopped> {
        // For each term: its depth, and a bit for each side of an equation that it is under.
        let mut places: FxHashMap<Term, (u32, u8)> = roots.map(|root| (root, (0, 0))).collect();
        let mut waiting = BinaryHeap::from_iter(places.keys().copied());
        while let Some(term) = waiting.pop() {
            let (terms, (depth, sides)) = (&*self.writer.terms, places[&term]);
            let is_wanted = self.reach.has_theories || axioms::is_connective(terms, term) || *terms.op(term) == Op::Not;
            if !is_wanted
                || depth > self.reach.depth
                || sides == 3 && self.reach.spares_shared
                || terms.op(term).is_binder()
            {
                continue;
            }
            let (is_top, known) = (sides == 0 && *terms.op(term) == Op::Eq, self.clauses.len());
            let mut below = Vec::from_iter(
                (0..).zip(terms.args(term)).map(|(side, &arg)| (arg, if is_top { 1 << side } else { sides })),
            );
            let is_step =
                !matches!(terms.op(term), Op::Eq | Op::Purified) || axioms::is_connective(terms, term) && !is_top;
            self.add_axioms(term)?;
            if self.reach.has_theories {
                let atoms = self.clauses[known..].iter().flat_map(|(_, clause)| clause).map(|literal| literal.atom());
                below.extend(atoms.filter(|&atom| atom > term).map(|atom| (atom, sides)));
            }
            let depth = depth + u32::from(is_step && self.clauses.len() > known);
            for (arg, sides) in below {
                let place = places.entry(arg).or_insert_with(|| {
                    waiting.push(arg);
                    (depth, 0)
                });
                *place = (place.0.min(depth), place.1 | sides);
            }
        }
        if self.reach.has_theories || self.opened.iter().any(|&term| *self.writer.terms.op(term) == Op::Distinct) {
            self.link_comparisons()?;
        }
        Ok(())
    }

    fn add_axioms(&mut self, term: Term) -> Result<(), Stopped> {
        if self.opened.insert(term) {
            let axioms = axioms::of(self.writer.terms, term);
            self.writer.budget.spend(10 + 10 * axioms.len() as u64)?;
            self.clauses.extend(axioms.into_iter().map(|clause| (Move::Axioms(term), clause)));
        }
        Ok(())
    }

    /// Ties each comparison to its normal form, where both occur. Many of them then take no cases.
    fn link_comparisons(&mut self) -> Result<(), Stopped> {
        let atoms =
            self.clauses.iter().flat_map(|(_, clause)| clause).chain(&self.truths).map(|literal| literal.atom());
        let mut atoms = Vec::from_iter(atoms.filter(|&atom| Condition::signs_of(atom, self.writer.terms).is_some()));
        atoms.sort_unstable();
        atoms.dedup();
        for &atom in &atoms {
            let normal = self.writer.normal_comparison(atom)?;
            let other = Literal::of(self.writer.terms, normal).atom();
            if other != atom && (other == Term::TRUE || atoms.binary_search(&other).is_ok()) {
                let equation = Literal::equation(self.writer.terms, atom, normal);
                self.clauses.push((Move::Expansion(equation), vec![equation]));
                self.add_axioms(equation.atom())?;
            }
        }
        Ok(())
    }

    fn assign(&mut self, literal: Literal, reason: Reason) {
        self.truths.insert(literal);
        self.trail.push((literal, reason));
    }

    fn undo(&mut self, length: usize) {
        for (literal, _) in self.trail.drain(length..) {
            self.truths.remove(&literal);
        }
    }

    /// Gives the place of a clause that is false.
    fn propagate(&mut self) -> Result<Option<usize>, Stopped> {
        let count = self.clauses.len();
        // The passes change direction, so that a chain takes few of them.
        for pass in 0.. {
            let known = self.trail.len();
            self.writer.budget.spend(2 * count as u64)?;
            for index in (0..count).map(|index| if pass % 2 == 0 { index } else { count - 1 - index }) {
                let mut open =
                    self.clauses[index].1.iter().copied().filter(|&literal| !self.truths.contains(&!literal));
                match open.next() {
                    None => return Ok(Some(index)),
                    Some(first) if !self.truths.contains(&first) && open.all(|other| other == first) => {
                        self.assign(first, Reason::Clause(index));
                    }
                    Some(_) => {}
                }
            }
            if self.trail.len() == known {
                break;
            }
        }
        Ok(None)
    }

    /// A literal of the shortest open clause, of one with a false literal if there is such.
    fn pick(&self) -> Option<Literal> {
        let open =
            self.clauses.iter().filter(|(_, clause)| clause.iter().all(|literal| !self.truths.contains(literal)));
        let is_false = |literal: &&Literal| self.truths.contains(&!**literal);
        let (_, clause) = open.min_by_key(|(_, clause)| {
            let falsified = clause.iter().filter(is_false).count();
            (falsified == 0, clause.len() - falsified)
        })?;
        clause.iter().find(|literal| !is_false(literal)).copied()
    }

    /// Adds a lemma that the trail contradicts, or axioms that the equalities on it call for. Says whether it did.
    fn consult(&mut self) -> Result<bool, Stopped> {
        let (facts, known) = (Vec::from_iter(self.trail.iter().map(|(literal, _)| *literal)), self.clauses.len());
        match self.writer.refute(&facts)? {
            Some(Lemma { number, clause }) => self.clauses.push((Move::Step(number), clause)),
            None => {
                let mut closure = Closure::of(&facts, self.writer)?;
                closure.terms_to_open(self.writer)?.into_iter().try_for_each(|term| self.add_axioms(term))?;
            }
        }
        Ok(self.clauses.len() > known)
    }

    /// Refutes the trail, and leaves it as it was.
    fn refute(&mut self, nesting: u32) -> Result<Option<Derivation>, Stopped> {
        let start = self.trail.len();
        let mut derivation = Derivation::default();
        loop {
            if let Some(conflict) = self.propagate()? {
                self.use_clause(conflict, &mut derivation);
                break;
            } else if self.reach.has_theories && self.consult()? {
                continue;
            }
            let Some(literal) = self.pick().filter(|_| nesting < MOST_NESTED_CASES) else { return Ok(None) };
            self.assign(literal, Reason::Assumed);
            let Some(mut case) = self.refute(nesting + 1)? else { return Ok(None) };
            self.undo(self.trail.len() - 1);
            if !case.needs.remove(&literal) {
                derivation = case;
                break;
            }
            case.moves = [&[Move::Refuted], &case.moves[..], &[Move::Case(literal)]].concat();
            self.assign(!literal, Reason::Case(case));
        }
        for (literal, reason) in self.trail[start..].iter().rev() {
            match reason {
                _ if !derivation.needs.contains(literal) => {}
                &Reason::Clause(index) => self.use_clause(index, &mut derivation),
                Reason::Case(case) => {
                    derivation.moves.extend(&case.moves);
                    derivation.needs.extend(&case.needs);
                }
                Reason::Assumed => {}
            }
            derivation.needs.remove(literal);
        }
        self.undo(start);
        Ok(Some(derivation))
    }

    fn use_clause(&self, index: usize, derivation: &mut Derivation) {
        let (source, clause) = &self.clauses[index];
        derivation.moves.push(*source);
        derivation.needs.extend(clause.iter().map(|&literal| !literal).filter(|fact| self.truths.contains(fact)));
    }
}

/// What a clause is about, for the count of trusted steps.
fn kind(terms: &TermStore, clause: &[Literal]) -> &'static str {
    let atoms = Vec::from_iter(clause.iter().map(|literal| literal.atom()));
    let parts =
        terms.post_order(&atoms, |term| if *terms.op(term) == Op::Purified { Visit::Leaf } else { Visit::Enter });
    let kinds = parts.iter().map(|&term| match terms.sort(term) {
        Sort::Field(_) => (6, "fields"),
        Sort::BitVec(_) => (5, "bit-vectors"),
        Sort::Datatype(_) | Sort::Scalar(..) => (4, "datatypes"),
        Sort::Function(_) if terms.as_symbol(term).is_none() => (3, "arrays"),
        Sort::Int | Sort::Real => (2, "arithmetic"),
        Sort::Bool => (0, "connectives"),
        _ => (1, "functions"),
    });
    kinds.max().map_or("connectives", |(_, kind)| kind)
}
