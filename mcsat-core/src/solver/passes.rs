//! Single passes over formulas, for those who want to see what they give.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashMap;

use crate::Limits;
use crate::preprocess::Preprocessor;
use crate::rewrite::goals::{self, Transformed};
use crate::term::{BvOp, Op, Sort, Symbol, Term, TermError, TermStore, Value, Visit};
use crate::theory::gate_formulas;

/// What [`TermStore::transform`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pass {
    /// Only takes conjunctions apart, as every pass does.
    Split,
    /// Replaces each symbol that an equation defines.
    SolveEquations,
    /// Uses the values that some formulas give to terms in the others.
    PropagateValues,
    /// Leaves only `and`, `or` and quantifiers above atoms and their negations.
    NegationNormalForm,
    /// Gives clauses, with a new symbol for each connective inside one.
    Clauses,
    /// Turns bit-vector symbols into Booleans, and their operators outside quantifiers into connectives.
    BitBlast,
}

impl TermStore {
    /// Applies `pass` to the conjunction of `formulas`. It may panic at a term that is no formula.
    ///
    /// ```
    /// use mcsat_core::{Limits, Op, Pass, Sort, Symbol, TermStore};
    ///
    /// let mut terms = TermStore::new();
    /// let [x, y, z] = ["x", "y", "z"].map(|name| terms.symbol(&Symbol::new(name, Sort::Real)));
    /// let formulas = [terms.apply(Op::Eq, &[x, y])?, terms.apply(Op::Lt, &[x, z])?];
    /// let solved = terms.transform(Pass::SolveEquations, &formulas, &Limits::default()).unwrap();
    /// assert_eq!(terms.display(solved.formulas[0]).to_string(), "(< y z)");
    /// assert_eq!(solved.definitions, [(x, y)]);
    /// # Ok::<(), mcsat_core::TermError>(())
    /// ```
    pub fn transform(&mut self, pass: Pass, formulas: &[Term], limits: &Limits) -> Result<Transformed, Stopped> {
        limits.run(|budget| match pass {
            Pass::Split => Ok(Transformed::of(self, formulas)),
            Pass::SolveEquations => goals::solve_equations(self, formulas, budget),
            Pass::PropagateValues => goals::propagate_values(self, formulas, budget),
            Pass::NegationNormalForm => goals::negation_normal_form(self, formulas, budget),
            Pass::Clauses => Ok(goals::clauses(self, formulas)),
            Pass::BitBlast => bit_blast(self, formulas, budget),
        })
    }
}

/// The terms that are no part of a circuit for the words of `formulas`, but feed one.
fn inputs(terms: &TermStore, formulas: &[Term]) -> Vec<Term> {
    let has_word = terms.holding(formulas, |term| terms.sort(term).width().is_some());
    let is_gate = |term: Term| {
        use Op::*;
        has_word.contains(&term)
            && matches!(terms.op(term), Constant(_) | Not | And | Or | Xor | Implies | Eq | Distinct | Ite | Bv(_))
            && terms.args(term).iter().all(|&arg| matches!(terms.sort(arg), Sort::Bool | Sort::BitVec(_)))
    };
    let mut reached = terms.post_order(formulas, |term| if is_gate(term) { Visit::Enter } else { Visit::Leaf });
    reached.retain(|&term| !is_gate(term) && terms.value(term).is_none());
    reached
}

/// The word with these bits, lowest first.
fn word(terms: &mut TermStore, bits: &[Term]) -> Result<Term, TermError> {
    if let &[bit] = bits {
        let choice = [bit, terms.bit_vector(1, 1)?, terms.bit_vector(1, 0)?];
        return terms.apply(Op::Ite, &choice);
    }
    let (low, high) = bits.split_at(bits.len() / 2);
    let halves = [word(terms, high)?, word(terms, low)?];
    terms.apply(Op::Bv(BvOp::Concat), &halves)
}

/// The formulas for the bits of `term`, lowest first. A formula is its own bit.
fn bits_of(terms: &mut TermStore, term: Term) -> Vec<Term> {
    let Some(width) = terms.sort(term).width() else { return vec![term] };
    let one = terms.constant(Value::multiple_of_one(&Sort::BitVec(1), 1), Sort::BitVec(1));
    let bit = |place| {
        let slice = terms.intern(Op::Bv(BvOp::Extract { high: place, low: place }), &[term], Sort::BitVec(1));
        terms.intern(Op::Eq, &[slice, one], Sort::Bool)
    };
    (0..width).map(bit).collect()
}

fn bit_blast(terms: &mut TermStore, formulas: &[Term], budget: &Budget) -> Result<Transformed, Stopped> {
    let (inputs, open) = (inputs(terms, formulas), goals::replaceable(terms, formulas));
    let (mut rows, mut definitions, mut auxiliaries) = (FxHashMap::default(), Vec::new(), Vec::new());
    for &symbol in inputs.iter().filter(|input| open.contains(input)) {
        if let Some(width) = terms.sort(symbol).width() {
            budget.spend(100 * u64::from(width))?;
            let bits = Vec::from_iter((0..width).map(|_| goals::auxiliary(terms, &mut auxiliaries)));
            definitions.push((symbol, word(terms, &bits).expect("they make a word as wide as the symbol")));
            rows.insert(symbol, bits);
        }
    }
    // The rewriter sees only symbols in place of the inputs, so it leaves those as they were written.
    let (mut images, mut stand_ins) = (FxHashMap::from_iter(definitions.iter().copied()), FxHashMap::default());
    let meanings = Vec::from_iter(inputs.into_iter().map(|input| {
        let (stand_in, image) = (Symbol::new("", terms.sort(input).clone()), terms.replace(input, &mut images));
        stand_ins.insert(input, terms.symbol(&stand_in));
        (stand_ins[&input], rows.remove(&input).unwrap_or_else(|| bits_of(terms, image)))
    }));
    let mut preprocessor = Preprocessor::for_circuits();
    let normal = formulas.iter().map(|&formula| {
        let abstraction = terms.replace(formula, &mut stand_ins);
        preprocessor.term(terms, abstraction, 0, budget)
    });
    let normal = normal.collect::<Result<Vec<_>, _>>()?;
    let blasted = gate_formulas(terms, &normal, &meanings, budget)?;
    Ok(Transformed { definitions, auxiliaries, ..Transformed::of(terms, &blasted) })
}
