//! Takes the inputs of a circuit out of a conflict, where their values do not matter.
//!
//! An input is an `ite` between two constants. A refutation substitutes them all, so its core has them all, and the
//! search would meet one conflict for each combination. Knowing only that an input has one of its two values is often
//! enough, and costs no literal, since the clauses of the `ite` imply it.

use mcsat_algebra::{Element, Field, FieldCondition, FieldPoly, Solution, Stopped, System, Variable};

use super::certify::choice_between;
use crate::search::{Context, Var};
use crate::threshold::Threshold;

/// The work that refutations take before the first is shrunk. A few inputs are faster enumerated.
const PATIENCE: Threshold<i64> = Threshold(1_000_000, 0);
/// The work of one attempt to do without an input.
const ATTEMPT: Threshold<u64> = Threshold(100_000, 2000);

/// Keeps the work of shrinking that does not pay below that of refuting.
#[derive(Debug, Default)]
pub(super) struct Shrinker {
    credit: i64,
}

impl Shrinker {
    /// A part of `core`, which lists positions in `conditions` and took `work` to find, that the clauses refute.
    pub fn shrink(
        &mut self,
        mut core: Vec<usize>,
        work: u64,
        conditions: &[FieldCondition],
        field: &Field,
        cx: &Context,
    ) -> Result<Vec<usize>, Stopped> {
        self.credit = self.credit.saturating_add_unsigned(work).min(PATIENCE.get());
        if self.credit < PATIENCE.get() {
            return Ok(core);
        }
        let (mut inputs, mut domains, start) = (Vec::new(), Vec::new(), cx.budget.spent());
        for &index in &core {
            if let [x] = conditions[index].0.variables()[..]
                && let Some(domain) = domain(x, field, cx)?
            {
                inputs.push(index);
                domains.push((domain, true));
            }
        }
        for input in &inputs {
            let rest: Vec<usize> = core.iter().copied().filter(|index| index != input).collect();
            if rest.len() == core.len() {
                continue;
            }
            let constraints = rest.iter().map(|&index| &conditions[index]).chain(&domains).cloned();
            let mut system = System::new(field, constraints);
            if let Some(Solution::Core(smaller)) = cx.budget.attempt(ATTEMPT.get(), || system.solve(cx.budget))? {
                core = smaller.into_iter().filter_map(|position| rest.get(position).copied()).collect();
            }
        }
        // A conflict without `n` inputs stands for `2^n` with them.
        let dropped = inputs.iter().filter(|input| !core.contains(input)).count();
        let saved = work.saturating_mul(2u64.saturating_pow(dropped as u32) - 1);
        self.credit = self.credit.saturating_sub_unsigned((cx.budget.spent() - start).saturating_sub(saved));
        Ok(core)
    }
}

/// If `x` is a choice between two constants: these.
pub(super) fn input_values(x: Variable, cx: &Context) -> Option<[Element; 2]> {
    choice_between(cx.terms(), cx.term_of(Var(x.0))?)
}

/// If `x` is an input: the polynomial whose roots are its values.
fn domain(x: Variable, field: &Field, cx: &Context) -> Result<Option<FieldPoly>, Stopped> {
    let factor = |root| FieldPoly::with_root(x, root, field);
    input_values(x, cx).map(|[then, otherwise]| factor(then).mul(&factor(otherwise), field, cx.budget)).transpose()
}
