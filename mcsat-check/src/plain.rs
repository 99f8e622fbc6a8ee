//! One spelling for terms that scripts write in several ways.
//!
//! In a plain term each rational number is one constant, and there is no `to_real`, double negation or pattern. The
//! variables of a binder are named by their place and by how deep the binders in its body nest.

use mcsat_core::{Op, Sort, Symbol, Term};
use rustc_hash::FxHashMap;

use crate::terms::{Literal, Terms};
use crate::{Result, ensure};

/// It bounds the time, since each binder passes over its body.
const DEEPEST_BINDERS: u32 = 1000;

#[derive(Default)]
pub struct Plain {
    images: FxHashMap<Term, Term>,
    /// For a plain term: how deep its binders nest.
    heights: FxHashMap<Term, u32>,
    variables: FxHashMap<(u32, usize, Sort), Term>,
}

impl Terms<'_> {
    pub fn plain(&mut self, root: Term) -> Result<Term> {
        let mut open = vec![root];
        while let Some(&term) = open.last() {
            let (images, waiting) = (&self.plain.images, open.len());
            if !images.contains_key(&term) {
                open.extend(self.args(term).iter().filter(|arg| !images.contains_key(arg)));
                if open.len() > waiting {
                    continue;
                }
                let image = self.respelled(term, &Vec::from_iter(self.args(term).iter().map(|arg| images[arg])))?;
                let below = self.args(image).iter().map(|&arg| self.height(arg)).max().unwrap_or(0);
                let height = below + u32::from(self.as_binder(image).is_some());
                self.plain.heights.extend((height > 0).then_some((image, height)));
                self.plain.images.insert(term, image);
            }
            open.pop();
        }
        Ok(self.plain.images[&root])
    }

    pub fn plain_literal(&mut self, formula: Term, truth: bool) -> Result<Literal> {
        let plain = self.plain(formula)?;
        self.as_literal(plain).map(|literal| if truth { literal } else { !literal })
    }

    pub fn height(&self, plain: Term) -> u32 {
        self.plain.heights.get(&plain).copied().unwrap_or(0)
    }

    /// `term` over the plain `args`.
    fn respelled(&mut self, term: Term, args: &[Term]) -> Result<Term> {
        let number = |index: usize| self.rational(*args.get(index)?).cloned();
        match (self.op(term).clone(), number(0), number(1)) {
            (Op::Constant(_), ..) => self.rational(term).cloned().map_or(Ok(term), |number| self.constant(number)),
            (Op::ToReal | Op::Pattern, ..) => Ok(args[0]),
            (Op::Not, ..) if *self.op(args[0]) == Op::Not => Ok(self.args(args[0])[0]),
            (Op::Not, ..) if self.value(args[0]).is_some() => Ok(Term::from_bool(args[0] == Term::FALSE)),
            (Op::Neg, Some(number), _) => self.constant(-number),
            (Op::Div, Some(dividend), Some(divisor)) if !divisor.is_zero() => self.constant(&dividend / &divisor),
            (Op::ConstArray, ..) => {
                let sort = self.sort(term).clone();
                Ok(self.queries.terms_mut().constant_array(sort, args[0])?)
            }
            (op @ (Op::Forall | Op::Exists | Op::Lambda), ..) => self.renamed(op, args),
            (op @ (Op::And | Op::Or), ..) if args.is_empty() => Ok(Term::from_bool(op == Op::And)),
            _ if args.is_empty() => Ok(term),
            (op, ..) => self.make(op, args),
        }
    }

    fn renamed(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        let (body, variables) = (args[args.len() - 1], &args[..args.len() - 1]);
        ensure(self.height(body) < DEEPEST_BINDERS, "the binders nest too deep")?;
        let mut names = Vec::new();
        for (place, &variable) in variables.iter().enumerate() {
            let key = (self.height(body), place, self.sort(variable).clone());
            let name = self.plain.variables.get(&key).copied().map_or_else(|| self.variable(key.2.clone()), Ok)?;
            names.push(*self.plain.variables.entry(key).or_insert(name));
        }
        if names == variables {
            return self.make(op, args);
        }
        let is_captured = |part: &Term| names.contains(part) && !variables.contains(part);
        ensure(!self.subterms(&[body]).iter().any(is_captured), "a variable would be captured")?;
        let pairs = Vec::from_iter(variables.iter().copied().zip(names.iter().copied()));
        let body = self.queries.terms_mut().replace_all(&[body], &pairs)?[0];
        names.push(self.plain(body)?);
        self.make(op, &names)
    }

    pub fn variable(&mut self, sort: Sort) -> Result<Term> {
        self.make(Op::Bound(Symbol::new("x", sort)), &[])
    }
}
