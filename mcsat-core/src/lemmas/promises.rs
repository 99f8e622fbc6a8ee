//! Turns the promises of preprocessing into clauses that must be valid. What no clause can say is checked here.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::preprocess::{Breaker, Promise};
use crate::rewrite::{Count, boolean};
use crate::search::{Claim, Fault, Inspector, Source};
use crate::term::{Op, Sort, Term, TermStore};

/// Shows promises to an inspector.
pub struct PromiseAudit<'a> {
    pub inspector: &'a mut dyn Inspector,
    pub terms: &'a mut TermStore,
}

impl PromiseAudit<'_> {
    /// Fails if `promise` is found to be broken.
    pub fn check(&mut self, promise: Promise) -> Result<(), Fault> {
        match promise {
            Promise::Equal(pairs) => self.equal(pairs),
            Promise::Branched { term, cases, .. } => self.equal(vec![(term, cases)]),
            Promise::Replaced(_) | Promise::Chained(_) => Ok(()),
            Promise::Implied(premise, conclusion) => self.implied(premise, &[conclusion]),
            Promise::Solved { formula, symbol, definition } => {
                let equation = self.formula(Op::Eq, &[symbol, definition]);
                let instance = self.terms.replace(formula, &mut FxHashMap::from_iter([(symbol, definition)]));
                self.implied(formula, &[equation]).and_then(|()| self.implied(Term::TRUE, &[instance]))
            }
            Promise::Overbooked { demands, capacities } => self.overbooked(&demands, &capacities),
            Promise::Symmetric { formulas, symbols, images, breakers } => {
                for (cycle, images) in [&symbols[..2], &symbols].into_iter().zip(images) {
                    let mut next = cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)).collect();
                    let pair = |at: usize| (self.terms.replace(formulas[at], &mut next), formulas[images[at]]);
                    let pairs = (0..formulas.len()).map(pair).collect();
                    self.equal(pairs)?;
                }
                self.breakers(&formulas, symbols, &breakers)
            }
        }
    }

    fn formula(&mut self, op: Op, args: &[Term]) -> Term {
        self.terms.intern(op, args, Sort::Bool)
    }

    /// Claims that `premise` implies one of `conclusions`.
    fn implied(&mut self, premise: Term, conclusions: &[Term]) -> Result<(), Fault> {
        if premise == Term::FALSE || conclusions.contains(&Term::TRUE) {
            return Ok(());
        }
        let negation = boolean::not(self.terms, premise);
        let literals = conclusions.iter().copied().chain([negation]).filter(|&lit| lit != Term::FALSE).collect();
        let claim = Claim {
            literals,
            point: Vec::new(),
            source: Source::Preprocessing,
            #[cfg(test)]
            counters: Vec::new(),
        };
        self.inspector.inspect(Some(claim), self.terms)
    }

    /// A comparison goes alone, so that it is tested on its border. The other pairs share their models.
    fn equal(&mut self, pairs: Vec<(Term, Term)>) -> Result<(), Fault> {
        let mut equations = Vec::new();
        for (left, right) in pairs.into_iter().filter(|(left, right)| left != right) {
            let is_numeric = self.terms.args(left).first().is_some_and(|&arg| self.terms.sort(arg).is_numeric());
            if is_numeric && *self.terms.sort(left) == Sort::Bool {
                self.implied(left, &[right]).and_then(|()| self.implied(right, &[left]))?;
            } else {
                equations.push(self.formula(Op::Eq, &[left, right]));
            }
        }
        let all = boolean::and(self.terms, &equations);
        self.implied(Term::TRUE, &[all])
            .or_else(|fault| equations.iter().try_for_each(|&one| self.implied(Term::TRUE, &[one])).and(Err(fault)))
    }

    /// Adds the demands and subtracts the capacities. No choice of literals may reach what is left.
    fn overbooked(&mut self, demands: &[(Term, Count)], capacities: &[(Term, Count)]) -> Result<(), Fault> {
        let (mut weights, mut left) = (FxHashMap::<Term, i64>::default(), 0);
        let [one, zero] = [1, 0].map(|number| self.terms.integer(number));
        for (counts, op, sign) in [(demands, Op::Ge, 1), (capacities, Op::Le, -1)] {
            for (assertion, Count { literals, least, most }) in counts {
                let (bound, mut summands) = (*if sign > 0 { least } else { most } as i64, vec![zero]);
                for literal in FxHashSet::from_iter(literals.iter().copied()) {
                    summands.push(self.terms.intern(Op::Ite, &[literal, one, zero], Sort::Int));
                    *weights.entry(literal).or_default() += sign;
                }
                let sides = [self.terms.intern(Op::Add, &summands, Sort::Int), self.terms.integer(bound)];
                let count = self.formula(op.clone(), &sides);
                self.implied(*assertion, &[count])?;
                left += sign * bound;
            }
        }
        let reach: i64 = weights.values().filter(|&&weight| weight > 0).sum();
        if reach < left { Ok(()) } else { Err(Fault::internal("preprocessing is wrong: the counts can be met")) }
    }

    /// A model that breaks a clause gives its member a symbol that nothing mentions so far. Swapping that with another
    /// such symbol, which the clause allows, mends it and changes nothing else.
    fn breakers(&mut self, formulas: &[Term], mut unused: Vec<Term>, breakers: &[Breaker]) -> Result<(), Fault> {
        for &Breaker { position, member, clause } in breakers {
            let [in_member, in_clause] = [member, clause].map(|root| self.terms.subterms(&[root]));
            unused.retain(|symbol| !in_member.contains(symbol));
            let allowed = unused.extract_if(.., |symbol| in_clause.contains(symbol)).last();
            let allowed = allowed.ok_or(Fault::internal("preprocessing is wrong: a clause allows no unused symbol"))?;
            let mut cases: Vec<Term> = unused.iter().map(|&other| self.formula(Op::Eq, &[member, other])).collect();
            cases.push(clause);
            let mended = self.formula(Op::Eq, &[member, allowed]);
            self.implied(formulas[position], &cases).and_then(|()| self.implied(mended, &[clause]))?;
        }
        Ok(())
    }
}
