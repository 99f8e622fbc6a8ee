//! The outermost loop. It takes a model of the ground formulas, and looks for what the denied quantifiers have against
//! it: first by their triggers, then by a game or a counterexample.

mod by_models;
mod by_small_models;
mod by_triggers;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::level::{Level, Reach, Reasons};
use super::matching::Binding;
use super::normal::{exists, instance, parts_of};
use super::shape::{Game, Shape};
use super::triggers::triggers;
use super::{Context, INCOMPLETE, View};
use crate::rewrite::boolean::not;
use crate::solver::{Assumed, Halt, Origin, Solver, Verdict};
use crate::term::{Binder, Op, Sort, Term, Value};
use crate::threshold::Threshold;
use by_models::Review;
use by_small_models::SmallModels;

/// The work that a quantifier gets at first to answer a model. It grows each time that is not enough.
const FIRST_ALLOWANCE: Threshold<u64> = Threshold(200_000, 500);
/// While triggers find instances, they have this much work to themselves, and then so many parts for one of the models.
const HEAD_START: Threshold<u64> = Threshold(1_000_000, 0);
const TRIGGER_SHARE: u64 = 3;

/// A denied quantifier: no values may satisfy its body.
struct Universal {
    binder: Binder,
    shape: Shape,
    triggers: Vec<Vec<Term>>,
    /// Whether its instances cost the solver so much that it is only given those that a model breaks.
    is_heavy: bool,
    /// Each with the term that it was made for, if a trigger found it.
    instances: FxHashMap<Binding, Option<Term>>,
    /// Whether it depends on the functions of a model. A pure one does once it has divided a variable by zero.
    needs_tables: bool,
    /// How many of its counterexamples had a value that no term of the problem had, and how many instances came of that.
    novelties: (u32, usize),
    game: Option<Game>,
    allowance: u64,
    /// When it is next asked about a model, in work.
    due: u64,
}

/// Terms for the variables of a quantifier.
struct Suggestion {
    binding: Binding,
    /// The instance matters while this one of them does.
    source: Option<Term>,
    /// That of the terms that the instance brings.
    generation: u32,
}

pub(super) struct Search {
    level: Level,
    /// The assertions and the assumptions, with proxies; then just the assumptions.
    claims: Vec<(Term, Value)>,
    assumed: Vec<(Term, Value)>,
    /// The claims as they were given.
    originals: Vec<Term>,
    /// The declared sorts that have only the elements of the model.
    confined: Vec<Sort>,
    /// By their proxies.
    universals: IndexMap<Term, Universal>,
    /// By the index of a term: how many instances, one made from another, it took to make it.
    generations: Vec<u32>,
    /// Triggers match terms up to this generation.
    horizon: u32,
    instance_count: usize,
    /// The rounds in which counterexamples gave instances.
    guesses: usize,
    /// A symbol of each sort, for values that no term has.
    strangers: FxHashMap<Sort, Term>,
    small: SmallModels,
}

impl Search {
    pub fn new(
        cx: &mut Context,
        solver: Solver,
        asserted: &[Term],
        assumed: &Assumed,
        confined: Vec<Sort>,
    ) -> Result<Self, Halt> {
        let (mut level, mut claims) = (Level::new(solver), Vec::new());
        let given = asserted.iter().map(|&formula| (formula, Value::Bool(true))).chain(assumed.to_vec());
        let originals = given.clone().map(|claim| claim.0).collect();
        for (term, value) in given {
            let claim =
                if value == Value::Bool(false) { (not(cx.terms, term), Value::Bool(true)) } else { (term, value) };
            claims.push((level.abstracted(cx.terms, claim.0), claim.1));
        }
        claims[..asserted.len()].iter().try_for_each(|claim| level.assert(cx.terms, claim.0))?;
        let (universals, generations, strangers, small) = Default::default();
        let (assumed, (horizon, instance_count, guesses)) = (claims[asserted.len()..].to_vec(), Default::default());
        Ok(Self {
            level,
            claims,
            assumed,
            originals,
            confined,
            universals,
            generations,
            horizon,
            instance_count,
            guesses,
            strangers,
            small,
        })
    }

    pub fn solver(&mut self) -> &mut Solver {
        &mut self.level.solver
    }

    pub fn run(&mut self, cx: &mut Context) -> Result<Verdict, Halt> {
        let (start, mut on_models) = (cx.budget.spent(), 0);
        loop {
            if let Some(model) = self.small_model(cx, (cx.budget.spent() - start).saturating_sub(HEAD_START.get()))? {
                return Ok(Verdict::Sat(model));
            }
            let mut view = match self.level.solve(cx, &self.assumed)? {
                Verdict::Sat(model) if self.level.has_proxies() => View::new(model),
                verdict => return Ok(verdict),
            };
            let Some(reasons) = self.reasons(cx, &mut view, Reach::Relevant)? else { continue };
            let has_matched = self.match_triggers(cx, &mut view, &reasons)?;
            let now = cx.budget.spent();
            let share =
                ((now - start).saturating_sub(HEAD_START.get()) / (TRIGGER_SHARE + 1)).saturating_sub(on_models);
            if has_matched && share == 0 {
                continue;
            }
            let Some(reasons) = self.reasons(cx, &mut view, Reach::All)? else { continue };
            match self.review(cx, &mut view, &reasons, has_matched.then_some(now + share))? {
                Review::Accepted(model) => return Ok(Verdict::Sat(model)),
                Review::Undecided if !has_matched => return Err(INCOMPLETE),
                _ => on_models += cx.budget.spent() - now,
            }
        }
    }

    /// Why the claims hold, unless `view` breaks instances that the solver did not know. It knows them now.
    fn reasons(&mut self, cx: &mut Context, view: &mut View, reach: Reach) -> Result<Option<Reasons>, Halt> {
        let reasons = self.level.reasons(cx, view, &self.roots(), reach)?;
        reasons.broken.iter().try_for_each(|&(proxy, instance)| self.level.learn(cx.terms, proxy, instance))?;
        reasons.denied.iter().try_for_each(|&proxy| self.introduce(cx, proxy))?;
        Ok(reasons.broken.is_empty().then_some(reasons))
    }

    fn roots(&self) -> Vec<Term> {
        self.claims.iter().map(|claim| claim.0).collect()
    }

    fn introduce(&mut self, cx: &mut Context, proxy: Term) -> Result<(), Halt> {
        if !self.universals.contains_key(&proxy) {
            let binder = parts_of(cx.terms, self.level.quantifier(proxy));
            let (terms, shape) = (&*cx.terms, Shape::of(cx.terms, &binder));
            cx.budget.spend(50 * shape.open.len() as u64)?;
            let is_heavy = shape.open.iter().any(|&term| match (terms.op(term), terms.args(term)) {
                (Op::Mul, args) => {
                    args.iter().filter(|&&arg| !terms.is_ground(arg) || shape.open.contains(&arg)).count() > 1
                }
                (op, _) => matches!(op, Op::Bv(_) | Op::Div | Op::IntDiv | Op::Mod | Op::Pow(_)),
            });
            let (triggers, allowance) = (triggers(terms, &binder, &shape), FIRST_ALLOWANCE.get());
            let ((instances, novelties, game, due), needs_tables) = (Default::default(), !shape.is_pure);
            self.universals.insert(
                proxy,
                Universal {
                    binder,
                    shape,
                    triggers,
                    is_heavy,
                    instances,
                    needs_tables,
                    novelties,
                    game,
                    allowance,
                    due,
                },
            );
        }
        Ok(())
    }

    /// Adds an instance, unless it is known, and says whether it did. Variables that `binding` leaves out stay bound.
    fn instantiate(&mut self, cx: &mut Context, proxy: Term, found: Suggestion) -> Result<bool, Halt> {
        let Suggestion { binding, source, generation } = found;
        let Universal { binder, instances, is_heavy, shape, .. } = &mut self.universals[&proxy];
        if instances.contains_key(&binding) {
            return Ok(false);
        }
        cx.budget.spend(30 * shape.open.len() as u64)?;
        self.generations.resize(cx.terms.size(), self.horizon);
        let rest = binder.variables.iter().copied().filter(|&variable| binding.iter().all(|pair| pair.0 != variable));
        let claim = exists(cx.terms, &Vec::from_iter(rest), binder.body);
        let claim = instance(cx.terms, claim, &binding);
        let denial = not(cx.terms, claim);
        let image = self.level.add_instance(cx.terms, proxy, denial, source);
        if self.level.solver.certifies() && !binding.iter().any(|pair| self.level.has_proxy(cx.terms, pair.1)) {
            let value = |variable: &Term| binding.iter().rfind(|pair| pair.0 == *variable).map(|pair| pair.1);
            let origin = Origin::Instance(self.level.quantifier(proxy), binder.variables.iter().map(value).collect());
            self.level.justify(cx.terms, [proxy, image], || origin);
        }
        if !*is_heavy || image != denial {
            self.level.learn(cx.terms, proxy, image)?;
        }
        instances.insert(binding, source);
        self.instance_count += 1;
        self.level.define_proxies(cx)?;
        self.generations.resize(cx.terms.size(), generation);
        Ok(true)
    }
}
