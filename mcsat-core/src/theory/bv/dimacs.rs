//! Formulas over Booleans and bit-vectors as clauses in the DIMACS format, or as formulas over their bits.

use mcsat_algebra::{Budget, Stopped};

use rustc_hash::FxHashMap;

use super::Atom;
use super::blast::Blaster;
use crate::circuit::{Bit, Encoding, Kind, Sink};
use crate::rewrite::boolean::not;
use crate::search::{Lit, Var};
use crate::term::{Op, Sort, Term, TermStore, Visit};

/// The clauses for some formulas.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dimacs {
    /// None are needed: the formulas have this truth value.
    Decided(bool),
    /// The text of a file that can be satisfied just if the formulas can.
    Text(String),
}

/// Variable 0 is that of the constants.
struct Clauses {
    variables: u32,
    list: Vec<Vec<Lit>>,
}

impl Sink for Clauses {
    fn new_boolean(&mut self, _: &[Lit]) -> Lit {
        self.variables += 1;
        Var(self.variables - 1).lit(true)
    }

    fn add_clause(&mut self, literals: Vec<Lit>) {
        self.list.push(literals);
    }
}

/// The circuit of `formulas`, which are in normal form and have no other sort than these two.
fn blast(terms: &TermStore, formulas: &[Term], budget: &Budget) -> Result<Blaster, Stopped> {
    let mut blaster = Blaster::default();
    for term in terms.post_order(formulas, |_| Visit::Enter) {
        if *terms.sort(term) == Sort::Bool {
            let bit = formula_bit(&mut blaster, terms, term, budget)?;
            blaster.give_condition(term, bit);
        }
    }
    Ok(blaster)
}

/// The gates of such `formulas` as connectives. `symbols` has the formula for each bit of each of their symbols.
pub fn gate_formulas(
    terms: &mut TermStore,
    formulas: &[Term],
    symbols: &[(Term, Vec<Term>)],
    budget: &Budget,
) -> Result<Vec<Term>, Stopped> {
    let (mut blaster, mut meanings) = (blast(terms, formulas, budget)?, FxHashMap::default());
    for (symbol, parts) in symbols {
        let is_word = terms.sort(*symbol).width().is_some();
        let bits = if is_word { blaster.free(terms, *symbol).to_vec() } else { vec![blaster.condition(*symbol)] };
        meanings.extend(bits.into_iter().zip(parts.iter().copied()));
    }
    for (bit, kind, inputs) in blaster.circuit.iter() {
        budget.spend(50)?;
        let args = Vec::from_iter(inputs.iter().map(|input| meanings[input]));
        let formula = match (kind, &args[..]) {
            (Kind::Input(_), _) => meanings[&bit],
            (Kind::And, _) => terms.formula(Op::And, &args),
            (Kind::Xor, _) => terms.formula(Op::Xor, &args),
            (Kind::Choice, _) => terms.formula(Op::Ite, &args),
            (Kind::Majority, args) => {
                let [any, both] = [Op::Or, Op::And].map(|op| terms.formula(op, &args[1..]));
                terms.formula(Op::Ite, &[args[0], any, both])
            }
        };
        let negation = match kind {
            Kind::And => terms.formula(Op::Or, &Vec::from_iter(inputs.iter().map(|&input| meanings[&!input]))),
            _ => not(terms, formula),
        };
        meanings.extend([(bit, formula), (!bit, negation)]);
    }
    Ok(formulas.iter().map(|&formula| meanings[&blaster.condition(formula)]).collect())
}

/// The clauses for such `formulas`.
pub fn dimacs(terms: &TermStore, formulas: &[Term], budget: &Budget) -> Result<Dimacs, Stopped> {
    let mut blaster = blast(terms, formulas, budget)?;
    let roots: Vec<Bit> = formulas.iter().map(|&formula| blaster.condition(formula)).collect();
    let root = blaster.circuit.all(roots);
    if root == Bit::TRUE || root == Bit::FALSE {
        return Ok(Dimacs::Decided(root == Bit::TRUE));
    }
    let mut clauses = Clauses { variables: 1, list: vec![vec![Lit::TRUE]] };
    let root = Encoding::default().literal(&blaster.circuit, root, &mut clauses, budget)?;
    clauses.add_clause(vec![root]);
    let mut text = format!("p cnf {} {}\n", clauses.variables, clauses.list.len());
    for clause in clauses.list {
        text.extend(
            clause.iter().map(|lit| format!("{}{} ", if lit.is_positive() { "" } else { "-" }, lit.var().0 + 1)),
        );
        text += "0\n";
    }
    Ok(Dimacs::Text(text))
}

fn formula_bit(blaster: &mut Blaster, terms: &TermStore, formula: Term, budget: &Budget) -> Result<Bit, Stopped> {
    if let Some(atom) = Atom::of(terms, formula) {
        return blaster.atom(terms, atom, budget);
    }
    let args: Vec<Bit> = terms.args(formula).iter().map(|&arg| blaster.condition(arg)).collect();
    let circuit = &mut blaster.circuit;
    Ok(match (terms.op(formula), &args[..]) {
        (Op::Constant(_), _) => Bit::TRUE.with_truth(formula == Term::TRUE),
        (Op::Not, &[a]) => !a,
        (Op::Or, _) => !circuit.all(args.iter().map(|&arg| !arg)),
        (Op::Eq, &[a, b]) => !circuit.xor(a, b),
        (Op::Ite, &[condition, a, b]) => circuit.choice(condition, a, b),
        // A normal form has no other connective, so this is a symbol.
        _ => circuit.input(),
    })
}
