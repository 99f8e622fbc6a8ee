//! What the user's names mean, with a log to take declarations back.

use std::sync::Arc;

use super::Part;
use super::definition::Definition;
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Sexp, Token, Word};
use crate::term::{Name, Op, Sort, Term, slot};

#[derive(Clone)]
pub enum Meaning {
    /// A declared constant, as its term.
    Constant(Term),
    /// A declared function, as its term.
    Function(Term),
    /// A definition without parameters.
    Alias(Term),
    /// A name given by `:named`.
    Label(Term),
    Definition(Arc<Definition>),
    /// Constructors or selectors, each of another datatype.
    Parts(Arc<[Part]>),
    /// Its declaration was refused. It may be declared again.
    Refused,
}

#[derive(Clone)]
pub enum SortMeaning {
    Sort(Sort),
    /// A declared sort or a datatype with this many parameters.
    Constructor(Name, usize),
    /// A defined sort: its parameters and its text.
    Template(Arc<(Vec<Word>, Vec<Token>)>),
    Refused,
}

enum Change {
    Term { word: Word, before: Option<Meaning>, now: Meaning },
    Sort { word: Word, before: Option<SortMeaning> },
}

/// A map from words, dense since most words are names.
struct Table<T>(Vec<Option<T>>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Table<T> {
    fn get(&self, word: Word) -> Option<&T> {
        self.0.get(word.index())?.as_ref()
    }

    fn replace(&mut self, word: Word, entry: Option<T>) -> Option<T> {
        std::mem::replace(slot(&mut self.0, word.index()), entry)
    }
}

#[derive(Default)]
pub struct Names {
    terms: Table<Meaning>,
    sorts: Table<SortMeaning>,
    changes: Vec<Change>,
    /// Each variable of a `let` or a definition: its term, and its place in `shadowed`.
    locals: Table<(Term, usize)>,
    shadowed: Vec<(Word, Option<(Term, usize)>)>,
}

/// A theory's symbol is free for users, since a logic without that theory allows it. These are in every logic.
fn is_built_in(name: Sexp, word: Word) -> bool {
    let is_core =
        |op: &Op| matches!(op, Op::Not | Op::And | Op::Or | Op::Xor | Op::Implies | Op::Eq | Op::Distinct | Op::Ite);
    word.operator().is_some_and(|(op, _)| is_core(op))
        || matches!(name.text(), "true" | "false")
        || matches!(name.bare(), "!" | "_" | "as" | "let" | "forall" | "exists")
}

impl Names {
    pub fn meaning(&self, word: Word) -> Option<&Meaning> {
        self.terms.get(word)
    }

    pub fn sort_meaning(&self, word: Word) -> Option<&SortMeaning> {
        self.sorts.get(word)
    }

    pub fn declare(&mut self, name: Sexp, meaning: Meaning) -> Result<()> {
        let word = name.symbol()?;
        if is_built_in(name, word) {
            return Err(name.fail(format_args!("{name} is built in, and cannot be declared")));
        }
        if !matches!(self.meaning(word), None | Some(Meaning::Refused)) {
            return Err(name.fail(format_args!("{name} is already declared")));
        }
        let before = self.terms.replace(word, Some(meaning.clone()));
        self.changes.push(Change::Term { word, before, now: meaning });
        Ok(())
    }

    /// Says whether another datatype has a part of that name.
    pub(super) fn declare_part(&mut self, name: Sexp, part: Part) -> Result<bool> {
        let word = name.symbol()?;
        let Some(now) = self.overloaded(word, &part) else {
            return self.declare(name, Meaning::Parts([part].into())).map(|()| false);
        };
        let before = self.terms.replace(word, Some(now.clone()));
        self.changes.push(Change::Term { word, before, now });
        Ok(true)
    }

    /// The meaning of `word` with `part` added, if it names only parts of other datatypes.
    fn overloaded(&self, word: Word, part: &Part) -> Option<Meaning> {
        let Meaning::Parts(parts) = self.meaning(word)? else { return None };
        let is_new = parts.iter().all(|other| other.owner != part.owner);
        is_new.then(|| Meaning::Parts(parts.iter().chain([part]).cloned().collect()))
    }

    /// Like [`Self::predefine`], but it takes the name from nothing else.
    pub(super) fn predefine_part(&mut self, word: Word, part: Part) {
        match self.overloaded(word, &part) {
            Some(meaning) => self.predefine(word, meaning),
            None if self.meaning(word).is_none() => self.predefine(word, Meaning::Parts([part].into())),
            None => {}
        }
    }

    pub fn declare_sort(&mut self, name: Sexp, meaning: SortMeaning) -> Result<()> {
        let word = name.symbol()?;
        if matches!(name.text(), "Bool" | "Int" | "Real") {
            return Err(name.fail(format_args!("the sort {name} is built in, and cannot be declared")));
        }
        if !matches!(self.sort_meaning(word), None | Some(SortMeaning::Refused)) {
            return Err(name.fail(format_args!("the sort {name} is already declared")));
        }
        self.changes.push(Change::Sort { word, before: self.sorts.replace(word, Some(meaning)) });
        Ok(())
    }

    /// Gives a term a name from outside the script, for good.
    pub fn predefine(&mut self, word: Word, meaning: Meaning) {
        self.terms.replace(word, Some(meaning));
    }

    /// Gives a sort a name from outside the script, for good.
    pub fn predefine_sort(&mut self, word: Word, sort: Sort) {
        self.sorts.replace(word, Some(SortMeaning::Sort(sort)));
    }

    /// A point to which [`Self::undo`] can return.
    pub fn mark(&self) -> usize {
        self.changes.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for change in self.changes.drain(mark..).rev() {
            match change {
                Change::Term { word, before, .. } => drop(self.terms.replace(word, before)),
                Change::Sort { word, before } => drop(self.sorts.replace(word, before)),
            }
        }
    }

    /// The names of terms that were declared since `mark`, in order.
    pub fn since(&self, mark: usize) -> impl Iterator<Item = (Word, &Meaning)> {
        self.changes[mark..].iter().filter_map(|change| match change {
            Change::Term { word, now, .. } => Some((*word, now)),
            Change::Sort { .. } => None,
        })
    }

    /// The terms that the names stand for.
    pub(super) fn terms(&self) -> impl Iterator<Item = Term> {
        self.terms.0.iter().flatten().filter_map(|meaning| match meaning {
            Meaning::Constant(term) | Meaning::Function(term) | Meaning::Alias(term) | Meaning::Label(term) => {
                Some(*term)
            }
            Meaning::Definition(definition) => Some(definition.body),
            Meaning::Parts(_) | Meaning::Refused => None,
        })
    }

    pub(super) fn local(&self, word: Word) -> Option<Term> {
        self.locals.get(word).map(|&(term, _)| term)
    }

    /// A point to which [`Self::unbind`] can return.
    pub(super) fn depth(&self) -> usize {
        self.shadowed.len()
    }

    pub(super) fn bind(&mut self, word: Word, term: Term) {
        self.shadowed.push((word, self.locals.replace(word, Some((term, self.shadowed.len())))));
    }

    /// Binds one variable of a list that started at `depth`.
    pub(super) fn bind_once(&mut self, name: Sexp, term: Term, depth: usize) -> Result<()> {
        let word = name.symbol()?;
        if self.locals.get(word).is_some_and(|&(_, place)| place >= depth) {
            return Err(name.fail(format_args!("{name} is bound twice in one list")));
        }
        self.bind(word, term);
        Ok(())
    }

    pub(super) fn unbind(&mut self, depth: usize) {
        for (word, before) in self.shadowed.drain(depth..).rev() {
            self.locals.replace(word, before);
        }
    }
}
