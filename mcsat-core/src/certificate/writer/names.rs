//! The lines of terms, and the names by which steps refer to them.

use std::fmt::{self, Display, Write};
use std::sync::LazyLock;

use super::{Number, Spaced, Writer};
use crate::certificate::{Literal, Output};
use crate::term::{Op, Selector, Sort, Symbol, Term, TermStore, Visit, slot};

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

impl Writer<'_> {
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

/// The selector whose values on other constructors `symbol` gives.
fn selector_of(symbol: &Symbol) -> Option<Selector> {
    let datatype = symbol.sort().as_function().filter(|_| symbol.is_unspecified())?.domain[0].as_datatype()?;
    datatype.constructors().find_map(|case| case.selectors().find(|selector| selector.unspecified() == *symbol))
}

/// The function that says whether two or more of three formulas hold.
pub fn majority() -> &'static Symbol {
    static SYMBOL: LazyLock<Symbol> = LazyLock::new(|| Symbol::function("majority", vec![Sort::Bool; 3], Sort::Bool));
    &SYMBOL
}

fn write_head(line: &mut String, terms: &TermStore, term: Term) -> fmt::Result {
    if let Some(selector) = terms.as_symbol(term).and_then(selector_of) {
        return write!(line, "unspecified:{}:{}", selector.constructor().index(), selector.index());
    }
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
    if let Some(selector) = terms.as_symbol(term).and_then(selector_of) {
        return vec![selector.constructor().datatype().sort().to_string()];
    }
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
