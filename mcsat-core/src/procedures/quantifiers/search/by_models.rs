//! Puts a whole model to the denied quantifiers, and checks one that they all accept.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::super::counterexample::{Query, is_met};
use super::super::level::{Reach, Reasons};
use super::super::shape::Game;
use super::super::tables::{Universe, completions, declared_in, universe};
use super::super::{Context, INCOMPLETE, View, fault};
use super::{Search, Suggestion};
use crate::model::Model;
use crate::procedures::attempt::attempt;
use crate::rewrite::boolean::not;
use crate::solver::{Halt, UnknownReason};
use crate::term::{Sort, Symbol, Term, Value};
use crate::threshold::Threshold;

/// After so many counterexamples at new values, or so many instances from them, a function is unlikely to be a table.
const MAX_NOVELTIES: Threshold<(u32, usize)> = Threshold((40, 300), (12, 20));
/// The rounds of counterexamples, of all quantifiers together.
const MAX_GUESSES: Threshold<usize> = Threshold(300, 20);

pub(super) enum Review {
    Accepted(Arc<Model>),
    Refined,
    /// Nothing was learned, though some quantifier may not hold.
    Undecided,
}

/// What one quantifier says to a model.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reply {
    /// Its game is lost.
    Holds,
    /// A query has shown that it holds.
    Checked,
    Region,
    Instance,
    Stuck,
}

/// A model under review.
struct Candidate {
    view: View,
    universe: Universe,
    ground: Vec<Term>,
    /// For each sort that was asked for: its values that ground terms have, each with such a term.
    names: FxHashMap<Sort, BTreeMap<Value, Term>>,
}

impl Candidate {
    fn names(&mut self, cx: &Context, sort: &Sort) -> Result<&BTreeMap<Value, Term>, Halt> {
        if !self.names.contains_key(sort) {
            let mut names = BTreeMap::new();
            let is_function = |term: Term| cx.terms.as_symbol(term).is_some_and(Symbol::is_function);
            let fits = |term: &&Term| cx.terms.sort(**term) == sort && *sort != Sort::Bool && !is_function(**term);
            // An instance with a symbol serves more models than one with a constant.
            let (constants, others): (Vec<Term>, Vec<Term>) =
                self.ground.iter().filter(fits).partition(|&&term| cx.terms.value(term).is_some());
            for term in others.into_iter().chain(constants) {
                cx.budget.spend(20)?;
                names.entry(self.view.value(cx, term)?).or_insert(term);
            }
            self.names.insert(sort.clone(), names);
        }
        Ok(&self.names[sort])
    }
}

impl Search {
    /// Asks the quantifiers in turn. If there is an `end`, other work waits, and so it stops there unless all agree.
    pub(super) fn review(
        &mut self,
        cx: &mut Context,
        view: &mut View,
        reasons: &Reasons,
        end: Option<u64>,
    ) -> Result<Review, Halt> {
        let mut candidate = self.candidate(cx, view, reasons)?;
        let mut waiting = VecDeque::from_iter(reasons.denied.iter().copied());
        waiting.make_contiguous().sort_by_key(|proxy| self.universals[proxy].due);
        let (mut replies, mut is_delayed) = (Vec::new(), false);
        let has = |replies: &[(Term, Reply)], kinds: &[Reply]| replies.iter().any(|reply| kinds.contains(&reply.1));
        while let Some(proxy) = waiting.pop_front() {
            let (now, own) = (cx.budget.spent(), &self.universals[&proxy]);
            let is_refined = has(&replies, &[Reply::Region, Reply::Instance]);
            let is_doubtful = is_refined || is_delayed || has(&replies, &[Reply::Stuck]);
            if (is_refined || end.is_some()) && own.due > now || is_doubtful && end.is_some_and(|end| now > end) {
                waiting.push_back(proxy);
                break;
            }
            let is_alone = reasons.denied.len() == 1 && end.is_none() && own.shape.is_pure;
            let work = if is_alone { u64::MAX } else { own.allowance };
            let reply = attempt(cx.budget, work, || self.ask(cx, &mut candidate, proxy));
            let own = &mut self.universals[&proxy];
            own.due = cx.budget.spent();
            match reply {
                Ok(Some(reply)) => replies.push((proxy, reply)),
                Ok(None) => {
                    own.allowance = own.allowance.saturating_mul(4);
                    (own.due, is_delayed) = (own.due.saturating_add(own.allowance), true);
                    waiting.push_back(proxy);
                }
                Err(Halt::Unknown(UnknownReason::Incomplete)) => replies.push((proxy, Reply::Stuck)),
                Err(halt) => return Err(halt),
            }
        }
        self.guesses += usize::from(has(&replies, &[Reply::Instance]));
        if has(&replies, &[Reply::Region, Reply::Instance]) {
            Ok(Review::Refined)
        } else if !waiting.is_empty() || has(&replies, &[Reply::Stuck]) {
            Ok(Review::Undecided)
        } else {
            let checked = replies.into_iter().filter(|reply| reply.1 == Reply::Checked).map(|reply| reply.0);
            self.confirm(cx, &mut candidate, &checked.collect()).map(|()| Review::Accepted(candidate.view.model))
        }
    }

    fn candidate(&self, cx: &mut Context, view: &mut View, reasons: &Reasons) -> Result<Candidate, Halt> {
        let universals = || reasons.denied.iter().map(|proxy| &self.universals[proxy]);
        let (mut ground, mut view_of_all) = (Vec::new(), View::new(view.model.clone()));
        let roots = [&self.level.formulas[..], &self.roots(), &reasons.literals].concat();
        if universals().any(|own| own.needs_tables) {
            let read = cx.terms.subterms(&reasons.literals);
            for model in completions(cx, view, &read, self.guesses % 4 == 3)? {
                let mut completed = View::new(model);
                if self.agrees(cx, &mut completed, reasons)? {
                    view_of_all = completed;
                    break;
                }
            }
            let seeds = universals().flat_map(|own| &own.shape.closed);
            ground = cx.terms.subterms(&Vec::from_iter(roots.iter().chain(seeds).copied()));
            ground.sort_unstable();
        }
        let universe = universe(cx.terms, &view_of_all.model, &[&roots[..], &self.originals].concat(), &self.confined);
        Ok(Candidate { view: view_of_all, universe, ground, names: FxHashMap::default() })
    }

    fn meets_claims(&self, cx: &Context, view: &mut View) -> Result<bool, Halt> {
        self.claims.iter().try_fold(true, |all, (term, value)| Ok(all && view.value(cx, *term)? == *value))
    }

    /// Whether `view` is a model too, and for no worse `reasons`.
    fn agrees(&self, cx: &mut Context, view: &mut View, reasons: &Reasons) -> Result<bool, Halt> {
        let formulas = reasons.literals.iter().copied().filter(|&literal| *cx.terms.sort(literal) == Sort::Bool);
        if !view.all_hold(cx, &Vec::from_iter(formulas))? || !self.meets_claims(cx, view)? {
            return Ok(false);
        }
        let known = FxHashSet::from_iter(&reasons.denied);
        match self.level.reasons(cx, view, &self.roots(), Reach::All) {
            Err(Halt::Unknown(UnknownReason::Incomplete)) => Ok(false),
            own => Ok(own?.denied.iter().all(|proxy| known.contains(proxy))),
        }
    }

    fn ask(&mut self, cx: &mut Context, candidate: &mut Candidate, proxy: Term) -> Result<Reply, Halt> {
        let own = &mut self.universals[&proxy];
        if own.shape.is_pure {
            let game = match &mut own.game {
                Some(game) => game,
                none => none.insert(Game::new(cx, &own.binder, &own.shape)?),
            };
            match game.respond(cx, &mut candidate.view) {
                Ok(None) => return Ok(Reply::Holds),
                Ok(Some(region)) => {
                    let outside = not(cx.terms, region);
                    self.level.add_instance(cx.terms, proxy, outside, None);
                    return self.level.learn(cx.terms, proxy, outside).map(|()| Reply::Region);
                }
                Err(Halt::Unknown(UnknownReason::Incomplete)) => own.needs_tables = true,
                Err(halt) => return Err(halt),
            }
        }
        let mut query = Query::new(cx, &mut candidate.view, &candidate.universe, &own.binder, &own.shape)?;
        let Some(mut values) = query.solve(cx)? else { return Ok(Reply::Checked) };
        if self.guesses >= MAX_GUESSES.get() {
            return Ok(Reply::Stuck);
        }
        let variables =
            if own.shape.hidden.is_empty() { own.binder.variables.clone() } else { own.shape.hidden.clone() };
        // Instances over the terms that there are come to an end, where those over new values need not.
        let mut is_new = false;
        for &variable in &variables {
            let names = candidate.names(cx, cx.terms.sort(variable))?;
            if !names.is_empty() {
                is_new |= !names.contains_key(&values[&variable]);
                query.restrict(variable, names.keys());
            }
        }
        if is_new && let Some(known) = query.solve(cx)? {
            values = known;
        }
        let (mut binding, mut is_novel) = (Vec::new(), false);
        for variable in variables {
            let (sort, value) = (cx.terms.sort(variable).clone(), &values[&variable]);
            let term = match candidate.names(cx, &sort)?.get(value) {
                Some(&term) => {
                    // Such a term may only give the last counterexample's result a name.
                    is_novel |= sort.is_numeric() && self.generations.get(term.index()).is_some_and(|&age| age > 0);
                    term
                }
                None if declared_in(&sort).is_empty() => {
                    is_novel |= sort.cardinality().is_none_or(|size| size > 2);
                    cx.terms.value_term(value, &sort)
                }
                // Constants of a declared sort differ, so they would say that it has so many elements.
                None => *self
                    .strangers
                    .entry(sort)
                    .or_insert_with_key(|sort| cx.terms.symbol(&Symbol::new("any", sort.clone()))),
            };
            binding.push((variable, term));
        }
        binding.sort_unstable();
        if is_novel && !self.explore(cx, proxy, &binding)? {
            return Ok(Reply::Stuck);
        }
        let suggestion = Suggestion { binding, source: None, generation: self.horizon + 1 };
        Ok(if self.instantiate(cx, proxy, suggestion)? { Reply::Instance } else { Reply::Stuck })
    }

    /// Counts a counterexample at a new value, and says whether there may be more. If they keep coming for one integer
    /// or word, ever more of its neighbours get instances too, so that a range is not filled point by point.
    fn explore(&mut self, cx: &mut Context, proxy: Term, binding: &[(Term, Term)]) -> Result<bool, Halt> {
        let ((rounds, count), (most_rounds, most)) = (self.universals[&proxy].novelties, MAX_NOVELTIES.get());
        if rounds >= most_rounds || count >= most {
            return Ok(false);
        }
        let mut added = 0;
        if let &[(variable, constant)] = binding
            && let sort @ (Sort::Int | Sort::BitVec(_)) = cx.terms.sort(variable).clone()
            && let Some(centre) = cx.terms.value(constant).and_then(Value::to_numeral)
        {
            let radius = ((1 << (rounds / 2)) / 4).min(most as i64 / 4);
            for value in (-radius..=radius).filter_map(|step: i64| Value::from_numeral(&sort, &centre + step)) {
                let binding = vec![(variable, cx.terms.value_term(&value, &sort))];
                // Triggers leave their terms alone.
                let suggestion = Suggestion { binding, source: None, generation: u32::MAX };
                added += usize::from(suggestion.binding[0].1 != constant && self.instantiate(cx, proxy, suggestion)?);
            }
        }
        self.universals[&proxy].novelties = (rounds + 1, count + added);
        Ok(true)
    }

    /// Evaluates the claims and the witnesses that they need, and has each quantifier that they deny queried as it was
    /// written, unless it was just `checked` so.
    fn confirm(&self, cx: &mut Context, candidate: &mut Candidate, checked: &FxHashSet<Term>) -> Result<(), Halt> {
        let mut view = View::new(candidate.view.model.clone());
        if !self.meets_claims(cx, &mut view)? {
            return Err(fault("the model that was found breaks an assertion"));
        }
        for proxy in self.level.reasons(cx, &mut view, &self.roots(), Reach::Written)?.denied {
            if !checked.contains(&proxy) && is_met(cx, &mut view, &candidate.universe, self.level.quantifier(proxy))? {
                return Err(INCOMPLETE);
            }
        }
        Ok(())
    }
}
