//! Seeded random formulas over a few numbers.

use mcsat_core::{Answer, Op, Solver, Sort, Symbol, Term, TermStore};

pub struct Formulas {
    pub terms: TermStore,
    pub rng: fastrand::Rng,
    pub numbers: Vec<Term>,
}

impl Formulas {
    pub fn new(seed: u64, sort: Sort, count: usize) -> Self {
        let mut terms = TermStore::new();
        let numbers = (0..count).map(|index| terms.symbol(&Symbol::new(&format!("x{index}"), sort.clone()))).collect();
        Self { terms, rng: fastrand::Rng::with_seed(seed), numbers }
    }

    pub fn apply(&mut self, op: Op, args: &[Term]) -> Term {
        self.terms.apply(op, args).unwrap()
    }

    pub fn atom(&mut self, over: &[Term], degree: usize) -> Term {
        let mut summands = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            let mut factors = vec![self.terms.integer(self.rng.i32(-3..=3))];
            factors.extend((0..self.rng.usize(1..=degree)).map(|_| over[self.rng.usize(..over.len())]));
            summands.push(self.apply(Op::Mul, &factors));
        }
        let sides = [self.apply(Op::Add, &summands), self.terms.integer(self.rng.i32(-4..=4))];
        let op = [Op::Lt, Op::Le, Op::Gt, Op::Ge, Op::Eq][self.rng.usize(..5)].clone();
        self.apply(op, &sides)
    }

    /// A conjunction of clauses with one to `width` atoms.
    pub fn formula(&mut self, over: &[Term], clauses: usize, width: usize, degree: usize) -> Term {
        let clause = |_| {
            let atoms: Vec<_> = (0..self.rng.usize(1..=width)).map(|_| self.atom(over, degree)).collect();
            self.apply(Op::Or, &atoms)
        };
        let clauses: Vec<_> = (0..clauses).map(clause).collect();
        self.apply(Op::And, &clauses)
    }

    pub fn solver(&self, assertions: &[Term]) -> Solver {
        let mut solver = Solver::new();
        assertions.iter().for_each(|&formula| solver.assert(&self.terms, formula).unwrap());
        solver
    }

    pub fn implies(&mut self, premise: Term, conclusion: Term) -> bool {
        let negation = self.apply(Op::Not, &[conclusion]);
        self.solver(&[premise, negation]).check().unwrap() == Answer::Unsat
    }

    pub fn mentions(&self, formula: Term, symbol: Term) -> bool {
        self.terms.subterms(&[formula]).contains(&symbol)
    }
}
