//! The clauses that say what the operator of a term means.

use mcsat_algebra::Rational;
use mcsat_core::{BvOp, Constructor, Op, Sort, Symbol, Term, Value};

use super::readings;
use crate::Result;
use crate::terms::{Literal, Terms};

/// Gives each axiom of `term` to `take`.
pub fn each(term: Term, terms: &mut Terms, take: &mut dyn FnMut(&[Literal])) -> Result<()> {
    let (op, args) = (terms.op(term).clone(), terms.args(term).to_vec());
    let mut axioms = Axioms { term, terms, take };
    match (op, &args[..]) {
        (Op::And, _) => axioms.disjunction(false, &args, |_| false),
        (Op::Or, _) => axioms.disjunction(true, &args, |_| true),
        (Op::Implies, _) => axioms.disjunction(true, &args, |index| index == 1),
        (Op::Xor, &[left, right]) => axioms.equivalence(false, left, right),
        (Op::Eq, &[left, right]) => axioms.equation(left, right),
        (Op::Ite, &[condition, then, otherwise]) => axioms.choice(condition, then, otherwise),
        (Op::Distinct, _) => axioms.distinct(&args),
        (Op::Purified, &[inner]) => axioms.equals_unless(&[], inner),
        (Op::Abs, &[number]) => axioms.absolute(number),
        (Op::ToInt, &[number]) => axioms.floor(number),
        (Op::IsInt, &[number]) => axioms.is_integer(number),
        (op @ (Op::Div | Op::IntDiv | Op::Mod), &[dividend, divisor]) => axioms.division(op, dividend, divisor),
        (Op::Root(degree), &[base]) => axioms.root(degree, base),
        (Op::Apply, &[function, a, b, c]) if axioms.terms.is_majority(function) => axioms.majority([a, b, c]),
        (Op::Bv(op @ (BvOp::Udiv | BvOp::Urem | BvOp::Lshr)), &[a, b]) => axioms.reduction(op, a, b),
        (Op::Bv(BvOp::Ult), &[a, b]) => axioms.compares_readings(Op::Lt, [a, b]),
        (Op::Bv(BvOp::UbvToInt), &[word]) => axioms.unsigned(word),
        (Op::Bv(BvOp::SbvToInt), &[word]) => axioms.signed(word),
        (Op::Apply, [array, point @ ..]) => axioms.read(*array, point),
        (Op::Is(constructor), &[whole]) => axioms.test(&constructor, whole),
        (Op::Construct(constructor), _) => axioms.construction(&constructor, &args),
        (Op::Constant(value), _) => match (&*value, axioms.terms.sort(term).as_datatype()) {
            (&Value::Element(index), Some(datatype)) => {
                axioms.construction(&datatype.constructor(index).ok_or("there is no such constructor")?, &[])
            }
            _ => Err("the term has no axioms".into()),
        },
        _ => Err("the term has no axioms".into()),
    }
}

struct Axioms<'a, 'b> {
    term: Term,
    terms: &'a mut Terms<'b>,
    take: &'a mut dyn FnMut(&[Literal]),
}

/// Connectives and equations.
impl Axioms<'_, '_> {
    fn literal(&self, formula: Term, truth: bool) -> Result<Literal> {
        self.terms.as_literal(formula).map(|literal| if truth { literal } else { !literal })
    }

    fn all<const N: usize>(&mut self, clauses: [&[Literal]; N]) -> Result<()> {
        clauses.into_iter().for_each(&mut self.take);
        Ok(())
    }

    /// Unless one of `escapes` holds, `op(args)` does.
    fn holds_unless(&mut self, escapes: &[Literal], op: Op, args: &[Term]) -> Result<()> {
        let atom = self.terms.atom(op, args)?;
        self.all([&[escapes, &[atom]].concat()])
    }

    fn equals_unless(&mut self, escapes: &[Literal], other: Term) -> Result<()> {
        self.holds_unless(escapes, Op::Eq, &[self.term, other])
    }

    /// The term is `truth` just if some argument has the truth value that its position is given.
    fn disjunction(&mut self, truth: bool, args: &[Term], wanted: fn(usize) -> bool) -> Result<()> {
        let whole = self.literal(self.term, truth)?;
        let mut clause = Vec::with_capacity(args.len() + 1);
        for (index, &arg) in args.iter().enumerate() {
            clause.push(self.literal(arg, wanted(index))?);
            (self.take)(&[!clause[index], whole]);
        }
        clause.push(!whole);
        self.all([&clause])
    }

    /// The term is `truth` just if both sides agree.
    fn equivalence(&mut self, truth: bool, left: Term, right: Term) -> Result<()> {
        let (same, a, b) = (self.literal(self.term, truth)?, self.literal(left, true)?, self.literal(right, true)?);
        self.all([&[!same, !a, b], &[!same, a, !b], &[same, a, b], &[same, !a, !b]])
    }

    fn equation(&mut self, left: Term, right: Term) -> Result<()> {
        let same = self.literal(self.term, true)?;
        match (self.terms.sort(left), self.terms.value(left), self.terms.value(right)) {
            _ if left == right => self.all([&[same]]),
            (Sort::Bool, ..) => self.equivalence(true, left, right),
            (Sort::Function(_), ..) => {
                let point = self.terms.witness(self.term)?;
                let [left, right] =
                    [left, right].map(|array| self.terms.make(Op::Apply, &[&[array], &point[..]].concat()));
                let agree = self.terms.atom(Op::Eq, &[left?, right?])?;
                self.all([&[same, !agree]])
            }
            (Sort::Tuple(_), ..) => Ok(()),
            (_, Some(left), Some(right)) => self.all([&[if left == right { same } else { !same }]]),
            (Sort::BitVec(_), ..) => self.compares_readings(Op::Eq, [left, right]),
            (Sort::Int | Sort::Real, ..) => {
                let is_less = self.terms.atom(Op::Lt, &[left, right])?;
                self.holds_unless(&[same, is_less], Op::Lt, &[right, left])
            }
            _ => Ok(()),
        }
    }

    fn choice(&mut self, condition: Term, then: Term, otherwise: Term) -> Result<()> {
        let c = self.literal(condition, true)?;
        if *self.terms.sort(self.term) == Sort::Bool {
            let (own, a, b) =
                (self.literal(self.term, true)?, self.literal(then, true)?, self.literal(otherwise, true)?);
            self.all([&[!c, !a, own], &[!c, a, !own], &[c, !b, own], &[c, b, !own], &[!a, !b, own], &[a, b, !own]])
        } else {
            self.equals_unless(&[!c], then)?;
            self.equals_unless(&[c], otherwise)
        }
    }

    fn distinct(&mut self, args: &[Term]) -> Result<()> {
        let mut equations = Vec::new();
        for (index, &left) in args.iter().enumerate() {
            for &right in &args[..index] {
                equations.push(self.terms.make(Op::Eq, &[left, right])?);
            }
        }
        self.disjunction(false, &equations, |_| true)
    }
}

/// Numbers.
impl Axioms<'_, '_> {
    fn compare_with_zero(&mut self, op: Op, number: Term) -> Result<Literal> {
        let zero = self.terms.constant(Rational::ZERO)?;
        self.terms.atom(op, &[number, zero])
    }

    fn absolute(&mut self, number: Term) -> Result<()> {
        let (is_natural, opposite) = (self.compare_with_zero(Op::Ge, number)?, self.terms.make(Op::Neg, &[number])?);
        self.equals_unless(&[!is_natural], number)?;
        self.equals_unless(&[is_natural], opposite)
    }

    fn floor(&mut self, number: Term) -> Result<()> {
        let one = self.terms.constant(Rational::ONE)?;
        let next = self.terms.make(Op::Add, &[self.term, one])?;
        self.holds_unless(&[], Op::Le, &[self.term, number])?;
        self.holds_unless(&[], Op::Lt, &[number, next])
    }

    fn is_integer(&mut self, number: Term) -> Result<()> {
        let floor = self.terms.make(Op::ToInt, &[number])?;
        let is_floor = self.terms.make(Op::Eq, &[floor, number])?;
        self.disjunction(true, &[is_floor], |_| true)
    }

    /// Where `is_undefined`, the term is the value at `args` of the unspecified function with this index.
    fn unspecified(&mut self, is_undefined: Literal, index: usize, args: &[Term]) -> Result<()> {
        let function = self.terms.symbol(Symbol::unspecified()[index]);
        let value = self.terms.make(Op::Apply, &[&[function], args].concat())?;
        self.equals_unless(&[!is_undefined], value)
    }

    fn division(&mut self, op: Op, dividend: Term, divisor: Term) -> Result<()> {
        let is_zero = self.compare_with_zero(Op::Eq, divisor)?;
        let quotient = if op == Op::Mod { self.terms.make(Op::IntDiv, &[dividend, divisor])? } else { self.term };
        let product = self.terms.make(Op::Mul, &[quotient, divisor])?;
        let rest = self.terms.make(Op::Sub, &[dividend, product])?;
        match op {
            Op::Div => {
                self.unspecified(is_zero, 0, &[dividend])?;
                self.holds_unless(&[is_zero], Op::Eq, &[product, dividend])
            }
            Op::IntDiv => {
                self.unspecified(is_zero, 1, &[dividend])?;
                self.holds_unless(&[is_zero], Op::Le, &[product, dividend])?;
                for size in [divisor, self.terms.make(Op::Neg, &[divisor])?] {
                    let is_positive = self.compare_with_zero(Op::Gt, size)?;
                    self.holds_unless(&[!is_positive], Op::Lt, &[rest, size])?;
                }
                Ok(())
            }
            _ => {
                self.unspecified(is_zero, 2, &[dividend])?;
                self.equals_unless(&[is_zero], rest)
            }
        }
    }

    fn root(&mut self, degree: u32, base: Term) -> Result<()> {
        let power = self.terms.make(Op::Pow(degree), &[self.term])?;
        if degree % 2 == 1 {
            return self.holds_unless(&[], Op::Eq, &[power, base]);
        }
        let (is_negative, is_natural) =
            (self.compare_with_zero(Op::Lt, base)?, self.compare_with_zero(Op::Ge, self.term)?);
        let degree = self.terms.constant(i64::from(degree).into())?;
        self.unspecified(is_negative, 3, &[base, degree])?;
        self.holds_unless(&[is_negative], Op::Eq, &[power, base])?;
        self.all([&[is_negative, is_natural]])
    }
}

/// Bit-vectors.
impl Axioms<'_, '_> {
    fn majority(&mut self, inputs: [Term; 3]) -> Result<()> {
        let [own, a, b, c] = [self.term, inputs[0], inputs[1], inputs[2]].map(|formula| self.literal(formula, true));
        let (own, a, b, c) = (own?, a?, b?, c?);
        self.all([&[!a, !b, own], &[!a, !c, own], &[!b, !c, own], &[a, b, !own], &[a, c, !own], &[b, c, !own]])
    }

    fn compares_readings(&mut self, op: Op, sides: [Term; 2]) -> Result<()> {
        let [left, right] = sides.map(|side| readings::unsigned(side, self.terms));
        let comparison = self.terms.make(op, &[left?, right?])?;
        self.disjunction(true, &[comparison], |_| true)
    }

    fn unsigned(&mut self, word: Term) -> Result<()> {
        let is_natural = self.compare_with_zero(Op::Ge, self.term)?;
        let modulus = readings::power_of_two(readings::width(word, self.terms)?, self.terms)?;
        self.all([&[is_natural]])?;
        self.holds_unless(&[], Op::Lt, &[self.term, modulus])?;
        readings::definition(word, self.terms)?.map_or(Ok(()), |definition| self.equals_unless(&[], definition))
    }

    fn signed(&mut self, word: Term) -> Result<()> {
        let width = readings::width(word, self.terms)?;
        let zero = self.terms.queries.terms_mut().bit_vector(width, 0)?;
        let is_negative = self.terms.make(Op::Bv(BvOp::Slt), &[word, zero])?;
        let choice = [is_negative, readings::power_of_two(width, self.terms)?, self.terms.constant(Rational::ZERO)?];
        let parts = [readings::unsigned(word, self.terms)?, self.terms.make(Op::Ite, &choice)?];
        let difference = self.terms.make(Op::Sub, &parts)?;
        self.equals_unless(&[], difference)
    }

    /// The bounds of a quotient, a remainder or a shift, which its circuit hides.
    fn reduction(&mut self, op: BvOp, a: Term, b: Term) -> Result<()> {
        let sort = self.terms.sort(a).clone();
        let [zero, ones] = [0, -1].map(|number| self.terms.queries.terms_mut().numeral(sort.clone(), number));
        let is_zero = self.terms.atom(Op::Eq, &[b, zero?])?;
        let has_grown = self.terms.atom(Op::Bv(BvOp::Ult), &[a, self.term])?;
        if op == BvOp::Udiv {
            self.equals_unless(&[!is_zero], ones?)?;
            return self.all([&[is_zero, !has_grown]]);
        } else if op == BvOp::Urem {
            self.holds_unless(&[is_zero], Op::Bv(BvOp::Ult), &[self.term, b])?;
        }
        self.all([&[!has_grown]])
    }
}

/// Arrays and datatypes.
impl Axioms<'_, '_> {
    fn read(&mut self, array: Term, point: &[Term]) -> Result<()> {
        match (self.terms.op(array), &self.terms.args(array).to_vec()[..]) {
            (Op::ConstArray, &[element]) => self.equals_unless(&[], element),
            (Op::Update, [below, written @ .., element]) => {
                let (old, mut misses) = (self.terms.make(Op::Apply, &[&[*below], point].concat())?, Vec::new());
                for (&read, &written) in point.iter().zip(written) {
                    let is_same = self.terms.atom(Op::Eq, &[read, written])?;
                    self.equals_unless(&[is_same], old)?;
                    misses.extend((read != written).then_some(!is_same));
                }
                self.equals_unless(&misses, *element)
            }
            _ => Err("the term has no axioms".into()),
        }
    }

    fn fields(&mut self, constructor: &Constructor, whole: Term) -> Result<Vec<Term>> {
        constructor.selectors().map(|selector| self.terms.make(Op::Select(selector), &[whole])).collect()
    }

    /// Just one tester holds, and it does just if its constructor makes `whole` of the fields of that.
    fn test(&mut self, constructor: &Constructor, whole: Term) -> Result<()> {
        let fields = self.fields(constructor, whole)?;
        let rebuilt = self.terms.make(Op::Construct(constructor.clone()), &fields)?;
        let is_rebuilt = self.terms.make(Op::Eq, &[whole, rebuilt])?;
        self.disjunction(true, &[is_rebuilt], |_| true)?;
        let tests = constructor.datatype().constructors().map(|case| self.terms.atom(Op::Is(case), &[whole]));
        let (tests, own) = (tests.collect::<Result<Vec<_>>>()?, self.literal(self.term, true)?);
        tests.iter().filter(|&&test| test != own).for_each(|&test| (self.take)(&[!own, !test]));
        self.all([&tests])
    }

    fn construction(&mut self, constructor: &Constructor, args: &[Term]) -> Result<()> {
        for (field, &arg) in self.fields(constructor, self.term)?.into_iter().zip(args) {
            self.holds_unless(&[], Op::Eq, &[field, arg])?;
        }
        self.holds_unless(&[], Op::Is(constructor.clone()), &[self.term])
    }
}
