//! Bounds on unknowns and on their differences, as a graph in machine integers.
//!
//! It pays because a new edge moves only the nodes that it pushes, where pivots along a chain of differences give each
//! unknown a row over all later links. The graph mirrors the log of the simplex's bounds, and so needs no levels.

mod closure;
mod raise;

use mcsat_algebra::{Budget, Integer, Rational, Stopped};

use super::atoms::{Atom, Atoms};
use super::simplex::{Bound, Column, Contradiction, Delta, Side, Simplex};
use crate::search::Lit;
use crate::threshold::Threshold;
use closure::Closure;
use raise::Tree;

/// A graph needs this many differences, and as many for each other sum as the second number says.
const LEAST_DIFFERENCES: Threshold<(usize, usize)> = Threshold((24, 8), (1, 1));
/// A weight and the number of nodes have at most this many bits together, so no path overflows.
const PATH_BITS: usize = 60;
/// The bits of a weight that the denominator leaves.
const WHOLE_BITS: usize = 16;
/// Values only rise. Past this one they start again.
const CEILING: i64 = 1 << 61;
/// The closure is built after this many cycles, if the graph is dense.
const CYCLES_BEFORE_CLOSURE: Threshold<u32> = Threshold(50, 0);

/// 0 stands for the number 0, and the others for unknowns.
type Node = usize;

/// Says that `head` is at least `tail` plus `weight`.
#[derive(Clone, Copy, Debug)]
struct Edge {
    tail: Node,
    head: Node,
    weight: i64,
    column: Column,
    reason: Lit,
}

#[derive(Debug, Default)]
pub struct Graph {
    /// By column: the node that it adds, and the one that it subtracts.
    ends: Vec<Option<[Node; 2]>>,
    /// A number is multiplied by both. A strict bound gains 1, and a path has fewer edges than the resolution.
    denominator: Integer,
    resolution: i64,
    weight_bits: usize,
    /// In the order of the log. A bound that is no edge has a loop of weight 0.
    edges: Vec<Edge>,
    /// By node: its edges, each as head, weight and place.
    outgoing: Vec<Vec<(u32, i64, u32)>>,
    values: Vec<i64>,
    /// The values satisfy the edges before this one.
    satisfied: usize,
    tree: Tree,
    closure: Option<Closure>,
    cycles: u32,
    /// Every bound so far was an edge, so the values are a solution.
    pub is_whole: bool,
}

impl Graph {
    /// The graph at the values of `simplex`, if nearly all its sums are differences.
    pub fn new(atoms: &Atoms, simplex: &Simplex) -> Option<Self> {
        let (count, sums) = (atoms.numbers.len() + 1, simplex.len() - atoms.numbers.len());
        let (least, ratio) = LEAST_DIFFERENCES.get();
        if sums < least || !atoms.products.is_empty() || count >= 1 << 20 {
            return None;
        }
        let mut graph = Self { ends: vec![None; simplex.len()], ..Self::default() };
        atoms.numbers.iter().zip(1..).for_each(|(&number, node)| graph.ends[number] = Some([node, 0]));
        (0..simplex.len()).for_each(|column| graph.ends[column] = graph.ends[column].or(graph.link(column, simplex)));
        let others = graph.ends.iter().filter(|ends| ends.is_none()).count();
        if sums - others < ratio * others {
            return None;
        }
        let denominators =
            atoms.meanings.iter().flat_map(|meaning| &meaning.atoms).map(|atom| atom.constant.denominator());
        graph.weight_bits = PATH_BITS - 1 - count.ilog2() as usize;
        let fits = |lcm: &Integer| lcm.bit_length() + WHOLE_BITS <= graph.weight_bits;
        let join = |all: Integer, next| Some(all.lcm(next)).filter(fits).unwrap_or(all);
        graph.denominator = denominators.fold(Integer::ONE, join);
        let is_integral = atoms.integers.len() == atoms.numbers.len();
        graph.resolution = if is_integral { 1 } else { (count + 2).next_power_of_two() as i64 };
        let start = |&number: &Column| graph.scaled(&simplex.value(number).floor().into()).unwrap_or(0);
        graph.values = [0].into_iter().chain(atoms.numbers.iter().map(start)).collect();
        (graph.outgoing, graph.tree, graph.is_whole) = (vec![Vec::new(); count], Tree::new(count), others == 0);
        Some(graph)
    }

    /// Whether it has a node for each of the numbers of `atoms`.
    pub fn covers(&self, atoms: &Atoms) -> bool {
        self.values.len() == atoms.numbers.len() + 1 && atoms.products.is_empty()
    }

    /// The ends of `sum`, if it is the difference of two nodes.
    fn link(&self, sum: Column, simplex: &Simplex) -> Option<[Node; 2]> {
        let [(x, a), (y, b)] = simplex.definition(sum) else { return None };
        let [x, y] = [self.ends[*x]?[0], self.ends[*y]?[0]];
        ((a + b).is_zero() && a.abs().is_one()).then(|| if a.is_one() { [x, y] } else { [y, x] })
    }

    #[inline]
    fn scaled(&self, number: &Rational) -> Option<i64> {
        let whole = match (self.denominator.is_one(), number.is_integer()) {
            (true, true) => number.numerator().to_i64()?,
            _ => Some(number * Rational::from(self.denominator.clone()))
                .filter(Rational::is_integer)?
                .floor()
                .to_i64()?,
        };
        whole.checked_mul(self.resolution).filter(|scaled| scaled.unsigned_abs() >> self.weight_bits == 0)
    }

    /// The tail, the head and the weight of the edge for a bound.
    #[inline]
    fn arc(&self, column: Column, side: Side, value: &Delta) -> Option<(Node, Node, i64)> {
        let ([plus, minus], limit) = ((*self.ends.get(column)?)?, self.scaled(&value.real)?);
        let gain = i64::from(!value.tiny.is_zero());
        Some(if side == Side::Lower { (minus, plus, limit + gain) } else { (plus, minus, gain - limit) })
    }

    fn add(&mut self, bound: &Bound) {
        let arc = self.arc(bound.column, bound.side, &bound.value);
        self.is_whole &= arc.is_some();
        let (tail, head, weight) = arc.unwrap_or_default();
        self.outgoing[tail].push((head as u32, weight, self.edges.len() as u32));
        self.edges.push(Edge { tail, head, weight, column: bound.column, reason: bound.reason });
    }

    /// Takes the new bounds of `simplex`, and satisfies them or finds a cycle.
    pub fn check(&mut self, simplex: &Simplex, budget: &Budget) -> Result<Result<(), Contradiction>, Stopped> {
        for column in self.ends.len()..simplex.len() {
            self.ends.push(self.link(column, simplex));
        }
        simplex.bounds().log()[self.edges.len()..].iter().for_each(|bound| self.add(bound));
        let result = self.raise(budget)?;
        self.cycles += u32::from(result.is_err());
        debug_assert!(result.is_err() || self.edges.last().is_none_or(|edge| self.holds(edge)));
        Ok(result)
    }

    fn holds(&self, edge: &Edge) -> bool {
        self.values[edge.head] >= self.values[edge.tail] + edge.weight
    }

    /// After a check: tells `imply` of each literal that the new edges imply and that `is_open`, with its reasons.
    pub fn propagate(
        &mut self,
        atoms: &Atoms,
        budget: &Budget,
        implied: &mut impl closure::Listener,
    ) -> Result<(), Stopped> {
        if self.closure.is_none() && self.cycles > CYCLES_BEFORE_CLOSURE.get() {
            self.cycles = 0;
            self.closure = Closure::new(self, atoms, budget)?;
        }
        self.closure.as_mut().map_or(Ok(()), |closure| budget.spend(closure.catch_up(&self.edges, implied)))
    }

    /// Drops the edges of the bounds that `simplex` has dropped.
    pub fn follow_undo(&mut self, simplex: &Simplex) {
        let length = simplex.bounds().log().len().min(self.edges.len());
        self.edges.drain(length..).for_each(|edge| _ = self.outgoing[edge.tail].pop());
        self.satisfied = self.satisfied.min(length);
        self.closure.iter_mut().for_each(|closure| closure.truncate(length));
    }

    /// Some atoms are gone. The closure, which names them, is built again.
    pub fn forget_atoms(&mut self) {
        if self.closure.take().is_some() {
            self.cycles = u32::MAX / 2;
        }
    }

    /// The truth value of `atom` at the values.
    pub fn truth(&self, atom: &Atom) -> Option<bool> {
        let [plus, minus] = (*self.ends.get(atom.column)?)?;
        let order = (self.values[plus] - self.values[minus]).cmp(&self.scaled(&atom.constant)?);
        Some(atom.signs.contains(order.into()))
    }

    /// The value of `unknown`, if it has a node.
    pub fn value(&self, unknown: Column) -> Option<Delta> {
        let distance = self.values[(*self.ends.get(unknown)?)?[0]] - self.values[0];
        Some(Rational::new(distance.into(), &self.denominator * &Integer::from(self.resolution)).into())
    }
}

pub use closure::Listener;
