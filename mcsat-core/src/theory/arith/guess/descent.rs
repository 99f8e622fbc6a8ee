//! Minimises the squared violations by L-BFGS. A conjunction adds its parts, and a disjunction takes the least.
//!
//! Inequalities are asked to hold with a margin, so that they survive rounding and the exact solving of the equations.

use std::collections::VecDeque;

use mcsat_algebra::{Budget, Stopped};

use super::landscape::{Landscape, Node, Polynomial, power};
use crate::term::Signs;
use crate::threshold::Threshold;

/// Each descent goes through these margins. The wide ones push the point out of narrow local minima.
const MARGINS: [f64; 3] = [0.1, 1e-3, 1e-5];
const MAX_STEPS: Threshold<usize> = Threshold(300, 25);
const MEMORY: Threshold<usize> = Threshold(6, 2);
/// A penalty this far below the squared margin means that all holds, up to rounding.
const SUCCESS: f64 = 1e-4;

/// A point where all is true but for rounding, if a descent from a random start finds one.
pub(super) fn descend(
    landscape: &Landscape,
    attempt: u32,
    rng: &mut fastrand::Rng,
    budget: &Budget,
) -> Result<Option<Vec<f64>>, Stopped> {
    let spread = [1.0, 1.0, 4.0, 1.0, 30.0][attempt as usize % 5];
    let mut point: Vec<f64> = landscape.kinds.iter().map(|_| spread * (2.0 * rng.f64() - 1.0)).collect();
    let largest = |polynomial: &Polynomial| {
        polynomial.summands.iter().filter(|(_, powers)| !powers.is_empty()).fold(1.0, |a: f64, (c, _)| a.max(c.abs()))
    };
    let scales = landscape.polynomials.iter().map(|polynomial| largest(polynomial).recip()).collect();
    let (costs, weights) = (vec![0.0; landscape.nodes.len()], vec![0.0; landscape.nodes.len()]);
    let mut penalty = Penalty { landscape, scales, margin: 0.0, violations: costs.clone(), costs, weights };
    for margin in MARGINS {
        penalty.margin = margin;
        let cost = penalty.minimize(&mut point, budget)?;
        if cost <= SUCCESS * margin * margin && margin < MARGINS[0] {
            return Ok(Some(point));
        }
        // Each constraint accounts for a squared margin at most, so a narrower margin cannot mend more than that.
        if cost.is_nan() || cost > margin * margin * landscape.roots.len() as f64 {
            break;
        }
    }
    Ok(None)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add_multiple(sum: &mut [f64], factor: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += factor * other);
}

/// The gradient times the inverse curvature that the last steps, each with its change of gradient, suggest.
fn newton_step(gradient: &[f64], history: &VecDeque<(Vec<f64>, Vec<f64>)>) -> Vec<f64> {
    let (mut step, mut shares) = (gradient.to_vec(), Vec::new());
    for (moved, turned) in history.iter().rev() {
        shares.push(dot(moved, &step) / dot(moved, turned));
        add_multiple(&mut step, -shares[shares.len() - 1], turned);
    }
    let first_scale = || dot(gradient, gradient).sqrt().max(1.0).recip();
    let scale = history.back().map_or_else(first_scale, |(moved, turned)| dot(moved, turned) / dot(turned, turned));
    step.iter_mut().for_each(|x| *x *= scale);
    for ((moved, turned), share) in history.iter().zip(shares.iter().rev()) {
        let correction = share - dot(turned, &step) / dot(moved, turned);
        add_multiple(&mut step, correction, moved);
    }
    step
}

struct Penalty<'a> {
    landscape: &'a Landscape,
    scales: Vec<f64>,
    margin: f64,
    /// By node: how far an atom's scaled polynomial is above what is allowed, or below if negative.
    violations: Vec<f64>,
    costs: Vec<f64>,
    /// By node: how often its cost counts in the total.
    weights: Vec<f64>,
}

impl Penalty<'_> {
    fn minimize(&mut self, point: &mut Vec<f64>, budget: &Budget) -> Result<f64, Stopped> {
        let mut cost = self.cost(point);
        let (mut gradient, mut history) = (self.gradient(point), VecDeque::new());
        let mut earlier = f64::INFINITY;
        for round in 0..MAX_STEPS.get() {
            let is_stuck = round % 20 == 0 && cost > 0.98 * std::mem::replace(&mut earlier, cost);
            if is_stuck || cost <= SUCCESS * SUCCESS * self.margin * self.margin {
                break;
            }
            let step = newton_step(&gradient, &history);
            let (slope, mut length, mut next) = (dot(&gradient, &step), 1.0, point.clone());
            loop {
                budget.spend(self.landscape.size / 2 + 2 * point.len() as u64)?;
                next.copy_from_slice(point);
                add_multiple(&mut next, -length, &step);
                let next_cost = self.cost(&next);
                if next_cost < cost - 1e-4 * length * slope {
                    cost = next_cost;
                    break;
                }
                length /= 4.0;
                if length < 1e-8 {
                    return Ok(cost);
                }
            }
            let next_gradient = self.gradient(&next);
            let difference = |new: &[f64], old: &[f64]| new.iter().zip(old).map(|(a, b)| a - b).collect::<Vec<_>>();
            let (moved, turned) = (difference(&next, point), difference(&next_gradient, &gradient));
            if dot(&moved, &turned) > 0.0 {
                history.drain(..history.len().saturating_sub(MEMORY.get() - 1));
                history.push_back((moved, turned));
            }
            (*point, gradient) = (next, next_gradient);
        }
        Ok(cost)
    }

    fn cost(&mut self, point: &[f64]) -> f64 {
        for (index, node) in self.landscape.nodes.iter().enumerate() {
            self.costs[index] = match node {
                Node::Atom(polynomial, signs) => {
                    let value = self.landscape.polynomials[*polynomial].value(point) * self.scales[*polynomial];
                    self.violations[index] = match *signs {
                        Signs::EQ => value,
                        Signs::LT | Signs::LE => (value + self.margin).max(0.0),
                        Signs::NE if value < 0.0 => (value + self.margin).max(0.0),
                        _ => (value - self.margin).min(0.0),
                    };
                    if value.is_finite() { self.violations[index].powi(2) } else { f64::INFINITY }
                }
                Node::All(children) => children.iter().map(|&child| self.costs[child]).sum(),
                Node::Any(children) => children.iter().map(|&child| self.costs[child]).fold(f64::INFINITY, f64::min),
            };
        }
        self.landscape.roots.iter().map(|&root| self.costs[root]).sum()
    }

    /// The gradient at the point whose cost was computed last.
    fn gradient(&mut self, point: &[f64]) -> Vec<f64> {
        let mut gradient = vec![0.0; point.len()];
        self.weights.fill(0.0);
        self.landscape.roots.iter().for_each(|&root| self.weights[root] = 1.0);
        for (index, node) in self.landscape.nodes.iter().enumerate().rev() {
            let weight = self.weights[index];
            match node {
                _ if weight == 0.0 || self.costs[index] == 0.0 => {}
                Node::Atom(polynomial, _) => {
                    let factor = 2.0 * weight * self.violations[index] * self.scales[*polynomial];
                    add_gradient(&mut gradient, factor, &self.landscape.polynomials[*polynomial], point);
                }
                Node::All(children) => children.iter().for_each(|&child| self.weights[child] += weight),
                Node::Any(children) => {
                    let best = children.iter().find(|&&child| self.costs[child] == self.costs[index]);
                    best.into_iter().for_each(|&child| self.weights[child] += weight);
                }
            }
        }
        gradient
    }
}

fn add_gradient(gradient: &mut [f64], factor: f64, polynomial: &Polynomial, point: &[f64]) {
    for (coefficient, powers) in &polynomial.summands {
        for &(x, _) in powers {
            gradient[x as usize] +=
                powers.iter().fold(factor * coefficient, |product, &(y, exponent)| match exponent {
                    _ if y != x => product * power(point[y as usize], exponent),
                    1 => product,
                    _ => product * f64::from(exponent) * power(point[y as usize], exponent - 1),
                });
        }
    }
}
