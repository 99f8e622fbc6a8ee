//! The lines of terms and steps.

use std::fmt::{self, Display, Write};
use std::sync::LazyLock;

use mcsat_algebra::{Budget, Stopped};
use rustc_hash::FxHashMap;

use super::{Literal, Output};
use crate::model::Model;
use crate::term::{Expander, Op, Sort, Symbol, Term, TermStore, Visit, slot};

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

/// How a line refers to a term.
#[derive(Clone, Copy)]
pub struct Name {
    is_negated: bool,
    number: u32,
    /// For an equation that is named by its sides.
    other_side: Option<u32>,
}

impl Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_negated {
            f.write_char('-')?;
        }
        Number(self.number).fmt(f)?;
        self.other_side.map_or(Ok(()), |other| f.write_char('=').and_then(|()| Number(other).fmt(f)))
    }
}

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

    /// The name of `literal`, whose term is written if need be.
    pub fn literal(&mut self, literal: Literal) -> Name {
        let is_negated = !literal.is_positive();
        match literal.sides(self.terms) {
            Some([left, right])
                if self.sheet.number(literal.atom()).is_none() && self.terms.as_root_atom(literal.atom()).is_none() =>
            {
                Name { is_negated, ..self.equation(left, right) }
            }
            _ => Name { is_negated, number: self.number(literal.atom()), other_side: None },
        }
    }

    /// The name that shows the sides of an equation, in this order.
    pub fn equation(&mut self, left: Term, right: Term) -> Name {
        Name { is_negated: false, number: self.number(left), other_side: Some(self.number(right)) }
    }

    /// The name of `term`, which is written if need be.
    pub fn name(&mut self, term: Term) -> Name {
        let is_negated = *self.terms.op(term) == Op::Not && self.sheet.number(term).is_none();
        Name {
            is_negated,
            number: self.number(if is_negated { self.terms.args(term)[0] } else { term }),
            other_side: None,
        }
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

    fn number(&mut self, root: Term) -> u32 {
        if let Some(number) = self.sheet.number(root) {
            return number;
        }
        if let Some(parts) = self.terms.as_root_atom(root) {
            return self.define_root_atom(root, parts);
        }
        let is_shallow = |&arg: &Term| {
            let is_negation = *self.terms.op(arg) == Op::Not && self.sheet.number(self.terms.args(arg)[0]).is_some();
            is_negation || self.sheet.number(arg).is_some()
        };
        if self.terms.args(root).iter().all(is_shallow) {
            return self.define(root);
        }
        for term in self.terms.post_order(&[root], |term| Visit::unless(self.sheet.number(term).is_some())) {
            // A negation is mostly needed only as an argument, where a sign names it.
            if (term == root || *self.terms.op(term) != Op::Not) && self.sheet.number(term).is_none() {
                self.define(term);
            }
        }
        self.sheet.numbers[root.index()]
    }

    fn define_root_atom(&mut self, atom: Term, [x, poly, index]: [Term; 3]) -> u32 {
        let (x, poly) = (self.name(x), self.name(poly));
        let (terms, sheet) = (&*self.terms, &mut *self.sheet);
        sheet.terms += 1;
        let number = sheet.terms;
        *slot(&mut sheet.numbers, atom.index()) = number;
        let index = terms.value(index).and_then(|index| index.as_rational()).expect("an index is a number");
        sheet.line(format_args!("term {number} root{}:{index} {x} {poly}", terms.op(atom).name()));
        number
    }

    fn define(&mut self, term: Term) -> u32 {
        let body = self.terms.args(term).first().filter(|_| *self.terms.op(term) == Op::Pattern);
        if let Some(&meaning) = body.or(self.sheet.aliases.get(&term)) {
            let number = self.number(meaning);
            *slot(&mut self.sheet.numbers, term.index()) = number;
            return number;
        }
        let witness = self.sheet.witnesses.get(&term).copied();
        let args: smallvec::SmallVec<[Term; 4]> = match witness {
            Some((equation, _)) => smallvec::smallvec![equation],
            None => self.terms.args(term).into(),
        };
        let args: smallvec::SmallVec<[Name; 4]> = args.into_iter().map(|arg| self.name(arg)).collect();
        let (terms, sheet) = (&*self.terms, &mut *self.sheet);
        sheet.terms += 1;
        *slot(&mut sheet.numbers, term.index()) = sheet.terms;
        write!(sheet.lines, "term {} ", Number(sheet.terms)).ok();
        match witness {
            Some((_, index)) => write!(sheet.lines, "witness:{index}"),
            None => write_head(&mut sheet.lines, terms, term),
        }
        .ok();
        if !args.is_empty() {
            write!(sheet.lines, " {}", Spaced(&args)).ok();
        }
        for text in texts(terms, term, &sheet.output).into_iter().filter(|_| witness.is_none()) {
            let text = text.replace('%', "%25").replace(':', "%3A").replace('\n', "%0A").replace('\r', "%0D");
            write!(sheet.lines, " : {text}").ok();
        }
        sheet.end_line();
        sheet.terms
    }
}

fn unspecified(symbol: &Symbol) -> Option<usize> {
    Symbol::unspecified().iter().position(|&known| known == symbol)
}

/// The function that says whether two or more of three formulas hold.
pub fn majority() -> &'static Symbol {
    static SYMBOL: LazyLock<Symbol> = LazyLock::new(|| Symbol::function("majority", vec![Sort::Bool; 3], Sort::Bool));
    &SYMBOL
}

fn write_head(line: &mut String, terms: &TermStore, term: Term) -> fmt::Result {
    match terms.op(term) {
        Op::Constant(value) => match value.as_rational() {
            Some(number) => write!(line, "number {number}"),
            None => line.write_str("read"),
        },
        Op::Symbol(symbol) if symbol == majority() => line.write_str("majority"),
        Op::Symbol(symbol) => match unspecified(symbol) {
            Some(index) => write!(line, "unspecified:{index}"),
            None => line.write_str("symbol"),
        },
        Op::Bound(_) => line.write_str("variable"),
        Op::Construct(constructor) => write!(line, "construct:{}", constructor.index()),
        Op::Is(constructor) => write!(line, "is:{}", constructor.index()),
        Op::Select(selector) => write!(line, "field:{}:{}", selector.constructor().index(), selector.index()),
        Op::Purified => line.write_str("atomic"),
        Op::Root(degree) => write!(line, "root:{degree}"),
        op => {
            line.write_str(op.name())?;
            op.indices().iter().try_for_each(|index| write!(line, ":{index}"))
        }
    }
}

/// What the line of `term` says in SMT-LIB.
fn texts(terms: &TermStore, term: Term, output: &Output) -> Vec<String> {
    let sort: &Sort = terms.sort(term);
    match terms.op(term) {
        Op::Symbol(symbol) if unspecified(symbol).is_some() || symbol == majority() => Vec::new(),
        Op::Symbol(symbol) if symbol.is_skolem() => vec![sort.to_string()],
        Op::Symbol(symbol) => vec![sort.to_string(), output.name(symbol)],
        Op::Constant(value) if value.as_rational().is_some() => Vec::new(),
        Op::Constant(_) => vec![terms.display(term).to_string()],
        Op::ConstArray | Op::Construct(_) | Op::Bound(_) => vec![sort.to_string()],
        _ => Vec::new(),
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
