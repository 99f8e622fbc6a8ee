//! The activity order over the variables of all sorts.

use super::Var;
use crate::threshold::Threshold;

const DECAY: f64 = 0.95;
const RESCALE_ABOVE: Threshold<f64> = Threshold(1e100, 1.2);
const ABSENT: u32 = u32::MAX;

/// A binary heap of variables, most active first.
#[derive(Debug, Default)]
struct Heap {
    vars: Vec<Var>,
    slots: Vec<u32>,
}

impl Heap {
    fn place(&mut self, var: Var, slot: usize) {
        self.vars[slot] = var;
        self.slots[var.index()] = slot as u32;
    }

    fn sift_up(&mut self, var: Var, activity: &[f64]) {
        let mut slot = self.slots[var.index()] as usize;
        while slot > 0 && activity[self.vars[(slot - 1) / 2].index()] < activity[var.index()] {
            self.place(self.vars[(slot - 1) / 2], slot);
            slot = (slot - 1) / 2;
        }
        self.place(var, slot);
    }

    fn contains(&self, var: Var) -> bool {
        self.slots[var.index()] != ABSENT
    }

    fn insert(&mut self, var: Var, activity: &[f64]) {
        if !self.contains(var) {
            self.slots[var.index()] = self.vars.len() as u32;
            self.vars.push(var);
            self.sift_up(var, activity);
        }
    }

    fn remove(&mut self, var: Var, activity: &[f64]) {
        let mut slot = std::mem::replace(&mut self.slots[var.index()], ABSENT) as usize;
        let Some(last) = self.vars.pop().filter(|&last| last != var) else { return };
        loop {
            let mut child = 2 * slot + 1;
            if child + 1 < self.vars.len()
                && activity[self.vars[child + 1].index()] > activity[self.vars[child].index()]
            {
                child += 1;
            }
            if child >= self.vars.len() || activity[self.vars[child].index()] <= activity[last.index()] {
                break;
            }
            self.place(self.vars[child], slot);
            slot = child;
        }
        self.place(last, slot);
        self.sift_up(last, activity);
    }
}

/// The queue that a variable waits in. Activities compare across queues; a strategy may still prefer one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Queue {
    Booleans,
    Values,
}

/// Holds every unassigned variable that may be decided, and perhaps some assigned ones.
#[derive(Debug)]
pub(super) struct Order {
    activity: Vec<f64>,
    increment: f64,
    queue_of: Vec<Option<Queue>>,
    heaps: [Heap; 2],
}

impl Default for Order {
    fn default() -> Self {
        Self { activity: Vec::new(), increment: 1.0, queue_of: Vec::new(), heaps: Default::default() }
    }
}

impl Order {
    /// Makes room for `var`, which is in no queue yet.
    pub fn add_variable(&mut self, var: Var) {
        if var.index() == self.activity.len() {
            self.activity.push(0.0);
            self.queue_of.push(None);
            self.heaps.iter_mut().for_each(|heap| heap.slots.push(ABSENT));
        }
        self.activity[var.index()] = 0.0;
    }

    /// Moves `var` to `queue`; without one it is never decided.
    pub fn set_queue(&mut self, var: Var, queue: Option<Queue>) {
        if let Some(old) = std::mem::replace(&mut self.queue_of[var.index()], queue)
            && self.heaps[old as usize].contains(var)
        {
            self.heaps[old as usize].remove(var, &self.activity);
        }
        self.requeue(var);
    }

    pub fn is_queued(&self, var: Var) -> bool {
        self.queue_of[var.index()].is_some()
    }

    #[inline]
    pub fn requeue(&mut self, var: Var) {
        if let Some(queue) = self.queue_of[var.index()] {
            self.heaps[queue as usize].insert(var, &self.activity);
        }
    }

    pub fn activity(&self, var: Var) -> f64 {
        self.activity[var.index()]
    }

    pub fn bump(&mut self, var: Var, weight: f64) {
        self.activity[var.index()] += self.increment * weight;
        if let Some(queue) = self.queue_of[var.index()]
            && self.heaps[queue as usize].contains(var)
        {
            self.heaps[queue as usize].sift_up(var, &self.activity);
        }
    }

    /// Makes all earlier bumps count for less.
    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE.get() {
            self.increment /= RESCALE_ABOVE.get();
            self.activity.iter_mut().for_each(|activity| *activity /= RESCALE_ABOVE.get());
        }
    }

    /// The most active variable of `queue` that is not assigned.
    pub fn best(&mut self, queue: Queue, is_assigned: impl Fn(Var) -> bool) -> Option<Var> {
        let heap = &mut self.heaps[queue as usize];
        loop {
            let var = *heap.vars.first()?;
            if !is_assigned(var) {
                return Some(var);
            }
            heap.remove(var, &self.activity);
        }
    }

    /// The most active variable of `queue`, which may be assigned.
    pub fn peek(&self, queue: Queue) -> Option<Var> {
        self.heaps[queue as usize].vars.first().copied()
    }

    /// Some variable of `queue`, which must not be empty.
    pub fn random(&self, queue: Queue, rng: &mut fastrand::Rng) -> Var {
        let vars = &self.heaps[queue as usize].vars;
        vars[rng.u32(..vars.len() as u32) as usize]
    }
}
