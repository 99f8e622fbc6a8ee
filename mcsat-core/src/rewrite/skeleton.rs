//! What formulas say on their face: their literals, their clauses and their linear equations. Nothing is inferred.

use indexmap::IndexSet;
use mcsat_algebra::{Budget, Rational, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify;
use crate::Limits;
use crate::term::{Op, Sort, Term, TermStore, Value};

/// A formula that is no negation, and whether it holds.
type Literal = (Term, bool);

/// The Boolean structure of formulas as they are written. An atom is a formula with no connective at its top.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skeleton {
    /// The atoms that are stated outright, each with its truth value.
    pub units: Vec<(Term, bool)>,
    /// The atom of each variable of the clauses, or `None` if that stands for a connective inside a clause.
    pub atoms: Vec<Option<Term>>,
    /// Clauses that give the atoms the same models. As in DIMACS, variables count from 1, and a sign negates.
    pub clauses: Vec<Vec<i64>>,
}

impl TermStore {
    /// The skeleton of the conjunction of `formulas`.
    pub fn skeleton(&self, formulas: &[Term]) -> Skeleton {
        let mut units = self.conjuncts(formulas);
        let tops = Vec::from_iter(units.iter().map(|&top| self.junction(top).map_or(vec![top], |(_, parts)| parts)));
        units.retain(|unit| self.operands(unit.0).is_none());
        let (mut variables, mut pending) = (IndexSet::new(), Vec::from_iter(tops.iter().flatten().rev().copied()));
        while let Some((formula, _)) = pending.pop() {
            if variables.insert(formula) {
                pending.extend(self.operands(formula).into_iter().flatten().rev());
            }
        }
        let numbers = |literals: &[Literal], sign: i64| {
            let place = |formula: &Term| variables.get_index_of(formula).expect("the walk met it") as i64 + 1;
            Vec::from_iter(literals.iter().map(|(formula, truth)| place(formula) * if *truth { sign } else { -sign }))
        };
        let mut clauses = Vec::from_iter(tops.iter().map(|clause| numbers(clause, 1)));
        for (gate, &formula) in (1..).zip(&variables) {
            if let Some((is_conjunction, parts)) = self.junction((formula, true)) {
                let sign = if is_conjunction { -1 } else { 1 };
                let inputs = numbers(&parts, sign);
                clauses.push([&[-sign * gate], &inputs[..]].concat());
                clauses.extend(inputs.iter().map(|input| vec![sign * gate, -input]));
            } else if let Some(inputs) = self.operands(formula).map(|parts| numbers(&parts, 1)) {
                // An equivalence chooses between its second operand and the negation of that.
                let (test, yes, no) = (inputs[0], inputs[1], inputs.get(2).copied().unwrap_or(-inputs[1]));
                let gate = if matches!(self.op(formula), Op::Ite | Op::Eq) { gate } else { -gate };
                let choice = [[-test, -yes, gate], [-test, yes, -gate], [test, -no, gate], [test, no, -gate]];
                clauses.extend(choice.map(Vec::from));
            }
        }
        let atoms = variables.iter().map(|&formula| self.operands(formula).is_none().then_some(formula)).collect();
        Skeleton { units, atoms, clauses }
    }

    /// Solves the equations that `formulas` state outright for each of the numbers `unknowns` in turn, where one is
    /// linear in it. Gives those unknowns with their solutions, none of which mentions an earlier one.
    pub fn solve_for(
        &mut self,
        formulas: &[Term],
        unknowns: &[Term],
        limits: &Limits,
    ) -> Result<Vec<(Term, Term)>, Stopped> {
        let (mut gaps, mut solved) = (Vec::new(), Vec::new());
        let mut conjuncts = self.conjuncts(formulas);
        // An equation that starts with an unknown is likelier to be meant as its definition.
        conjuncts.sort_by_key(|&(atom, _)| self.args(atom).first().is_some_and(|&left| self.value(left).is_some()));
        for (atom, truth) in conjuncts {
            if let (true, Op::Eq, &[left, right]) = (truth, self.op(atom), self.args(atom)) {
                gaps.extend(self.apply(Op::Sub, &[left, right]));
            }
        }
        for &unknown in unknowns {
            let mut isolate = |&gap: &Term| limits.run(|budget| self.isolate(gap, unknown, budget)).transpose();
            let Some(solution) = gaps.iter().find_map(&mut isolate).transpose()? else { continue };
            let mut images = FxHashMap::from_iter([(unknown, solution)]);
            gaps.iter_mut().for_each(|gap| *gap = self.replace(*gap, &mut images));
            solved.push((unknown, solution));
        }
        Ok(solved)
    }

    /// What `unknown` equals where `gap` is 0, if `gap` is linear in it.
    pub(super) fn isolate(&mut self, gap: Term, unknown: Term, budget: &Budget) -> Result<Option<Term>, Stopped> {
        let sort = self.sort(unknown).clone();
        if sort != *self.sort(gap) {
            return Ok(None);
        }
        let [rest, at_one] = [Rational::ZERO, Rational::ONE].map(|point| {
            let point = self.constant(point.into(), sort.clone());
            self.replace(gap, &mut FxHashMap::from_iter([(unknown, point)]))
        });
        let simple = |terms: &mut Self, op, args: &[Term]| {
            let term = terms.intern(op, args, sort.clone());
            simplify(terms, term, budget)
        };
        let slope = simple(self, Op::Sub, &[at_one, rest])?;
        let factor = self.value(slope).and_then(Value::as_rational).filter(|slope| !slope.is_zero());
        let Some(factor) = factor.map(|slope| -slope.recip()).filter(|x| sort == Sort::Real || x.is_integer()) else {
            return Ok(None);
        };
        let (line, factor) = (simple(self, Op::Mul, &[slope, unknown])?, self.rational(factor));
        let error = simple(self, Op::Sub, &[gap, line, rest])?;
        let is_linear = self.value(error) == Some(&Value::default_for(&sort));
        is_linear.then(|| simple(self, Op::Mul, &[factor, rest])).transpose()
    }

    /// Literals, none a conjunction, that together say what `formulas` do.
    pub(super) fn conjuncts(&self, formulas: &[Term]) -> Vec<Literal> {
        let mut pending = Vec::from_iter(formulas.iter().rev().map(|&formula| self.unnegated(formula, true)));
        let (mut found, mut met) = (Vec::new(), FxHashSet::default());
        while let Some(literal) = pending.pop() {
            match met.insert(literal).then(|| self.junction(literal)) {
                Some(Some((true, parts))) => pending.extend(parts.into_iter().rev()),
                Some(_) => found.push(literal),
                None => {}
            }
        }
        found
    }

    fn unnegated(&self, mut formula: Term, mut truth: bool) -> Literal {
        while *self.op(formula) == Op::Not {
            (formula, truth) = (self.args(formula)[0], !truth);
        }
        (formula, truth)
    }

    /// Those of a connective; `None` for an atom.
    pub(super) fn operands(&self, formula: Term) -> Option<Vec<Literal>> {
        let is_connective = match (self.op(formula), self.args(formula)) {
            (Op::Eq | Op::Distinct, &[left, _]) => *self.sort(left) == Sort::Bool,
            (op, _) => matches!(op, Op::And | Op::Or | Op::Implies | Op::Xor | Op::Ite | Op::Constant(_)),
        };
        is_connective.then(|| self.args(formula).iter().map(|&arg| self.unnegated(arg, true)).collect())
    }

    /// Whether a literal is a conjunction rather than a disjunction, and of what; `None` if it is neither.
    fn junction(&self, (formula, truth): Literal) -> Option<(bool, Vec<Literal>)> {
        let op = self.op(formula);
        let part = |(place, &arg): (usize, &Term)| self.unnegated(arg, truth != (*op == Op::Implies && place == 0));
        let is_conjunction = (*op == Op::And || formula == Term::TRUE) == truth;
        matches!(op, Op::And | Op::Or | Op::Implies | Op::Constant(_))
            .then(|| (is_conjunction, self.args(formula).iter().enumerate().map(part).collect()))
    }
}
