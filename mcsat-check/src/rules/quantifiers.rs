//! The rules `instance` and `example`.
//!
//! `∃x. B` is *met* if it is true, and `∀x. A` if it is false; then `B` is `¬A`. The witness starts with the quantifier.

use mcsat_core::{Op, Term};

use super::Step;
use crate::{Result, ensure};

impl Step<'_, '_, '_> {
    /// Where it is not met, `B` is false at any terms. They follow in the witness, with `_` for a variable that stays.
    pub(super) fn instance(&mut self) -> Result<()> {
        let quantifier = self.terms.get(self.words.word()?)?;
        let values = std::iter::from_fn(|| self.words.next());
        let values = values.map(|word| (word != "_").then(|| self.terms.get(word)).transpose());
        let values = values.collect::<Result<Vec<_>>>()?;
        self.expect_body(quantifier, &values, false)
    }

    /// Where it is met, `B` is true at its own new symbols.
    pub(super) fn example(&mut self) -> Result<()> {
        let quantifier = self.terms.get(self.words.word()?)?;
        let values = Vec::from_iter(self.terms.witness(quantifier)?.into_iter().map(Some));
        self.expect_body(quantifier, &values, true)
    }

    /// The clause says: if whether `quantifier` is met is `truth`, then so is `B` at `values`.
    fn expect_body(&mut self, quantifier: Term, values: &[Option<Term>], truth: bool) -> Result<()> {
        let (op, terms) = (self.terms.op(quantifier).clone(), &mut *self.terms);
        let binder = terms.as_binder(quantifier).filter(|_| op.is_quantifier()).ok_or("the term is no quantifier")?;
        ensure(values.len() == binder.variables.len(), "each variable needs a term")?;
        let (mut pairs, mut rest) = (Vec::new(), Vec::new());
        for (&variable, value) in binder.variables.iter().zip(values) {
            match value.map(|value| terms.plain(value)).transpose()? {
                Some(value) => pairs.push((variable, value)),
                None => rest.push(variable),
            }
        }
        // So the binders of the body keep their variables, and capture nothing.
        ensure(pairs.iter().all(|&(_, value)| terms.height(value) == 0), "a term has a binder")?;
        let mut body = terms.queries.terms_mut().replace_all(&[binder.body], &pairs)?[0];
        let mut met = quantifier;
        if op == Op::Forall {
            (body, met) = (terms.make(Op::Not, &[body])?, terms.make(Op::Not, &[met])?);
        }
        if !rest.is_empty() {
            body = terms.make(Op::Exists, &[&rest[..], &[body]].concat())?;
        }
        let wanted = [(met, !truth), (body, truth)].map(|(formula, truth)| terms.plain_literal(formula, truth));
        let &[first, second] = self.clause else { return Err("the clause is not two literals".into()) };
        for (wanted, found) in wanted.into_iter().zip([first, second]) {
            ensure(wanted? == terms.plain_literal(found.atom, found.truth)?, "the clause is another")?;
        }
        Ok(())
    }
}
