//! From the assertions to the formulas that the search is given.
//!
//! Where a premise is not known, nothing is noted, and a formula that then reaches the search is trusted.

use smallvec::SmallVec;

use super::writer::Spaced;
use super::{Literal, Proof, Step, Why, Writer};
use crate::term::{Op, Sort, Term, TermStore};

/// A step, and the scope that it rests on.
type Held = (Step, u32);

impl Proof {
    /// Notes that `formula` holds while `scope` is open.
    pub fn assert(&mut self, terms: &mut TermStore, formula: Term, why: Why, scope: u32) {
        let literal = Literal::of(terms, formula);
        let step = self.add([literal], why);
        self.hold(terms, literal, (step, scope));
    }

    /// Forgets what rests on the scopes deeper than `scope`.
    pub fn pop_to(&mut self, scope: u32) {
        self.held.retain(|_, &mut (_, own)| own <= scope);
    }

    /// The step whose clause is `literal`.
    pub fn reason(&mut self, terms: &mut TermStore, literal: Literal) -> Step {
        self.find(terms, literal).map_or_else(|| self.add([literal], Why::Trusted("preprocessing")), |(step, _)| step)
    }

    /// Notes that `premise` implies `conclusion`.
    pub fn implies(&mut self, terms: &mut TermStore, premise: Term, conclusion: Term) {
        let [premise, conclusion] = [premise, conclusion].map(|formula| Literal::of(terms, formula));
        if let Some((step, scope)) = self.find(terms, premise).filter(|_| premise != conclusion) {
            let lemma = self.add([!premise, conclusion], Why::Valid(None));
            let step = self.add([conclusion], Why::Resolved(vec![step, lemma]));
            self.hold(terms, conclusion, (step, scope));
        }
    }

    /// Notes the normal forms of terms, arguments first. The last is a formula that may be held.
    pub fn rewritten(&mut self, terms: &mut TermStore, pairs: &[(Term, Term)]) {
        for &(term, normal) in pairs {
            if self.images.contains(term) {
                continue;
            }
            self.images.insert(term, normal);
            let image = |&arg: &Term| if self.images.contains(arg) { self.images[arg] } else { arg };
            let args: SmallVec<[Term; 4]> = terms.args(term).iter().map(image).collect();
            let middle = terms.with_args(term, &args);
            let last =
                (middle != normal).then(|| (self.add([Literal::equation(terms, middle, normal)], Why::Valid(None)), 0));
            self.equate(terms, [term, middle, normal], last);
        }
        self.carry_over(terms, pairs.last());
    }

    /// Notes what terms became when equal terms were put into them, arguments first. The last may be held.
    pub fn replaced(&mut self, terms: &mut TermStore, pairs: &[(Term, Term)]) {
        for &(term, image) in pairs.iter().filter(|(term, image)| term != image) {
            if terms.op(term) == terms.op(image) && terms.args(term).len() == terms.args(image).len() {
                self.equate(terms, [term, image, image], None);
            }
        }
        self.carry_over(terms, pairs.last());
    }

    /// Notes that `cases` is `term` with the `ite` among its arguments, `choice`, moved out.
    pub fn branched(&mut self, terms: &mut TermStore, term: Term, choice: Term, cases: Term) {
        let witness = move |writer: &mut Writer, clause: &[Literal]| {
            let names = [term, choice].map(|part| writer.name(part));
            Ok(Some(writer.step("branch", clause, Spaced(&names))))
        };
        let equation = Literal::equation(terms, term, cases);
        let step = self.add([equation], Why::Valid(Some(Box::new(witness))));
        self.hold(terms, equation, (step, 0));
    }

    /// Notes that the first term equals the last, since both equal the one between them.
    pub fn chain(&mut self, terms: &mut TermStore, [first, middle, last]: [Term; 3]) {
        let links = [(first, middle), (middle, last)].map(|(left, right)| self.equation(terms, left, right));
        if let [Some(one), Some(other)] = links {
            let equation = Literal::equation(terms, first, last);
            let step = self.add([equation], Why::Congruent(vec![one.0, other.0], None));
            self.hold(terms, equation, (step, one.1.max(other.1)));
        }
    }

    fn equation(&mut self, terms: &mut TermStore, left: Term, right: Term) -> Option<Held> {
        self.held.get(&Literal::equation(terms, left, right)).copied()
    }

    /// `term` and `middle` are congruent, and `last` equates that with `image` unless they are the same.
    fn equate(&mut self, terms: &mut TermStore, [term, middle, image]: [Term; 3], last: Option<Held>) {
        if term == image {
            return;
        }
        let (mut premises, mut scope) = (Vec::from_iter(last.map(|(step, _)| step)), 0);
        for index in 0..terms.args(term).len() {
            let (old, new) = (terms.args(term)[index], terms.args(middle)[index]);
            if old != new {
                let Some((step, own)) = self.equation(terms, old, new) else { return };
                premises.push(step);
                scope = scope.max(own);
            }
        }
        let equation = Literal::equation(terms, term, image);
        let step = if term == middle {
            premises[0]
        } else {
            self.add([equation], Why::Congruent(premises, Some([term, middle])))
        };
        self.hold(terms, equation, (step, scope));
    }

    fn carry_over(&mut self, terms: &mut TermStore, pair: Option<&(Term, Term)>) {
        let Some(&(old, new)) = pair.filter(|(old, new)| old != new && *terms.sort(*old) == Sort::Bool) else {
            return;
        };
        let [before, after] = [old, new].map(|formula| Literal::of(terms, formula));
        if let (Some(premise), Some(equation)) = (self.find(terms, before), self.equation(terms, old, new)) {
            let axiom = self.add([], Why::Axiom(Literal::equation(terms, old, new).atom()));
            let step = self.add([after], Why::Resolved(vec![premise.0, equation.0, axiom]));
            self.hold(terms, after, (step, premise.1.max(equation.1)));
        }
    }

    /// Notes `literal` and, if it is a conjunction, its conjuncts. Of two reasons the one that lasts longer stays.
    fn hold(&mut self, terms: &mut TermStore, literal: Literal, (step, scope): Held) {
        let mut open: SmallVec<[_; 4]> = smallvec::smallvec![(literal, step)];
        while let Some((literal, step)) = open.pop() {
            if self.held.get(&literal).is_some_and(|&(_, known)| known <= scope) {
                continue;
            }
            self.held.insert(literal, (step, scope));
            if let Some(conjuncts) = conjuncts(terms, literal) {
                let axiom = self.add([], Why::Axiom(literal.atom()));
                open.extend(
                    conjuncts.into_iter().map(|part| (part, self.add([part], Why::Resolved(vec![step, axiom])))),
                );
            }
        }
    }

    /// What shows `literal`: it is held, or its conjuncts are.
    fn find(&mut self, terms: &mut TermStore, literal: Literal) -> Option<Held> {
        if let Some(&held) = self.held.get(&literal) {
            return Some(held);
        } else if literal == Literal::TRUE {
            return Some((self.add([literal], Why::Resolved(Vec::new())), 0));
        }
        let parts = conjuncts(terms, literal)?.into_iter().map(|part| self.find(terms, part));
        let (mut premises, scopes): (Vec<Step>, Vec<u32>) = parts.collect::<Option<_>>()?;
        premises.push(self.add([], Why::Axiom(literal.atom())));
        let held = (self.add([literal], Why::Resolved(premises)), scopes.into_iter().max().unwrap_or(0));
        self.held.insert(literal, held);
        Some(held)
    }
}

fn conjuncts(terms: &mut TermStore, literal: Literal) -> Option<Vec<Literal>> {
    let truth = literal.is_positive();
    let args = (*terms.op(literal.atom()) == if truth { Op::And } else { Op::Or })
        .then(|| terms.args(literal.atom()).to_vec())?;
    Some(args.into_iter().map(|arg| Literal::of(terms, arg).with_truth(truth)).collect())
}
