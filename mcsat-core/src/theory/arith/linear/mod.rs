//! A simplex beside the trail: linear reasoning over the assigned atoms, with monomials as unknowns.
//!
//! It pays because it sees a conflict among any number of variables without values, and explains it by literals that
//! exist. Under [`Priority::AtomsFirst`] it goes on to solve the atoms, over the integers too, and suggests the values.

mod atoms;
mod domains;
mod equalities;
mod graph;
mod integers;
mod products;
mod propagate;
mod share;
pub(super) mod simplex;

use crate::options::Technique;
use crate::search::backtrack::{Cell, Cursor, Stack, Table};
use crate::search::{Context, Fault, Halt, Level, Lit, Plugin, Priority, Var};
use crate::term::{Term, Value};
use crate::threshold::Threshold;
use atoms::Atoms;
use domains::Domains;
use graph::Graph;
use integers::Integers;
use products::Products;
use propagate::Reasons;
use share::Share;
use simplex::{ColumnSet, Side, Simplex};

/// Where values lead the search, the plugin may overdraw its share by this much, and earns as much for each conflict.
const CREDIT: Threshold<u64> = Threshold(30_000, 100);
/// With fewer columns than this, those that lost their atoms are not worth a new tableau.
const FEW_COLUMNS: Threshold<usize> = Threshold(64, 0);

/// A check that has taken this much work, and so much for each column, starts again from the solution of the graph.
const PIVOT_WORK: Threshold<(u64, u64)> = Threshold((20_000, 40), (30, 0));

#[derive(Debug, Default)]
struct Tally {
    conflicts: u64,
    propagations: u64,
    splits: u64,
    branches: u64,
    cuts: u64,
    cubes: u64,
    lemmas: u64,
}

/// The simplex plugin.
#[derive(Debug, Default)]
pub struct Linear {
    atoms: Atoms,
    simplex: Simplex,
    graph: Option<Graph>,
    /// This run has asked whether a graph suits the atoms.
    has_sought_graph: bool,
    domains: Domains,
    seen: Cursor,
    products_seen: Cell<usize>,
    /// By column: how many of its atoms were seen on the trail.
    assigned: Table<usize>,
    disequalities: Stack<Lit>,
    /// Equalities that wait to be split.
    blamed: Vec<Var>,
    reasons: Reasons,
    /// Columns with new bounds, and the rows over them, that bound propagation has yet to visit.
    touched: ColumnSet,
    rows: ColumnSet,
    integers: Integers,
    products: Products,
    /// Values were suggested for the atoms on the trail.
    is_settled: bool,
    /// An atom was registered since values were last withdrawn. Without one, a withdrawal could repeat for ever.
    has_new_atom: bool,
    has_removed: bool,
    share: Share<8>,
    tally: Tally,
}

fn leads(cx: &Context) -> bool {
    cx.strategy().priority == Priority::AtomsFirst && cx.options().uses(Technique::Simplex)
}

impl Linear {
    fn check(&mut self, cx: &Context) -> Result<(), Halt> {
        let (budget, (work, more)) = (cx.budget, PIVOT_WORK.get());
        let mut result = None;
        if let Some(graph) = &self.graph {
            result = budget.attempt(work + more * self.simplex.len() as u64, || self.simplex.check(budget))?;
            if result.is_none() {
                self.simplex.restart_at(|unknown| graph.value(unknown));
            }
        }
        result.map_or_else(|| self.simplex.check(budget), Ok)?.map_err(|contradiction| self.conflict(contradiction))
    }

    /// The graph, if its values satisfy all bounds, so that the simplex can rest.
    fn whole_graph(&self) -> Option<&Graph> {
        self.graph.as_ref().filter(|graph| graph.is_whole)
    }

    /// Cheap methods come first, and clauses see what each finds before the next one runs.
    fn reason(&mut self, cx: &mut Context) -> Result<(), Halt> {
        let assigned = cx.trail().entries().len();
        let is_quiet = |cx: &Context| cx.trail().entries().len() == assigned;
        if !std::mem::replace(&mut self.has_sought_graph, true) && cx.options().uses(Technique::Graph) {
            let kept = self.graph.take().filter(|graph| graph.covers(&self.atoms));
            self.graph = kept.or_else(|| Graph::new(&self.atoms, &self.simplex));
        }
        self.domains.keep_fresh_atoms(cx);
        self.read_trail(cx)?;
        if !is_quiet(cx) || self.split_equalities(cx) {
            return Ok(());
        }
        if cx.strategy().enumerates && !self.domains.are_encoded && cx.has_assumed_all() {
            self.encode_domains(cx)?;
            if cx.has_news() {
                return Ok(());
            }
        }
        self.propagate_graph(cx)?;
        if is_quiet(cx) && self.domains.is_in_use() {
            self.propagate_sums(cx)?;
        }
        let waits_for_domains = cx.strategy().enumerates && !self.domains.are_encoded;
        if !is_quiet(cx) || self.whole_graph().is_some() || waits_for_domains {
            return Ok(());
        }
        if self.domains.are_finite {
            return self.reason_on_share(cx);
        }
        self.check(cx)?;
        self.propagate_rows(cx)
    }

    /// Reasons within the plugin's share of the work. A check that runs out of it goes on later.
    fn reason_on_share(&mut self, cx: &mut Context) -> Result<(), Halt> {
        let (budget, assigned) = (cx.budget, cx.trail().entries().len());
        if !self.share.is_due(budget) {
            return Ok(());
        }
        let start = budget.spent();
        let mut result = self.read_trail(cx);
        if result.is_ok() && cx.trail().entries().len() == assigned {
            let checked = budget.attempt(CREDIT.get(), || self.simplex.check(budget))?;
            result = checked.unwrap_or(Ok(())).map_err(|contradiction| self.conflict(contradiction));
        }
        self.share.charge(start, budget);
        if matches!(result, Err(Halt::Conflict(_))) && !self.domains.are_finite {
            self.share.reward(CREDIT.get());
        }
        result
    }

    /// Brings a simplex that has rested to the solution.
    fn wake_simplex(&mut self, cx: &Context) -> Result<(), Halt> {
        if let Some(graph) = self.graph.as_ref().filter(|graph| graph.is_whole) {
            self.simplex.restart_at(|unknown| graph.value(unknown));
        } else if self.domains.are_finite {
            let lower = |column| self.simplex.bounds().value(column, Side::Lower).cloned();
            let values: Vec<_> = (0..self.simplex.len()).map(lower).collect();
            self.simplex.restart_at(|unknown| values[unknown].clone());
        }
        self.check(cx)
    }

    /// Suggests the solution. Returns the first variable on the trail that has another value.
    fn suggest(&self, cx: &mut Context) -> Option<Var> {
        let (delta, mut differing) = (self.delta(), Vec::new());
        for &column in &self.atoms.numbers {
            let Some(var) = self.atoms.variable(column, cx) else { continue };
            let value = Value::Number(self.simplex.value(column).at(&delta).into());
            match cx.trail().value(var) {
                Some(present) => differing.extend((*present != value).then_some(var)),
                None => cx.suggest(var, value),
            }
        }
        differing.into_iter().min_by_key(|&var| cx.trail().position(var))
    }

    /// At level 0, after atoms were removed: starts a new tableau if most columns serve no atom.
    fn collect_columns(&mut self, cx: &Context) {
        let mut is_used: Vec<bool> = self.atoms.meanings.iter().map(|meaning| !meaning.atoms.is_empty()).collect();
        for column in (0..is_used.len()).rev() {
            if is_used[column] {
                self.simplex.definition(column).iter().for_each(|(unknown, _)| is_used[*unknown] = true);
            }
        }
        let has_dead_product = self.atoms.products.iter().any(|product| !is_used[product.column]);
        let has_dead_number = self.atoms.numbers.iter().any(|&number| self.atoms.variable(number, cx).is_none());
        let used = is_used.into_iter().filter(|&is_used| is_used).count();
        if has_dead_product || has_dead_number || self.simplex.len() > FEW_COLUMNS.get() + 2 * used {
            self.undo_from(0);
            let (old, pivots) = (std::mem::take(&mut self.atoms), self.simplex.pivots);
            (self.simplex, self.graph, self.domains) = Default::default();
            self.simplex.pivots = pivots;
            old.conditions().for_each(|(var, condition)| self.atoms.add(var, condition, cx.terms(), &mut self.simplex));
        }
    }
}

impl Plugin for Linear {
    fn register(&mut self, term: Term, var: Var, cx: &mut Context) -> Result<(), Fault> {
        if self.atoms.get(var).is_none()
            && let Some(condition) = cx.condition(term)?
        {
            self.atoms.add(var, condition, cx.terms(), &mut self.simplex);
            self.has_new_atom = true;
        }
        Ok(())
    }

    fn start(&mut self, cx: &mut Context) -> Result<(), Fault> {
        self.share.start(cx.budget);
        self.integers.start(cx.budget);
        self.products.start(&self.atoms, cx.budget);
        (self.is_settled, self.has_sought_graph) = (false, false);
        (self.domains.are_encoded, self.domains.are_finite) = (false, false);
        Ok(())
    }

    fn propagate(&mut self, cx: &mut Context) -> Result<(), Halt> {
        if cx.level() == 0 && std::mem::take(&mut self.has_removed) {
            self.collect_columns(cx);
        }
        self.atoms.sort();
        match (leads(cx), cx.options().uses(Technique::Simplex)) {
            (true, _) => self.reason(cx),
            (_, true) => self.reason_on_share(cx),
            _ => Ok(()),
        }
    }

    fn phase(&mut self, var: Var, cx: &mut Context) -> Result<Option<bool>, Fault> {
        let Some(atom) = self.atoms.get(var).filter(|_| leads(cx)) else { return Ok(None) };
        if self.domains.are_finite || self.domains.are_encoded && self.domains.is_clausal(atom.column) {
            return Ok(None);
        }
        if let Some(graph) = self.whole_graph() {
            return Ok(graph.truth(atom));
        }
        let value = self.simplex.value(atom.column);
        // Both sides of a branch move the solution.
        let is_branch = self.atoms.is_integer(atom.column) && !value.is_integer();
        let is_branch = is_branch && atom.constant == value.floor().into();
        Ok((!is_branch).then(|| atom.holds_at(&value)))
    }

    fn atoms_assigned(&mut self, cx: &mut Context) -> Result<(), Halt> {
        if self.is_settled || !leads(cx) {
            return Ok(());
        }
        cx.budget.spend(5 * self.simplex.len() as u64)?;
        self.wake_simplex(cx)?;
        if !self.make_integral(cx)? || self.split_disequalities(cx) || self.refine_products(cx)? {
            return Ok(());
        }
        self.is_settled = true;
        // Values that were decided before an atom came would each cost a conflict to correct.
        if let Some(var) = self.suggest(cx)
            && self.atoms.products.is_empty()
            && std::mem::take(&mut self.has_new_atom)
        {
            self.is_settled = !cx.withdraw(var);
        }
        Ok(())
    }

    fn explain(&mut self, lit: Lit, _: &mut Context) -> Result<Vec<Lit>, Fault> {
        Ok(self.reasons.justification(lit))
    }

    fn undo_from(&mut self, level: Level) {
        self.simplex.undo_from(level);
        self.graph.iter_mut().for_each(|graph| graph.follow_undo(&self.simplex));
        self.domains.touched.clear();
        self.seen.undo_from(level);
        self.products_seen.undo_from(level);
        self.assigned.undo_from(level);
        self.disequalities.truncate_from(level);
        self.reasons.undo_from(level);
        self.touched.clear();
    }

    fn remove(&mut self, removed: &[Var]) {
        self.atoms.remove(removed);
        self.blamed.retain(|&var| self.atoms.get(var).is_some());
        self.has_removed |= !removed.is_empty();
        self.graph.iter_mut().filter(|_| !removed.is_empty()).for_each(Graph::forget_atoms);
        self.domains.remove(removed);
    }

    fn statistics(&self, counters: &mut Vec<(&'static str, u64)>) {
        counters.extend([
            ("simplex-pivots", self.simplex.pivots),
            ("simplex-conflicts", self.tally.conflicts),
            ("simplex-propagations", self.tally.propagations),
            ("equality-splits", self.tally.splits),
            ("integer-branches", self.tally.branches),
            ("integer-cuts", self.tally.cuts),
            ("integer-cubes", self.tally.cubes),
            ("product-lemmas", self.tally.lemmas),
        ]);
    }
}
