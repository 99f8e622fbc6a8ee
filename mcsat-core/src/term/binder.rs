//! Quantifiers and lambdas: how they are built, and taken apart.

use super::{Op, Sort, Symbol, Term, TermError, TermStore};

/// The parts of a quantifier or a lambda.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Binder {
    /// Different [`Op::Bound`] terms.
    pub variables: Vec<Term>,
    /// The body, without its patterns.
    pub body: Term,
    /// The terms of each pattern.
    pub patterns: Vec<Vec<Term>>,
}

impl Op {
    /// Whether it is [`Op::Forall`] or [`Op::Exists`].
    pub fn is_quantifier(&self) -> bool {
        matches!(self, Self::Forall | Self::Exists)
    }

    pub(crate) fn is_binder(&self) -> bool {
        self.is_quantifier() || *self == Self::Lambda
    }
}

impl TermStore {
    /// The [`Op::Forall`], [`Op::Exists`] or [`Op::Lambda`] of `body`. Each of `variables` is a bound variable, or a
    /// symbol, for which a new variable of its name then stands in `body` and `patterns`. A lambda has no patterns.
    ///
    /// ```
    /// use mcsat_core::{Op, Sort, Symbol, TermStore};
    ///
    /// let mut terms = TermStore::new();
    /// let p = terms.symbol(&Symbol::function("p", vec![Sort::Int], Sort::Bool));
    /// let x = terms.symbol(&Symbol::new("x", Sort::Int));
    /// let body = terms.apply(Op::Apply, &[p, x])?;
    /// let all = terms.bind(Op::Forall, &[x], body, &[vec![body]])?;
    /// assert_eq!(terms.display(all).to_string(), "(forall ((x Int)) (! (p x) :pattern ((p x))))");
    /// assert_eq!(terms.as_binder(all).unwrap().patterns.len(), 1);
    /// # Ok::<(), mcsat_core::TermError>(())
    /// ```
    pub fn bind(&mut self, op: Op, variables: &[Term], body: Term, patterns: &[Vec<Term>]) -> Result<Term, TermError> {
        let mut parts = [variables, &[body]].concat();
        for pattern in patterns.iter().filter(|_| op.is_quantifier()) {
            parts[variables.len()] = self.apply(Op::Pattern, &[&parts[variables.len()..], pattern].concat())?;
        }
        let mut pairs = Vec::new();
        for &variable in variables {
            if let Some(symbol) = self.as_symbol(variable).cloned() {
                pairs.push((variable, self.variable(symbol.name(), symbol.sort().clone())));
            }
        }
        let parts = if pairs.is_empty() { parts } else { self.replace_all(&parts, &pairs)? };
        self.apply(op, &parts)
    }

    /// The parts of `term`, if it is a quantifier or a lambda.
    pub fn as_binder(&self, term: Term) -> Option<Binder> {
        let (&(mut body), variables) = self.args(term).split_last().filter(|_| self.op(term).is_binder())?;
        let mut patterns = Vec::new();
        while let (Op::Pattern, [inner, pattern @ ..]) = (self.op(body), self.args(body)) {
            patterns.push(pattern.to_vec());
            body = *inner;
        }
        patterns.reverse();
        Some(Binder { variables: variables.to_vec(), body, patterns })
    }

    /// Whether a quantifier occurs under `roots`.
    pub fn has_quantifier(&self, roots: &[Term]) -> bool {
        self.subterms(roots).into_iter().any(|term| self.op(term).is_quantifier())
    }

    /// A new variable for a binder.
    pub(crate) fn variable(&mut self, name: &str, sort: Sort) -> Term {
        self.intern(Op::Bound(Symbol::new(name, sort.clone())), &[], sort)
    }
}
