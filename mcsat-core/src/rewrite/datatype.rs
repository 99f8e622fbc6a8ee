//! Normal forms over datatypes: what the constructors in sight decide is decided here.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashSet;

use super::array::unwrapped;
use super::boolean;
use super::normal::Step;
use crate::term::{Constructor, Op, Selector, Sort, Term, TermStore};

/// The formula in normal form that says that `constructor` made `term`. Of two constructors only one is tested for.
pub fn tester(terms: &mut TermStore, constructor: &Constructor, term: Term) -> Term {
    if let Some((index, _)) = terms.as_construction(term) {
        return Term::from_bool(index == constructor.index());
    }
    let (datatype, rank) = (constructor.datatype(), |case: &Constructor| (case.arity() > 0, case.index()));
    match (datatype.constructors().len(), datatype.constructor(constructor.index() ^ 1)) {
        (1, _) => Term::TRUE,
        (2, Some(other)) if rank(&other) < rank(constructor) => {
            let is_other = tester(terms, &other, term);
            boolean::not(terms, is_other)
        }
        _ if constructor.arity() == 0 => {
            let constant = terms.intern_construction(constructor, &[]);
            terms.intern(Op::Eq, &[term.min(constant), term.max(constant)], Sort::Bool)
        }
        _ => terms.intern(Op::Is(constructor.clone()), &[term], Sort::Bool),
    }
}

/// Pairs that are all equal just if `left` and `right` are, and of which none is two constructions. `None` if two
/// constructors clash.
pub(super) fn matched(
    terms: &TermStore,
    left: Term,
    right: Term,
    budget: &Budget,
) -> Result<Option<Vec<[Term; 2]>>, Stopped> {
    let (mut open, mut met, mut pairs) = (vec![[left, right]], FxHashSet::default(), Vec::new());
    while let Some(pair) = open.pop() {
        budget.spend(5)?;
        match pair.map(|term| terms.as_construction(term)) {
            _ if pair[0] == pair[1] || !met.insert(pair) => {}
            [Some(left), Some(right)] if left.0 != right.0 => return Ok(None),
            [Some(left), Some(right)] => open.extend(left.1.iter().zip(right.1).rev().map(|(&a, &b)| [a, b])),
            _ => pairs.push(pair),
        }
    }
    Ok(Some(pairs))
}

impl Step<'_> {
    /// The normal form of the construction, selection or test `term` with the arguments `args`.
    pub(super) fn datatype(&mut self, term: Term, args: &[Term]) -> Result<Term, Stopped> {
        Ok(match self.terms.op(term).clone() {
            Op::Is(constructor) => tester(self.terms, &constructor, args[0]),
            Op::Select(selector) => self.select(&selector, args[0]),
            _ => {
                let fields = args.iter().map(|&arg| self.foreign(arg)).collect::<Result<Vec<_>, _>>()?;
                self.terms.with_args(term, &fields)
            }
        })
    }

    /// A choice between two records, of which one shows its fields, is a record of choices. An update then leaves the
    /// other fields as they are. Recursion goes only to the records of other families.
    pub(super) fn choice_of_fields(
        &mut self,
        condition: Term,
        branches: [Term; 2],
        sort: &Sort,
    ) -> Result<Option<Term>, Stopped> {
        let Sort::Datatype(datatype) = sort else { return Ok(None) };
        let is_record = !self.is_plain && datatype.constructors().len() == 1 && datatype.family().count() == 1;
        let shows_fields = branches.iter().any(|&branch| self.terms.as_construction(branch).is_some());
        let Some(constructor) = datatype.constructor(0).filter(|_| is_record && shows_fields) else { return Ok(None) };
        let mut fields = Vec::new();
        for selector in constructor.selectors() {
            self.budget.spend(20)?;
            let [then, otherwise] = branches.map(|branch| self.select(&selector, branch));
            let field = self.choice(condition, then, otherwise, selector.sort())?;
            fields.push(self.foreign(field)?);
        }
        Ok(Some(self.terms.intern_construction(&constructor, &fields)))
    }

    fn select(&mut self, selector: &Selector, whole: Term) -> Term {
        match self.terms.field_of(whole, selector) {
            Some(field) => unwrapped(self.terms, field),
            None => self.terms.intern(Op::Select(selector.clone()), &[whole], selector.sort()),
        }
    }

    pub(super) fn equal_constructions(&mut self, left: Term, right: Term) -> Result<Term, Stopped> {
        let Some(pairs) = matched(self.terms, left, right, self.budget)? else { return Ok(Term::FALSE) };
        let equal = |[left, right]: [Term; 2]| self.equal(unwrapped(self.terms, left), unwrapped(self.terms, right));
        let equalities = pairs.into_iter().map(equal).collect::<Result<Vec<_>, _>>()?;
        Ok(boolean::and(self.terms, &equalities))
    }
}
