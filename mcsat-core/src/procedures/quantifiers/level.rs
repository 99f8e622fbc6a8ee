//! A solver for formulas in which a Boolean symbol, its *proxy*, stands for each outermost quantifier.
//!
//! A quantifier is read as `∃x. B`, so `∀x. A` is the negation of a proxy with the body `¬A`. Where a proxy is true, its
//! *witness* must hold: the body over new symbols. Where it is false it is *denied*, and the caller must see to it that
//! no values satisfy the body.

use rustc_hash::{FxHashMap, FxHashSet};

use super::normal::{body_of, normalized};
use super::{Context, View, ask};
use crate::model::{deciding, is_connective};
use crate::rewrite::boolean::not;
use crate::solver::{Assumed, Halt, Origin, Solver, Verdict};
use crate::term::{Op, Sort, Symbol, Term, TermStore, Visit};

struct Proxy {
    quantifier: Term,
    witness: Option<Term>,
    /// The negation of an equivalent formula that is easier to deny.
    rewritten: Option<Term>,
    /// Formulas that hold where it is denied, some with the term that they were made for. Not all need be asserted.
    instances: Vec<(Term, Option<Term>)>,
}

pub(super) struct Level {
    pub solver: Solver,
    /// All that the solver was given.
    pub formulas: Vec<Term>,
    proxies: FxHashMap<Term, Proxy>,
    /// Each term, with proxies for its quantifiers; and those results that have one.
    images: FxHashMap<Term, Term>,
    with_proxy: FxHashSet<Term>,
    /// Terms with quantifiers, each with a truth value that it may be needed to have: to do, and done.
    open: Vec<(Term, bool)>,
    met: FxHashSet<(Term, bool)>,
}

/// Why some formulas hold in a model.
#[derive(Default)]
pub(super) struct Reasons {
    /// Literals that hold, and with the denials imply the formulas.
    pub literals: Vec<Term>,
    /// The denied proxies.
    pub denied: Vec<Term>,
    /// Those of their instances that do not hold, each after its proxy.
    pub broken: Vec<(Term, Term)>,
    /// For [`Reach::Relevant`]: the terms that the truth of the literals depends on.
    pub terms: FxHashSet<Term>,
}

/// How far reasons follow a denial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Not beyond the quantifier as it was written.
    Written,
    /// To its rewritten form, and to the instances for terms that matter without them.
    Relevant,
    All,
}

impl Level {
    pub fn new(solver: Solver) -> Self {
        let (formulas, proxies, images, with_proxy, open, met) = Default::default();
        Self { solver, formulas, proxies, images, with_proxy, open, met }
    }

    pub fn has_proxies(&self) -> bool {
        !self.proxies.is_empty()
    }

    pub fn quantifier(&self, proxy: Term) -> Term {
        self.proxies[&proxy].quantifier
    }

    /// `root` with proxies. If it is a formula, it will only be needed to be true.
    pub fn abstracted(&mut self, terms: &mut TermStore, root: Term) -> Term {
        let visit = |term| match terms.op(term) {
            _ if self.images.contains_key(&term) => Visit::Skip,
            Op::Forall | Op::Exists => Visit::Leaf,
            _ => Visit::Enter,
        };
        for term in terms.post_order(&[root], visit) {
            let image = if terms.op(term).is_quantifier() {
                let symbol = terms.symbol(&Symbol::new("exists", Sort::Bool));
                let proxy = Proxy { quantifier: term, witness: None, rewritten: None, instances: Vec::new() };
                self.proxies.insert(symbol, proxy);
                self.solver.trace_origin(terms, symbol, || Origin::Proxy(term));
                self.with_proxy.insert(symbol);
                if *terms.op(term) == Op::Forall { not(terms, symbol) } else { symbol }
            } else {
                let args: Vec<Term> = terms.args(term).iter().map(|arg| self.images[arg]).collect();
                terms.with_args(term, &args)
            };
            self.with_proxy.extend((image != term).then_some(image));
            self.images.insert(term, image);
        }
        self.open.push((self.images[&root], true));
        self.images[&root]
    }

    /// Asserts a formula without quantifiers.
    pub fn assert(&mut self, terms: &TermStore, formula: Term) -> Result<(), Halt> {
        self.formulas.push(formula);
        Ok(self.solver.assert(terms, formula)?)
    }

    /// Asserts that `formula` holds where `proxy` is denied.
    pub fn learn(&mut self, terms: &mut TermStore, proxy: Term, formula: Term) -> Result<(), Halt> {
        let lemma = terms.formula(Op::Or, &[proxy, formula]);
        self.solver.trace_origin(terms, lemma, || Origin::Other);
        self.assert(terms, lemma)
    }

    /// Tells the certificate why `formula` holds where `proxy` is denied, before that is learned.
    pub fn justify(&mut self, terms: &mut TermStore, [proxy, formula]: [Term; 2], origin: impl FnOnce() -> Origin) {
        if self.solver.certifies() {
            let lemma = terms.formula(Op::Or, &[proxy, formula]);
            self.solver.trace_origin(terms, lemma, origin);
        }
    }

    /// Whether `term` has a quantifier, or a proxy for one.
    pub fn has_proxy(&self, terms: &TermStore, term: Term) -> bool {
        terms.subterms(&[term]).iter().any(|part| self.proxies.contains_key(part) || terms.op(*part).is_quantifier())
    }

    /// Notes a formula that holds where `proxy` is denied, and gives it with proxies. It is not asserted.
    pub fn add_instance(&mut self, terms: &mut TermStore, proxy: Term, formula: Term, source: Option<Term>) -> Term {
        let image = self.abstracted(terms, formula);
        self.proxies.entry(proxy).and_modify(|own| own.instances.push((image, source)));
        image
    }

    /// A verdict in which denied proxies are taken on trust.
    pub fn solve(&mut self, cx: &mut Context, assumed: &Assumed) -> Result<Verdict, Halt> {
        self.define_proxies(cx)?;
        ask(&mut self.solver, cx, assumed)
    }

    /// Says what each proxy means, for the truth values that it may be needed to have.
    pub fn define_proxies(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while let Some(&(term, truth)) = self.open.last() {
            let place = self.open.len() - 1;
            if self.with_proxy.contains(&term) && !self.met.contains(&(term, truth)) {
                cx.budget.spend(10)?;
                if self.proxies.contains_key(&term) {
                    self.define(cx, term, truth)?;
                }
                for (position, &arg) in cx.terms.args(term).iter().enumerate() {
                    match (cx.terms.op(term), position) {
                        (Op::Not, _) | (Op::Implies, 0) => self.open.push((arg, !truth)),
                        (Op::And | Op::Or | Op::Implies, _) => self.open.push((arg, truth)),
                        _ => self.open.extend([(arg, true), (arg, false)]),
                    }
                }
                self.met.insert((term, truth));
            }
            self.open.swap_remove(place);
        }
        Ok(())
    }

    fn define(&mut self, cx: &mut Context, proxy: Term, truth: bool) -> Result<(), Halt> {
        let quantifier = self.quantifier(proxy);
        if truth {
            let (symbols, body) = body_of(cx.terms, quantifier);
            let (witness, denial) = (self.abstracted(cx.terms, body), not(cx.terms, proxy));
            self.proxies.entry(proxy).and_modify(|own| own.witness = Some(witness));
            self.justify(cx.terms, [denial, witness], || Origin::Example(quantifier, symbols));
            self.learn(cx.terms, denial, witness)?;
        } else if let Some(normal) = normalized(cx, quantifier)? {
            let negation = not(cx.terms, normal);
            let rewritten = self.abstracted(cx.terms, negation);
            self.proxies.entry(proxy).and_modify(|own| own.rewritten = Some(rewritten));
            self.learn(cx.terms, proxy, rewritten)?;
        }
        Ok(())
    }

    /// Why `roots` have their values.
    pub fn reasons(&self, cx: &mut Context, view: &mut View, roots: &[Term], reach: Reach) -> Result<Reasons, Halt> {
        let (mut reasons, mut met) = (Reasons::default(), FxHashSet::default());
        let (is_plain, mut waiting) = (reach == Reach::Written, FxHashMap::<Term, Vec<Term>>::default());
        let mut open = Vec::from_iter(roots.iter().rev().copied());
        while let Some(term) = open.pop() {
            if !met.insert(term) {
                continue;
            }
            cx.budget.spend(10)?;
            let holds = view.holds(cx, term)?;
            match self.proxies.get(&term) {
                Some(Proxy { witness: Some(witness), .. }) if holds && view.holds(cx, *witness)? => open.push(*witness),
                Some(_) if holds => return Err(super::INCOMPLETE),
                Some(Proxy { rewritten: Some(rewritten), .. }) if !is_plain => open.push(*rewritten),
                Some(proxy) => {
                    reasons.denied.push(term);
                    for &(instance, source) in proxy.instances.iter().rev().filter(|_| !is_plain) {
                        match source.filter(|source| reach == Reach::Relevant && !reasons.terms.contains(source)) {
                            _ if !view.holds(cx, instance)? => reasons.broken.push((term, instance)),
                            Some(source) => waiting.entry(source).or_default().push(instance),
                            None => open.push(instance),
                        }
                    }
                }
                None if is_connective(cx.terms, term) => {
                    let lacks_quantifiers = |arg| !self.with_proxy.contains(&arg);
                    open.extend(deciding(cx.terms, term, |arg| view.holds(cx, arg), lacks_quantifiers)?.iter().rev());
                }
                None => {
                    let is_formula = *cx.terms.sort(term) == Sort::Bool;
                    reasons.literals.push(if holds || !is_formula { term } else { not(cx.terms, term) });
                    let below = cx.terms.post_order(&[term], |part| Visit::unless(!self.with_proxy.contains(&part)));
                    open.extend(below.into_iter().filter(|part| self.proxies.contains_key(part)));
                    if reach == Reach::Relevant {
                        let new = view.add_relevant(cx, term, &mut reasons.terms)?;
                        open.extend(new.iter().filter_map(|part| waiting.remove(part)).flatten());
                    }
                }
            }
        }
        Ok(reasons)
    }
}
