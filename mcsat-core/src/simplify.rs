//! Simplification for people to read. Unlike preprocessing, it keeps the operators that they wrote.

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Model, apply_op};
use crate::term::{BitVector, BvOp, Expander, Op, Sort, Term, TermStore, Value, Visit};

/// A polynomial is left as it is if multiplying it out takes more work than this, plus as much for each 1,000 subterms.
const EXPANSION_WORK: u64 = 200_000;

/// An equivalent term of the same sort, with constants folded, units dropped and polynomials multiplied out.
pub fn simplify(terms: &mut TermStore, root: Term, budget: &Budget) -> Result<Term, Stopped> {
    let order = terms.post_order(&[root], |_| Visit::Enter);
    let allowance = EXPANSION_WORK * (1 + order.len() as u64 / 1000);
    let mut simplifier = Simplifier { terms, expander: Expander::default(), allowance, budget };
    let mut simple = FxHashMap::default();
    for term in order {
        let args: Vec<Term> = simplifier.terms.args(term).iter().map(|arg| simple[arg]).collect();
        budget.spend(20 + args.len() as u64)?;
        let result = simplifier.step(term, args)?;
        simple.insert(term, simplifier.widened(result, term));
    }
    simplifier.expanded(simple[&root])
}

/// Whether no symbol occurs in `root`.
pub fn is_ground(terms: &TermStore, root: Term) -> bool {
    let mut has_symbol = false;
    terms.post_order(&[root], |term| {
        has_symbol |= matches!(terms.op(term), Op::Symbol(_));
        Visit::unless(has_symbol)
    });
    !has_symbol
}

/// `root` with the values that `model` gives in place of their symbols.
pub fn instantiate(terms: &mut TermStore, root: Term, model: &Model) -> Term {
    let mut images = FxHashMap::default();
    for term in terms.post_order(&[root], |_| Visit::Enter) {
        if let Op::Symbol(symbol) = terms.op(term).clone()
            && let Some(value) = model.get(&symbol)
        {
            images.insert(term, value_term(terms, value, symbol.sort()));
        }
    }
    terms.replace(root, &mut images)
}

/// The term for `value`, in which a function is a chain of updates of a constant array. Recursion follows the sort.
pub fn value_term(terms: &mut TermStore, value: &Value, sort: &Sort) -> Term {
    let Some((function, signature)) = value.as_function().zip(sort.as_function()) else {
        return terms.constant(value.clone(), sort.clone());
    };
    let default = value_term(terms, function.default(), &signature.range);
    let mut array = terms.intern(Op::ConstArray, &[default], sort.clone());
    for (point, result) in function.entries() {
        let parts = point.iter().zip(&signature.domain).chain([(result, &signature.range)]);
        let args: Vec<Term> =
            [array].into_iter().chain(parts.map(|(part, sort)| value_term(terms, part, sort))).collect();
        array = terms.intern(Op::Update, &args, sort.clone());
    }
    array
}

fn is_polynomial(op: &Op) -> bool {
    matches!(op, Op::Add | Op::Sub | Op::Neg | Op::Mul | Op::Pow(_))
}

/// Its methods take simplified arguments.
struct Simplifier<'a> {
    terms: &'a mut TermStore,
    expander: Expander,
    /// The work that one polynomial may take.
    allowance: u64,
    budget: &'a Budget,
}

impl Simplifier<'_> {
    fn step(&mut self, term: Term, mut args: Vec<Term>) -> Result<Term, Stopped> {
        let (op, sort) = (self.terms.op(term).clone(), self.terms.sort(term).clone());
        // Only a whole polynomial is expanded, or a chain of sums would take quadratic time.
        if !is_polynomial(&op) {
            args = args.into_iter().map(|arg| self.expanded(arg)).collect::<Result<_, _>>()?;
        }
        let values: Option<Vec<Value>> = args.iter().map(|&arg| self.terms.value(arg).cloned()).collect();
        if let Some(values) = values.filter(|_| sort.as_function().is_none())
            && let Some(value) = apply_op(&op, &values, &sort, self.budget)?
        {
            return Ok(self.terms.constant(value, sort));
        }
        let shorter = match (&op, &args[..]) {
            (Op::Eq | Op::Distinct | Op::Le | Op::Lt | Op::Ge | Op::Gt, &[left, right]) => {
                self.comparison(&op, left, right)?
            }
            (Op::Div, &[dividend, divisor]) => self.quotient(dividend, divisor),
            (Op::Apply, [array, point @ ..]) => Some(self.read(*array, point, sort)),
            (Op::Bv(op), _) => self.bit_vector(*op, &args),
            _ => self.connective(&op, &args),
        };
        Ok(shorter.unwrap_or_else(|| self.terms.with_args(term, &args)))
    }

    /// `term` as a real, if `original` is one.
    fn widened(&mut self, term: Term, original: Term) -> Term {
        match (self.terms.sort(term), self.terms.sort(original), self.terms.value(term)) {
            (Sort::Int, Sort::Real, Some(value)) => self.terms.constant(value.clone(), Sort::Real),
            (Sort::Int, Sort::Real, None) => self.terms.intern(Op::ToReal, &[term], Sort::Real),
            _ => term,
        }
    }

    fn expanded(&mut self, term: Term) -> Result<Term, Stopped> {
        if !is_polynomial(self.terms.op(term)) {
            return Ok(term);
        }
        let expand = || self.expander.expand(self.terms, term, self.budget);
        let Some(expanded) = self.budget.attempt(self.allowance, expand)? else { return Ok(term) };
        let sum = self.terms.polynomial(&expanded.numerator, &expanded.denominator);
        Ok(self.widened(sum, term))
    }

    fn not(&mut self, formula: Term) -> Term {
        match (self.terms.op(formula), self.terms.value(formula)) {
            (Op::Not, _) => self.terms.args(formula)[0],
            (_, Some(_)) => Term::from_bool(formula == Term::FALSE),
            _ => self.terms.intern(Op::Not, &[formula], Sort::Bool),
        }
    }

    fn connective(&mut self, op: &Op, args: &[Term]) -> Option<Term> {
        const TRUE: Term = Term::TRUE;
        const FALSE: Term = Term::FALSE;
        Some(match (op, args) {
            (Op::And, _) => self.junction(Op::And, TRUE, args),
            (Op::Or, _) => self.junction(Op::Or, FALSE, args),
            (Op::Not, &[a]) | (Op::Xor, &[TRUE, a] | &[a, TRUE]) | (Op::Implies, &[a, FALSE]) => self.not(a),
            (Op::Xor, &[FALSE, a] | &[a, FALSE]) | (Op::Implies, &[TRUE, a]) => a,
            (Op::Implies, &[FALSE, _] | &[_, TRUE]) => TRUE,
            (Op::Implies | Op::Xor, &[a, b]) if a == b => Term::from_bool(*op == Op::Implies),
            (Op::Ite, &[TRUE, a, _] | &[FALSE, _, a] | &[a, TRUE, FALSE]) => a,
            (Op::Ite, &[_, a, b]) if a == b => a,
            _ => return None,
        })
    }

    /// A conjunction or a disjunction, whose neutral element is `unit`.
    fn junction(&mut self, op: Op, unit: Term, args: &[Term]) -> Term {
        let absorbing = Term::from_bool(unit == Term::FALSE);
        let mut met = FxHashSet::from_iter([unit]);
        let flat = args.iter().flat_map(|arg| match self.terms.op(*arg) {
            inner if *inner == op => self.terms.args(*arg),
            _ => std::slice::from_ref(arg),
        });
        let parts: Vec<Term> = flat.copied().filter(|&part| met.insert(part)).collect();
        let clashes = |&part: &Term| *self.terms.op(part) == Op::Not && met.contains(&self.terms.args(part)[0]);
        match parts[..] {
            _ if met.contains(&absorbing) || parts.iter().any(clashes) => absorbing,
            [] => unit,
            [only] => only,
            _ => self.terms.intern(op, &parts, Sort::Bool),
        }
    }

    fn comparison(&mut self, op: &Op, left: Term, right: Term) -> Result<Option<Term>, Stopped> {
        if left == right {
            return Ok(Some(Term::from_bool(matches!(op, Op::Eq | Op::Le | Op::Ge))));
        }
        if let [truth @ (Term::TRUE | Term::FALSE), other] = [left.min(right), left.max(right)] {
            return Ok(Some(if (truth == Term::TRUE) == (*op == Op::Eq) { other } else { self.not(other) }));
        }
        if !self.terms.sort(left).is_numeric() {
            return Ok(None);
        }
        let gap = self.terms.intern(Op::Sub, &[left, right], Sort::Real);
        let gap = self.expanded(gap)?;
        let Some(gap) = self.terms.value(gap) else { return Ok(None) };
        let holds = apply_op(op, &[gap.clone(), Value::default_for(&Sort::Real)], &Sort::Bool, self.budget)?;
        Ok(holds.and_then(|holds| holds.as_bool()).map(Term::from_bool))
    }

    fn quotient(&mut self, dividend: Term, divisor: Term) -> Option<Term> {
        let factor = self.terms.value(divisor)?.as_rational().filter(|divisor| !divisor.is_zero())?.recip();
        let factor = self.terms.rational(factor);
        Some(self.terms.intern(Op::Mul, &[factor, dividend], Sort::Real))
    }

    /// Reads past the updates at points that are known to be others.
    fn read(&mut self, mut array: Term, point: &[Term], sort: Sort) -> Term {
        let differ =
            |(&a, &b): (&Term, &Term)| self.terms.value(a).zip(self.terms.value(b)).is_some_and(|(a, b)| a != b);
        loop {
            match (self.terms.op(array), self.terms.args(array)) {
                (Op::ConstArray, [element]) => return *element,
                (Op::Update, [_, written @ .., element]) if written == point => return *element,
                (Op::Update, [below, written @ .., _]) if written.iter().zip(point).any(differ) => array = *below,
                _ => return self.terms.intern(Op::Apply, &[&[array], point].concat(), sort),
            }
        }
    }

    fn bit_vector(&mut self, op: BvOp, args: &[Term]) -> Option<Term> {
        use BvOp::*;
        let (a, b) = (args[0], args[args.len() - 1]);
        let width = self.terms.sort(a).width()?;
        let [zero, one, ones] = [0, 1, -1]
            .map(|number| self.terms.constant(BitVector::new(width, number.into()).into(), Sort::BitVec(width)));
        let beside = |constant: Term| [(a, b), (b, a)].into_iter().find(|pair| pair.0 == constant).map(|pair| pair.1);
        match op {
            And | Or if a == b => Some(a),
            Xor | Sub if a == b => Some(zero),
            Or => beside(ones).map(|_| ones).or(beside(zero)),
            And => beside(zero).map(|_| zero).or(beside(ones)),
            Mul => beside(zero).map(|_| zero).or(beside(one)),
            Add | Xor => beside(zero),
            Sub | Shl | Lshr | Ashr if b == zero => Some(a),
            Not | Neg if *self.terms.op(a) == Op::Bv(op) => Some(self.terms.args(a)[0]),
            Extract { high, low } if high - low + 1 == width => Some(a),
            ZeroExtend(0) | SignExtend(0) | Repeat(1) => Some(a),
            _ => None,
        }
    }
}
