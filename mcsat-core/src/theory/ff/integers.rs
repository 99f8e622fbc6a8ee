//! Formulas with the elements of prime fields as integers, for decompositions into bits and the comparisons built on those.

use indexmap::IndexMap;
use mcsat_algebra::{Budget, Field, FieldPoly, Integer, Poly, Stopped};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::rewrite::boolean::conjuncts;
use crate::term::{Condition, FieldExpander, Op, Signs, Sort, Symbol, Term, TermStore, Visit};

/// A polynomial that can be up to this many multiples of the prime is compared with each.
const FEW_MULTIPLES: i64 = 4;

/// Formulas that can be satisfied if the given ones can. An element that is no sum, product or choice is a free integer.
#[derive(Debug, Default)]
pub struct Residues {
    pub formulas: Vec<Term>,
    /// Each such element, with its integer and the largest value of that.
    pub leaves: IndexMap<Term, (Term, Integer)>,
    /// Each equation, with what it became.
    equations: Vec<(Term, Term)>,
}

struct Pass<'a> {
    terms: &'a mut TermStore,
    /// The elements that an assertion makes 0 or 1.
    bits: FxHashSet<Term>,
    images: FxHashMap<Term, Term>,
    /// The integers of constants and choices, like those of the leaves.
    choices: FxHashMap<Term, (Term, Integer)>,
    result: Residues,
}

impl Residues {
    /// For formulas in normal form.
    pub fn new(terms: &mut TermStore, formulas: &[Term], budget: &Budget) -> Result<Self, Stopped> {
        let (mut expander, mut bits) = (FieldExpander::default(), FxHashSet::default());
        for conjunct in conjuncts(terms, formulas) {
            bits.extend(expander.equation(terms, conjunct, budget)?.and_then(|(field, poly)| bit(&poly, &field)));
        }
        let (images, choices, result) = Default::default();
        let mut pass = Pass { terms, bits, images, choices, result };
        for term in pass.terms.post_order(formulas, |_| Visit::Enter) {
            budget.spend(20)?;
            let args: Vec<Term> = pass.terms.args(term).iter().map(|arg| pass.images[arg]).collect();
            let image = match expander.equation(pass.terms, term, budget)?.filter(|(field, _)| field.degree() == 1) {
                Some((field, poly)) => pass.equation(term, &poly, &field),
                None => pass.terms.with_args(term, &args),
            };
            pass.images.insert(term, image);
            pass.note_choice(term);
        }
        let mut formulas: Vec<Term> = formulas.iter().map(|formula| pass.images[formula]).collect();
        for (number, ceiling) in pass.result.leaves.values() {
            let [zero, ceiling] = [Integer::ZERO, ceiling.clone()].map(|end| pass.terms.rational(end.into()));
            formulas.extend(
                [[zero, *number], [*number, ceiling]].map(|sides| pass.terms.intern(Op::Le, &sides, Sort::Bool)),
            );
        }
        Ok(Self { formulas, ..pass.result })
    }

    /// For the audit: each equation beside what it became, where new Booleans choose among a few values of each leaf.
    pub fn samples(&self, terms: &mut TermStore) -> Vec<(Term, Term)> {
        let mut images = FxHashMap::default();
        for (&element, (number, ceiling)) in &self.leaves {
            let field = terms.sort(element).as_field().expect("an element").clone();
            let [first, second] = [(); 2].map(|()| terms.symbol(&Symbol::new("choice", Sort::Bool)));
            let values = [Integer::ZERO, Integer::ONE, ceiling >> 1, ceiling.clone()];
            let elements = values.each_ref().map(|value| terms.field_constant(&field, field.integer(value)));
            for (leaf, [a, b, c, d]) in
                [(element, elements), (*number, values.map(|value| terms.rational(value.into())))]
            {
                let sort = terms.sort(leaf).clone();
                let [low, high] =
                    [[second, a, b], [second, c, d]].map(|args| terms.intern(Op::Ite, &args, sort.clone()));
                images.insert(leaf, terms.intern(Op::Ite, &[first, low, high], sort));
            }
        }
        // A leaf may be a part that was too large to expand, which the equation then has in its own right.
        let is_plain = self.leaves.keys().all(|&leaf| *terms.op(leaf) != Op::Purified);
        let equations = self.equations.iter().filter(|_| is_plain);
        equations.map(|&(atom, image)| (terms.replace(atom, &mut images), terms.replace(image, &mut images))).collect()
    }
}

/// The `x` of a multiple of `x² - x`.
fn bit(poly: &FieldPoly, field: &Field) -> Option<Term> {
    let ([(square, a), (plain, b)], &[x]) = (poly.terms(), &poly.variables()[..]) else { return None };
    (square.degree() == 2 && plain.degree() == 1 && field.add(a, b).is_zero()).then(|| x.into())
}

impl Pass<'_> {
    fn note_choice(&mut self, term: Term) {
        let Some(field) = self.terms.sort(term).as_field().filter(|field| field.degree() == 1).cloned() else { return };
        let is_atomic = |branch: &Term| !matches!(self.terms.op(*branch), Op::Ff(_));
        if let Some(index) =
            self.terms.value(term).and_then(|value| value.as_field_element()).map(|own| field.index(own))
        {
            self.choices.insert(term, (self.terms.rational(index.clone().into()), index));
        } else if let (Op::Ite, &[condition, then, otherwise]) = (self.terms.op(term), self.terms.args(term))
            && [then, otherwise].iter().all(is_atomic)
        {
            let [then, otherwise] = [then, otherwise].map(|branch| self.reading(branch, &field));
            let choice = self.terms.intern(Op::Ite, &[self.images[&condition], then.0, otherwise.0], Sort::Int);
            self.choices.insert(term, (choice, then.1.max(otherwise.1)));
        }
    }

    /// The integer of an atomic element, and the largest value of that.
    fn reading(&mut self, element: Term, field: &Field) -> (Term, Integer) {
        let leaf = || {
            let ceiling = if self.bits.contains(&element) { Integer::ONE } else { field.order() - &Integer::ONE };
            (self.terms.symbol(&Symbol::new("residue", Sort::Int)), ceiling)
        };
        self.choices.get(&element).unwrap_or_else(|| self.result.leaves.entry(element).or_insert_with(leaf)).clone()
    }

    fn equation(&mut self, atom: Term, poly: &FieldPoly, field: &Field) -> Term {
        let (prime, one) = (field.order(), Poly::one());
        let image = if let Some(x) = bit(poly, field) {
            let poly = &Poly::variable(self.reading(x, field).0.into()) - &one;
            let sides = [self.terms.polynomial(&poly, &Integer::ONE), self.terms.integer(0)];
            self.terms.intern(Op::Le, &sides, Sort::Bool)
        } else {
            let (mut summands, mut range) = (Vec::new(), [Integer::ZERO, Integer::ZERO]);
            for (monomial, coefficient) in poly.terms() {
                let mut reach = field.signed(coefficient);
                let mut factors = vec![self.terms.rational(reach.clone().into())];
                range[usize::from(reach.is_negative())] +=
                    if monomial.is_one() { reach.clone() } else { Integer::ZERO };
                for &(x, exponent) in monomial.powers() {
                    let (number, ceiling) = self.reading(x.into(), field);
                    factors.extend(std::iter::repeat_n(number, exponent as usize));
                    reach *= &ceiling.pow(exponent);
                }
                range[usize::from(field.signed(coefficient).is_positive())] += reach;
                summands.push(self.terms.intern(Op::Mul, &factors, Sort::Int));
            }
            summands.push(self.terms.integer(0));
            let sum = self.terms.intern(Op::Add, &summands, Sort::Int);
            self.is_multiple(sum, range, prime)
        };
        self.result.equations.push((atom, image));
        image
    }

    /// The formula that says that `prime` divides `sum`, which lies in a range.
    fn is_multiple(&mut self, sum: Term, [least, most]: [Integer; 2], prime: &Integer) -> Term {
        let [first, last] = [-(-least).div_euclid(prime), most.div_euclid(prime)];
        let Some(spare) = (&last - &first).to_i64().filter(|&spare| spare < FEW_MULTIPLES) else {
            let modulus = self.terms.rational(prime.clone().into());
            let rest = Poly::variable(self.terms.intern(Op::Mod, &[sum, modulus], Sort::Int).into());
            return self.terms.condition(Condition { poly: rest, signs: Signs::EQ });
        };
        let case = |step: i64| {
            let multiple = self.terms.rational(((&first + &Integer::from(step)) * prime).into());
            self.terms.intern(Op::Eq, &[sum, multiple], Sort::Bool)
        };
        let cases: Vec<Term> = (0..=spare).map(case).collect();
        self.terms.intern(Op::Or, &cases, Sort::Bool)
    }
}
