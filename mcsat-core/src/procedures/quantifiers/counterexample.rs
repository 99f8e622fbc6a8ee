//! Asks whether some values satisfy the body of a quantifier, where each symbol has its value in a model.
//!
//! That none do is all that `sat` rests on. So whatever a query leaves open, it can only lose an answer by that.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::normal::{body_of, exists, parts_of};
use super::search::Search;
use super::shape::Shape;
use super::tables::Universe;
use super::{Context, View};
use crate::solver::{Halt, Verdict};
use crate::term::{Binder, Op, Sort, Symbol, Term, TermStore, Value};

/// The body of a quantifier under a model, in a store of its own.
pub(super) struct Query {
    terms: TermStore,
    /// The symbol for each variable of the quantifier.
    unknowns: IndexMap<Term, Term>,
    formulas: Vec<Term>,
}

impl Query {
    pub fn new(
        cx: &Context,
        view: &mut View,
        universe: &Universe,
        binder: &Binder,
        shape: &Shape,
    ) -> Result<Self, Halt> {
        if shape.depth > super::MAX_DEPTH {
            return Err(super::INCOMPLETE);
        }
        let mut builder = Builder { cx, view, universe, terms: TermStore::new(), images: FxHashMap::default() };
        let order = cx.terms.subterms(&[&binder.variables[..], &[binder.body]].concat());
        for term in order.into_iter().filter(|term| shape.open.contains(term) || binder.variables.contains(term)) {
            cx.budget.spend(20)?;
            let image = builder.interpreted(term)?;
            builder.images.insert(term, image);
        }
        let variables = Vec::from_iter(binder.variables.iter().map(|variable| builder.images[variable]));
        let body = [builder.confinement(&variables), builder.image(binder.body)?];
        let mut terms = builder.terms;
        let body = terms.formula(Op::And, &body);
        let quantifier = exists(&mut terms, &variables, body);
        let (unknowns, body) = body_of(&mut terms, quantifier);
        // The definitions of recursive functions may use symbols.
        let mut formulas = vec![body];
        for symbol in terms.symbols(&[quantifier]).into_iter().filter(|symbol| !symbol.is_recursive()) {
            let term = terms.symbol(&symbol);
            formulas.push(terms.has_value(term, &view.model.value(&symbol)));
        }
        Ok(Self { terms, unknowns: binder.variables.iter().copied().zip(unknowns).collect(), formulas })
    }

    /// Admits only these values for `variable`.
    pub fn restrict<'v>(&mut self, variable: Term, values: impl Iterator<Item = &'v Value>) {
        self.formulas.push(is_among(&mut self.terms, self.unknowns[&variable], values));
    }

    /// Values of the variables that satisfy the body, if there are any.
    pub fn solve(&mut self, outer: &Context) -> Result<Option<FxHashMap<Term, Value>>, Halt> {
        let cx = &mut Context { terms: &mut self.terms, options: outer.options, budget: outer.budget };
        let Verdict::Sat(model) = Search::new(cx, cx.solver(), &self.formulas, &[], Vec::new())?.run(cx)? else {
            return Ok(None);
        };
        let mut view = View::new(model);
        self.unknowns
            .iter()
            .map(|(&variable, &own)| Ok((variable, view.value(cx, own)?)))
            .collect::<Result<_, _>>()
            .map(Some)
    }
}

/// Whether some values satisfy the body of `quantifier`, read as an existential one.
pub(super) fn is_met(cx: &mut Context, view: &mut View, universe: &Universe, quantifier: Term) -> Result<bool, Halt> {
    let binder = parts_of(cx.terms, quantifier);
    Ok(Query::new(cx, view, universe, &binder, &Shape::of(cx.terms, &binder))?.solve(cx)?.is_some())
}

fn is_among<'v>(terms: &mut TermStore, term: Term, values: impl Iterator<Item = &'v Value>) -> Term {
    let cases = Vec::from_iter(values.map(|value| terms.has_value(term, value)));
    terms.formula(Op::Or, &cases)
}

struct Builder<'a> {
    cx: &'a Context<'a>,
    view: &'a mut View,
    universe: &'a Universe,
    terms: TermStore,
    images: FxHashMap<Term, Term>,
}

impl Builder<'_> {
    /// The image of a term that is done, or has no variable.
    fn image(&mut self, term: Term) -> Result<Term, Halt> {
        Ok(match (self.images.get(&term), self.cx.terms.as_symbol(term)) {
            (Some(&image), _) => image,
            (_, Some(symbol)) if symbol.is_recursive() && symbol.is_function() => self.terms.symbol(symbol),
            _ => {
                let image = self.terms.value_term(&self.view.value(self.cx, term)?, self.cx.terms.sort(term));
                *self.images.entry(term).or_insert(image)
            }
        })
    }

    fn each_image(&mut self, terms: &[Term]) -> Result<Vec<Term>, Halt> {
        terms.iter().map(|&term| self.image(term)).collect()
    }

    fn interpreted(&mut self, term: Term) -> Result<Term, Halt> {
        let source = &*self.cx.terms;
        let (op, args, sort) = (source.op(term), source.args(term), source.sort(term));
        match (op, args) {
            (Op::Pattern, _) => return self.image(args[0]),
            (Op::Apply, [function, point @ ..]) => {
                if let Some(symbol) = source.as_symbol(*function).filter(|symbol| !symbol.is_recursive()) {
                    let point = self.each_image(point)?;
                    return self.table(symbol, &point);
                }
            }
            _ => {}
        }
        let mut args = self.each_image(args)?;
        if let (Op::Forall | Op::Exists, [variables @ .., body]) = (op, &mut args[..]) {
            let confinement = self.confinement(variables);
            *body = self.terms.formula(if *op == Op::Forall { Op::Implies } else { Op::And }, &[confinement, *body]);
        }
        let plain = self.terms.intern(op.clone(), &args, sort.clone());
        let (is_open, function) = match (op, &args[..]) {
            (Op::Div | Op::IntDiv | Op::Mod, &[_, divisor]) => {
                let zero = Value::default_for(&Sort::Int);
                if self.terms.value(divisor).is_some_and(|value| *value != zero) {
                    return Ok(plain);
                }
                (self.terms.has_value(divisor, &zero), Symbol::unspecified_for(op).clone())
            }
            (Op::Select(selector), _) if selector.constructor().datatype().constructors().len() > 1 => {
                let fits = self.terms.formula(Op::Is(selector.constructor().clone()), &args);
                (self.terms.formula(Op::Not, &[fits]), selector.unspecified())
            }
            _ => return Ok(plain),
        };
        let open = self.table(&function, &args[..1])?;
        Ok(self.terms.intern(Op::Ite, &[is_open, open, plain], sort.clone()))
    }

    /// The result of a function of the model at `point`, as a choice.
    fn table(&mut self, function: &Symbol, point: &[Term]) -> Result<Term, Halt> {
        let value = self.view.model.value(function);
        let (table, signature) = value.as_function().zip(function.sort().as_function()).ok_or(super::INCOMPLETE)?;
        let (terms, range) = (&mut self.terms, &signature.range);
        let mut result = terms.value_term(table.default(), range);
        for (own, value) in table.entries() {
            self.cx.budget.spend(50)?;
            let sides = point.iter().zip(own).zip(&signature.domain);
            let pairs = Vec::from_iter(sides.map(|((&arg, value), sort)| [arg, terms.value_term(value, sort)]));
            let same = Vec::from_iter(pairs.iter().map(|pair| terms.formula(Op::Eq, pair)));
            let cases = [terms.formula(Op::And, &same), terms.value_term(value, range), result];
            result = terms.intern(Op::Ite, &cases, range.clone());
        }
        Ok(result)
    }

    /// That each of `variables` is in the universe.
    fn confinement(&mut self, variables: &[Term]) -> Term {
        let confine = |&variable: &Term| {
            let elements = self.universe.get(self.terms.sort(variable))?;
            Some(is_among(&mut self.terms, variable, elements.iter()))
        };
        let parts = Vec::from_iter(variables.iter().filter_map(confine));
        self.terms.formula(Op::And, &parts)
    }
}
