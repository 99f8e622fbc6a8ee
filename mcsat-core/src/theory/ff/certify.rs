//! Witnesses for the rule `field`. The solver of systems refutes a lemma's negation once more, and keeps a log.

use std::collections::BTreeMap;
use std::fmt::Write;

use mcsat_algebra::{Element, FIRST_INVERSE, Field, FieldPoly, Inference, Integer, Premise, Stopped, System, Variable};
use rustc_hash::FxHashMap;

use crate::certificate::{Lemma, Literal, Prover, Writer};
use crate::term::{FieldExpander, Op, Term, TermStore};

/// The work of expanding the equations of a lemma, and of refuting them.
const EXPANDING: u64 = 20_000_000;
const REFUTING: u64 = 1_000_000_000;
/// In bytes. The checker reads no line that is much longer.
const LONGEST_WITNESS: usize = 60 << 20;

/// The prover of finite fields.
pub struct Ideals;

/// Where a constraint comes from.
#[derive(Clone, Copy)]
enum Source {
    Fact(Literal, [Term; 2]),
    /// An `ite` between two constants is one of them. A conflict may rest on that without a literal.
    Choice(Term),
}

impl Prover for Ideals {
    fn refute(&self, facts: &[Literal], writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
        let mut by_field = BTreeMap::<Field, Vec<Source>>::new();
        for (fact, sides) in facts.iter().filter_map(|&fact| Some((fact, fact.sides(writer.terms)?))) {
            if let Some(field) = writer.terms.sort(sides[0]).as_field() {
                by_field.entry(field.clone()).or_default().push(Source::Fact(fact, sides));
            }
        }
        by_field.into_iter().find_map(|(field, sources)| refute(&field, sources, writer).transpose()).transpose()
    }
}

fn refute(field: &Field, mut sources: Vec<Source>, writer: &mut Writer) -> Result<Option<Lemma>, Stopped> {
    let budget = writer.budget;
    let Some(constraints) = budget.attempt(EXPANDING, || constraints(field, &mut sources, writer))? else {
        return Ok(None);
    };
    let Some((inferences, last)) =
        budget.attempt(REFUTING, || System::refutation(field, constraints, budget))?.flatten()
    else {
        return Ok(None);
    };
    let zero = writer.terms.field_constant(field, Element::ZERO);
    let (text, numbers, used) = (writer.name(zero).to_string(), FxHashMap::default(), Vec::new());
    let mut witness = Witness { writer, field, sources: &sources, inferences: &inferences, text, numbers, used };
    witness.refute(last)?;
    let Witness { text, used, .. } = witness;
    Ok((text.len() <= LONGEST_WITNESS).then(|| writer.refutation("field", used, text)))
}

/// One for each of `sources`, to which it adds the choices among their variables.
fn constraints(
    field: &Field,
    sources: &mut Vec<Source>,
    writer: &mut Writer,
) -> Result<Vec<(FieldPoly, bool)>, Stopped> {
    let (mut expander, mut constraints) = (FieldExpander::exhaustive(), Vec::new());
    for source in &*sources {
        if let Source::Fact(fact, _) = source {
            let equation = expander.equation(writer.terms, fact.atom(), writer.budget)?;
            constraints.extend(equation.map(|(_, poly)| (poly, fact.is_positive())));
        }
    }
    let mut variables = Vec::from_iter(constraints.iter().flat_map(|(poly, _)| poly.variables()));
    variables.sort_unstable();
    variables.dedup();
    for x in variables {
        if let Some(values) = choice_between(writer.terms, x.into()) {
            let [then, otherwise] = values.map(|value| FieldPoly::with_root(x, value, field));
            constraints.push((then.mul(&otherwise, field, writer.budget)?, true));
            sources.push(Source::Choice(x.into()));
        }
    }
    Ok(constraints)
}

/// If `term` is a choice between two constants: these.
pub(super) fn choice_between(terms: &TermStore, term: Term) -> Option<[Element; 2]> {
    let (Op::Ite, &[_, then, otherwise]) = (terms.op(term), terms.args(term)) else { return None };
    let value = |branch| terms.value(branch)?.as_field_element().cloned();
    Some([value(then)?, value(otherwise)?])
}

/// The text of those inferences that a contradiction rests on.
struct Witness<'a, 'b> {
    writer: &'a mut Writer<'b>,
    field: &'a Field,
    sources: &'a [Source],
    inferences: &'a [Inference],
    text: String,
    /// Those of the facts that are written.
    numbers: FxHashMap<Premise, usize>,
    used: Vec<Literal>,
}

enum Task {
    Refute(Premise),
    Assume(Premise),
}

impl Witness<'_, '_> {
    fn refute(&mut self, last: Premise) -> Result<(), Stopped> {
        let mut tasks = vec![Task::Refute(last)];
        while let Some(task) = tasks.pop() {
            let step = match task {
                Task::Refute(step) => step,
                Task::Assume(case) => {
                    self.numbers.insert(case, self.numbers.len() + 1);
                    continue;
                }
            };
            let (words, cases) = match &self.inferences[step as usize] {
                Inference::Cases(values, cases) => (format!(" cases {}", self.derive(*values)?), &cases[..]),
                Inference::Split(poly, cases) => (format!(" split {}", self.polynomial(poly)), &cases[..]),
                _ => (format!(" false {}", self.derive(step)?), &[][..]),
            };
            self.text.push_str(&words);
            tasks.extend(cases.iter().rev().flat_map(|&[case, end]| [Task::Refute(end), Task::Assume(case)]));
        }
        Ok(())
    }

    /// Writes the fact of `root` after its premises, and gives its number.
    fn derive(&mut self, root: Premise) -> Result<usize, Stopped> {
        let mut open = vec![(root, false)];
        while let Some((step, is_ready)) = open.pop() {
            let inference = &self.inferences[step as usize];
            if self.numbers.contains_key(&step) {
                continue;
            } else if is_ready {
                let words = self.words(inference);
                self.writer.budget.spend(20 + words.len() as u64)?;
                write!(self.text, " {words}").ok();
                self.numbers.insert(step, self.numbers.len() + 1);
            } else {
                open.push((step, true));
                open.extend(premises(inference).into_iter().map(|premise| (premise, false)));
            }
        }
        Ok(self.numbers[&root])
    }

    fn words(&mut self, inference: &Inference) -> String {
        let numbers = Vec::from_iter(premises(inference).iter().map(|premise| self.numbers[premise]));
        let list = |numbers: &[usize]| String::from_iter(numbers.iter().map(|number| format!("{number} ")));
        match inference {
            &Inference::Given(place) => match self.sources[place] {
                Source::Fact(fact, [left, right]) => {
                    self.used.push(fact);
                    format!("given {} {}", self.writer.name(left), self.writer.name(right))
                }
                Source::Choice(choice) => format!("choice {}", self.writer.name(choice)),
            },
            Inference::Substitution(_, x, _) => format!("put {} {} {}", numbers[0], self.variable(*x), numbers[1]),
            Inference::Multiple(_, factor) => format!("times {} {}", numbers[0], self.polynomial(factor)),
            Inference::Sum(summands) => {
                let mut words = String::from("sum ");
                let mut summands = summands.iter().zip(numbers);
                summands.try_for_each(|((c, _), number)| write!(words, "{} {number} ", self.element(c))).ok();
                words + ":"
            }
            Inference::Quotient(.., quotient) => format!("divide {}{}", list(&numbers), self.polynomial(quotient)),
            Inference::Inverse(_) => format!("inverse {}", numbers[0]),
            Inference::Values(x, roots, _) => {
                let roots = String::from_iter(roots.iter().map(|root| format!("{} ", self.element(root))));
                format!("values {} {roots}: {}:", self.variable(*x), list(&numbers))
            }
            Inference::Digits(_, count, _) => format!("digits {} {count} {}:", numbers[0], list(&numbers[1..])),
            Inference::Case | Inference::Cases(..) | Inference::Split(..) => {
                unreachable!("only a refutation has cases")
            }
        }
    }

    fn element(&self, element: &Element) -> Integer {
        if self.field.degree() == 1 { self.field.signed(element) } else { self.field.index(element) }
    }

    fn variable(&mut self, x: Variable) -> String {
        match x.0.checked_sub(FIRST_INVERSE) {
            Some(fact) => format!("/{}", self.numbers[&fact]),
            None => self.writer.name(x.into()).to_string(),
        }
    }

    fn polynomial(&mut self, poly: &FieldPoly) -> String {
        let mut summands = Vec::new();
        for (monomial, coefficient) in poly.terms() {
            let factors = monomial.powers().iter().map(|&(x, e)| format!("*{}", self.variable(x)).repeat(e as usize));
            let factors = String::from_iter(factors);
            summands.push(format!("{}{factors}", self.element(coefficient)));
        }
        summands.join("+")
    }
}

/// Those that the words of `inference` name. The disequations of the inverses in a factor come last.
fn premises(inference: &Inference) -> Vec<Premise> {
    match inference {
        Inference::Substitution(first, _, second) | Inference::Quotient(first, second, _) => vec![*first, *second],
        Inference::Multiple(equation, factor) => {
            let inverses = factor.variables().into_iter().filter_map(|x| x.0.checked_sub(FIRST_INVERSE));
            [*equation].into_iter().chain(inverses).collect()
        }
        Inference::Sum(summands) => summands.iter().map(|summand| summand.1).collect(),
        Inference::Inverse(disequation) => vec![*disequation],
        Inference::Values(.., facts) => facts.clone(),
        Inference::Digits(equation, _, digits) => [&[*equation], &digits[..]].concat(),
        Inference::Given(_) | Inference::Case | Inference::Cases(..) | Inference::Split(..) => Vec::new(),
    }
}
