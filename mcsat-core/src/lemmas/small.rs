//! Looks for a counterexample to any clause with the evaluator: in all models if they are few, else in random small ones.

use indexmap::IndexSet;
use mcsat_algebra::{Budget, Stopped};

use super::Finding;
use crate::model::{EvalError, Evaluator, Model};
use crate::search::{Claim, Source};
use crate::term::{FunctionValue, Op, Sort, Symbol, Term, TermStore, Value};

const MAX_ENUMERATED: u64 = 1024;
const SAMPLES: u64 = 200;
const MAX_DEPTH: u32 = 2;
/// The claims of preprocessing are large, and get so many times fewer models.
const THRIFT: u64 = 8;

pub(super) fn enumerate(
    claim: &Claim,
    terms: &TermStore,
    rng: &mut fastrand::Rng,
    budget: &Budget,
) -> Result<Finding, Stopped> {
    let parts = terms.subterms(&claim.literals);
    let symbol = |&term: &Term| match terms.op(term) {
        Op::Select(selector) => Some(selector.unspecified()),
        _ => terms.as_symbol(term).cloned(),
    };
    let symbols: IndexSet<Symbol> = parts.iter().filter_map(symbol).collect();
    if symbols.contains(Symbol::root()) {
        return Ok(Finding::Plausible);
    }
    let constants = parts.iter().filter_map(|&term| Some((term, terms.value(term)?.clone())));
    let mut sampler = Sampler { terms, known: constants.chain(claim.point.iter().cloned()).collect(), rng, depth: 0 };
    let sorts: Vec<Sort> = symbols.iter().map(|symbol| symbol.sort().clone()).collect();
    let equations: Vec<(Symbol, Term)> = parts.iter().filter_map(|&part| equation(terms, part)).collect();
    let thrift = if claim.source == Source::Preprocessing { THRIFT } else { 1 };
    let count = Sort::product_cardinality(&sorts).filter(|&count| count <= MAX_ENUMERATED / thrift);
    for index in 0..count.unwrap_or(SAMPLES / thrift) {
        budget.spend(20 * parts.len() as u64)?;
        let values = count.and_then(|_| Value::nth_tuple(&sorts, index));
        let values = values.unwrap_or_else(|| symbols.iter().map(|symbol| sampler.symbol(symbol)).collect());
        let mut model = Model::default();
        symbols.iter().zip(values).for_each(|(symbol, value)| model.set(symbol.clone(), value));
        // Chance would seldom make a symbol equal to a construction.
        for (symbol, term) in equations.iter().filter(|_| count.is_none() && sampler.rng.bool()) {
            if let Ok(value) = Evaluator::default().evaluate(terms, &model, *term, budget) {
                model.set(symbol.clone(), value);
            }
        }
        let mut evaluator = Evaluator::default();
        let mut results = claim.literals.iter().map(|&literal| evaluator.evaluate(terms, &model, literal, budget));
        match results.find(|result| *result != Ok(Value::Bool(false))) {
            None => return Ok(Finding::Refuted),
            Some(Err(EvalError::Stopped(stopped))) => return Err(stopped),
            Some(Err(_)) => return Ok(Finding::Plausible),
            Some(Ok(_)) => {}
        }
    }
    Ok(if count.is_some() { Finding::Proved } else { Finding::Plausible })
}

/// The symbol and the other side, if `term` equates one of a datatype.
fn equation(terms: &TermStore, term: Term) -> Option<(Symbol, Term)> {
    let (Op::Eq, &[left, right]) = (terms.op(term), terms.args(term)) else { return None };
    let side = |own: Term, other| Some((terms.as_symbol(own)?.clone(), other));
    side(left, right).or_else(|| side(right, left)).filter(|_| matches!(terms.sort(left), Sort::Datatype(_)))
}

/// Draws from few values, so that equalities often hold.
struct Sampler<'a> {
    terms: &'a TermStore,
    /// The constants of the clause, and the values on the trail.
    known: Vec<(Term, Value)>,
    rng: &'a mut fastrand::Rng,
    /// The number of constructors around the value that is drawn.
    depth: u32,
}

impl Sampler<'_> {
    fn symbol(&mut self, symbol: &Symbol) -> Value {
        let own = self.known.iter().find(|(term, _)| self.terms.as_symbol(*term) == Some(symbol));
        let own = own.filter(|(_, value)| fits(value, symbol.sort()) && self.rng.u8(..4) > 0);
        own.map(|(_, value)| value.clone()).unwrap_or_else(|| self.value(symbol.sort()))
    }

    fn value(&mut self, sort: &Sort) -> Value {
        if let Some(signature) = sort.as_function() {
            let entry =
                |_| (signature.domain.iter().map(|sort| self.value(sort)).collect(), self.value(&signature.range));
            let entries: Vec<_> = (0..6).map(entry).collect();
            return FunctionValue::new(signature, self.value(&signature.range), entries).into();
        }
        // Enumeration varies only one field of those with infinitely many values.
        if let Sort::Datatype(datatype) = sort
            && self.depth < MAX_DEPTH
            && self.rng.bool()
            && let Some(constructor) = self.rng.choice(datatype.constructors())
        {
            self.depth += 1;
            let fields = constructor.domain().iter().map(|sort| self.value(sort)).collect();
            self.depth -= 1;
            return Value::construct(constructor.index(), fields);
        }
        let known =
            self.rng.choice(&self.known).filter(|(term, value)| self.terms.sort(*term) == sort && fits(value, sort));
        let index =
            if self.rng.u8(..8) == 0 { self.rng.u64(..sort.cardinality().unwrap_or(64)) } else { self.rng.u64(..3) };
        let known = known.filter(|_| self.rng.bool()).map(|(_, value)| value.clone());
        known.or_else(|| Value::nth(sort, index)).unwrap_or_else(|| Value::default_for(sort))
    }
}

/// A relaxed strategy may have put a fraction on the trail for an integer.
fn fits(value: &Value, sort: &Sort) -> bool {
    *sort != Sort::Int || value.as_number().is_some_and(|number| number.is_integer())
}
