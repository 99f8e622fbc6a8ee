//! The clauses that say what an operator means. Each must be among those that the checker has for the same term.

use mcsat_algebra::Rational;

use super::{Literal, readings};
use crate::term::{BvOp, Constructor, Op, Sort, Symbol, Term, TermStore, Value};

/// Whether the axioms of `term` are those of a connective.
pub(super) fn is_connective(terms: &TermStore, term: Term) -> bool {
    match terms.op(term) {
        Op::And | Op::Or | Op::Implies | Op::Xor | Op::Distinct => true,
        Op::Eq | Op::Ite => *terms.sort(terms.args(term)[1]) == Sort::Bool,
        _ => false,
    }
}

/// The axioms of `term`, but that arrays which differ do so at some point: only a [`Writer`](super::Writer) knows that point.
pub(super) fn of(terms: &mut TermStore, term: Term) -> Vec<Vec<Literal>> {
    let (op, args) = (terms.op(term).clone(), terms.args(term).to_vec());
    let mut axioms = Axioms { term, terms, clauses: Vec::new() };
    match (op, &args[..]) {
        (Op::And, _) => axioms.disjunction(false, &args, |_| false),
        (Op::Or, _) => axioms.disjunction(true, &args, |_| true),
        (Op::Implies, _) => axioms.disjunction(true, &args, |index| index == 1),
        (Op::Xor, &[left, right]) => axioms.equivalence(false, left, right),
        (Op::Eq, &[left, right]) => axioms.equation(left, right),
        (Op::Ite, &[condition, then, otherwise]) => axioms.choice(condition, then, otherwise),
        (Op::Distinct, _) => {
            let pairs = args.iter().enumerate().flat_map(|(index, &a)| args[..index].iter().map(move |&b| (a, b)));
            let equations = Vec::from_iter(pairs.map(|(a, b)| Literal::equation(axioms.terms, a, b).atom()));
            axioms.disjunction(false, &equations, |_| true);
        }
        (Op::Purified, &[inner]) => axioms.equals(&[], inner),
        (Op::Abs, &[number]) => {
            let (is_natural, opposite) = (axioms.sign(Op::Ge, number), axioms.number(Op::Neg, &[number]));
            axioms.equals(&[!is_natural], number);
            axioms.equals(&[is_natural], opposite);
        }
        (Op::ToInt, &[number]) => {
            let one = axioms.terms.integer(1);
            let next = axioms.number(Op::Add, &[term, one]);
            axioms.holds(&[], Op::Le, &[term, number]);
            axioms.holds(&[], Op::Lt, &[number, next]);
        }
        (Op::IsInt, &[number]) => {
            let floor = axioms.terms.intern(Op::ToInt, &[number], Sort::Int);
            let is_floor = Literal::equation(axioms.terms, floor, number).atom();
            axioms.disjunction(true, &[is_floor], |_| true);
        }
        (op @ (Op::Div | Op::IntDiv | Op::Mod), &[dividend, divisor]) => axioms.division(op, dividend, divisor),
        (Op::Root(degree), &[base]) => axioms.root(degree, base),
        (Op::Bv(BvOp::UbvToInt), &[word]) => {
            let modulus = readings::power_of_two(axioms.terms, axioms.terms.sort(word).width().unwrap_or(0));
            let is_natural = axioms.sign(Op::Ge, term);
            axioms.clauses.push(vec![is_natural]);
            axioms.holds(&[], Op::Lt, &[term, modulus]);
            readings::definition(axioms.terms, word).into_iter().for_each(|definition| axioms.equals(&[], definition));
        }
        (Op::Bv(BvOp::SbvToInt), &[word]) => {
            readings::signed(axioms.terms, word).into_iter().for_each(|definition| axioms.equals(&[], definition));
        }
        (Op::Apply, [array, point @ ..]) => axioms.read(*array, point),
        (Op::Is(constructor), &[whole]) => axioms.test(&constructor, whole),
        (Op::Construct(constructor), _) => axioms.construction(&constructor, &args),
        (Op::Constant(value), _) => {
            if let (&Value::Element(index), Some(datatype)) = (&*value, axioms.terms.sort(term).as_datatype()) {
                datatype.constructor(index).into_iter().for_each(|constructor| axioms.construction(&constructor, &[]));
            }
        }
        _ => {}
    }
    axioms.clauses
}

struct Axioms<'a> {
    term: Term,
    terms: &'a mut TermStore,
    clauses: Vec<Vec<Literal>>,
}

impl Axioms<'_> {
    fn literals<const N: usize>(&mut self, formulas: [Term; N]) -> [Literal; N] {
        formulas.map(|formula| Literal::of(self.terms, formula))
    }

    /// `op(args)` or one of `escapes`.
    fn holds(&mut self, escapes: &[Literal], op: Op, args: &[Term]) {
        self.clauses.push([escapes, &[Literal::new(self.terms, op, args)]].concat());
    }

    fn equals(&mut self, escapes: &[Literal], other: Term) {
        self.holds(escapes, Op::Eq, &[self.term, other]);
    }

    fn number(&mut self, op: Op, args: &[Term]) -> Term {
        self.terms.apply(op, args).expect("they are numbers")
    }

    fn sign(&mut self, op: Op, number: Term) -> Literal {
        let zero = self.terms.rational(Rational::ZERO);
        Literal::new(self.terms, op, &[number, zero])
    }

    fn disjunction(&mut self, truth: bool, args: &[Term], wanted: fn(usize) -> bool) {
        let whole = Literal::of(self.terms, self.term).with_truth(truth);
        let parts =
            Vec::from_iter((0..).zip(args).map(|(index, &arg)| Literal::of(self.terms, arg).with_truth(wanted(index))));
        self.clauses.extend(parts.iter().map(|&part| vec![!part, whole]));
        self.clauses.push([&parts[..], &[!whole]].concat());
    }

    fn equivalence(&mut self, truth: bool, left: Term, right: Term) {
        let [same, a, b] = self.literals([self.term, left, right]);
        let same = same.with_truth(truth);
        self.clauses.extend([[!same, !a, b], [!same, a, !b], [same, a, b], [same, !a, !b]].map(Vec::from));
    }

    fn equation(&mut self, left: Term, right: Term) {
        let [same] = self.literals([self.term]);
        match (self.terms.sort(left), self.terms.value(left), self.terms.value(right)) {
            _ if left == right => self.clauses.push(vec![same]),
            (Sort::Bool, ..) => self.equivalence(true, left, right),
            (Sort::Function(_) | Sort::Tuple(_), ..) => {}
            (_, Some(left), Some(right)) => self.clauses.push(vec![same.with_truth(left == right)]),
            (Sort::Int | Sort::Real, ..) => {
                let is_less = Literal::new(self.terms, Op::Lt, &[left, right]);
                self.holds(&[same, is_less], Op::Lt, &[right, left]);
            }
            _ => {}
        }
    }

    fn choice(&mut self, condition: Term, then: Term, otherwise: Term) {
        let [c] = self.literals([condition]);
        if *self.terms.sort(self.term) == Sort::Bool {
            let [own, a, b] = self.literals([self.term, then, otherwise]);
            self.clauses.extend([[!c, !a, own], [!c, a, !own], [c, !b, own], [c, b, !own]].map(Vec::from));
        } else {
            self.equals(&[!c], then);
            self.equals(&[c], otherwise);
        }
    }

    fn unspecified(&mut self, is_undefined: Literal, function: &Symbol, args: &[Term]) {
        let function = self.terms.symbol(function);
        let value = self.number(Op::Apply, &[&[function], args].concat());
        self.equals(&[!is_undefined], value);
    }

    fn division(&mut self, op: Op, dividend: Term, divisor: Term) {
        let is_zero = self.sign(Op::Eq, divisor);
        let quotient = if op == Op::Mod { self.number(Op::IntDiv, &[dividend, divisor]) } else { self.term };
        let product = self.number(Op::Mul, &[quotient, divisor]);
        let rest = self.number(Op::Sub, &[dividend, product]);
        match op {
            Op::Div => {
                self.unspecified(is_zero, Symbol::unspecified_for(&op), &[dividend]);
                self.holds(&[is_zero], Op::Eq, &[product, dividend]);
            }
            Op::IntDiv => {
                self.unspecified(is_zero, Symbol::unspecified_for(&op), &[dividend]);
                self.holds(&[is_zero], Op::Le, &[product, dividend]);
                for size in [divisor, self.number(Op::Neg, &[divisor])] {
                    let is_positive = self.sign(Op::Gt, size);
                    self.holds(&[!is_positive], Op::Lt, &[rest, size]);
                }
            }
            _ => {
                self.unspecified(is_zero, Symbol::unspecified_for(&op), &[dividend]);
                self.equals(&[is_zero], rest);
            }
        }
    }

    fn root(&mut self, degree: u32, base: Term) {
        let power = self.number(Op::Pow(degree), &[self.term]);
        if degree % 2 == 1 {
            return self.holds(&[], Op::Eq, &[power, base]);
        }
        let (is_negative, is_natural, degree) =
            (self.sign(Op::Lt, base), self.sign(Op::Ge, self.term), self.terms.integer(degree));
        self.unspecified(is_negative, Symbol::unspecified_for(&Op::Root(2)), &[base, degree]);
        self.holds(&[is_negative], Op::Eq, &[power, base]);
        self.clauses.push(vec![is_negative, is_natural]);
    }

    fn read(&mut self, array: Term, point: &[Term]) {
        match (self.terms.op(array), &self.terms.args(array).to_vec()[..]) {
            (Op::ConstArray, &[element]) => self.equals(&[], element),
            (Op::Update, [below, written @ .., element]) => {
                let (old, mut misses) = (self.terms.with_args(self.term, &[&[*below], point].concat()), Vec::new());
                for (&read, &written) in point.iter().zip(written).filter(|(read, written)| read != written) {
                    let is_same = Literal::equation(self.terms, read, written);
                    self.equals(&[is_same], old);
                    misses.push(!is_same);
                }
                self.equals(&misses, *element);
            }
            _ => {}
        }
    }

    fn fields(&mut self, constructor: &Constructor, whole: Term) -> Vec<Term> {
        constructor
            .selectors()
            .map(|field| self.terms.intern(Op::Select(field.clone()), &[whole], field.sort()))
            .collect()
    }

    fn test(&mut self, constructor: &Constructor, whole: Term) {
        let fields = self.fields(constructor, whole);
        let rebuilt = self.terms.intern_construction(constructor, &fields);
        let is_rebuilt = Literal::equation(self.terms, whole, rebuilt).atom();
        self.disjunction(true, &[is_rebuilt], |_| true);
        let [own] = self.literals([self.term]);
        let tests = Vec::from_iter(
            constructor.datatype().constructors().map(|case| Literal::new(self.terms, Op::Is(case), &[whole])),
        );
        self.clauses.extend(tests.iter().filter(|&&test| test != own).map(|&test| vec![!own, !test]));
        self.clauses.push(tests);
    }

    fn construction(&mut self, constructor: &Constructor, args: &[Term]) {
        for (field, &arg) in self.fields(constructor, self.term).into_iter().zip(args) {
            self.holds(&[], Op::Eq, &[field, arg]);
        }
        self.holds(&[], Op::Is(constructor.clone()), &[self.term]);
    }
}
