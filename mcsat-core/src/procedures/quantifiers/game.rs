//! Decides a quantifier over numbers, words and other plain sorts as a game (QSMA, by Bonacina, Graham-Lengrand and
//! Vauthier).
//!
//! Each quantifier has a player, who is given values for its free symbols and looks for values of its variables. Each
//! inner quantifier that those values deny answers them. A win is generalised to a *region*, in all of which the player
//! wins, and which the player above then avoids. Generalising a win needs the losses below it generalised too.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::level::{Level, Reach, Reasons};
use super::normal::body_of;
use super::{Context, INCOMPLETE, MAX_DEPTH, View, ask, implicant, words};
use crate::model::Model;
use crate::rewrite::boolean::conjuncts;
use crate::rewrite::boolean::not;
use crate::rewrite::simplify;
use crate::solver::{Assumed, Halt, Verdict, project};
use crate::term::{Op, Sort, Term, TermStore, Value};

/// How many regions may be stepped around before a loss is explained by values. It grows each time.
const FIRST_PATIENCE: usize = 4;

/// What a quantifier is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Domain {
    Linear,
    NonLinearReals,
    /// Its regions may be as small as points.
    Other,
}

pub(super) struct Player {
    level: Level,
    body: Term,
    inputs: Vec<Term>,
    domain: Domain,
    depth: usize,
    /// By their proxies.
    opponents: FxHashMap<Term, Player>,
    /// Regions in which it wins, and conjunctions under which it loses.
    wins: Vec<Term>,
    losses: Vec<Vec<Term>>,
    patience: usize,
}

enum Outcome {
    Won(Term),
    Lost { blamed: Vec<usize>, interpolant: Option<Term> },
}

fn domain(terms: &TermStore, body: Term) -> Domain {
    let (mut is_linear, mut is_real) = (true, true);
    for term in terms.subterms(&[body]) {
        let (args, is_constant) = (terms.args(term), |arg: &Term| terms.value(*arg).is_some());
        match terms.sort(term) {
            Sort::Bool | Sort::Real => {}
            Sort::Int => is_real &= is_constant(&term),
            _ => return Domain::Other,
        }
        match terms.op(term) {
            Op::Mul => is_linear &= args.iter().filter(|arg| !is_constant(arg)).count() <= 1,
            Op::Pow(_) => is_linear = false,
            Op::Div | Op::IntDiv | Op::Mod => is_linear &= is_constant(&args[1]),
            Op::IsInt => is_real = false,
            _ => {}
        }
    }
    match (is_linear, is_real) {
        (true, _) => Domain::Linear,
        (_, true) => Domain::NonLinearReals,
        _ => Domain::Other,
    }
}

fn symbols(terms: &TermStore, roots: &[Term]) -> impl Iterator<Item = Term> {
    terms.subterms(roots).into_iter().filter(|&term| terms.as_symbol(term).is_some())
}

impl Player {
    pub fn new(cx: &mut Context, quantifier: Term, depth: usize) -> Result<Self, Halt> {
        if depth > MAX_DEPTH {
            return Err(INCOMPLETE);
        }
        let (inputs, (_, body)) = (symbols(cx.terms, &[quantifier]).collect(), body_of(cx.terms, quantifier));
        let body = simplify(cx.terms, body, cx.budget)?;
        let (domain, mut solver) = (domain(cx.terms, body), cx.solver());
        // No one asks for the losses of the first player.
        solver.options.interpolation = domain == Domain::NonLinearReals && depth > 0;
        let mut level = Level::new(solver);
        let body = level.abstracted(cx.terms, body);
        level.assert(cx.terms, body)?;
        let (opponents, wins, losses) = Default::default();
        Ok(Self { level, body, inputs, domain, depth, opponents, wins, losses, patience: FIRST_PATIENCE })
    }

    /// Whether finitely many regions surely cover its wins.
    pub fn is_complete(&self) -> bool {
        self.domain != Domain::Other
    }

    /// A region around the values of `view`, if the player wins there.
    pub fn respond(&mut self, cx: &mut Context, view: &mut View) -> Result<Option<Term>, Halt> {
        if self.known_loss(cx, view)?.is_some() {
            return Ok(None);
        }
        let values = self.inputs.iter().map(|&input| Ok((input, view.value(cx, input)?)));
        let values = values.collect::<Result<Vec<_>, Halt>>()?;
        let is_plain = self.domain != Domain::Linear && !self.level.has_proxies();
        let outcome = if is_plain && !self.level.solver.options.interpolation {
            self.play_alone(cx, &values)?
        } else {
            let assumed: Vec<_> = values.iter().map(|pair| self.assumption(cx.terms, pair)).collect();
            self.play(cx, &assumed)?
        };
        match outcome {
            // The player may have chosen the result of a division by zero.
            Outcome::Won(region) => view.holds(cx, region)?.then_some(Some(region)).ok_or(INCOMPLETE),
            Outcome::Lost { interpolant: Some(implied), .. } => {
                if symbols(cx.terms, &[implied]).all(|x| self.inputs.contains(&x)) && !view.holds(cx, implied)? {
                    self.losses.push(vec![not(cx.terms, implied)]);
                }
                Ok(None)
            }
            Outcome::Lost { .. } => Ok(None),
        }
    }

    /// A region that has points outside all those that this gave before.
    pub fn next_region(&mut self, cx: &mut Context) -> Result<Option<Term>, Halt> {
        let Outcome::Won(region) = self.play(cx, &[])? else { return Ok(None) };
        let outside = not(cx.terms, region);
        self.level.assert(cx.terms, outside).map(|()| Some(region))
    }

    /// The simplex and the circuits know only formulas.
    fn assumption(&self, terms: &mut TermStore, (input, value): &(Term, Value)) -> (Term, Value) {
        match value {
            Value::Bool(_) => (*input, value.clone()),
            Value::Number(_) if self.domain != Domain::Linear => (*input, value.clone()),
            _ => (terms.has_value(*input, value), Value::Bool(true)),
        }
    }

    /// With constants for its inputs, a product is of lower degree and a circuit is smaller. That gains more than what a
    /// solver remembers.
    fn play_alone(&mut self, cx: &mut Context, values: &Assumed) -> Result<Outcome, Halt> {
        let is_irrational = |pair: &&(Term, Value)| pair.1.as_number().is_some_and(|x| x.as_rational().is_none());
        let (assumed, fixed): (Vec<_>, Vec<_>) = values.iter().partition(is_irrational);
        let constant =
            |(input, value): &&(Term, Value)| (*input, cx.terms.value_term(value, &cx.terms.sort(*input).clone()));
        let mut images = fixed.iter().map(constant).collect();
        let (body, mut solver) = (cx.terms.replace(self.body, &mut images), cx.solver());
        solver.assert(cx.terms, body)?;
        let Verdict::Sat(model) = ask(&mut solver, cx, &Vec::from_iter(assumed.into_iter().cloned()))? else {
            return Ok(Outcome::Lost { blamed: Vec::new(), interpolant: None });
        };
        let mut model = Model::clone(&model);
        for (input, value) in fixed {
            cx.terms.as_symbol(*input).into_iter().for_each(|symbol| model.set(symbol.clone(), value.clone()));
        }
        let mut view = View::new(Arc::new(model));
        let reasons = self.level.reasons(cx, &mut view, &[self.body], Reach::All)?;
        self.region(cx, &mut view, reasons).map(Outcome::Won)
    }

    fn play(&mut self, cx: &mut Context, assumed: &Assumed) -> Result<Outcome, Halt> {
        loop {
            let mut view = match self.level.solve(cx, assumed)? {
                Verdict::Sat(model) => View::new(model),
                Verdict::Unsat { assumptions, interpolant, .. } => {
                    return Ok(Outcome::Lost { blamed: assumptions, interpolant });
                }
            };
            let (reasons, mut is_won) = (self.level.reasons(cx, &mut view, &[self.body], Reach::All)?, true);
            for &proxy in &reasons.denied {
                let opponent = match self.opponents.entry(proxy) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(Self::new(cx, self.level.quantifier(proxy), self.depth + 1)?),
                };
                if let Some(region) = opponent.respond(cx, &mut view)? {
                    let outside = not(cx.terms, region);
                    self.level.learn(cx.terms, proxy, outside)?;
                    is_won = false;
                }
            }
            if is_won {
                return self.region(cx, &mut view, reasons).map(Outcome::Won);
            }
        }
    }

    /// A formula over the inputs that holds in `view`, where the player has won, and wherever it can win alike.
    fn region(&mut self, cx: &mut Context, view: &mut View, reasons: Reasons) -> Result<Term, Halt> {
        let Reasons { mut literals, denied, .. } = reasons;
        for proxy in denied {
            literals.extend(self.opponents.get_mut(&proxy).expect("it was asked").loss(cx, view)?);
        }
        let literals = implicant(cx, view, &literals)?;
        let inputs = FxHashSet::from_iter(self.inputs.iter().copied());
        let mut region = if self.level.has_proxies() { cx.terms.formula(Op::And, &literals) } else { self.body };
        let own = Vec::from_iter(symbols(cx.terms, &[region]).filter(|symbol| !inputs.contains(symbol))).into_iter();
        let (numbers, others): (Vec<_>, Vec<_>) = own.partition(|&symbol| cx.terms.sort(symbol).is_numeric());
        if !others.is_empty() {
            region = words::eliminate(cx, view, region, literals.clone(), others.clone())?;
        }
        if !numbers.is_empty() {
            let literals = if others.is_empty() { literals } else { implicant(cx, view, &[region])? };
            refuse_division_by_zero(cx, view, &literals, &numbers)?;
            let literals = project(cx.terms, &view.model, &literals, &numbers, cx.budget)?;
            region = cx.terms.formula(Op::And, &literals);
        }
        self.wins.push(region);
        Ok(region)
    }

    fn known_loss(&self, cx: &Context, view: &mut View) -> Result<Option<Vec<Term>>, Halt> {
        for loss in self.losses.iter().rev() {
            if view.all_hold(cx, loss)? {
                return Ok(Some(loss.clone()));
            }
        }
        Ok(None)
    }

    /// Formulas over the inputs that hold in `view`, where the player has lost, and under which it always loses.
    ///
    /// Unless an interpolant is known, it assumes what sets `view` apart from each region, until it cannot win.
    fn loss(&mut self, cx: &mut Context, view: &mut View) -> Result<Vec<Term>, Halt> {
        if let Some(known) = self.known_loss(cx, view)? {
            return Ok(known);
        }
        let (mut assumed, mut seen) = (indexmap::IndexSet::<Term>::new(), 0);
        for round in 0.. {
            for &region in &self.wins[seen..] {
                let mut is_outside = false;
                for part in conjuncts(cx.terms, &[region]) {
                    if !view.holds(cx, part)? {
                        assumed.insert(not(cx.terms, part));
                        is_outside = true;
                    }
                }
                is_outside.then_some(()).ok_or(INCOMPLETE)?;
            }
            seen = self.wins.len();
            if round == self.patience && self.domain == Domain::Other {
                self.patience += 1;
                for &input in &self.inputs {
                    let value = view.value(cx, input)?;
                    assumed.insert(cx.terms.has_value(input, &value));
                }
            }
            let claims = Vec::from_iter(assumed.iter().map(|&formula| (formula, Value::Bool(true))));
            if let Outcome::Lost { blamed, .. } = self.play(cx, &claims)? {
                self.losses.push(blamed.into_iter().map(|place| assumed[place]).collect());
                break;
            }
        }
        Ok(self.losses[self.losses.len() - 1].clone())
    }
}

/// A division by zero is an unknown function of its dividend, which a projection could only take point by point.
fn refuse_division_by_zero(cx: &Context, view: &mut View, literals: &[Term], own: &[Term]) -> Result<(), Halt> {
    for term in cx.terms.subterms(literals) {
        if let (Op::Div | Op::IntDiv | Op::Mod, &[dividend, divisor]) = (cx.terms.op(term), cx.terms.args(term))
            && view.value(cx, divisor)? == Value::default_for(&Sort::Int)
            && symbols(cx.terms, &[dividend]).any(|symbol| own.contains(&symbol))
        {
            return Err(INCOMPLETE);
        }
    }
    Ok(())
}
