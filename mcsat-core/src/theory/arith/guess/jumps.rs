//! Moves one variable at a time to a value that makes a false atom true, as in SAT local search with clause weights.

use mcsat_algebra::{Budget, Sign, Stopped};
use smallvec::{SmallVec, smallvec};

use super::landscape::{Kind, Landscape, Node, Polynomial, power};
use crate::term::Signs;
use crate::threshold::Threshold;

/// Beyond this size floating point no longer tells integers apart.
const EXACT: f64 = 9e15;
/// The number of variables of an atom that are tried in one step, at most.
const SAMPLE: Threshold<usize> = Threshold(6, 2);
/// Moves in one attempt, for each root formula.
const PATIENCE: Threshold<usize> = Threshold(30, 2);

/// A point where all is true in floating point, if a walk from a new start finds one.
pub(super) fn jump(
    landscape: &Landscape,
    attempt: u32,
    rng: &mut fastrand::Rng,
    budget: &Budget,
) -> Result<Option<Vec<f64>>, Stopped> {
    budget.spend(10 * landscape.size)?;
    // Small values are the likeliest, and larger ones get their turn as the attempts go on.
    let reach = 1 << rng.u32(..=attempt.ilog2().min(30) * 2 / 3);
    let mut walk = Walk::new(landscape, reach);
    for x in 0..walk.point.len() {
        let value = if attempt == 1 { 0 } else { rng.i64(if attempt.is_multiple_of(2) { 0 } else { -reach }..=reach) };
        walk.point[x] = value as f64;
    }
    walk.evaluate_all();
    for _ in 0..(PATIENCE.get() * landscape.roots.len()).max(Threshold(200, 5).get()) {
        if walk.violated.is_empty() {
            return Ok(Some(walk.point));
        }
        walk.step(rng);
        budget.spend(std::mem::take(&mut walk.work))?;
    }
    Ok(None)
}

fn holds(value: f64, signs: Signs) -> bool {
    value.abs() < EXACT && signs.contains(value.partial_cmp(&0.0).map_or(Sign::Zero, Sign::from))
}

/// The real roots of `polynomial` in `x`, if it is quadratic or has one power of `x` only; else one Newton step.
fn roots(polynomial: &Polynomial, x: u32, point: &[f64]) -> SmallVec<[f64; 2]> {
    let mut coefficients: SmallVec<[(u32, f64); 4]> = smallvec![(0, 0.0), (1, 0.0), (2, 0.0)];
    for (coefficient, powers) in &polynomial.summands {
        let others = powers.iter().filter(|power| power.0 != x);
        let value = others.fold(*coefficient, |product, &(y, exponent)| product * power(point[y as usize], exponent));
        let degree = powers.iter().find(|power| power.0 == x).map_or(0, |power| power.1);
        match coefficients.iter_mut().find(|(known, _)| *known == degree) {
            Some((_, sum)) => *sum += value,
            None => coefficients.push((degree, value)),
        }
    }
    let mut found: SmallVec<[f64; 2]> = match coefficients[..] {
        [(_, c), (_, b), (_, 0.0)] => smallvec![-c / b],
        [(_, c), (_, b), (_, a)] => {
            [-1.0, 1.0].iter().map(|side| (side * (b * b - 4.0 * a * c).sqrt() - b) / (2.0 * a)).collect()
        }
        [(_, c), (_, 0.0), (_, 0.0), (degree, a)] => {
            let size = (c / a).abs().powf(f64::from(degree).recip());
            if degree % 2 == 1 { smallvec![size.copysign(-c / a)] } else { smallvec![size, -size] }
        }
        _ => {
            let at = point[x as usize];
            let slope = coefficients[1..].iter().map(|&(degree, c)| c * f64::from(degree) * at.powi(degree as i32 - 1));
            smallvec![at - polynomial.value(point) / slope.sum::<f64>()]
        }
    };
    found.retain(|root| root.abs() < EXACT);
    found
}

struct Walk<'a> {
    landscape: &'a Landscape,
    reach: i64,
    point: Vec<f64>,
    /// By variable: the atoms that have it.
    atoms: Vec<Vec<usize>>,
    parents: Vec<Vec<usize>>,
    truth: Vec<bool>,
    /// By node: the number of its children that are true.
    true_children: Vec<usize>,
    /// By node: 0 unless it is a root.
    weights: Vec<i64>,
    /// The false roots, and the place of each among them.
    violated: Vec<usize>,
    places: Vec<usize>,
    /// The weight of the false roots.
    cost: i64,
    last_moved: u32,
    stale: Vec<usize>,
    work: u64,
}

impl<'a> Walk<'a> {
    fn new(landscape: &'a Landscape, reach: i64) -> Self {
        let count = landscape.nodes.len();
        let (mut atoms, mut parents) = (vec![Vec::new(); landscape.kinds.len()], vec![Vec::new(); count]);
        for (index, node) in landscape.nodes.iter().enumerate() {
            match node {
                Node::Atom(polynomial, _) => {
                    landscape.polynomials[*polynomial].vars.iter().for_each(|&x| atoms[x as usize].push(index));
                }
                Node::All(children) | Node::Any(children) => {
                    children.iter().for_each(|&child| parents[child].push(index))
                }
            }
        }
        let mut weights = vec![0; count];
        landscape.roots.iter().for_each(|&root| weights[root] = 1);
        let (point, truth, places) = (vec![0.0; atoms.len()], vec![false; count], vec![0; count]);
        let (true_children, violated, stale) = (vec![0; count], Vec::new(), Vec::new());
        Self {
            landscape,
            reach,
            point,
            atoms,
            parents,
            truth,
            true_children,
            weights,
            violated,
            places,
            cost: 0,
            last_moved: u32::MAX,
            stale,
            work: 0,
        }
    }

    fn evaluate(&mut self, node: usize) -> bool {
        match &self.landscape.nodes[node] {
            Node::Atom(polynomial, signs) => {
                let polynomial = &self.landscape.polynomials[*polynomial];
                self.work += 1 + polynomial.summands.len() as u64 / 2;
                holds(polynomial.value(&self.point), *signs)
            }
            Node::All(children) => self.true_children[node] == children.len(),
            Node::Any(_) => self.true_children[node] > 0,
        }
    }

    fn evaluate_all(&mut self) {
        for node in 0..self.truth.len() {
            self.truth[node] = self.evaluate(node);
            if self.truth[node] {
                self.parents[node].iter().for_each(|&parent| self.true_children[parent] += 1);
            } else if self.weights[node] > 0 {
                self.note_root(node, false);
            }
        }
    }

    fn note_root(&mut self, root: usize, truth: bool) {
        if truth {
            self.cost -= self.weights[root];
            self.violated.swap_remove(self.places[root]);
            if let Some(&moved) = self.violated.get(self.places[root]) {
                self.places[moved] = self.places[root];
            }
        } else {
            self.cost += self.weights[root];
            self.places[root] = self.violated.len();
            self.violated.push(root);
        }
    }

    /// Moves `x`, and brings all nodes up to date.
    fn set(&mut self, x: u32, value: f64) {
        self.point[x as usize] = value;
        self.stale.extend(&self.atoms[x as usize]);
        while let Some(node) = self.stale.pop() {
            let truth = self.evaluate(node);
            if std::mem::replace(&mut self.truth[node], truth) != truth {
                for &parent in &self.parents[node] {
                    self.true_children[parent] = self.true_children[parent] + 2 * usize::from(truth) - 1;
                    self.stale.push(parent);
                }
                self.work += self.parents[node].len() as u64;
                if self.weights[node] > 0 {
                    self.note_root(node, truth);
                }
            }
        }
    }

    /// A false atom under the false `node`, on a random path.
    fn culprit(&self, mut node: usize, rng: &mut fastrand::Rng) -> Option<(&'a Polynomial, Signs)> {
        loop {
            match &self.landscape.nodes[node] {
                Node::Atom(polynomial, signs) => return Some((&self.landscape.polynomials[*polynomial], *signs)),
                Node::All(children) | Node::Any(children) => {
                    let start = rng.u32(..) as usize;
                    let mut rotated = (0..children.len()).map(|offset| children[(start + offset) % children.len()]);
                    node = rotated.find(|&child| !self.truth[child])?;
                }
            }
        }
    }

    /// The values next to the roots in `x` that satisfy the atom.
    fn repairs(&mut self, polynomial: &Polynomial, signs: Signs, x: u32) -> SmallVec<[f64; 4]> {
        let (old, kind) = (self.point[x as usize], self.landscape.kinds[x as usize]);
        let mut values = SmallVec::new();
        for root in roots(polynomial, x, &self.point) {
            self.work += 5 + 2 * polynomial.summands.len() as u64;
            let grids: &[f64] = if kind == Kind::Real { &[1.0, 16.0] } else { &[1.0] };
            let offsets: &[f64] = if signs == Signs::EQ { &[0.0] } else { &[0.0, 1.0, -1.0] };
            for grid in grids {
                let mut near = offsets.iter().map(|offset| ((root * grid).round() + offset) / grid);
                values.extend(near.find(|&value| {
                    self.point[x as usize] = value;
                    holds(polynomial.value(&self.point), signs)
                }));
            }
        }
        self.point[x as usize] = old;
        values.dedup();
        values
    }

    fn step(&mut self, rng: &mut fastrand::Rng) {
        self.work += 5;
        let root = self.violated[rng.u32(..self.violated.len() as u32) as usize];
        let Some((polynomial, signs)) = self.culprit(root, rng).filter(|(polynomial, _)| !polynomial.vars.is_empty())
        else {
            return;
        };
        let start = rng.u32(..) as usize;
        let vars = (0..polynomial.vars.len().min(SAMPLE.get()))
            .map(|offset| polynomial.vars[(start + offset) % polynomial.vars.len()]);
        let mut best: Option<(i64, u32, f64)> = None;
        for x in vars {
            let old = self.point[x as usize];
            for value in self.repairs(polynomial, signs, x) {
                self.set(x, value);
                // Moving the same variable twice in a row would mostly undo the first move.
                if best.is_none_or(|(cost, ..)| self.cost < cost) && (x != self.last_moved || self.cost == 0) {
                    best = Some((self.cost, x, value));
                }
            }
            if self.point[x as usize] != old {
                self.set(x, old);
            }
        }
        if best.is_none_or(|(cost, ..)| cost >= self.cost) {
            self.weights[root] += 1;
            self.cost += 1;
        }
        let (x, value) = match best {
            Some((cost, x, value)) if cost <= self.cost || rng.u32(..50) == 0 => (x, value),
            Some(_) => return,
            None => (polynomial.vars[start % polynomial.vars.len()], rng.i64(-self.reach..=self.reach) as f64),
        };
        self.last_moved = x;
        self.set(x, value);
    }
}
