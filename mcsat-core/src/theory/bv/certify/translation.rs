//! An atom as integer arithmetic, by nothing but the axioms of `ubv_to_int`.

use std::sync::Arc;

use mcsat_algebra::Stopped;
use rustc_hash::FxHashMap;

use crate::certificate::{Hint, Literal, Number, Why, Writer, readings};
use crate::term::{Op, Signs, Term, Visit};
use crate::theory::bv::Atom;
use crate::theory::bv::translate::{Translator, arithmetical};

pub(in crate::theory::bv) struct Translation {
    atom: Term,
    pub formula: Term,
    /// The comparison of the readings of the sides, and what their definitions make of it.
    comparisons: [Term; 2],
    /// Readings, each with its definition.
    definitions: Vec<[Term; 2]>,
    /// The parts of those definitions, each followed by what it becomes, arguments first.
    pairs: Vec<Term>,
}

impl Translation {
    pub fn new(term: Term, atom: Atom, translator: &mut Translator) -> Result<Arc<Self>, Stopped> {
        let (mut images, mut definitions, mut pairs) = (FxHashMap::default(), Vec::new(), Vec::new());
        let terms = &*translator.terms;
        let visit = |word| if arithmetical(terms, word).is_some() { Visit::Enter } else { Visit::Leaf };
        for word in terms.post_order(&atom.sides, visit) {
            translator.budget.spend(50)?;
            let terms = &mut *translator.terms;
            let (reading, is_open) = (readings::unsigned(terms, word), arithmetical(terms, word).is_some());
            let image = match readings::definition(terms, word).filter(|_| is_open || terms.value(word).is_some()) {
                Some(definition) => {
                    let parts = terms.post_order(&[definition], |part| Visit::unless(images.contains_key(&part)));
                    let image = terms.replace(definition, &mut images);
                    pairs.extend(parts.into_iter().flat_map(|part| [part, *images.get(&part).unwrap_or(&part)]));
                    definitions.push([reading, definition]);
                    image
                }
                None => {
                    let variable = translator.unsigned(word);
                    definitions.extend((variable != reading).then_some([variable, reading]));
                    variable
                }
            };
            images.insert(reading, image);
        }
        let sides = atom.sides.map(|side| readings::unsigned(translator.terms, side));
        let [left, right] = sides.map(|side| images[&side]);
        let (op, signs) = if atom.is_equation { (Op::Eq, Signs::EQ) } else { (Op::Lt, Signs::LT) };
        let comparisons = [sides, [left, right]].map(|sides| Literal::new(translator.terms, op.clone(), &sides).atom());
        pairs.extend(comparisons);
        let formula = translator.compare(left, signs, right)?;
        Ok(Arc::new(Self { atom: term, formula, comparisons, definitions, pairs }))
    }

    /// The reason for either clause of the equivalence.
    pub fn why(self: Arc<Self>) -> Why {
        Why::Valid(Some(Box::new(move |writer, clause| self.prove(clause, writer))))
    }

    fn prove(&self, clause: &[Literal], writer: &mut Writer) -> Result<Option<Number>, Stopped> {
        let mut premises = Vec::new();
        for &[reading, definition] in &self.definitions {
            let (equation, axioms) = (Literal::equation(writer.terms, reading, definition), writer.axioms(reading));
            premises.push(Hint::Step(writer.resolve(&[equation], &[axioms])));
        }
        let [link, last] = self.comparisons.map(|comparison| Literal::equation(writer.terms, comparison, self.formula));
        if self.comparisons[1] != self.formula {
            premises.push(Hint::Step(writer.prove(&[last])?));
        }
        let linked = Hint::Step(writer.chain("congruence", &[link], &premises, [&self.pairs, &[]]));
        let hints = [linked, writer.axioms(link.atom()), writer.axioms(self.atom)];
        Ok(Some(writer.resolve(clause, &hints)))
    }
}
