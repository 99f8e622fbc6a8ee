//! Eliminates symbols that are no numbers, by choosing a term for each.
//!
//! Any choice is sound, so the model only has to accept it. A word that occurs once in a comparison is solved for, by
//! undoing the operators above it. The comparison then says just when that is possible: it has become its invertibility
//! condition (Niemetz et al.).

use mcsat_algebra::Integer;
use rustc_hash::FxHashMap;

use super::{Context, View};
use crate::rewrite::Words;
use crate::rewrite::boolean::strip;
use crate::solver::Halt;
use crate::term::{BitVector, BvOp, Op, Sort, Term, TermStore, Value};

/// How many ways to solve for a word are tried before the first is bent to fit the model.
const MAX_TRIES: usize = 8;

/// The way from a comparison down to the one occurrence of a symbol.
struct Path {
    /// Equations come first, and then paths that ignore few bits of the symbol.
    rank: (bool, u64),
    /// Each term on the way, with the position of the next.
    steps: Vec<(Term, usize)>,
    symbol: Term,
}

struct Chooser<'a, 'b> {
    cx: &'a mut Context<'b>,
    view: &'a mut View,
    formula: Term,
    /// They hold in the model, and imply the formula.
    literals: Vec<Term>,
    open: Vec<Term>,
}

/// A formula without `symbols` that holds in `view`, and implies that some of their values satisfy `formula`.
pub(super) fn eliminate(
    cx: &mut Context,
    view: &mut View,
    formula: Term,
    literals: Vec<Term>,
    symbols: Vec<Term>,
) -> Result<Term, Halt> {
    let mut chooser = Chooser { cx, view, formula, literals, open: symbols };
    while chooser.solve_one()? {}
    if !chooser.open.is_empty() {
        chooser.normalize_literals();
        while chooser.solve_one()? {}
    }
    while let Some(&symbol) = chooser.open.first() {
        chooser.guess(symbol)?;
    }
    Ok(chooser.formula)
}

impl Chooser<'_, '_> {
    /// Replaces `symbol` by `term`, if the literals then still hold.
    fn accept(&mut self, symbol: Term, term: Term) -> Result<bool, Halt> {
        let mut images = FxHashMap::from_iter([(symbol, term)]);
        let literals = Vec::from_iter(self.literals.iter().map(|&literal| self.cx.terms.replace(literal, &mut images)));
        self.cx.budget.spend(10 * images.len() as u64)?;
        if !self.view.all_hold(self.cx, &literals)? {
            return Ok(false);
        }
        (self.formula, self.literals) = (self.cx.terms.replace(self.formula, &mut images), literals);
        self.open.retain(|&other| other != symbol);
        Ok(true)
    }

    /// The operators as they were written are easier to undo, but a normal form collects the multiples of a symbol.
    fn normalize_literals(&mut self) {
        let (terms, mut images) = (&mut *self.cx.terms, FxHashMap::default());
        for term in terms.subterms(&self.literals) {
            let args: Vec<Term> = terms.args(term).iter().map(|arg| images[arg]).collect();
            let image = match *terms.op(term) {
                Op::Bv(BvOp::UbvToInt | BvOp::SbvToInt | BvOp::IntToBv(_)) => terms.with_args(term, &args),
                Op::Bv(op) => Words::new(terms).apply(op, &args),
                Op::Eq if terms.sort(args[0]).width().is_some() => Words::new(terms).equal(args[0], args[1]),
                _ => terms.with_args(term, &args),
            };
            images.insert(term, image);
        }
        self.literals.iter_mut().for_each(|literal| *literal = images[literal]);
    }

    /// Takes for `symbol` a term of the formula that has its value, or zero, or its value.
    fn guess(&mut self, symbol: Term) -> Result<(), Halt> {
        let (sort, value) = (self.cx.terms.sort(symbol).clone(), self.view.value(self.cx, symbol)?);
        if sort != Sort::Bool {
            let above = self.cx.terms.holding(&self.literals, |term| self.open.contains(&term));
            for term in self.cx.terms.subterms(&self.literals) {
                let fits = !above.contains(&term) && *self.cx.terms.sort(term) == sort;
                if fits && self.cx.terms.value(term).is_none() && self.view.value(self.cx, term)? == value {
                    return self.accept(symbol, term).map(drop);
                }
            }
        }
        for value in [Value::default_for(&sort), value] {
            let constant = self.cx.terms.value_term(&value, &sort);
            if self.accept(symbol, constant)? {
                return Ok(());
            }
        }
        Err(super::fault("a model does not satisfy its implicant"))
    }

    /// Solves a literal for a symbol, and says whether there was one.
    fn solve_one(&mut self) -> Result<bool, Halt> {
        let mut paths = Vec::new();
        for &literal in &self.literals {
            paths.extend(paths_in(self.cx, literal, &self.open)?);
        }
        paths.sort_by_key(|path| path.rank);
        let Some(first) = paths.first() else { return Ok(false) };
        for path in paths.iter().take(MAX_TRIES).filter(|path| path.rank.0 == first.rank.0) {
            for target in self.targets(path)? {
                let solution = self.undo(&path.steps[1..], target)?;
                if self.divide(path, target)? || self.accept(path.symbol, solution)? {
                    return Ok(true);
                }
            }
        }
        let target = self.targets(first)?.pop().expect("there is a target");
        let solution = self.undo(&first.steps[1..], target)?;
        let solution = self.shifted(solution, first.symbol)?;
        self.accept(first.symbol, solution)
    }

    /// Terms that the side with the symbol might equal. The last has the value of that side.
    fn targets(&mut self, path: &Path) -> Result<Vec<Term>, Halt> {
        let (atom, position) = path.steps[0];
        let [own, other] = [position, 1 - position].map(|place| self.cx.terms.args(atom)[place]);
        if !path.rank.0 {
            return Ok(vec![other]);
        }
        let (width, terms) = (width(self.cx.terms, own), &mut *self.cx.terms);
        let half = Integer::ONE << (width as usize - 1);
        let ends = [Integer::ZERO, -Integer::ONE, &half - &Integer::ONE, half].map(|end| word(terms, width, end));
        let steps = [Integer::ONE, -Integer::ONE].map(|step| word(terms, width, step));
        let near = [other].into_iter().chain(steps.map(|step| binary(terms, BvOp::Add, other, step)));
        let mut targets: Vec<Term> =
            if path.rank.1 == 0 { near.chain(ends).collect() } else { ends.into_iter().chain(near).collect() };
        targets.push(self.shifted(other, own)?);
        Ok(targets)
    }

    fn bits(&mut self, term: Term) -> Result<BitVector, Halt> {
        self.view.value(self.cx, term)?.as_bit_vector().cloned().ok_or_else(|| super::fault("a word has no bits"))
    }

    /// `term` plus the constant that gives it the value of `aim`.
    fn shifted(&mut self, term: Term, aim: Term) -> Result<Term, Halt> {
        let gap = self.bits(aim)?.sub(&self.bits(term)?);
        let gap = word(self.cx.terms, gap.width, gap.bits);
        Ok(binary(self.cx.terms, BvOp::Add, term, gap))
    }

    /// No short term solves `x · s = t`, but there is a solution just if `t` has no bit below the lowest of `s`. So if a
    /// symbol occurs only in that product, `t` can stand for the product.
    fn divide(&mut self, path: &Path, target: Term) -> Result<bool, Halt> {
        let (product, position) = path.steps[path.steps.len() - 1];
        let (Op::Bv(BvOp::Mul), args) = (self.cx.terms.op(product), self.cx.terms.args(product)) else {
            return Ok(false);
        };
        let factor = args[1 - position];
        if self.cx.terms.value(factor).is_some() {
            return Ok(false);
        }
        let result = self.undo(&path.steps[1..path.steps.len() - 1], target)?;
        let terms = &mut *self.cx.terms;
        let opposite = terms.intern(Op::Bv(BvOp::Neg), &[factor], terms.sort(factor).clone());
        let mask = binary(terms, BvOp::Or, factor, opposite);
        let masked = binary(terms, BvOp::And, mask, result);
        let (condition, mut images) =
            (terms.formula(Op::Eq, &[masked, result]), FxHashMap::from_iter([(product, result)]));
        let mut literals = Vec::from_iter(self.literals.iter().map(|&literal| terms.replace(literal, &mut images)));
        let formula = terms.replace(self.formula, &mut images);
        literals.push(condition);
        let is_gone = !terms.subterms(&[&literals[..], &[formula]].concat()).contains(&path.symbol);
        if !is_gone || !self.view.all_hold(self.cx, &literals)? {
            return Ok(false);
        }
        (self.formula, self.literals) = (self.cx.terms.formula(Op::And, &[formula, condition]), literals);
        self.open.retain(|&other| other != path.symbol);
        Ok(true)
    }

    /// A term for the end of `steps` that gives their start the value of `target`, if any does.
    fn undo(&mut self, steps: &[(Term, usize)], mut target: Term) -> Result<Term, Halt> {
        use BvOp::*;
        for &(term, position) in steps {
            let (&Op::Bv(op), args) = (self.cx.terms.op(term), self.cx.terms.args(term)) else { continue };
            let (own, other) = (args[position], args[args.len() - 1 - position]);
            let (old, terms) = (self.bits(own)?, &mut *self.cx.terms);
            let factor = terms.value(other).and_then(Value::as_bit_vector).cloned();
            target = match (op, position, factor) {
                (Not | Neg, ..) => terms.with_args(term, &[target]),
                (Xor | Xnor, ..) => binary(terms, op, target, other),
                (Nand | Nor, ..) => terms.intern(Op::Bv(Not), &[target], Sort::BitVec(old.width)),
                (Add, ..) => binary(terms, Sub, target, other),
                (Sub, 0, _) => binary(terms, Add, target, other),
                (Sub | Urem | Srem, 1, _) => binary(terms, Sub, other, target),
                (Mul, _, Some(factor)) => {
                    let zeros = BitVector::new(old.width, (factor.bits.trailing_zeros().unwrap_or(0) as u64).into());
                    let inverse = factor.lshr(&zeros).inverse().unwrap_or(factor);
                    let [zeros, inverse] = [zeros, inverse].map(|x| word(terms, x.width, x.bits));
                    let odd_part = binary(terms, Lshr, target, zeros);
                    binary(terms, Mul, inverse, odd_part)
                }
                (Mul, ..) => binary(terms, Udiv, target, other),
                (Udiv | Sdiv, 0, _) => binary(terms, Mul, target, other),
                (Udiv | Sdiv, ..) => binary(terms, op, other, target),
                (Shl, ..) => binary(terms, Lshr, target, other),
                (Lshr | Ashr, ..) => binary(terms, Shl, target, other),
                (Concat, 0, _) => slice(terms, target, width(terms, other), old.width),
                (Concat | ZeroExtend(_) | SignExtend(_) | Repeat(_), ..) => slice(terms, target, 0, old.width),
                (RotateLeft(places), ..) => {
                    terms.intern(Op::Bv(RotateRight(places)), &[target], Sort::BitVec(old.width))
                }
                (RotateRight(places), ..) => {
                    terms.intern(Op::Bv(RotateLeft(places)), &[target], Sort::BitVec(old.width))
                }
                (Extract { high, low }, ..) => {
                    let above = (high + 1 < old.width).then(|| old.extract(old.width - 1, high + 1));
                    let [above, below] = [above, (low > 0).then(|| old.extract(low - 1, 0))]
                        .map(|part| part.map(|part| word(terms, part.width, part.bits)));
                    let parts = [above, Some(target), below].into_iter().flatten();
                    let join =
                        |a, b| terms.intern(Op::Bv(Concat), &[a, b], Sort::BitVec(width(terms, a) + width(terms, b)));
                    parts.reduce(join).unwrap_or(target)
                }
                _ => target,
            };
        }
        Ok(target)
    }
}

/// The paths to those of `symbols` that occur just once in `literal`, and only under operators that can be undone.
fn paths_in(cx: &Context, literal: Term, symbols: &[Term]) -> Result<Vec<Path>, Halt> {
    use BvOp::*;
    let (terms, (atom, truth)) = (&*cx.terms, strip(cx.terms, literal));
    let compares =
        matches!(terms.op(atom), Op::Eq | Op::Distinct | Op::Bv(Ult | Ule | Ugt | Uge | Slt | Sle | Sgt | Sge));
    if !compares || terms.args(atom).len() != 2 || terms.sort(terms.args(atom)[0]).width().is_none() {
        return Ok(Vec::new());
    }
    // The one user of each term, or `None` if it has several.
    let mut users = FxHashMap::default();
    for term in terms.subterms(&[atom]) {
        cx.budget.spend(10)?;
        for (position, &arg) in terms.args(term).iter().enumerate() {
            users.entry(arg).and_modify(|user| *user = None).or_insert(Some((term, position)));
        }
    }
    let path_to = |&symbol: &Term| {
        let (mut steps, mut ignored) = (vec![(*users.get(&symbol)?)?], 0);
        while let Some(&(term, position)) = steps.last().filter(|step| step.0 != atom) {
            ignored += u64::from(ignored_bits(terms, term, position)?);
            steps.push(users[&term]?);
        }
        steps.reverse();
        Some(Path { rank: (!(truth && *terms.op(atom) == Op::Eq), ignored), steps, symbol })
    };
    Ok(symbols.iter().filter_map(path_to).collect())
}

/// About how many bits of its argument at `position` do not reach `term`, if its operator can be undone.
fn ignored_bits(terms: &TermStore, term: Term, position: usize) -> Option<u32> {
    use BvOp::*;
    let (&Op::Bv(op), args) = (terms.op(term), terms.args(term)) else { return None };
    let (own, other) = (terms.sort(args[position]).width()?, terms.value(args[args.len() - 1 - position]));
    Some(match (op, position, other.and_then(Value::as_bit_vector)) {
        (Not | Neg | Xor | Xnor | Add | Sub | Concat | RotateLeft(_) | RotateRight(_), ..) => 0,
        (ZeroExtend(_) | SignExtend(_) | Repeat(_), ..) => 0,
        (Extract { high, low }, ..) => own - (high - low + 1),
        (Mul, _, Some(factor)) => factor.bits.trailing_zeros()? as u32,
        (Shl | Lshr | Ashr, 0, Some(places)) => places.bits.to_u64()?.min(own.into()) as u32,
        (And | Or | Nand | Nor, _, Some(_)) => own / 4,
        (And | Or | Nand | Nor | Mul | Udiv | Sdiv | Urem | Srem, ..) | (Shl | Lshr | Ashr | Smod, 0, _) => own / 2 + 1,
        _ => return None,
    })
}

fn width(terms: &TermStore, term: Term) -> u32 {
    terms.sort(term).width().expect("a word")
}

fn word(terms: &mut TermStore, width: u32, number: Integer) -> Term {
    terms.constant(BitVector::new(width, number).into(), Sort::BitVec(width))
}

fn binary(terms: &mut TermStore, op: BvOp, left: Term, right: Term) -> Term {
    terms.intern(Op::Bv(op), &[left, right], terms.sort(left).clone())
}

fn slice(terms: &mut TermStore, term: Term, low: u32, width: u32) -> Term {
    terms.intern(Op::Bv(BvOp::Extract { high: low + width - 1, low }), &[term], Sort::BitVec(width))
}
