//! The lines of steps.

mod names;

use std::fmt::{self, Display, Write};

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashMap;

use super::{Literal, Output};
use crate::model::Model;
use crate::term::{Expander, Op, Term, TermStore};
pub use names::{Name, majority};

/// So many bytes are gathered before they go out.
const BATCH: usize = 1 << 16;

/// The number of a step that was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number(u32);

impl Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(itoa::Buffer::new().format(self.0))
    }
}

/// A step that was written, with its clause.
pub struct Lemma {
    pub number: Number,
    pub clause: Vec<Literal>,
}

/// Finds witnesses in one theory. It gives `None` for what it cannot prove, and may write steps all the same.
#[allow(unused_variables)]
pub trait Prover: Send + Sync {
    /// A step whose clause is the equation of the two terms.
    fn equate(&self, sides: [Term; 2], writer: &mut Writer) -> Result<Option<Number>, Stopped> {
        Ok(None)
    }

    /// A step whose clause has only negations of `facts`.
    fn refute(&self, facts: &[Literal], writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
        Ok(None)
    }
}

/// Whether a counterexample to a clause turns up.
pub type Doubt = fn(&TermStore, &[Literal], &Budget) -> bool;

/// What was written for one store of terms.
pub(super) struct Sheet {
    pub output: Output,
    /// Whole lines, but while one is being made.
    lines: String,
    is_sent: bool,
    /// By term; 0 for one that has no line yet.
    numbers: Vec<u32>,
    terms: u32,
    steps: u32,
    /// Symbols that stand for a formula.
    pub aliases: FxHashMap<Term, Term>,
    /// For a symbol that is a witness: what of, and which one it is.
    pub witnesses: FxHashMap<Term, (Term, usize)>,
    expander: Expander,
    pub provers: &'static [&'static dyn Prover],
    pub is_wrong: Doubt,
}

impl Sheet {
    pub fn new(output: Output, provers: &'static [&'static dyn Prover], is_wrong: Doubt) -> Self {
        let (lines, numbers, aliases, witnesses, expander) = Default::default();
        Self {
            output,
            lines,
            is_sent: false,
            numbers,
            terms: 0,
            steps: 0,
            aliases,
            witnesses,
            expander,
            provers,
            is_wrong,
        }
    }

    pub fn line(&mut self, line: fmt::Arguments) {
        self.lines.write_fmt(line).ok();
        self.end_line();
    }

    fn end_line(&mut self) {
        self.lines.push('\n');
        if self.lines.len() > BATCH {
            self.send();
        }
    }

    pub fn send(&mut self) {
        if !self.lines.is_empty() {
            self.output.write(&self.lines, !std::mem::replace(&mut self.is_sent, true));
            self.lines.clear();
        }
    }

    fn number(&self, term: Term) -> Option<u32> {
        self.numbers.get(term.index()).copied().filter(|&number| number != 0)
    }
}

/// Writes terms and steps.
pub struct Writer<'a> {
    pub(super) sheet: &'a mut Sheet,
    pub terms: &'a mut TermStore,
    pub budget: &'a Budget,
}

impl Writer<'_> {
    /// Writes a step. Its `witness` has only the names of terms that are written.
    pub fn step(&mut self, rule: &str, clause: &[Literal], witness: impl Display) -> Number {
        let names: smallvec::SmallVec<[Name; 8]> = clause.iter().map(|&literal| self.literal(literal)).collect();
        let sheet = &mut *self.sheet;
        sheet.steps += 1;
        let gap = if names.is_empty() { "" } else { " " };
        write!(sheet.lines, "{} {rule}{gap}{} : {witness}", Number(sheet.steps), Spaced(&names)).ok();
        sheet.lines.truncate(sheet.lines.trim_end_matches([' ', ':']).len());
        sheet.end_line();
        Number(sheet.steps)
    }

    /// Writes a line that says what the steps show, and sends all that is written.
    pub fn conclude(&mut self, line: fmt::Arguments) {
        self.sheet.line(line);
        self.sheet.send();
    }

    /// Claims that `model` is optimal, or without one that `values` are not reached.
    pub fn optimum(&mut self, place: usize, values: &[Term], model: Option<&Model>) {
        for (symbol, value) in model.into_iter().flat_map(Model::iter) {
            let pair = [self.terms.symbol(symbol), self.terms.value_term(value, symbol.sort())];
            let names = pair.map(|term| self.name(term));
            self.sheet.line(format_args!("value {}", Spaced(&names)));
        }
        let (word, names) = (
            if model.is_some() { "optimum" } else { "bound" },
            Vec::from_iter(values.iter().map(|&value| self.name(value))),
        );
        self.sheet.line(format_args!("{word} {} {}", place + 1, Spaced(&names)));
    }

    /// Like [`Self::step`], for the clause that not all of `facts` hold.
    pub fn refutation(&mut self, rule: &str, facts: impl IntoIterator<Item = Literal>, witness: impl Display) -> Lemma {
        let clause = Vec::from_iter(facts.into_iter().map(|fact| !fact));
        Lemma { number: self.step(rule, &clause, witness), clause }
    }

    /// The terms, and what expands them into polynomials.
    pub fn polynomials(&mut self) -> (&mut TermStore, &mut Expander) {
        (self.terms, &mut self.sheet.expander)
    }

    pub(super) fn provers(&self) -> &'static [&'static dyn Prover] {
        self.sheet.provers
    }

    /// The equation of which `clause` is the axiom that arrays which differ do so at their witness.
    pub(super) fn extensionality(&self, clause: &[Literal]) -> Option<Term> {
        let &[one, other] = clause else { return None };
        let (same, agree) = if one.is_positive() { (one, other) } else { (other, one) };
        let [read, _] = agree.sides(self.terms).filter(|_| same.is_positive() && !agree.is_positive())?;
        let index = self.terms.args(read).get(1).filter(|_| *self.terms.op(read) == Op::Apply)?;
        let is_at_witness = self.sheet.witnesses.get(index)?.0 == same.atom();
        let arrays = agree.sides(self.terms)?.map(|read| self.terms.args(read).first().copied());
        (is_at_witness && same.sides(self.terms)?.iter().all(|&array| arrays.contains(&Some(array))))
            .then_some(same.atom())
    }
}

/// Shows its items with a space between them.
pub struct Spaced<'a, T>(pub &'a [T]);

impl<T: Display> Display for Spaced<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut items = self.0.iter();
        items.next().map_or(Ok(()), |first| first.fmt(f))?;
        items.try_for_each(|item| f.write_char(' ').and_then(|()| item.fmt(f)))
    }
}

/// A word of the witness of the rule `resolve`.
#[derive(Clone, Copy)]
pub enum Hint {
    Step(Number),
    Axioms(Name),
    Case(Name),
    Refuted,
}

impl Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Step(number) => number.fmt(f),
            Self::Axioms(term) => f.write_char('d').and_then(|()| term.fmt(f)),
            Self::Case(literal) => write!(f, "( {literal}"),
            Self::Refuted => f.write_char(')'),
        }
    }
}

impl Writer<'_> {
    /// The hint for the axioms of `term`.
    pub fn axioms(&mut self, term: Term) -> Hint {
        Hint::Axioms(match *self.terms.args(term) {
            [left, right] if *self.terms.op(term) == Op::Eq && self.sheet.number(term).is_none() => {
                self.equation(left, right)
            }
            _ => self.name(term),
        })
    }

    /// Writes a step by the rule `congruence` or `cycle`: its premises, its pairs, and its constructions.
    pub fn chain(&mut self, rule: &str, clause: &[Literal], premises: &[Hint], parts: [&[Term]; 2]) -> Number {
        let [pairs, rest] = parts.map(|part| Vec::from_iter(part.iter().map(|&term| self.name(term))));
        let [first, second] =
            [premises.is_empty(), pairs.is_empty()].map(|is_empty| if is_empty { ": " } else { " : " });
        self.step(rule, clause, format_args!("{}{first}{}{second}{}", Spaced(premises), Spaced(&pairs), Spaced(&rest)))
    }

    /// Writes a step by the rule `resolve`.
    pub fn resolve(&mut self, clause: &[Literal], hints: &[Hint]) -> Number {
        self.step("resolve", clause, Spaced(hints))
    }
}
