//! Which strategies run, and for how long. They take turns on a budget of work, and keep what the others learned.

use mcsat_algebra::{Budget, Stopped};

use super::features::Features;
use super::restate::Restatement;
use crate::model::Model;
use crate::options::{Options, StrategyChoice, Technique};
use crate::search::{Assumption, Engine, Fault, Lit, Outcome, Priority, Restarts, Strategy, ValueOrder};
use crate::term::{Op, Sort, Term, TermStore, Value};
use crate::theory::{Guesser, Method, provable_identities};
use crate::threshold::Threshold;
use Turn::{Guess, Restate, Search};

/// The work of one share in the first round. It doubles each round, so any strategy gets a long enough turn in the end.
const FIRST_SHARE: Threshold<u64> = Threshold(500_000, 500);

/// It is at least this much for each variable, since a turn is of no use until it has read the facts.
const WORK_PER_VARIABLE: Threshold<u64> = Threshold(100, 0);

/// Enumerating waits for a round of this share, since its atoms stay and burden the easy checks that follow.
const LATE_SHARE: Threshold<u64> = Threshold(1_000_000, 0);

const ACTIVITY: Strategy = Strategy::new(Priority::Activity, ValueOrder::Activity, Restarts::Luby(32));
const ATOMS_FIRST: Strategy = Strategy::new(Priority::AtomsFirst, ValueOrder::Activity, Restarts::Luby(100));
const BLASTING: Strategy = Strategy { restarts: Restarts::Glue, insists_on_circuits: true, ..ATOMS_FIRST };
const EXACT: Strategy = Strategy { is_exact: true, ..ATOMS_FIRST };
const ENUMERATING: Strategy = Strategy { enumerates: true, ..EXACT };
const CONFIRM: Strategy = Strategy { priority: Priority::ValuesFirst, stays_near: true, ..ACTIVITY };

const fn values_first(heuristic: u32) -> Strategy {
    Strategy::new(Priority::ValuesFirst, ValueOrder::Fixed(heuristic), Restarts::Luby(1000))
}

const fn relaxed(strategy: Strategy) -> Strategy {
    Strategy { is_relaxed: true, ..strategy }
}

#[derive(Clone, Copy, Debug)]
enum Turn {
    Search(Strategy),
    /// A search for a guess, and then a search from its guess.
    Guess(Method),
    /// A search of the [`Restatement`], and then a search from its model.
    Restate,
}

impl Turn {
    fn technique(self) -> Option<Technique> {
        match self {
            Search(strategy) if strategy.enumerates => Some(Technique::Domains),
            Search(strategy) if strategy.is_relaxed => Some(Technique::Relaxation),
            Search(strategy) if strategy.value_order != ValueOrder::Activity => Some(Technique::FixedOrders),
            Search(_) => None,
            Guess(Method::Descent) => Some(Technique::Descent),
            Guess(Method::Jumps) => Some(Technique::Jumps),
            Guess(Method::Bits) => Some(Technique::Bits),
            Restate => Some(Technique::Restating),
        }
    }
}

/// Turns with their shares of each round.
type Turns = &'static [(Turn, u64)];

const FEW_NON_LINEAR_REALS: Turns =
    &[(Search(ACTIVITY), 2), (Search(values_first(0)), 3), (Guess(Method::Descent), 1), (Search(values_first(1)), 1)];
const NON_LINEAR_REALS: Turns = &[
    (Search(ACTIVITY), 5),
    (Guess(Method::Descent), 2),
    (Search(ATOMS_FIRST), 1),
    (Guess(Method::Jumps), 1),
    (Search(values_first(0)), 1),
    (Guess(Method::Bits), 1),
];
const NON_LINEAR_INTEGERS: Turns = &[
    (Search(ACTIVITY), 2),
    (Search(ATOMS_FIRST), 2),
    (Search(ENUMERATING), 2),
    (Search(relaxed(ACTIVITY)), 1),
    (Guess(Method::Jumps), 2),
    (Guess(Method::Bits), 2),
    (Search(relaxed(values_first(0))), 1),
    (Search(values_first(1)), 1),
];
const FIELDS: Turns = &[(Search(ATOMS_FIRST), 8), (Search(ACTIVITY), 1)];
const LINEAR: Turns = &[(Search(EXACT), 1)];
const LINEAR_INTEGERS: Turns = &[(Search(EXACT), 1), (Search(ENUMERATING), 2)];
/// Whole words go first, so that what they decide at once is never blasted.
const BIT_VECTORS: Turns =
    &[(Search(ACTIVITY), 1), (Search(BLASTING), 4), (Search(ACTIVITY), 3), (Search(ATOMS_FIRST), 4)];

/// Under a certificate whole words come late: each of their lemmas may take a search of its own to prove.
const CERTIFIED_BIT_VECTORS: Turns = &[(Search(BLASTING), 32), (Search(ACTIVITY), 4), (Search(ATOMS_FIRST), 4)];

const BIT_VECTORS_AND_PRODUCTS: Turns = &[
    (Search(ACTIVITY), 3),
    (Search(BLASTING), 2),
    (Search(values_first(0)), 1),
    (Search(ATOMS_FIRST), 2),
    (Search(relaxed(ACTIVITY)), 1),
];

/// For threads that the table leaves without a turn.
const SPARE: Turns = &[(Search(BLASTING), 1), (Search(ACTIVITY), 1)];

/// A restatement gets many shares of the first rounds, up to this work, and then one. Mostly it answers soon or never.
const FIRST_RESTATING: Threshold<u64> = Threshold(8_000_000, 2000);

/// How far the search of a restatement has come.
enum Restating {
    Unborn,
    Searching(Box<Restatement>),
    /// It names no core, so the other turns get one more round to find one.
    Refuted,
    Spent,
}

/// One of the threads of a search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lane {
    pub index: usize,
    pub count: usize,
}

impl Lane {
    pub const ONLY: Self = Self { index: 0, count: 1 };
}

/// Knows the problem as a whole, where the engine knows only its clauses.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    features: Features,
    /// The formulas that the engine was given, with their scopes and their guards.
    asserted: Vec<(u32, Term, Lit)>,
    assumed: Vec<Term>,
    /// Guards the clauses that break symmetries. Every other guard in `asserted` holds in every check.
    pub symmetry: Option<Lit>,
    /// Whether an assertion has been tracked.
    pub is_tracked: bool,
    /// The strategy that last won the turns, and the work that it gets before they begin, since the checks of one solver
    /// are mostly alike. The first strategy of the turns never leads, or the others would not get to show what they can do.
    lead: Option<(Strategy, u64)>,
}

impl Schedule {
    pub fn assert(&mut self, terms: &TermStore, formulas: &[Term], scope: u32, guard: Lit) {
        self.features.observe(terms, formulas);
        self.asserted.extend(formulas.iter().map(|&formula| (scope, formula, guard)));
    }

    /// The formulas with their guards.
    pub fn assertions(&self) -> Vec<(Term, Lit)> {
        self.asserted.iter().map(|&(_, formula, guard)| (formula, guard)).collect()
    }

    /// Whether the search gains from bounds on numbers, beyond the atoms that it has.
    pub fn decides_numbers(&self) -> bool {
        self.features.is_non_linear
    }

    pub fn assume(&mut self, terms: &mut TermStore, term: Term, value: &Value) {
        self.features.observe(terms, &[term]);
        self.assumed
            .extend(value.as_bool().map(|truth| if truth { term } else { terms.intern(Op::Not, &[term], Sort::Bool) }));
    }

    /// Notes that a check took `work`, and ended under `strategy`.
    pub fn reward(&mut self, strategy: Strategy, work: u64) {
        if self.lead.is_none_or(|(leader, allowance)| leader != strategy || work > allowance) {
            self.lead = Some((strategy, work.saturating_mul(8)));
        }
    }

    pub fn forget_assumptions(&mut self) {
        self.assumed.clear();
    }

    pub fn pop_to(&mut self, scope: u32) {
        // The atoms of single values have gone with the scope, and making them again costs more than an easy check.
        self.lead.take_if(|(leader, _)| leader.enumerates);
        while self.asserted.pop_if(|(asserted_in, ..)| *asserted_in > scope).is_some() {}
    }

    fn table(&self, options: &Options) -> Turns {
        let features = &self.features;
        match options.strategy {
            StrategyChoice::Activity => &[(Search(ACTIVITY), 1)],
            StrategyChoice::AtomsFirst => &[(Search(Strategy { insists_on_circuits: true, ..ATOMS_FIRST }), 1)],
            StrategyChoice::ValuesFirst => const { &[(Search(values_first(0)), 1)] },
            StrategyChoice::Auto if features.has_bit_vectors && features.is_non_linear => BIT_VECTORS_AND_PRODUCTS,
            StrategyChoice::Auto if features.has_bit_vectors => BIT_VECTORS,
            StrategyChoice::Auto if features.is_non_linear && features.has_integers => NON_LINEAR_INTEGERS,
            StrategyChoice::Auto if features.is_non_linear && features.is_small() => FEW_NON_LINEAR_REALS,
            StrategyChoice::Auto if features.is_non_linear => NON_LINEAR_REALS,
            StrategyChoice::Auto if features.has_fields => FIELDS,
            StrategyChoice::Auto if features.has_integers => LINEAR_INTEGERS,
            StrategyChoice::Auto => LINEAR,
        }
    }

    fn turns(&self, options: &Options) -> Vec<(Turn, u64)> {
        let is_on = |(turn, _): &(Turn, u64)| turn.technique().is_none_or(|technique| options.uses(technique));
        self.table(options)
            .iter()
            .copied()
            .filter(|turn| options.strategy != StrategyChoice::Auto || is_on(turn))
            .collect()
    }

    /// Whether there are more threads than turns, and `lane` is one of those left over.
    pub fn is_spare(&self, lane: Lane, options: &Options) -> bool {
        lane.index >= self.turns(options).len()
    }

    /// The turns of `lane`. Each belongs to the thread with the fewest shares so far. A thread also gives a short turn
    /// to each search of the others, since a strategy that has an engine to itself can sink into one huge projection.
    fn turns_of(&self, lane: Lane, options: &Options) -> Vec<(Turn, u64)> {
        let turns = self.turns(options);
        if lane.count == 1 {
            return turns;
        }
        if let Some(spare) = lane.index.checked_sub(turns.len()) {
            let extra = if options.strategy == StrategyChoice::Auto { SPARE } else { &[] };
            return extra.iter().chain(&turns).copied().cycle().skip(spare).take(1).collect();
        }
        let mut loads = vec![0; lane.count];
        let (own, others): (Vec<_>, Vec<_>) = turns.into_iter().partition(|&(_, shares)| {
            let lightest = (0..lane.count).min_by_key(|&index| loads[index]).unwrap_or(0);
            loads[lightest] += shares;
            lightest == lane.index
        });
        let borrowed = others.into_iter().filter(|(turn, _)| matches!(turn, Search(_))).map(|(turn, _)| (turn, 1));
        own.into_iter().map(|(turn, shares)| (turn, 2 * shares)).chain(borrowed).collect()
    }

    /// Runs the engine until it has an outcome, or `budget` stops it.
    pub fn run(
        &self,
        engine: &mut Engine,
        assumptions: &[Assumption],
        lane: Lane,
        budget: &Budget,
    ) -> Result<Outcome, Fault> {
        let (mut turns, options) = (self.turns_of(lane, engine.options()), engine.options());
        if engine.certifies()
            && options.strategy == StrategyChoice::Auto
            && self.features.has_bit_vectors
            && !self.features.is_non_linear
        {
            turns = CERTIFIED_BIT_VECTORS.to_vec();
        }
        // An interpolant is read from the derivation.
        let may_restate = options.uses(Technique::Restating) && !options.interpolation && lane.index == 0;
        let has_cores = self.is_tracked || !self.assumed.is_empty();
        if may_restate && options.strategy == StrategyChoice::Auto && self.features.invites_restating(has_cores) {
            turns.insert(2.min(turns.len()), (Restate, 1));
        }
        let mut share = if matches!(turns[..], [(Search(_), _)]) { u64::MAX } else { FIRST_SHARE.get() };
        share = share.max(WORK_PER_VARIABLE.get() * engine.variable_count() as u64);
        let place = |leader| turns.iter().position(|turn| matches!(turn.0, Search(own) if own == leader));
        let mut lead =
            self.lead.filter(|&(leader, _)| place(leader) > Some(0)).map(|(leader, work)| (Search(leader), work));
        let (mut guesser, mut restating) = (None, Restating::Unborn);
        let idle = self.symmetry.filter(|guard| assumptions.iter().all(|own| own.var() != guard.var()));
        let blame_all = || Outcome::Unsat((0..assumptions.len()).collect());
        loop {
            let is_due =
                |(turn, _): &&(Turn, u64)| turn.technique() != Some(Technique::Domains) || share >= LATE_SHARE.get();
            let round = turns.iter().filter(is_due).map(|&(turn, shares)| (turn, share.saturating_mul(shares)));
            for (turn, work) in lead.take().into_iter().chain(round) {
                let strategy = match turn {
                    Search(strategy) => strategy,
                    Guess(method) if self.guess(&mut guesser, method, idle, engine, work, budget)? => CONFIRM,
                    Restate if matches!(restating, Restating::Refuted) => return Ok(blame_all()),
                    Restate if self.restate(&mut restating, engine, work, budget)? => CONFIRM,
                    Restate if matches!(restating, Restating::Refuted) && !has_cores => return Ok(blame_all()),
                    Guess(_) | Restate => continue,
                };

                match engine.run_for(work, assumptions, strategy, budget) {
                    Err(Fault::Stopped(Stopped::OutOfWork)) => budget.spend(1)?,
                    result => return result,
                }
            }
            // Only a polynomial too large to hold can use up every allowance.
            share = share.checked_mul(2).ok_or(Stopped::OutOfWork)?;
        }
    }

    /// What is asserted and assumed, but for what `idle` guards.
    fn formulas(&self, idle: Option<Lit>) -> Vec<Term> {
        let asserted = self.asserted.iter().filter(|(.., guard)| Some(*guard) != idle);
        asserted.map(|&(_, formula, _)| formula).chain(self.assumed.iter().copied()).collect()
    }

    /// Gives the restatement a turn. Says whether the engine has got a guess as its cached values.
    fn restate(&self, state: &mut Restating, engine: &mut Engine, work: u64, budget: &Budget) -> Result<bool, Fault> {
        let turn = || {
            if let Restating::Unborn = state {
                let formulas = self.formulas(self.symmetry);
                if engine.certifies() {
                    add_identities(engine, &formulas, budget)?;
                    *state = Restating::Spent;
                    return Ok(None);
                }
                *state =
                    Restating::Searching(Restatement::new(engine.terms(), &formulas, engine.options(), budget)?.into());
            }
            let Restating::Searching(restatement) = state else { return Ok(None) };
            let guess = restatement.search(budget)?;
            *state = if guess.is_some() { Restating::Spent } else { Restating::Refuted };
            Ok::<_, Fault>(guess)
        };
        match budget.within(work.max(work.saturating_mul(8).min(FIRST_RESTATING.get())), turn) {
            Err(Fault::Incomplete) => {
                *state = Restating::Spent;
                Ok(false)
            }
            result => adopt(result, engine, budget),
        }
    }

    /// Gives the engine a guess as its cached values, if `work` is enough to find one. The first call sets `guesser` up.
    fn guess(
        &self,
        guesser: &mut Option<Option<Guesser>>,
        method: Method,
        idle: Option<Lit>,
        engine: &mut Engine,
        work: u64,
        budget: &Budget,
    ) -> Result<bool, Fault> {
        if guesser.is_none() {
            *guesser = Some(Guesser::new(engine.terms(), &self.formulas(idle), engine.options().seed, budget)?);
        }
        let Some(Some(guesser)) = guesser else { return Ok(false) };
        adopt(budget.within(work, || guesser.guess(method, engine.terms(), budget)), engine, budget)
    }
}

/// A certificate is read from one derivation, so the engine itself gets what it can justify of a restatement.
fn add_identities(engine: &mut Engine, formulas: &[Term], budget: &Budget) -> Result<(), Fault> {
    engine.register(budget)?;
    for (fact, why) in provable_identities(engine.terms_mut(), formulas, budget)? {
        let (proof, terms) = engine.proof().expect("it certifies");
        proof.assert(terms, fact, why, 0);
        engine.assert(fact, Lit::TRUE);
    }
    Ok(())
}

/// Makes the result of a turn that guesses the engine's cached values, and says whether there was one.
fn adopt(guess: Result<Option<Model>, Fault>, engine: &mut Engine, budget: &Budget) -> Result<bool, Fault> {
    match guess {
        Err(fault) if fault.is_out_of_work() => Ok(budget.spend(1).map(|()| false)?),
        guess => guess?.map_or(Ok(false), |model| engine.suggest_model(&model, budget).map(|()| true)),
    }
}
