//! What the solver refuses to reason about.

use super::lower::Lowering;
use crate::term::{Op, Sort, Term, TermStore, Visit};

/// The solver keeps tables by the bit, and a division of wider values takes too long.
const MAX_WIDTH: u32 = 1 << 20;

const LOOSE_BINDERS: &str = "free variables and unapplied lambdas";

/// Checks terms, each once.
#[derive(Debug, Default)]
pub struct Support {
    /// By the index of a term.
    is_accepted: Vec<bool>,
    /// Whether a recursive function was among them.
    pub has_recursion: bool,
    pub has_quantifier: bool,
}

impl Support {
    /// A term equal to `root` that the preprocessor can take, or else the name of what no plugin handles.
    pub fn admit(&mut self, terms: &mut TermStore, root: Term, lowering: &mut Lowering) -> Result<Term, &'static str> {
        if !lowering.is_in_use() && self.check(terms, root).is_ok() {
            return Ok(root);
        }
        if terms.sort(root).has_tuple() {
            return Err("assumptions about whole tuples");
        }
        let reduced = lowering.reducer.reduce(terms, root);
        self.has_recursion = self.has_recursion || terms.symbols(&[reduced]).iter().any(|x| x.is_recursive());
        if terms.has_quantifier(&[reduced]) {
            self.has_quantifier = true;
            return check_quantified(terms, reduced).map(|()| reduced);
        }
        let flat = lowering.flatten(terms, reduced)[0];
        self.check(terms, flat).map(|()| reduced)
    }

    fn check(&mut self, terms: &TermStore, root: Term) -> Result<(), &'static str> {
        self.is_accepted.resize(terms.size(), false);
        for term in terms.post_order(&[root], |term| Visit::unless(self.is_accepted[term.index()])) {
            self.has_recursion |= terms.as_symbol(term).is_some_and(|symbol| symbol.is_recursive());
            match terms.op(term) {
                Op::Bound(_) | Op::Forall | Op::Exists | Op::Pattern | Op::Lambda => return Err(LOOSE_BINDERS),
                _ if terms.sort(term).has_tuple() => return Err("tuples"),
                _ => check_sorts(terms, term)?,
            }
            self.is_accepted[term.index()] = true;
        }
        Ok(())
    }
}

/// Other solvers get the instances of such a term, and lower them.
fn check_quantified(terms: &TermStore, root: Term) -> Result<(), &'static str> {
    let parts = terms.subterms(&[root]);
    if !terms.are_closed(&[root]) || parts.iter().any(|&part| *terms.op(part) == Op::Lambda) {
        return Err(LOOSE_BINDERS);
    }
    parts.into_iter().try_for_each(|part| check_sorts(terms, part))
}

fn check_sorts(terms: &TermStore, term: Term) -> Result<(), &'static str> {
    match terms.sort(term) {
        &Sort::BitVec(width) if width > MAX_WIDTH => Err("bit-vectors of more than 1048576 bits"),
        _ if mixes_arrays(terms, term) => Err("arrays of integers that stand for arrays of reals"),
        _ => Ok(()),
    }
}

/// Whether an argument of `term` is an array of a proper subsort of the sort that is expected there.
fn mixes_arrays(terms: &TermStore, term: Term) -> bool {
    let args = terms.args(term);
    let differs = |(&arg, sort): (&Term, &Sort)| sort.as_function().is_some() && terms.sort(arg) != sort;
    let signature = |array: Term| terms.sort(array).as_function().into_iter();
    match terms.op(term) {
        Op::Eq | Op::Distinct => args.iter().any(|arg| differs((arg, terms.sort(args[0])))),
        Op::Ite => args[1..].iter().any(|arg| differs((arg, terms.sort(term)))),
        Op::ConstArray => signature(term).any(|sort| differs((&args[0], &sort.range))),
        Op::Construct(constructor) => args.iter().zip(&constructor.domain()).any(differs),
        Op::Apply | Op::Update => args[1..]
            .iter()
            .zip(signature(args[0]).flat_map(|sort| sort.domain.iter().chain([&sort.range])))
            .any(differs),
        _ => false,
    }
}
