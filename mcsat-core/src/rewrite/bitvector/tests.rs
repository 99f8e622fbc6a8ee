//! Each operator and rewrite against the evaluator, on all values of small widths.

use mcsat_algebra::Budget;

use super::Words;
use crate::model::{Evaluator, Model};
use crate::rewrite::Rewriter;
use crate::term::BvOp::{self, *};
use crate::term::{BitVector, Op, Sort, Symbol, Term, TermStore, Value, Visit};

const BINARY: [BvOp; 34] = [
    Concat, And, Or, Xor, Nand, Nor, Xnor, Comp, Add, Sub, Mul, Udiv, Urem, Sdiv, Srem, Smod, Shl, Lshr, Ashr, Ult,
    Ule, Ugt, Uge, Slt, Sle, Sgt, Sge, Uaddo, Saddo, Usubo, Ssubo, Umulo, Smulo, Sdivo,
];

/// Two words `x` and `y` of one width, and a Boolean `p`.
struct Fixture {
    terms: TermStore,
    width: u32,
    symbols: [Symbol; 3],
}

impl Fixture {
    fn new(width: u32) -> Self {
        let word = |name| Symbol::new(name, Sort::BitVec(width));
        Self { terms: TermStore::new(), width, symbols: [word("x"), word("y"), Symbol::new("p", Sort::Bool)] }
    }

    fn leaves(&mut self) -> [Term; 3] {
        self.symbols.clone().map(|symbol| self.terms.symbol(&symbol))
    }

    fn bv(&mut self, op: BvOp, args: &[Term]) -> Term {
        self.terms.apply(Op::Bv(op), args).unwrap()
    }

    fn number(&mut self, number: i64) -> Term {
        self.terms.bit_vector(self.width, number).unwrap()
    }

    /// Words of the fixture's width, in the shapes that rules look for.
    fn operands(&mut self) -> Vec<Term> {
        let ([x, y, p], top) = (self.leaves(), self.width - 1);
        let [zero, one, two, ones] = [0, 1, 2, -1].map(|number| self.number(number));
        let mut pool = vec![x, y, zero, one, two, ones, self.number(1 << top), self.number(5)];
        pool.extend([Not, Neg, RotateLeft(1)].map(|op| self.bv(op, &[x])));
        pool.extend([And, Or, Xor, Add, Mul, Shl, Lshr, Udiv, Urem].map(|op| self.bv(op, &[x, y])));
        pool.extend([Add, Shl, Lshr, Ashr].map(|op| self.bv(op, &[y, one])));
        pool.extend([[p, one, two], [p, x, zero]].map(|args| self.terms.apply(Op::Ite, &args).unwrap()));
        pool
    }

    fn unary(&self) -> Vec<BvOp> {
        let mut ops = vec![Not, Neg, Nego, UbvToInt, SbvToInt];
        ops.extend((0..3).flat_map(|n| [ZeroExtend(n), SignExtend(n), Repeat(n + 1), RotateLeft(n), RotateRight(n)]));
        ops.extend((0..self.width).flat_map(|high| (0..=high).map(move |low| Extract { high, low })));
        ops
    }

    fn normal_forms(&mut self, originals: &[Term]) -> Vec<Term> {
        let (mut rewriter, budget) = (Rewriter::default(), Budget::unlimited());
        originals.iter().map(|&term| rewriter.rewrite(&mut self.terms, term, &budget).unwrap()).collect()
    }

    fn assert_equivalent(&self, originals: &[Term], images: &[Term]) {
        for setting in 0..2i64 << (2 * self.width) {
            let word = |shift: u32| Value::from(BitVector::new(self.width, (setting >> shift).into()));
            let (mut model, mut evaluator) = (Model::default(), Evaluator::default());
            let values = [word(1), word(1 + self.width), Value::Bool(setting & 1 == 1)];
            self.symbols.iter().zip(values).for_each(|(symbol, value)| model.set(symbol.clone(), value));
            for (&original, &image) in originals.iter().zip(images) {
                let [old, new] =
                    [original, image].map(|term| evaluator.evaluate(&self.terms, &model, term, &Budget::unlimited()));
                let show = |term| self.terms.display(term);
                assert_eq!(old, new, "{} became {}", show(original), show(image));
            }
        }
    }

    fn assert_rewrites_hold(&mut self, originals: &[Term]) {
        let images = self.normal_forms(originals);
        self.assert_equivalent(originals, &images);
    }
}

fn pairs(pool: &[Term]) -> impl Iterator<Item = [Term; 2]> {
    pool.iter().flat_map(move |&a| pool.iter().map(move |&b| [a, b]))
}

#[test]
fn every_operator_keeps_its_value_on_operands_of_every_shape() {
    for width in 1..=3 {
        let mut fixture = Fixture::new(width);
        let (pool, mut originals) = (fixture.operands(), Vec::new());
        for op in fixture.unary() {
            originals.extend(pool.iter().map(|&operand| fixture.bv(op, &[operand])));
        }
        for op in BINARY.map(Op::Bv).into_iter().chain([Op::Eq]) {
            // At the widest, only one operand takes all shapes.
            let is_taken = |args: &[Term; 2]| width < 3 || args.contains(&pool[0]);
            originals.extend(pairs(&pool).filter(is_taken).map(|args| fixture.terms.apply(op.clone(), &args).unwrap()));
        }
        fixture.assert_rewrites_hold(&originals);
    }
}

#[test]
fn nested_terms_of_mixed_widths_keep_their_values() {
    let (mut fixture, mut rng) = (Fixture::new(3), fastrand::Rng::with_seed(4));
    let mut originals = Vec::new();
    for _ in 0..40 {
        let mut pool = fixture.operands();
        for _ in 0..80 {
            let [a, b] = [pool.len() - 1 - rng.usize(..8), rng.usize(..pool.len())].map(|index| pool[index]);
            let width = fixture.terms.sort(a).width().unwrap();
            let (low, wanted) = (rng.u32(..width), rng.u32(1..8));
            let number = fixture.bv([UbvToInt, SbvToInt][rng.usize(..2)], &[b]);
            let (op, args) = match rng.u32(..8) {
                0 => (Op::Bv(Extract { high: rng.u32(low..width), low }), vec![a]),
                1 => (Op::Bv([Not, Neg, SignExtend(2), ZeroExtend(1)][rng.usize(..4)]), vec![a]),
                2 => (Op::Bv(IntToBv(wanted)), vec![number]),
                3 => (Op::Eq, vec![a, b]),
                _ => (Op::Bv(BINARY[rng.usize(..BINARY.len())]), vec![a, b]),
            };
            let Ok(term) = fixture.terms.apply(op, &args) else { continue };
            originals.push(term);
            pool.extend(fixture.terms.sort(term).width().filter(|&width| width < 12).map(|_| term));
        }
    }
    fixture.assert_rewrites_hold(&originals);
}

#[test]
fn arithmetic_on_readings_keeps_its_value_on_words() {
    let mut fixture = Fixture::new(3);
    let [x, y, _] = fixture.leaves();
    let mut pool = vec![fixture.bv(UbvToInt, &[x]), fixture.bv(UbvToInt, &[y]), fixture.bv(SbvToInt, &[y])];
    pool.extend([-3, 1, 8].map(|number| fixture.terms.integer(number)));
    for (op, a, b) in
        [(Op::Add, 0, 1), (Op::Sub, 0, 2), (Op::Mul, 0, 1), (Op::Mul, 2, 2), (Op::Mul, 0, 3), (Op::Add, 6, 5)]
    {
        pool.push(fixture.terms.apply(op, &[pool[a], pool[b]]).unwrap());
    }
    let mut originals = Vec::new();
    for op in [Op::Eq, Op::Lt, Op::Le] {
        originals.extend(pairs(&pool).map(|args| fixture.terms.apply(op.clone(), &args).unwrap()));
    }
    for width in [1, 3, 7] {
        originals.extend(pool.iter().map(|&number| fixture.bv(IntToBv(width), &[number])));
    }
    let images = fixture.normal_forms(&originals);
    fixture.assert_equivalent(&originals, &images);
    let subterms = fixture.terms.post_order(&images, |_| Visit::Enter);
    assert!(subterms.iter().all(|&term| !fixture.terms.sort(term).is_numeric()));
}

#[test]
fn for_the_search_a_comparison_stays_a_literal() {
    for width in 1..=3 {
        let mut fixture = Fixture::new(width);
        let pool = fixture.operands();
        let (mut originals, mut images) = (Vec::new(), Vec::new());
        for [a, b] in pairs(&fixture.normal_forms(&pool)) {
            originals.extend([Op::Eq, Op::Bv(Ult)].map(|op| fixture.terms.apply(op, &[a, b]).unwrap()));
            images.extend([Words::new(&mut fixture.terms).equal(a, b), Words::new(&mut fixture.terms).less(a, b)]);
        }
        fixture.assert_equivalent(&originals, &images);
        for image in images {
            let (terms, (atom, _)) = (&fixture.terms, super::boolean::strip(&fixture.terms, image));
            let is_over_words = terms.args(atom).first().is_some_and(|&side| terms.sort(side).width().is_some());
            assert!(atom == Term::TRUE || is_over_words, "{}", terms.display(image));
        }
    }
}

#[test]
fn the_ring_laws_and_slicing_decide_equations() {
    let mut fixture = Fixture::new(64);
    let [x, y, _] = fixture.leaves();
    let [sum, difference] = [Add, Sub].map(|op| fixture.bv(op, &[x, y]));
    let squares = [x, y].map(|word| fixture.bv(Mul, &[word, word]));
    let turned = fixture.bv(RotateLeft(9), &[x]);
    let sides = [
        [fixture.bv(Mul, &[sum, difference]), fixture.bv(Sub, &squares)],
        [fixture.bv(Sub, &[sum, y]), x],
        [fixture.bv(RotateRight(9), &[turned]), x],
    ];
    let equations = sides.map(|sides| fixture.terms.apply(Op::Eq, &sides).unwrap());
    assert_eq!(fixture.normal_forms(&equations), [Term::TRUE; 3]);
}

#[test]
fn nested_choices_keep_their_values_and_have_a_shared_branch_once() {
    let mut fixture = Fixture::new(2);
    let ([x, y, p], [one, two]) = (fixture.leaves(), [1, 2].map(|number| fixture.number(number)));
    let conditions = [fixture.bv(Ult, &[x, y]), fixture.bv(Ult, &[y, two]), p];
    let nest = |turns: usize| {
        (0..3).zip([one, y, x]).fold(x, |tree, (depth, leaf)| {
            let [a, b] = if turns >> depth & 1 == 1 { [tree, leaf] } else { [leaf, tree] };
            fixture.terms.apply(Op::Ite, &[conditions[depth], a, b]).unwrap()
        })
    };
    let originals: Vec<Term> = (0..8).map(nest).collect();
    let images = fixture.normal_forms(&originals);
    fixture.assert_equivalent(&originals, &images);
    for image in images {
        let subterms = fixture.terms.post_order(&[image], |_| Visit::Enter);
        assert_eq!(subterms.iter().filter(|&&term| *fixture.terms.op(term) == Op::Ite).count(), 2);
    }
}

#[test]
fn a_division_of_extended_words_is_done_on_the_words() {
    let mut fixture = Fixture::new(3);
    let [x, y, _] = fixture.leaves();
    let [x, y] = [x, y].map(|word| fixture.bv(ZeroExtend(2), &[word]));
    let five = fixture.terms.bit_vector(5, 5).unwrap();
    let originals = [[x, y], [x, five], [five, y]].map(|args| [Udiv, Urem].map(|op| fixture.bv(op, &args))).concat();
    let images = fixture.normal_forms(&originals);
    fixture.assert_equivalent(&originals, &images);
    let is_division = |term: &Term| matches!(fixture.terms.op(*term), Op::Bv(Udiv | Urem));
    let divisions = fixture.terms.post_order(&images, |_| Visit::Enter).into_iter().filter(is_division);
    assert_eq!(divisions.map(|term| fixture.terms.sort(term).width()).collect::<Vec<_>>(), [Some(3); 6]);
}
