//! One round of E-matching. Older terms go first, so a matching loop starves no other quantifier.

use rustc_hash::FxHashSet;

use super::super::level::Reasons;
use super::super::matching::{Binding, Class, Matcher};
use super::super::{Context, View};
use super::{Search, Suggestion, Universal};
use crate::solver::Halt;
use crate::term::Term;
use crate::threshold::Threshold;

/// Matching ends with this generation, or with so many instances.
const LAST_GENERATION: Threshold<u32> = Threshold(100, 4);
const MAX_INSTANCES: Threshold<usize> = Threshold(200_000, 200);
/// The instances of one quantifier in one round.
const MAX_BATCH: Threshold<usize> = Threshold(200, 2);

impl Search {
    /// Adds the new instances that the oldest terms suggest, and says whether there were any.
    pub(super) fn match_triggers(
        &mut self,
        cx: &mut Context,
        view: &mut View,
        reasons: &Reasons,
    ) -> Result<bool, Halt> {
        let universals = Vec::from_iter(reasons.denied.iter().map(|proxy| (*proxy, &self.universals[proxy])));
        let has_patterns = |(_, own): &(Term, &Universal)| own.needs_tables || !own.binder.patterns.is_empty();
        if !universals.iter().any(has_patterns) || self.instance_count >= MAX_INSTANCES.get() {
            return Ok(false);
        }
        let mut ground = reasons.terms.clone();
        for &seed in universals.iter().flat_map(|(_, own)| &own.shape.closed) {
            view.add_relevant(cx, seed, &mut ground)?;
        }
        let mut ground = Vec::from_iter(ground);
        ground.sort_unstable();
        self.generations.resize(cx.terms.size(), self.horizon);
        loop {
            let generation = |term: &Term| self.generations.get(term.index()).copied().unwrap_or(self.horizon);
            let (near, far): (Vec<Term>, Vec<Term>) = ground.iter().partition(|term| generation(term) <= self.horizon);
            let (mut matcher, mut found) = (Matcher::new(cx.terms, view, &near), Vec::new());
            for (proxy, universal) in &universals {
                let new = universal.matches(cx, &mut matcher, &reasons.terms, &generation)?;
                found.extend(new.into_iter().map(|suggestion| (*proxy, suggestion)));
            }
            if let Some(first) = found.iter().map(|(_, own)| own.generation).min() {
                for (proxy, suggestion) in found.into_iter().filter(|(_, own)| own.generation == first) {
                    self.instantiate(cx, proxy, suggestion)?;
                }
                return Ok(true);
            }
            match far.iter().map(generation).min() {
                Some(next) if next <= LAST_GENERATION.get() => self.horizon = next,
                _ => return Ok(false),
            }
        }
    }
}

impl Universal {
    /// The matches that no relevant instance makes needless.
    fn matches(
        &self,
        cx: &mut Context,
        matcher: &mut Matcher,
        relevant: &FxHashSet<Term>,
        generation: &dyn Fn(&Term) -> u32,
    ) -> Result<Vec<Suggestion>, Halt> {
        let mut covered = FxHashSet::<Vec<(Term, Class)>>::default();
        for (binding, _) in self.instances.iter().filter(|(_, source)| source.is_none_or(|own| relevant.contains(&own)))
        {
            let classes = binding.iter().map(|&(variable, term)| Ok((variable, matcher.class(cx, term)?)));
            covered.insert(classes.collect::<Result<_, Halt>>()?);
        }
        let mut found = indexmap::IndexMap::<Binding, u32>::new();
        let mut note = |binding: &Binding, classes: &[Class], newest: Term| {
            let mut own =
                Vec::from_iter(binding.iter().zip(classes).filter(|(pair, _)| self.binder.variables.contains(&pair.0)));
            own.sort_unstable();
            let is_covered = !covered.insert(own.iter().map(|&(pair, &class)| (pair.0, class)).collect());
            let (binding, age) = (Vec::from_iter(own.iter().map(|entry| *entry.0)), generation(&newest));
            // Terms are often equal by chance, so those of the problem itself get their instances anyway.
            if (!is_covered || age == 0 && own.len() == 1) && !self.instances.contains_key(&binding) {
                found.entry(binding).or_insert(age);
            }
            found.len() < MAX_BATCH.get()
        };
        for trigger in &self.triggers {
            if !matcher.matches(cx, trigger, &mut note)? {
                break;
            }
        }
        let suggestion = |(binding, age): (Binding, u32)| {
            let source = binding.iter().map(|pair| pair.1).filter(|term| relevant.contains(term)).max();
            Suggestion { binding, source, generation: age + 1 }
        };
        Ok(found.into_iter().map(suggestion).collect())
    }
}
