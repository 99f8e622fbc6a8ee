//! Rewrites terms, bottom up, into the forms that the search and the plugins expect.
//!
//! Of the connectives only `not`, `or`, `=` and `ite` are left, and `distinct` over many terms.
//! An interpreted term that is an argument of another theory's operator is wrapped in [`Op::Purified`], so that both
//! theories see one variable.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::lift::Lifter;
use super::{Words, boolean, field};
use crate::model::apply_op;
use crate::term::{Expander, FieldExpander, Op, Sort, Term, TermMap, TermStore, Value, Visit};
use crate::threshold::Threshold;

/// A `distinct` of up to this many terms becomes an atom for each pair, which the search can learn about.
const MAX_PAIRWISE: Threshold<usize> = Threshold(256, 2);

/// Remembers its results, which do not depend on what is asserted.
#[derive(Debug, Default)]
pub struct Rewriter {
    rewritten: TermMap,
    pub expander: Expander,
    pub field_expander: FieldExpander,
    lifter: Lifter,
    memories: FxHashMap<Term, Vec<Term>>,
    table_leaves: usize,
    pub compares_all_pairs: bool,
    /// Whether it keeps to the steps for which a certificate has witnesses.
    pub is_plain: bool,
}

/// One rewriting step's tools. Its methods take arguments in normal form, and give terms in normal form.
pub(super) struct Step<'a> {
    pub terms: &'a mut TermStore,
    pub expander: &'a mut Expander,
    pub lifter: &'a mut Lifter,
    /// The cells of small memories.
    pub memories: &'a mut FxHashMap<Term, Vec<Term>>,
    /// The entries of tables that reads were expanded over.
    pub table_leaves: &'a mut usize,
    pub budget: &'a Budget,
    compares_all_pairs: bool,
    pub is_plain: bool,
}

/// Whether `term` is a constant, or a variable for the theory of its sort.
pub fn is_atomic(terms: &TermStore, term: Term) -> bool {
    matches!(terms.op(term), Op::Constant(_) | Op::Symbol(_) | Op::Apply | Op::Select(_) | Op::Ite | Op::Purified)
}

/// `term` if it is a formula, a constant or atomic for every theory, else `term` wrapped to be so.
pub fn purified(terms: &mut TermStore, term: Term) -> Term {
    let sort = terms.sort(term).clone();
    if is_atomic(terms, term) || matches!(sort, Sort::Bool | Sort::Function(_) | Sort::Datatype(_)) {
        term
    } else {
        terms.intern(Op::Purified, &[term], sort)
    }
}

impl Rewriter {
    /// What `term` was rewritten to as a part of another term.
    pub fn result(&self, term: Term) -> Option<Term> {
        self.rewritten.contains(term).then(|| self.rewritten[term])
    }

    /// Whether `term` is an `ite` whose leaves are a few constants.
    pub fn is_tree(&mut self, terms: &TermStore, term: Term, budget: &Budget) -> Result<bool, Stopped> {
        self.lifter.is_tree(term, terms, budget)
    }

    pub fn rewrite(&mut self, terms: &mut TermStore, root: Term, budget: &Budget) -> Result<Term, Stopped> {
        let order = terms.post_order(&[root], |term| Visit::unless(self.rewritten.contains(term)));
        let (expander, lifter, compares_all_pairs) = (&mut self.expander, &mut self.lifter, self.compares_all_pairs);
        let mut step = Step {
            terms,
            expander,
            lifter,
            memories: &mut self.memories,
            table_leaves: &mut self.table_leaves,
            budget,
            compares_all_pairs,
            is_plain: self.is_plain,
        };
        for term in order {
            let args: SmallVec<[Term; 4]> = step.terms.args(term).iter().map(|&arg| self.rewritten[arg]).collect();
            budget.spend(10 + args.len() as u64)?;
            let normal = if args.is_empty() && !matches!(step.terms.op(term), Op::And | Op::Or) {
                term
            } else {
                step.operation(term, &args)?
            };
            let merged = field::merged(step.terms, &mut self.field_expander, normal, budget)?;
            self.rewritten.insert(term, merged);
        }
        step.settled(self.rewritten[root])
    }
}

impl Step<'_> {
    /// The normal form of `term` with the arguments `args`.
    fn operation(&mut self, term: Term, args: &[Term]) -> Result<Term, Stopped> {
        let op = self.terms.op(term).clone();
        if let Some(constant) = self.folded(term, args)? {
            return Ok(constant);
        }
        Ok(match op {
            Op::Not => boolean::not(self.terms, args[0]),
            Op::Or => boolean::or(self.terms, args.iter().copied()),
            Op::And => boolean::and(self.terms, args),
            Op::Implies => {
                let premise = boolean::not(self.terms, args[0]);
                boolean::or(self.terms, [premise, args[1]])
            }
            Op::Xor | Op::Distinct => self.distinct(args)?,
            Op::Eq => self.equal(args[0], args[1])?,
            Op::Ite => self.choice(args[0], args[1], args[2], self.terms.sort(term).clone())?,
            Op::Apply | Op::Update | Op::ConstArray => self.array(term, args)?,
            Op::Construct(_) | Op::Select(_) | Op::Is(_) => self.datatype(term, args)?,
            Op::Ff(_) => self.terms.with_args(term, args),
            Op::Purified => self.foreign(args[0])?,
            Op::Bv(op) => self.bit_vector(op, args)?,
            _ => self.arithmetic(term, args)?,
        })
    }

    /// The value of an operator on constants. Irrational numbers and arrays are left to the plugins.
    fn folded(&mut self, term: Term, args: &[Term]) -> Result<Option<Term>, Stopped> {
        let is_plain = |value: &&Value| value.as_number().is_none_or(|number| number.as_rational().is_some());
        let values = args.iter().map(|&arg| self.terms.value(arg).filter(is_plain).cloned());
        let sort = self.terms.sort(term);
        let Some(values) = values.collect::<Option<SmallVec<[Value; 2]>>>().filter(|_| sort.as_function().is_none())
        else {
            return Ok(None);
        };
        let sort = sort.clone();
        Ok(apply_op(self.terms.op(term), &values, &sort, self.budget)?.map(|value| self.terms.constant(value, sort)))
    }

    /// `term` as an argument of another theory's operator.
    pub fn foreign(&mut self, term: Term) -> Result<Term, Stopped> {
        let term = self.settled(term)?;
        Ok(purified(self.terms, term))
    }

    pub fn equal(&mut self, left: Term, right: Term) -> Result<Term, Stopped> {
        Ok(match self.terms.sort(left) {
            _ if left == right => Term::TRUE,
            Sort::Bool => boolean::iff(self.terms, left, right),
            Sort::BitVec(_) => Words::with_logic(self.terms).equal(left, right),
            Sort::Int | Sort::Real => self.comparison(Op::Eq, left, right)?,
            Sort::Datatype(_)
                if !self.is_plain
                    && self.terms.as_construction(left).and(self.terms.as_construction(right)).is_some() =>
            {
                self.equal_constructions(left, right)?
            }
            _ if self.address_width(left).and(self.address_width(right)).is_some() => {
                self.equal_memories(left, right)?
            }
            _ => match (self.terms.value(left), self.terms.value(right)) {
                (Some(left), Some(right)) => Term::from_bool(left == right),
                _ => self.terms.intern(Op::Eq, &[left.min(right), left.max(right)], Sort::Bool),
            },
        })
    }

    fn distinct(&mut self, args: &[Term]) -> Result<Term, Stopped> {
        if !self.is_plain && self.terms.sort(args[0]).cardinality().is_some_and(|size| size < args.len() as u64) {
            return Ok(Term::FALSE);
        }
        if args.len() > MAX_PAIRWISE.get() && !self.compares_all_pairs {
            let mut args = args.iter().map(|&arg| self.foreign(arg)).collect::<Result<Vec<_>, _>>()?;
            args.sort_unstable();
            let has_twins = args.windows(2).any(|pair| pair[0] == pair[1]);
            return Ok(if has_twins { Term::FALSE } else { self.terms.intern(Op::Distinct, &args, Sort::Bool) });
        }
        let mut equalities = Vec::new();
        for (index, &left) in args.iter().enumerate() {
            self.budget.spend(20 * index as u64)?;
            for &right in &args[..index] {
                equalities.push(self.equal(left, right)?);
            }
        }
        let clash = boolean::or(self.terms, equalities);
        Ok(boolean::not(self.terms, clash))
    }

    pub fn choice(&mut self, condition: Term, then: Term, otherwise: Term, sort: Sort) -> Result<Term, Stopped> {
        if sort.width().is_some() {
            return Ok(Words::with_logic(self.terms).ite(condition, then, otherwise));
        }
        if let Some(record) = self.choice_of_fields(condition, [then, otherwise], &sort)? {
            return Ok(record);
        }
        // One choice for two with the same branch: the e-graph would explain a chain of those link by link.
        if let (Sort::Declared(_) | Sort::Datatype(_), Op::Ite, &[inner, same, rest]) =
            (&sort, self.terms.op(otherwise), self.terms.args(otherwise))
            && same == then
        {
            let either = boolean::or(self.terms, [condition, inner]);
            return Ok(boolean::ite(self.terms, either, then, rest, sort));
        }
        let (then, otherwise) = (self.settled(then)?, self.settled(otherwise)?);
        let is_integer = [then, otherwise].iter().all(|&branch| *self.terms.sort(branch) == Sort::Int);
        Ok(boolean::ite(self.terms, condition, then, otherwise, if is_integer { Sort::Int } else { sort }))
    }
}
