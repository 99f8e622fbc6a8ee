//! The terms that a certificate names, in the store of its problem.

use std::ops::{Deref, Not};

use mcsat_algebra::Rational;
use mcsat_core::{Op, Queries, Sort, Symbol, Term, TermStore, Value};
use rustc_hash::FxHashMap;

use crate::plain::Plain;
use crate::words::{Words, fraction, number, unexpected};
use crate::{Result, ensure};

/// A formula that is no negation, or its negation. `false` is the negation of `true`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Literal {
    pub atom: Term,
    pub truth: bool,
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self { truth: !self.truth, ..self }
    }
}

/// That `poly`, as a polynomial in `variable`, is not zero and has a real root with this index, from 0, and that
/// `variable` less that root has one of `signs`.
#[derive(Clone, Copy)]
pub struct RootAtom {
    pub variable: Term,
    pub poly: Term,
    pub index: usize,
    pub signs: [bool; 3],
}

pub struct Terms<'a> {
    pub queries: Queries<'a>,
    /// By their number, less one.
    named: Vec<Term>,
    pub plain: Plain,
    witnesses: FxHashMap<Term, Vec<Term>>,
    /// Each is a new symbol, so that no rule but `cell` looks into it.
    root_atoms: FxHashMap<Term, RootAtom>,
    /// The function that says whether two or more of three formulas hold.
    majority: Symbol,
}

impl Deref for Terms<'_> {
    type Target = TermStore;

    fn deref(&self) -> &TermStore {
        self.queries.terms()
    }
}

impl<'a> Terms<'a> {
    pub fn new(queries: Queries<'a>) -> Self {
        let majority = Symbol::new("majority", Sort::function(vec![Sort::Bool; 3], Sort::Bool));
        Self {
            queries,
            named: Vec::new(),
            plain: Plain::default(),
            witnesses: FxHashMap::default(),
            root_atoms: FxHashMap::default(),
            majority,
        }
    }

    pub fn is_majority(&self, function: Term) -> bool {
        self.as_symbol(function) == Some(&self.majority)
    }

    pub fn forget_names(&mut self) {
        self.named.clear();
    }

    /// `op(args)`, if that is well sorted. `a = b` and `b = a` are one term.
    pub fn make(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        Ok(match (&op, args) {
            (Op::Eq, &[left, right]) => self.queries.terms_mut().apply(op, &[left.min(right), left.max(right)])?,
            _ => self.queries.terms_mut().apply(op, args)?,
        })
    }

    /// The literal of the formula `op(args)`.
    pub fn atom(&mut self, op: Op, args: &[Term]) -> Result<Literal> {
        let formula = self.make(op, args)?;
        self.as_literal(formula)
    }

    pub fn constant(&mut self, number: Rational) -> Result<Term> {
        let sort = if number.is_integer() { Sort::Int } else { Sort::Real };
        Ok(self.queries.terms_mut().literal(&Value::Number(number.into()), &sort)?)
    }

    pub fn symbol(&mut self, symbol: &Symbol) -> Term {
        self.queries.terms_mut().symbol(symbol)
    }

    pub fn rational(&self, term: Term) -> Option<&Rational> {
        if let Value::Number(number) = self.value(term)? { number.as_rational() } else { None }
    }

    pub fn as_literal(&self, mut atom: Term) -> Result<Literal> {
        ensure(*self.sort(atom) == Sort::Bool, "a literal is no formula")?;
        let mut truth = true;
        while *self.op(atom) == Op::Not {
            (atom, truth) = (self.args(atom)[0], !truth);
        }
        Ok(if atom == Term::FALSE { Literal { atom: Term::TRUE, truth: !truth } } else { Literal { atom, truth } })
    }

    /// The term that `word` names: `7`, its negation `-7`, the equation `7=9`, or its negation `-7=9`.
    pub fn get(&mut self, word: &str) -> Result<Term> {
        let (name, is_negated) = word.strip_prefix('-').map_or((word, false), |name| (name, true));
        let term = match name.split_once('=') {
            Some((left, right)) => self.make(Op::Eq, &[self.numbered(left)?, self.numbered(right)?])?,
            None => self.numbered(name)?,
        };
        if is_negated { self.make(Op::Not, &[term]) } else { Ok(term) }
    }

    pub fn literal(&mut self, word: &str) -> Result<Literal> {
        let (name, is_negated) = word.strip_prefix('-').map_or((word, false), |name| (name, true));
        let formula = self.get(name)?;
        self.as_literal(formula).map(|literal| if is_negated { !literal } else { literal })
    }

    fn numbered(&self, word: &str) -> Result<Term> {
        let term = number::<usize>(word)?.checked_sub(1).and_then(|index| self.named.get(index));
        term.copied().ok_or_else(|| unexpected("the number of an earlier term", word))
    }

    /// The terms that the rest of this part of a line names.
    pub fn list(&mut self, words: &mut Words) -> Result<Vec<Term>> {
        std::iter::from_fn(|| words.next()).map(|word| self.get(word)).collect()
    }

    /// New symbols for a quantifier or an equation between arrays. Nothing constrains them but one clause about that.
    pub fn witness(&mut self, subject: Term) -> Result<Vec<Term>> {
        let sorts = Vec::from_iter(self.args(subject).iter().map(|&side| self.sort(side).clone()));
        let sorts = match (self.op(subject), &sorts[..]) {
            (Op::Eq, [Sort::Function(left), Sort::Function(right)]) if left.domain == right.domain => &left.domain,
            (Op::Forall | Op::Exists, [variables @ .., _]) => variables,
            _ => return Err("the term has no witness".into()),
        };
        let store = self.queries.terms_mut();
        let point = || sorts.iter().map(|sort| store.symbol(&Symbol::new("witness", sort.clone()))).collect();
        Ok(self.witnesses.entry(subject).or_insert_with(point).clone())
    }

    pub fn root_atom(&self, atom: Term) -> Option<RootAtom> {
        self.root_atoms.get(&atom).copied()
    }

    /// Reads the rest of a line `term NUMBER HEAD ARGUMENTS : TEXT`.
    pub fn define(&mut self, words: &mut Words) -> Result<()> {
        ensure(number::<usize>(words.word()?)? == self.named.len() + 1, "the terms are not numbered in a row")?;
        let mut head = words.word()?.split(':');
        let name = head.next().unwrap_or_default();
        let term = if name == "number" {
            self.constant(fraction(words.word()?)?)?
        } else {
            let (indices, args) = (head.map(number).collect::<Result<Vec<u32>>>()?, self.list(words)?);
            self.build(name, &indices, &args, words)?
        };
        self.named.push(term);
        Ok(())
    }

    fn build(&mut self, name: &str, indices: &[u32], args: &[Term], words: &mut Words) -> Result<Term> {
        let constructor = |sort: &Sort, index| {
            sort.as_datatype().and_then(|datatype| datatype.constructor(index)).ok_or("there is no such constructor")
        };
        let op = match (name, indices, args) {
            ("symbol", [], []) => {
                // Whatever is derived for a symbol of the problem or for a new one is valid, so either will do.
                let sort = self.queries.sort(&words.text())?;
                let known = self.queries.term(&words.text()).ok();
                let known = known.filter(|&term| self.as_symbol(term).is_some() && *self.sort(term) == sort);
                return Ok(known.unwrap_or_else(|| self.symbol(&Symbol::new("fresh", sort))));
            }
            ("read", [], []) => {
                let constant = self.queries.term(&words.text())?;
                return self.plain(constant);
            }
            ("variable", [], []) => {
                let sort = self.queries.sort(&words.text())?;
                return self.variable(sort);
            }
            ("forall" | "exists", [], _) => {
                let quantifier = self.make(if name == "forall" { Op::Forall } else { Op::Exists }, args)?;
                return self.plain(quantifier);
            }
            ("majority", [], []) => return Ok(self.symbol(&self.majority.clone())),
            ("unspecified", &[index], []) => {
                return Ok(self.symbol(Symbol::unspecified().get(index as usize).ok_or("there is no such function")?));
            }
            ("unspecified", &[index, place], []) => {
                let selector = constructor(&self.queries.sort(&words.text())?, index)?.selectors().nth(place as usize);
                return Ok(self.symbol(&selector.ok_or("there is no such field")?.unspecified()));
            }
            ("witness", &[index], &[subject]) => {
                return Ok(*self.witness(subject)?.get(index as usize).ok_or("there is no such witness")?);
            }
            ("root<" | "root<=" | "root=" | "root>=" | "root>", &[index @ 1..=u32::MAX], &[variable, poly]) => {
                let (index, signs) = (index as usize - 1, ['<', '=', '>'].map(|sign| name.contains(sign)));
                let atom = self.symbol(&Symbol::new("root", Sort::Bool));
                self.root_atoms.insert(atom, RootAtom { variable, poly, index, signs });
                return Ok(atom);
            }
            ("const", [], &[element]) => {
                let sort = self.queries.sort(&words.text())?;
                return Ok(self.queries.terms_mut().constant_array(sort, element)?);
            }
            ("construct", &[index], _) => Op::Construct(constructor(&self.queries.sort(&words.text())?, index)?),
            ("is", &[index], &[whole]) => Op::Is(constructor(self.sort(whole), index)?),
            ("field", &[index, place], &[whole]) => Op::Select(
                constructor(self.sort(whole), index)?
                    .selectors()
                    .nth(place as usize)
                    .ok_or("there is no such field")?,
            ),
            ("atomic", [], _) => Op::Purified,
            ("root", &[degree @ 2..=u32::MAX], _) => Op::Root(degree),
            ("-", [], [_]) => Op::Neg,
            _ => Op::named(name, indices).ok_or_else(|| unexpected("an operator", name))?,
        };
        self.make(op, args)
    }
}
