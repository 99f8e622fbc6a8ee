//! A second search, of the problem in other terms: words and residues are integers, remainders come with their identities, and
//! nothing is tracked, so every equation can be solved. What it cannot say is left free, so only its `unsat` is certain.

use mcsat_algebra::Budget;
use rustc_hash::{FxHashMap, FxHashSet};

use super::backend::{Backend, Verdict};
use super::{Advice, Command};
use crate::lemmas::LemmaAudit;
use crate::model::Model;
use crate::options::{Options, Technique};
use crate::preprocess::Promise;
use crate::search::Fault;
use crate::term::{BitVector, Sort, Symbol, Term, TermStore, Value};
use crate::theory::{Integers, Residues, identities};

pub(super) struct Restatement {
    backend: Backend,
    commands: Vec<Command>,
    /// The symbols that are words or elements of a field, each with the integer that stands for it.
    words: Vec<(Symbol, Symbol)>,
    options: Options,
}

impl Restatement {
    /// For `formulas` of `source`, which are in normal form.
    pub fn new(source: &TermStore, formulas: &[Term], options: &Options, budget: &Budget) -> Result<Self, Fault> {
        let (mut backend, mut copies) = (Backend::default(), FxHashMap::default());
        let terms = backend.engine.terms_mut();
        let formulas: Vec<Term> = formulas.iter().map(|&formula| terms.import(source, formula, &mut copies)).collect();
        let residues = Residues::new(terms, &formulas, budget)?;
        let formulas = &residues.formulas;
        let Integers { images, leaves, mut facts } = Integers::new(terms, formulas, budget)?;
        let mut restated: Vec<Term> = formulas.iter().map(|formula| images[formula]).collect();
        let readings: FxHashSet<Term> = leaves.iter().map(|leaf| leaf.1).collect();
        facts.extend(identities(terms, &restated, &|number| readings.contains(&number), budget)?);
        restated.extend(&facts);

        let (mut fresh, mut words) = (FxHashMap::default(), Vec::new());
        for (word, reading) in leaves {
            let number = Symbol::new("reading", Sort::Int);
            words.extend(terms.as_symbol(word).map(|word| (word.clone(), number.clone())));
            fresh.insert(reading, terms.symbol(&number));
        }
        let symbol = |term: Term| terms.as_symbol(term).cloned();
        words.extend(residues.leaves.iter().filter_map(|(&element, &(number, _))| symbol(element).zip(symbol(number))));
        let commands =
            restated.into_iter().map(|formula| Command::Assert(terms.replace(formula, &mut fresh))).collect();
        if options.check_lemmas {
            let facts = facts.into_iter().map(|fact| Promise::Implied(Term::TRUE, fact));
            let pairs = images.into_iter().chain(residues.samples(terms)).collect();
            backend.preprocessor.promises.0 = Some(facts.chain([Promise::Equal(pairs)]).collect());
            backend.engine.inspector = Some(Box::new(LemmaAudit::new(true, None)));
        }
        Ok(Self { backend, commands, words, options: options.alone_without(Technique::Restating) })
    }

    /// Goes on until `budget` stops it. Gives a guess at a model of the formulas, or `None` if they have none.
    pub fn search(&mut self, budget: &Budget) -> Result<Option<Model>, Fault> {
        let verdict = self.backend.check(&self.commands, &[], &mut Advice::default(), &self.options, budget)?;
        let Verdict::Sat(model) = verdict else { return Ok(None) };
        let mut guess = Model::clone(&model);
        for (word, number) in &self.words {
            let bits = model.value(number).as_integer().cloned().unwrap_or_default();
            let value = match word.sort() {
                Sort::Field(field) => Value::in_field(field, field.integer(&bits)),
                sort => BitVector::new(sort.width().expect("a word"), bits).into(),
            };
            guess.set(word.clone(), value);
        }
        Ok(Some(guess))
    }
}
