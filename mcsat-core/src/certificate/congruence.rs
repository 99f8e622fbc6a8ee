//! Witnesses of the rules `congruence` and `cycle`, from a congruence closure that keeps the reason of each merge.

use indexmap::{IndexMap, IndexSet};
use mcsat_algebra::Stopped;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Lemma, Literal, Writer};
use crate::term::{Op, Sort, Term, TermStore, Value, Visit};

#[derive(Clone, Copy)]
enum Cause {
    Fact(Literal),
    /// The pair at this place of [`Closure::pairs`].
    Pair(usize),
}

/// The classes of the terms under some facts.
#[derive(Default)]
pub(super) struct Closure {
    nodes: Vec<Term>,
    /// A union-find in which a constant is the root of its class.
    parents: FxHashMap<Term, Term>,
    /// The merges, as a forest: each term with the next towards the top of its tree.
    edges: FxHashMap<Term, (Term, Cause)>,
    pairs: Vec<[Term; 2]>,
    /// Two constants that are found equal.
    clash: Option<[Term; 2]>,
    /// The sides of the equations that are false.
    differences: Vec<[Term; 2]>,
}

/// Whether equal arguments are taken to give equal terms. Other terms are as symbols are.
fn is_application(op: &Op) -> bool {
    matches!(
        op,
        Op::Apply | Op::Update | Op::ConstArray | Op::Construct(_) | Op::Select(_) | Op::Is(_) | Op::Eq | Op::Not
    )
}

/// Different tables may stand for one array.
fn are_different(terms: &TermStore, left: Term, right: Term) -> bool {
    let values = [left, right].map(|term| terms.value(term).filter(|value| value.as_function().is_none()));
    values[0].is_some() && values[1].is_some() && values[0] != values[1]
}

fn is_field_of_construction(terms: &TermStore, term: Term) -> bool {
    matches!(terms.op(term), Op::Select(_)) && matches!(terms.op(terms.args(term)[0]), Op::Construct(_))
}

impl Closure {
    pub fn of(facts: &[Literal], writer: &mut Writer) -> Result<Self, Stopped> {
        let terms = &*writer.terms;
        let atoms = Vec::from_iter(facts.iter().map(|fact| fact.atom()));
        let nodes =
            terms.post_order(&atoms, |term| if is_application(terms.op(term)) { Visit::Enter } else { Visit::Leaf });
        let mut closure = Self { nodes, ..Self::default() };
        closure.parents.reserve(closure.nodes.len());
        closure.edges.reserve(closure.nodes.len());
        for &fact in facts {
            closure.merge([Term::from_bool(fact.is_positive()), fact.atom()], Cause::Fact(fact), terms);
            match fact.sides(terms) {
                Some(sides) if fact.is_positive() => closure.merge(sides, Cause::Fact(fact), terms),
                sides => closure.differences.extend(sides),
            }
        }
        loop {
            writer.budget.spend(20 * closure.nodes.len() as u64)?;
            let known = closure.pairs.len();
            closure.join_congruent(terms);
            if closure.pairs.len() == known || closure.clash.is_some() {
                return Ok(closure);
            }
        }
    }

    fn root(&self, mut term: Term) -> Term {
        while let Some(&parent) = self.parents.get(&term) {
            term = parent;
        }
        term
    }

    fn merge(&mut self, [left, right]: [Term; 2], cause: Cause, terms: &TermStore) {
        let roots = [left, right].map(|side| self.root(side));
        if roots[0] == roots[1] || self.clash.is_some() {
            return;
        }
        // The edges from `right` to its top turn round.
        let mut edge = Some((right, (left, cause)));
        while let Some((term, new)) = edge {
            edge = self.edges.insert(term, new).map(|(next, cause)| (next, (term, cause)));
        }
        let values = roots.map(|root| terms.value(root));
        if are_different(terms, roots[0], roots[1]) {
            self.clash = Some(roots);
        }
        // The older term is the parent, which keeps the paths short where terms are merged in the order of their making.
        let child = usize::from((values[0].is_none(), roots[0]) < (values[1].is_none(), roots[1]));
        self.parents.insert(roots[child], roots[1 - child]);
    }

    /// One pass over the applications, arguments first.
    fn join_congruent(&mut self, terms: &TermStore) {
        let mut signatures = FxHashMap::with_capacity_and_hasher(self.nodes.len(), FxBuildHasher);
        for index in 0..self.nodes.len() {
            let (term, op) = (self.nodes[index], terms.op(self.nodes[index]));
            if self.clash.is_some() {
                return;
            } else if !is_application(op) {
                continue;
            }
            let mut args: SmallVec<[Term; 4]> = terms.args(term).iter().map(|&arg| self.root(arg)).collect();
            let twin = match (op, &args[..]) {
                (Op::Eq, [left, right]) if left == right => Term::TRUE,
                (Op::Eq, &[left, right]) if are_different(terms, left, right) => Term::FALSE,
                (Op::Not, &[truth @ (Term::TRUE | Term::FALSE)]) => Term::from_bool(truth == Term::FALSE),
                _ => {
                    if *op == Op::Eq {
                        args.sort_unstable();
                    }
                    *signatures.entry((op, (*op == Op::ConstArray).then(|| terms.sort(term)), args)).or_insert(term)
                }
            };
            if self.root(term) != self.root(twin) {
                self.pairs.push([term, twin]);
                self.merge([twin, term], Cause::Pair(self.pairs.len() - 1), terms);
            }
        }
    }

    /// Writes the lemma, if the facts contradict each other.
    pub fn refute(&self, writer: &mut Writer) -> Option<Lemma> {
        if let Some(clash) = self.clash {
            return Some(self.write("congruence", vec![clash], &[], writer));
        }
        let links = self.cycle(writer.terms)?;
        let wholes = Vec::from_iter(links.iter().map(|link| link[1]));
        Some(self.write("cycle", links, &wholes, writer))
    }

    /// Fields, each with the construction that it equals, of which the next is a field.
    fn cycle(&self, terms: &TermStore) -> Option<Vec<[Term; 2]>> {
        let makers = self.nodes.iter().filter(|&&term| matches!(terms.op(term), Op::Construct(_)));
        let mut makers: IndexMap<Term, Term, FxBuildHasher> = makers.map(|&maker| (self.root(maker), maker)).collect();
        let mut path: Vec<[Term; 2]> = Vec::new();
        // A construction with no field among the others is on no cycle, and leaves them.
        while let Some(whole) = path.last().map(|link| link[1]).or(makers.last().map(|(_, &maker)| maker)) {
            match terms.args(whole).iter().find_map(|&field| Some([field, *makers.get(&self.root(field))?])) {
                Some(link) => match path.iter().position(|known| known[1] == link[1]) {
                    Some(start) => return Some([&path[start + 1..], &[link]].concat()),
                    None => path.push(link),
                },
                None => drop((makers.swap_remove(&self.root(whole)), path.pop())),
            }
        }
        None
    }

    /// Writes the step that needs the terms of each of `goals` to be equal.
    fn write(&self, rule: &str, mut goals: Vec<[Term; 2]>, rest: &[Term], writer: &mut Writer) -> Lemma {
        let (mut facts, mut pairs) = (IndexSet::<Literal, FxBuildHasher>::default(), FxHashSet::default());
        while let Some(goal) = goals.pop() {
            for cause in self.path(goal).unwrap_or_default() {
                match cause {
                    Cause::Fact(fact) => drop(facts.insert(fact)),
                    Cause::Pair(index) if pairs.insert(index) => goals.extend(self.premises(index, writer.terms)),
                    Cause::Pair(_) => {}
                }
            }
        }
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable();
        let pairs = Vec::from_iter(pairs.iter().flat_map(|&index| self.pairs[index]));
        let clause = Vec::from_iter(facts.into_iter().map(|fact| !fact));
        Lemma { number: writer.chain(rule, &clause, &[], [&pairs, rest]), clause }
    }

    /// The equalities that made the pair at `index` congruent.
    fn premises(&self, index: usize, terms: &TermStore) -> Vec<[Term; 2]> {
        let [term, twin] = self.pairs[index];
        let is_older = |goal| {
            self.path(goal)
                .is_some_and(|path| path.iter().all(|cause| !matches!(*cause, Cause::Pair(later) if later >= index)))
        };
        match (terms.args(term), terms.args(twin)) {
            (&[left, right], []) if twin == Term::FALSE => vec![[left, self.root(left)], [right, self.root(right)]],
            (&[left, right], []) => vec![[left, right]],
            (&[formula], []) => vec![[formula, Term::from_bool(twin == Term::FALSE)]],
            (&[a, b], &[c, d]) if *terms.op(term) == Op::Eq && !(is_older([a, c]) && is_older([b, d])) => {
                vec![[a, d], [b, c]]
            }
            (own, others) => own.iter().zip(others).map(|(&own, &other)| [own, other]).collect(),
        }
    }

    /// The merges between two terms, if they are of one class.
    fn path(&self, ends: [Term; 2]) -> Option<SmallVec<[Cause; 8]>> {
        let upwards = |end: Term| std::iter::successors(Some(end), |term| Some(self.edges.get(term)?.0));
        let [mut left, mut right] = ends.map(|end| SmallVec::<[Term; 16]>::from_iter(upwards(end)));
        (left.last() == right.last()).then_some(())?;
        while !left.is_empty() && left.last() == right.last() {
            left.pop();
            right.pop();
        }
        Some(left.iter().chain(&right).map(|term| self.edges[term].1).collect())
    }

    /// Terms whose axioms may refute the facts: the reads along the stores that a read may pass, and testers.
    pub fn terms_to_open(&mut self, writer: &mut Writer) -> Result<Vec<Term>, Stopped> {
        let terms = &mut *writer.terms;
        let (mut found, mut links) = (Vec::new(), FxHashMap::<Term, Vec<Term>>::default());
        let (mut reads, mut tests, mut fills) = (Vec::new(), Vec::new(), Vec::new());
        for &term in &self.nodes {
            match (terms.op(term), terms.args(term)) {
                (Op::Apply, [array, point @ ..]) => reads.push((*array, point.to_vec())),
                (Op::Update, [below, point @ .., _]) => {
                    [term, *below].into_iter().for_each(|end| links.entry(self.root(end)).or_default().push(term));
                    reads.push((term, point.to_vec()));
                }
                (Op::ConstArray, _) => {
                    links.entry(self.root(term)).or_default().push(term);
                    fills.push(term);
                }
                // A tester rebuilds a construction from its fields, and the axioms of that would have a tester again.
                (Op::Construct(_), &[field, ..]) if is_field_of_construction(terms, field) => {}
                (Op::Construct(_) | Op::Is(_), _) => found.push(term),
                (Op::Select(selector), &[whole]) => tests.push((selector.constructor().clone(), whole)),
                (Op::Eq, &[left, right]) => {
                    for (whole, side) in [(left, right), (right, left)] {
                        let constructor = terms.value(side).and_then(|value| value.construction(terms.sort(side)));
                        tests.extend(constructor.map(|(constructor, _)| (constructor, whole)));
                    }
                }
                (Op::Constant(_), _) if terms.sort(term).as_datatype().is_some() => found.push(term),
                _ => {}
            }
        }
        found.extend(
            tests.into_iter().map(|(constructor, whole)| terms.intern(Op::Is(constructor), &[whole], Sort::Bool)),
        );
        // Two constant arrays are compared at any point.
        for &fill in fills.iter().filter(|_| fills.len() > 1) {
            let domain = terms.sort(fill).as_function().expect("an array").domain.clone();
            reads.push((fill, domain.iter().map(|sort| terms.value_term(&Value::default_for(sort), sort)).collect()));
        }
        let differences = FxHashSet::from_iter(
            self.differences.iter().flat_map(|&[a, b]| [[a, b], [b, a]].map(|pair| pair.map(|side| self.root(side)))),
        );
        let mut met = FxHashSet::default();
        while let Some((array, point)) = reads.pop() {
            let key = (self.root(array), Vec::from_iter(point.iter().map(|&index| self.root(index))));
            for &link in links.get(&key.0).filter(|_| met.insert(key.clone())).into_iter().flatten() {
                writer.budget.spend(20)?;
                let indices = terms.args(link).iter().skip(1).map(|&index| self.root(index)).zip(&key.1);
                let (mut misses, mut hits) = (false, true);
                for (written, &read) in indices {
                    let are_constants = terms.value(written).and(terms.value(read)).is_some();
                    misses |= differences.contains(&[written, read]) || are_constants && written != read;
                    hits &= written == read;
                }
                if misses || hits {
                    let range = terms.sort(link).as_function().expect("an array").range.clone();
                    found.push(terms.intern(Op::Apply, &[&[link], &point[..]].concat(), range));
                    found.extend(terms.args(link).last().filter(|&&element| *terms.op(element) == Op::Purified));
                    let written = terms.args(link)[1..].to_vec();
                    found.extend(
                        point
                            .iter()
                            .zip(written)
                            .map(|(&read, written)| Literal::equation(terms, read, written).atom())
                            .filter(|_| misses),
                    );
                }
                reads
                    .extend([link, terms.args(link)[0]].into_iter().filter(|_| misses).map(|end| (end, point.clone())));
            }
        }
        Ok(found)
    }
}
