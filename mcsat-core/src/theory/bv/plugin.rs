//! The plugin that evaluates bit-vector atoms and gives words their values, in either of its two ways.

use std::collections::VecDeque;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::blast::{MAX_GATES, gates, is_dear};
use super::congruence::Congruence;
use super::eager::{Eager, selector, term_of};
use super::feasible::Feasible;
use super::unit::{Restriction, Unit};
use super::values::Values;
use super::{Atom, invent, operation, subterms, width};
use crate::options::Technique;
use crate::search::backtrack::Cursor;
use crate::search::{
    Context, Fault, Halt, Justification, Level, Lit, Plugin, Priority, Readiness, Var, VariableWatches,
};
use crate::term::{BitVector, Term, Value};

#[derive(Clone, Copy, Debug, Default)]
enum Role {
    #[default]
    Foreign,
    Word,
    Atom(Atom),
}

/// Bit-vectors.
#[derive(Debug, Default)]
pub struct BitVectors {
    /// By variable.
    roles: Vec<Role>,
    watches: VariableWatches,
    values: Values,
    seen: Cursor,
    is_eager: bool,
    /// The postponed operations were found right under the present bits.
    is_correct: bool,
    /// Their circuits were too large to build.
    has_overflowed: bool,
    eager: Eager,
    congruence: Congruence,
    feasible: Feasible,
    units: FxHashMap<(Var, Var), Arc<Unit>>,
    /// Words that a literal equates with a term over assigned words.
    determined: VecDeque<(Var, Lit, Term)>,
    /// For each propagated value: the literal and the term that give it.
    definitions: FxHashMap<Var, (Lit, Term)>,
}

impl BitVectors {
    fn role(&self, var: Var) -> Role {
        self.roles.get(var.index()).copied().unwrap_or_default()
    }

    fn set_role(&mut self, var: Var, role: Role) {
        self.roles.resize(self.roles.len().max(var.index() + 1), Role::Foreign);
        self.roles[var.index()] = role;
    }

    fn register_atom(&mut self, atom: Atom, var: Var, cx: &mut Context) -> Result<(), Fault> {
        let subterms = subterms(cx.terms(), &atom.sides);
        cx.budget.spend(10 * subterms.len() as u64)?;
        let is_word = |&term: &Term| operation(cx.terms(), term).is_none() && cx.terms().value(term).is_none();
        let words: Vec<Term> = subterms.iter().copied().filter(is_word).collect();
        let support: Vec<Var> = words.into_iter().map(|word| cx.variable(word)).collect();
        cx.claim_atom(var, &support);
        if Readiness::of(&support, cx.trail()) == Readiness::Complete {
            let truth = self.values.truth(atom, cx)?;
            cx.evaluated_if_unassigned(var.lit(truth));
        }
        self.set_role(var, Role::Atom(atom));
        self.watches.add(var, &support, cx.trail());
        if selector(atom, cx).is_some() {
            cx.set_decidable(var, false);
        } else if cx.is_decidable(var) {
            self.eager.add(var, cx);
            if !cx.is_invented(var) {
                self.congruence.add(var, &subterms, cx);
            }
        }
        Ok(())
    }

    /// The gates that the circuit may grow to, if it is small enough to begin. One that could never be finished gets fewer.
    fn room(&self, cx: &Context) -> Option<u64> {
        let terms = cx.terms();
        let (mut sides, mut size) = (Vec::new(), 0);
        for (index, role) in self.roles.iter().enumerate() {
            match role {
                Role::Atom(atom) if !cx.is_invented(Var(index as u32)) => {
                    size += u64::from(width(terms, atom.sides[0]));
                    sides.extend(atom.sides);
                }
                _ => {}
            }
        }
        let (dear, cheap): (Vec<_>, Vec<_>) =
            subterms(terms, &sides).into_iter().partition(|&term| is_dear(terms, term));
        let [dear, cheap] = [dear, cheap].map(|part| part.into_iter().map(|term| gates(terms, term)).sum::<u64>());
        let may_postpone = cx.strategy().insists_on_circuits && cx.options().uses(Technique::LazyCircuits);
        match size + cheap {
            _ if self.has_overflowed => None,
            size if size + dear <= MAX_GATES.get() => Some(MAX_GATES.get()),
            size => Some(MAX_GATES.get() / 4).filter(|&room| may_postpone && size <= room),
        }
    }

    fn set_eager(&mut self, is_eager: bool, cx: &mut Context) {
        if is_eager != self.is_eager {
            self.is_eager = is_eager;
            self.eager.set_active(is_eager, cx);
            self.undo_from(0);
        }
    }

    fn read_trail(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while let Some(lit) = self.seen.next(cx.trail()) {
            self.is_correct &= cx.trail().value(lit.var()).is_some() || cx.trail().is_evaluated(lit.var());
            match self.role(lit.var()) {
                Role::Word => self.read_value(lit.var(), cx)?,
                Role::Atom(_) if cx.trail().is_evaluated(lit.var()) => {}
                Role::Atom(atom) if self.is_eager => self.eager.enforce(lit, atom, cx)?,
                Role::Atom(_) => {
                    if let Readiness::Unit(x) = Readiness::of(cx.support(lit.var()), cx.trail()) {
                        self.restrict(x, lit, cx)?;
                    }
                }
                Role::Foreign => {}
            }
        }
        Ok(())
    }

    /// Evaluates the atoms that the value of `word` completes, and restricts by those that it makes unit.
    fn read_value(&mut self, word: Var, cx: &mut Context) -> Result<(), Halt> {
        if self.is_eager {
            let value = self.values.of(term_of(word, cx)?, cx)?;
            self.eager.pin(word, &value, cx)?;
        }
        let mut ready = Vec::new();
        cx.budget.spend(5 + 2 * self.watches.assign(word, cx.trail(), &mut ready))?;
        for (var, readiness) in ready {
            let trail = cx.trail();
            match (readiness, trail.true_literal(var), self.role(var)) {
                (_, Some(_), _) if trail.is_evaluated(var) || self.is_eager && !cfg!(debug_assertions) => {}
                // A literal that comes later on the trail restricts when it is read.
                (Readiness::Unit(x), Some(lit), _) if !self.is_eager && trail.position(var) < trail.position(word) => {
                    self.restrict(x, lit, cx)?;
                }
                (Readiness::Complete, _, Role::Atom(atom)) => {
                    let truth = self.values.truth(atom, cx)?;
                    cx.evaluated(var.lit(truth))?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn unit(&mut self, var: Var, x: Var, cx: &Context) -> Result<Arc<Unit>, Fault> {
        if let Some(unit) = self.units.get(&(var, x)) {
            return Ok(unit.clone());
        }
        let Role::Atom(atom) = self.role(var) else { return Err(Fault::internal("a literal is not over words")) };
        let unit = Arc::new(Unit::new(atom, term_of(x, cx)?, cx.terms()));
        cx.budget.spend(100 + 50 * cx.support(var).len() as u64)?;
        self.units.insert((var, x), unit.clone());
        Ok(unit)
    }

    fn restrict(&mut self, x: Var, lit: Lit, cx: &mut Context) -> Result<(), Fault> {
        let unit = self.unit(lit.var(), x, cx)?;
        let full = width(cx.terms(), unit.x);
        if unit.atom.is_equation && (lit.is_positive() || full == 1) {
            let slices = &unit.shape(cx.terms_mut()).slices[usize::from(lit.is_positive())];
            let whole = slices.iter().find(|slice| width(cx.terms(), slice.term) == full);
            self.determined.extend(whole.map(|slice| (x, lit, slice.term)));
        }
        self.feasible.restrict(x, Restriction { lit, unit }, &mut self.values, cx)
    }

    /// Propagates the value of one determined word. Those that may not be propagated are forced to be decided.
    fn propagate_value(&mut self, cx: &mut Context) {
        while let Some((x, lit, term)) = self.determined.pop_front() {
            let Some(value) = self.feasible.witness(x).filter(|_| !cx.trail().is_assigned(x)) else { continue };
            // Substituting by invented equations could make atoms grow without end.
            let is_plain = !cx.is_invented(lit.var()) || operation(cx.terms(), term).is_none();
            if cx.may_propagate_value(x) && (is_plain || cx.level() == 0) {
                self.definitions.insert(x, (lit, term));
                cx.propagate_value(x, value.clone().into());
                return;
            }
            cx.force_decision(x);
        }
    }
}

impl Plugin for BitVectors {
    fn register(&mut self, term: Term, var: Var, cx: &mut Context) -> Result<(), Fault> {
        if !matches!(self.role(var), Role::Foreign) {
            return Ok(());
        }
        if let Some(atom) = Atom::of(cx.terms(), term) {
            return self.register_atom(atom, var, cx);
        }
        if cx.terms().sort(term).width().is_some() {
            cx.claim(var);
            self.set_role(var, Role::Word);
            self.eager.add(var, cx);
        }
        Ok(())
    }

    fn start(&mut self, cx: &mut Context) -> Result<(), Fault> {
        let wants_circuits = cx.strategy().priority == Priority::AtomsFirst && !self.roles.is_empty();
        let room = wants_circuits.then(|| self.room(cx)).flatten();
        self.eager.room = room.unwrap_or(0);
        self.set_eager(room.is_some(), cx);
        Ok(())
    }

    fn atoms_assigned(&mut self, cx: &mut Context) -> Result<(), Halt> {
        if self.is_eager && !self.is_correct {
            self.has_overflowed = !self.eager.correct(cx)?;
            if self.has_overflowed {
                self.set_eager(false, cx);
                cx.restart_afresh();
            }
            self.is_correct = !cx.has_news();
        }
        Ok(())
    }

    fn propagate(&mut self, cx: &mut Context) -> Result<(), Halt> {
        if self.roles.is_empty() || self.is_eager && !self.eager.catch_up(cx)? {
            return Ok(());
        }
        let assigned = cx.trail().entries().len();
        self.read_trail(cx)?;
        // The clauses see what was evaluated before anything dear is done.
        if cx.trail().entries().len() == assigned {
            self.feasible.settle(&mut self.values, cx)?;
            self.propagate_value(cx);
        }
        Ok(())
    }

    fn decide(&mut self, x: Var, cx: &mut Context) -> Result<Option<Value>, Halt> {
        let term = term_of(x, cx)?;
        let value = if self.is_eager {
            cx.budget.spend(u64::from(width(cx.terms(), term)))?;
            self.eager.value(x, cx.trail()).ok_or_else(|| Fault::internal("a word is decided before its bits"))?
        } else if let Some(constant) = cx.terms().value(term) {
            return Ok(Some(constant.clone()));
        } else {
            self.feasible.choose(x, &mut self.values, cx)?.unwrap_or_else(|| BitVector::zero(width(cx.terms(), term)))
        };
        Ok(Some(value.into()))
    }

    fn evaluate(&mut self, var: Var, cx: &mut Context) -> Result<Option<bool>, Fault> {
        match (self.role(var), Readiness::of(cx.support(var), cx.trail())) {
            (Role::Atom(atom), Readiness::Complete) => self.values.truth(atom, cx).map(Some),
            _ => Ok(None),
        }
    }

    fn explain_value(&mut self, x: Var, _: &mut Context) -> Result<Justification, Fault> {
        let (lit, term) = self.definitions[&x];
        Ok(Justification { literals: vec![!lit], term })
    }

    fn substitutes(&self) -> bool {
        true
    }

    fn substitute(&mut self, lit: Lit, x: Var, term: Term, cx: &mut Context) -> Result<Vec<Lit>, Fault> {
        let atom = self.unit(lit.var(), x, cx)?.substituted(term, cx)?;
        Ok(vec![invent(atom, cx).with_truth(lit.is_positive())])
    }

    fn undo_from(&mut self, level: Level) {
        self.seen.undo_from(level);
        self.values.undo_from(level);
        self.feasible.undo_from(level);
        self.determined.clear();
    }

    fn remove(&mut self, removed: &[Var]) {
        if self.roles.is_empty() || removed.is_empty() {
            return;
        }
        let gates = self.eager.gates();
        self.watches.remove(removed);
        let own = self.roles.len();
        removed.iter().filter(|var| var.index() < own).for_each(|var| self.roles[var.index()] = Role::Foreign);
        let removed: FxHashSet<Var> = removed.iter().copied().collect();
        self.units.retain(|(atom, _), _| !removed.contains(atom));
        self.eager.remove(&removed);
        self.has_overflowed &= self.eager.gates() == gates;
        self.congruence.remove(&removed);
    }

    fn statistics(&self, counters: &mut Vec<(&'static str, u64)>) {
        let tally = &self.feasible.tally;
        counters.extend([
            ("slicing-explanations", tally.slicing),
            ("interval-cover-explanations", tally.intervals),
            ("blasting-explanations", tally.blasting),
            ("exact-word-searches", tally.exact),
            ("gates", self.eager.gates() as u64),
            ("circuit-corrections", self.eager.corrections),
        ]);
    }
}
