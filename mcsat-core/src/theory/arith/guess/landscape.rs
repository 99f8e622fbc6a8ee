//! Formulas in the form that guesses are sought in: and-or graphs over floating-point polynomials.

use mcsat_algebra::{Budget, Poly, Stopped};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::term::{Condition, Expander, Op, Signs, Sort, Term, TermStore, Visit};
use crate::threshold::Threshold;

/// The gradient of a product takes quadratic time, so there is no guess for one of more variables.
const MAX_FACTORS: Threshold<usize> = Threshold(100, 2);

/// A Boolean is searched as a number, and is true where that is positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Boolean,
    Integer,
    Real,
}

/// A coefficient, and the powers of the variables with these indices.
pub(super) type Summand = (f64, SmallVec<[(u32, u32); 3]>);

#[derive(Debug)]
pub(super) struct Polynomial {
    pub summands: Vec<Summand>,
    pub vars: Vec<u32>,
}

/// `base` to a positive power; most are 1 or 2.
#[inline]
pub(super) fn power(base: f64, exponent: u32) -> f64 {
    match exponent {
        1 => base,
        2 => base * base,
        3 => base * base * base,
        _ => base.powi(exponent as i32),
    }
}

impl Polynomial {
    #[inline]
    pub fn value(&self, point: &[f64]) -> f64 {
        let summand = |(coefficient, powers): &Summand| {
            powers.iter().fold(*coefficient, |product, &(x, exponent)| product * power(point[x as usize], exponent))
        };
        self.summands.iter().map(summand).sum()
    }
}

/// A formula without negations. Its children come before it.
#[derive(Debug)]
pub(super) enum Node {
    /// The polynomial with this index has one of these signs.
    Atom(usize, Signs),
    All(Vec<usize>),
    Any(Vec<usize>),
}

#[derive(Debug, Default)]
pub(super) struct Landscape {
    pub symbols: Vec<Term>,
    pub kinds: Vec<Kind>,
    pub polynomials: Vec<Polynomial>,
    pub nodes: Vec<Node>,
    /// The nodes that must hold; none is a conjunction.
    pub roots: Vec<usize>,
    /// The work of evaluating everything once.
    pub size: u64,
}

#[derive(Default)]
struct Builder {
    landscape: Landscape,
    indices: FxHashMap<Term, u32>,
    /// The nodes of each formula's negation and of the formula.
    nodes: FxHashMap<Term, [usize; 2]>,
    expander: Expander,
}

impl Landscape {
    pub fn new(terms: &TermStore, formulas: &[Term], budget: &Budget) -> Result<Option<Self>, Stopped> {
        let mut builder = Builder::default();
        let is_connective = |term: Term| terms.args(term).iter().all(|&arg| *terms.sort(arg) == Sort::Bool);
        for term in terms.post_order(formulas, |term| if is_connective(term) { Visit::Enter } else { Visit::Leaf }) {
            budget.spend(30)?;
            let nodes = match Condition::of(term, terms, &mut builder.expander, budget)? {
                Some(Condition { poly, signs }) => builder.atom(&poly, signs, terms),
                None if is_connective(term) => builder.connective(term, terms),
                None => None,
            };
            let Some(nodes) = nodes else { return Ok(None) };
            builder.nodes.insert(term, nodes);
        }
        let roots = formulas.iter().map(|formula| builder.nodes[formula][1]).collect();
        Ok(Some(builder.landscape.pruned(roots)))
    }

    /// Keeps the nodes under `open`, and splits the conjunctions at the top.
    fn pruned(mut self, mut open: Vec<usize>) -> Self {
        let mut is_used = vec![false; self.nodes.len()];
        let mut is_met = is_used.clone();
        while let Some(node) = open.pop() {
            match &self.nodes[node] {
                _ if std::mem::replace(&mut is_met[node], true) => {}
                Node::All(children) => open.extend(children),
                _ => self.roots.push(node),
            }
        }
        self.roots.iter().for_each(|&root| is_used[root] = true);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if let (Node::All(children) | Node::Any(children), true) = (node, is_used[index]) {
                children.iter().for_each(|&child| is_used[child] = true);
            }
        }
        let mut renumbered = vec![0; self.nodes.len()];
        for (index, mut node) in
            std::mem::take(&mut self.nodes).into_iter().enumerate().filter(|&(index, _)| is_used[index])
        {
            if let Node::All(children) | Node::Any(children) = &mut node {
                children.iter_mut().for_each(|child| *child = renumbered[*child]);
            }
            renumbered[index] = self.nodes.len();
            self.nodes.push(node);
        }
        self.roots.iter_mut().for_each(|root| *root = renumbered[*root]);
        self.size = (self.nodes.len() + self.polynomials.iter().map(|p| p.summands.len()).sum::<usize>()) as u64;
        self
    }
}

impl Builder {
    fn add(&mut self, node: Node) -> usize {
        self.landscape.nodes.push(node);
        self.landscape.nodes.len() - 1
    }

    fn index(&mut self, term: Term, terms: &TermStore) -> Option<u32> {
        let kind = match (terms.op(term), terms.sort(term)) {
            (Op::Symbol(_), Sort::Bool) => Kind::Boolean,
            (Op::Symbol(_), Sort::Int) => Kind::Integer,
            (Op::Symbol(_), Sort::Real) => Kind::Real,
            _ => return None,
        };
        Some(*self.indices.entry(term).or_insert_with(|| {
            self.landscape.symbols.push(term);
            self.landscape.kinds.push(kind);
            self.landscape.kinds.len() as u32 - 1
        }))
    }

    fn atom(&mut self, poly: &Poly, signs: Signs, terms: &TermStore) -> Option<[usize; 2]> {
        if poly.terms().iter().any(|(monomial, _)| monomial.powers().len() > MAX_FACTORS.get()) {
            return None;
        }
        let vars = poly.variables().into_iter().map(|x| self.index(x.into(), terms)).collect::<Option<_>>()?;
        let summands = poly.terms().iter().map(|(monomial, coefficient)| {
            let powers = monomial.powers().iter().map(|&(x, exponent)| (self.indices[&x.into()], exponent));
            (coefficient.to_f64(), powers.collect())
        });
        self.landscape.polynomials.push(Polynomial { summands: summands.collect(), vars });
        let index = self.landscape.polynomials.len() - 1;
        Some([!signs, signs].map(|signs| self.add(Node::Atom(index, signs))))
    }

    fn connective(&mut self, term: Term, terms: &TermStore) -> Option<[usize; 2]> {
        let args: Vec<[usize; 2]> = terms.args(term).iter().map(|arg| self.nodes[arg]).collect();
        let side = |truth: usize| args.iter().map(|nodes| nodes[truth]).collect();
        Some(match (terms.op(term), &args[..]) {
            (Op::Symbol(_), _) => return self.atom(&Poly::variable(term.into()), Signs::GT, terms),
            (Op::Not, &[[no, yes]]) => [yes, no],
            (Op::Constant(_), _) if term == Term::TRUE => [self.add(Node::Any(side(0))), self.add(Node::All(side(1)))],
            (Op::Or | Op::Constant(_), _) => [self.add(Node::All(side(0))), self.add(Node::Any(side(1)))],
            (Op::Eq, &[left, [no, yes]]) => self.choice(left, [no, yes], [yes, no]),
            (Op::Ite, &[condition, then, otherwise]) => self.choice(condition, then, otherwise),
            _ => return None,
        })
    }

    fn choice(&mut self, condition: [usize; 2], then: [usize; 2], otherwise: [usize; 2]) -> [usize; 2] {
        [0, 1].map(|truth| {
            let cases = [vec![condition[0], then[truth]], vec![condition[1], otherwise[truth]]];
            let clauses = cases.map(|case| self.add(Node::Any(case)));
            self.add(Node::All(clauses.to_vec()))
        })
    }
}
