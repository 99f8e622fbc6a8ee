//! Keeps each `ubv_to_int` equal to its word. `int_to_bv` is the word whose reading is a remainder.
//!
//! The word and the number are variables of two plugins, and each is offered the other's value. Where a full assignment
//! has them differ, the atoms over the word are translated into arithmetic, so that order, equality and remainders cross.

use mcsat_algebra::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::certify::Translation;
use super::eager::term_of;
use super::translate::Translator;
use super::{Atom, width};
use crate::rewrite::Words;
use crate::search::backtrack::Cursor;
use crate::search::{Context, Fault, Halt, Level, Lit, Plugin, Var};
use crate::term::{BitVector, BvOp, Expander, Op, Signs, Term, Value};
use crate::threshold::Threshold;

/// After this many disagreements of a pair, its bits cross too. They make the arithmetic much harder.
const PATIENCE: Threshold<u32> = Threshold(6, 1);

/// Up to this width order alone crosses: it pins a word down in a few lemmas, and brings no remainders.
const NARROW: Threshold<u32> = Threshold(5, 2);

#[derive(Debug)]
struct Pair {
    word: Var,
    number: Var,
    disagreements: u32,
}

/// The conversions between bit-vectors and integers.
#[derive(Debug, Default)]
pub struct Conversions {
    pairs: Vec<Pair>,
    /// The number of each word of a pair, and the word of each number.
    partners: FxHashMap<Var, Var>,
    /// The atoms that are tied to their translations, with those.
    translated: FxHashMap<Var, Var>,
    expander: Expander,
    seen: Cursor,
    rounds: u64,
}

impl Conversions {
    fn translator<'a>(&'a mut self, cx: &'a mut Context) -> Translator<'a> {
        Translator { budget: cx.budget, terms: cx.terms_mut(), expander: &mut self.expander }
    }

    fn add_pair(&mut self, term: Term, number: Var, word: Term, cx: &mut Context) -> Result<(), Fault> {
        let width = width(cx.terms(), word);
        let mut translator = self.translator(cx);
        let (zero, limit) = (translator.number(Integer::ZERO), translator.power_of_two(width));
        for bound in [translator.compare(term, Signs::GE, zero)?, translator.compare(term, Signs::LT, limit)?] {
            let bound = cx.literal(bound);
            cx.add_axiom(vec![bound]);
        }
        let word = cx.variable(word);
        self.partners.extend([(word, number), (number, word)]);
        self.pairs.push(Pair { word, number, disagreements: 0 });
        Ok(())
    }

    /// Adds the clauses that make the bit-vector literal `lit` equivalent to its translation, and returns that.
    fn translate(&mut self, lit: Lit, is_lasting: bool, cx: &mut Context) -> Result<Lit, Fault> {
        let term = term_of(lit.var(), cx)?;
        let Some(atom) = Atom::of(cx.terms(), term) else { return Ok(lit) };
        let plain = cx.certifies().then(|| Translation::new(term, atom, &mut self.translator(cx))).transpose()?;
        let formula = plain.as_ref().map_or_else(|| self.translator(cx).atom(atom), |plain| Ok(plain.formula))?;
        let image = cx.literal(formula).with_truth(lit.is_positive());
        if !self.translated.contains_key(&lit.var()) {
            for clause in [vec![!lit, image], vec![lit, !image]] {
                plain.iter().for_each(|plain| cx.justify(|| plain.clone().why()));
                if is_lasting { cx.add_axiom(clause) } else { cx.add_lemma(clause) }
            }
            self.translated.extend(is_lasting.then_some((lit.var(), image.var())));
        }
        Ok(image)
    }

    /// Translates the asserted atoms over `words`, and the equalities that other theories and definitions made.
    fn translate_atoms_over(&mut self, words: &FxHashSet<Var>, cx: &mut Context) -> Result<(), Fault> {
        cx.budget.spend(cx.trail().entries().len() as u64)?;
        let is_wanted = |var: Var| !cx.is_invented(var) || cx.is_decidable(var) && cx.support(var).len() > 1;
        let is_over_words = |var: Var| cx.support(var).iter().any(|word| words.contains(word));
        let entries = cx.trail().entries().iter().copied();
        let new = entries.filter(|lit| is_over_words(lit.var()) && !self.translated.contains_key(&lit.var()));
        for lit in new.filter(|lit| is_wanted(lit.var())).collect::<Vec<_>>() {
            self.translate(lit, true, cx)?;
        }
        Ok(())
    }

    /// Adds lemmas that rule out that the word of a pair is `own` while its number is `other`.
    fn separate(&mut self, index: usize, own: &BitVector, other: &BitVector, cx: &mut Context) -> Result<(), Fault> {
        let pair = &mut self.pairs[index];
        pair.disagreements += 1;
        let (word, crosses_bits) =
            (term_of(pair.word, cx)?, pair.disagreements > PATIENCE.get() && own.width > NARROW.get());
        let difference = own.xor(other).bits;
        let (highest, lowest) = (difference.bit_length() - 1, difference.trailing_zeros().unwrap_or(0) as u32);
        let mut words = Words::new(cx.terms_mut());
        let fence = words.constant(BitVector::new(own.width, (&own.max(other).bits >> highest) << highest));
        let (bit, one) = (words.slice(word, lowest, 1), words.number(1, 1));
        let (is_below, is_set) = (words.less(word, fence), words.equal(bit, one));
        self.translate(cx.literal(is_below), false, cx)?;
        if crosses_bits {
            self.translate(cx.literal(is_set), true, cx)?;
        }
        Ok(())
    }

    /// The literals that say that `word`, and its number, have `value`.
    fn agreement(&mut self, word: Var, value: BitVector, cx: &mut Context) -> Result<[Lit; 2], Fault> {
        let word = term_of(word, cx)?;
        let mut words = Words::new(cx.terms_mut());
        let value = words.constant(value);
        let equation = words.equal(word, value);
        let lit = cx.literal(equation);
        Ok([lit, self.translate(lit, false, cx)?])
    }
}

/// The value of the word of `pair`, and that of its number as a word.
fn values(pair: &Pair, cx: &Context) -> Option<(BitVector, BitVector)> {
    let own = cx.trail().value(pair.word)?.as_bit_vector()?;
    Some((own.clone(), BitVector::new(own.width, cx.trail().value(pair.number)?.as_integer()?.clone())))
}

impl Plugin for Conversions {
    fn register(&mut self, term: Term, var: Var, cx: &mut Context) -> Result<(), Fault> {
        match (cx.terms().op(term), cx.terms().args(term)) {
            (Op::Bv(BvOp::UbvToInt), &[word]) if !self.partners.contains_key(&var) => {
                self.add_pair(term, var, word, cx)
            }
            (&Op::Bv(BvOp::IntToBv(width)), &[number]) => {
                let mut translator = self.translator(cx);
                let (reading, remainder) = (translator.unsigned(term), translator.wrapped(number, width));
                let equation = translator.compare(reading, Signs::EQ, remainder)?;
                let equation = cx.literal(equation);
                cx.add_axiom(vec![equation]);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn propagate(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while let Some(entry) = (!self.pairs.is_empty()).then(|| self.seen.next(cx.trail())).flatten() {
            let Some(value) = cx.trail().value(entry.var()) else { continue };
            let Some(&partner) = self.partners.get(&entry.var()) else { continue };
            let offer = match (value.as_bit_vector(), value.as_integer()) {
                (Some(word), _) => Value::from(word.bits.clone()),
                (_, Some(number)) => BitVector::new(width(cx.terms(), term_of(partner, cx)?), number.clone()).into(),
                _ => continue,
            };
            cx.suggest(partner, offer);
        }
        Ok(())
    }

    fn final_check(&mut self, cx: &mut Context) -> Result<(), Halt> {
        let mut torn = Vec::new();
        for (index, pair) in self.pairs.iter().enumerate() {
            let (own, other) = values(pair, cx).ok_or_else(|| Fault::internal("a conversion has no value"))?;
            torn.extend((own != other).then_some((index, pair.word, own, other)));
        }
        if torn.is_empty() {
            return Ok(());
        }
        let wide = torn.iter().filter(|(.., value)| value.width > NARROW.get()).map(|&(_, word, ..)| word);
        self.translate_atoms_over(&wide.collect(), cx)?;
        // Each side satisfies its own atoms. They take turns at having their values tried on the other.
        self.rounds += 1;
        let mut wishes = Vec::new();
        for (index, word, own, other) in torn {
            self.separate(index, &own, &other, cx)?;
            wishes.extend(self.agreement(word, if self.rounds % 2 == 1 { other } else { own }, cx)?);
        }
        cx.restart_with(wishes);
        Ok(())
    }

    fn undo_from(&mut self, level: Level) {
        self.seen.undo_from(level);
    }

    fn remove(&mut self, removed: &[Var]) {
        if !self.pairs.is_empty() {
            let removed: FxHashSet<Var> = removed.iter().copied().collect();
            self.pairs.retain(|pair| !removed.contains(&pair.number));
            for map in [&mut self.partners, &mut self.translated] {
                map.retain(|from, to| !removed.contains(from) && !removed.contains(to));
            }
        }
    }

    fn statistics(&self, counters: &mut Vec<(&'static str, u64)>) {
        counters.push(("conversion-rounds", self.rounds));
    }
}
