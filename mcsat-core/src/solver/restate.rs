//! A second search, of the problem in other terms: words are integers, remainders come with their identities, and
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
use crate::term::{BitVector, Sort, Symbol, Term, TermStore};
use crate::theory::{Integers, identities};

pub(super) struct Restatement {
    backend: Backend,
    commands: Vec<Command>,
    /// The symbols that are words, each with the integer that stands for it.
    words: Vec<(Symbol, Symbol)>,
    options: Options,
}

impl Restatement {
    /// For `formulas` of `source`, which are in normal form.
    pub fn new(source: &TermStore, formulas: &[Term], options: &Options, budget: &Budget) -> Result<Self, Fault> {
        let (mut backend, mut copies) = (Backend::default(), FxHashMap::default());
        let terms = backend.engine.terms_mut();
        let formulas: Vec<Term> = formulas.iter().map(|&formula| terms.import(source, formula, &mut copies)).collect();
        let Integers { images, leaves, mut facts } = Integers::new(terms, &formulas, budget)?;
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
        let commands =
            restated.into_iter().map(|formula| Command::Assert(terms.replace(formula, &mut fresh))).collect();
        if options.check_lemmas {
            let facts = facts.into_iter().map(|fact| Promise::Implied(Term::TRUE, fact));
            backend.preprocessor.promises.0 = Some(facts.chain([Promise::Equal(Vec::from_iter(images))]).collect());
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
            guess.set(word.clone(), BitVector::new(word.sort().width().expect("a word"), bits).into());
        }
        Ok(Some(guess))
    }
}
