//! The clause database: one arena, and watched literals.

use super::{Lit, Trail};
use crate::certificate::Step;

/// Words before a clause's literals: its length, then its glue and flags.
const HEADER: usize = 2;
const LEARNED: u32 = 1;
const DELETED: u32 = 2;
const AGE_SHIFT: u32 = 2;
const MAX_AGE: u32 = 3;
const VIVIFIED: u32 = 16;
const GLUE_SHIFT: u32 = 5;
const SHORT: u32 = 1 << 31;

/// Where a clause starts in the arena. It is valid until the next [`Clauses::compact`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ClauseRef(u32);

/// A clause that watches some literal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be read.
    pub blocker: Lit,
    /// For a short clause: its last literal, or [`Lit::FALSE`] if it has only two.
    pub third: Lit,
    tagged: u32,
}

impl Watch {
    #[inline]
    pub fn clause(self) -> ClauseRef {
        ClauseRef(self.tagged & !SHORT)
    }

    /// Whether the watch holds all other literals of the clause. The clauses of gates are that short.
    #[inline]
    pub fn is_short(self) -> bool {
        self.tagged & SHORT != 0
    }
}

/// All clauses of two or more literals. A short one watches all its literals, any other the first two.
#[derive(Debug, Default)]
pub(super) struct Clauses {
    arena: Vec<Lit>,
    /// By literal: the clauses to visit when it becomes false.
    pub watches: Vec<Vec<Watch>>,
    /// While a certificate is written: the step of each clause, in the order of the arena.
    steps: Vec<(u32, Step)>,
}

impl Clauses {
    /// Adds a clause; one with a glue is learned, and may be forgotten.
    pub fn add(&mut self, literals: &[Lit], glue: Option<u32>, step: Option<Step>) -> ClauseRef {
        debug_assert!(literals.len() >= 2);
        assert!(self.arena.len() < SHORT as usize, "the clause arena is full");
        let clause = ClauseRef(self.arena.len() as u32);
        let flags = glue.map_or(0, |glue| glue << GLUE_SHIFT | LEARNED);
        self.arena.extend([Lit(literals.len() as u32), Lit(flags)]);
        self.arena.extend_from_slice(literals);
        self.steps.extend(step.map(|step| (clause.0, step)));
        self.watch(clause);
        clause
    }

    #[inline]
    pub fn step(&self, clause: ClauseRef) -> Option<Step> {
        self.steps.binary_search_by_key(&clause.0, |entry| entry.0).ok().map(|place| self.steps[place].1)
    }

    fn watch(&mut self, clause: ClauseRef) {
        let literals = self.literals(clause);
        let (first, second, length) = (literals[0], literals[1], literals.len());
        let third = if length == 3 { literals[2] } else { Lit::FALSE };
        let tagged = if length <= 3 { clause.0 | SHORT } else { clause.0 };
        self.watches[first.index()].push(Watch { blocker: second, third, tagged });
        self.watches[second.index()].push(Watch { blocker: first, third, tagged });
        if length == 3 {
            self.watches[third.index()].push(Watch { blocker: first, third: second, tagged });
        }
    }

    #[inline]
    pub fn literals(&self, clause: ClauseRef) -> &[Lit] {
        let start = clause.0 as usize;
        &self.arena[start + HEADER..][..self.arena[start].index()]
    }

    #[inline]
    pub fn literals_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let start = clause.0 as usize;
        let length = self.arena[start].index();
        &mut self.arena[start + HEADER..][..length]
    }

    fn flags(&self, clause: ClauseRef) -> u32 {
        self.arena[clause.0 as usize + 1].0
    }

    fn set_flags(&mut self, clause: ClauseRef, flags: u32) {
        self.arena[clause.0 as usize + 1] = Lit(flags);
    }

    pub fn is_learned(&self, clause: ClauseRef) -> bool {
        self.flags(clause) & LEARNED != 0
    }

    /// The number of levels among a learned clause's literals when it was learned.
    pub fn glue(&self, clause: ClauseRef) -> u32 {
        self.flags(clause) >> GLUE_SHIFT
    }

    pub fn is_vivified(&self, clause: ClauseRef) -> bool {
        self.flags(clause) & VIVIFIED != 0
    }

    pub fn set_vivified(&mut self, clause: ClauseRef) {
        self.set_flags(clause, self.flags(clause) | VIVIFIED);
    }

    /// Notes that a conflict used the clause.
    pub fn touch(&mut self, clause: ClauseRef) {
        self.set_flags(clause, self.flags(clause) & !(MAX_AGE << AGE_SHIFT));
    }

    /// The number of calls since the clause was last used, up to a small limit.
    pub fn grow_older(&mut self, clause: ClauseRef) -> u32 {
        let age = self.flags(clause) >> AGE_SHIFT & MAX_AGE;
        if age < MAX_AGE {
            self.set_flags(clause, self.flags(clause) + (1 << AGE_SHIFT));
        }
        age
    }

    /// Marks a clause for the next [`Self::compact`].
    pub fn delete(&mut self, clause: ClauseRef) {
        self.set_flags(clause, self.flags(clause) | DELETED);
    }

    /// The clauses that are not deleted, oldest first.
    pub fn iter(&self) -> impl Iterator<Item = ClauseRef> {
        let first = (!self.arena.is_empty()).then_some(ClauseRef(0));
        std::iter::successors(first, |clause| {
            let next = clause.0 as usize + HEADER + self.literals(*clause).len();
            (next < self.arena.len()).then_some(ClauseRef(next as u32))
        })
        .filter(|&clause| self.flags(clause) & DELETED == 0)
    }

    /// The words in the arena.
    pub fn size(&self) -> usize {
        self.arena.len()
    }

    /// After propagation: no clause is false, and the watches are those of the clauses.
    pub fn check(&self, trail: &Trail) {
        let (mut expected, mut found) = (Vec::new(), Vec::new());
        for clause in self.iter() {
            let literals = self.literals(clause);
            assert!(literals.iter().any(|&lit| !trail.is_false(lit)), "propagation missed that {literals:?} is false");
            expected.extend(literals[..if literals.len() == 3 { 3 } else { 2 }].iter().map(|lit| (clause.0, lit.0)));
        }
        for (lit, watches) in (0..).zip(&self.watches) {
            for watch in watches {
                let literals = self.literals(watch.clause());
                assert!(literals.contains(&watch.blocker) && watch.is_short() == (literals.len() <= 3), "{watch:?}");
                found.push((watch.clause().0, lit));
            }
        }
        [&mut expected, &mut found].into_iter().for_each(|watches| watches.sort_unstable());
        assert!(expected == found, "the watches are not those of the clauses");
    }

    /// Frees the deleted clauses and drops the literals that `keep` rejects, which must not be watched.
    pub fn compact(&mut self, keep: impl Fn(Lit) -> bool) {
        let (mut arena, mut steps) = (Vec::with_capacity(self.arena.len()), Vec::with_capacity(self.steps.len()));
        for clause in self.iter() {
            let start = arena.len();
            steps.extend(self.step(clause).map(|step| (start as u32, step)));
            let (watched, rest) = self.literals(clause).split_at(2);
            arena.extend([Lit(0), Lit(self.flags(clause))]);
            arena.extend(watched.iter().copied().chain(rest.iter().copied().filter(|&lit| keep(lit))));
            arena[start] = Lit((arena.len() - start - HEADER) as u32);
        }
        (self.arena, self.steps) = (arena, steps);
        self.watches.iter_mut().for_each(Vec::clear);
        // Binary clauses come first in each list: they are the cheapest way to a conflict.
        let (binary, long): (Vec<_>, Vec<_>) = self.iter().partition(|&clause| self.literals(clause).len() == 2);
        binary.into_iter().chain(long).for_each(|clause| self.watch(clause));
    }
}
