//! The MCSat calculus: one trail of term assignments, and the rules that change it. It names no theory.
//!
//! | rule | function | file |
//! | --- | --- | --- |
//! | Decide | `decide` | decide.rs |
//! | Propagate | `propagate` | propagate.rs |
//! | Conflict, Resolve, Consume, Drop | `conflict`, `resolve`, `consume`, `drop_levels` | analyze.rs |
//! | Backjump, Learn, Learn-Justification | `backjump`, `learn`, `learn_justification` | backjump.rs |
//! | Forget | `forget` | forget.rs |
//! | Sat, Unsat | `sat`, `unsat` | run.rs |

mod analyze;
mod assumptions;
mod backjump;
pub mod backtrack;
mod certify;
mod clauses;
mod context;
mod decide;
mod encode;
mod engine;
mod exchange;
mod forget;
mod inspect;
mod invariants;
mod literal;
mod minimize;
mod order;
mod plugin;
mod propagate;
mod restart;
mod run;
mod split;
mod state;
mod strategy;
mod trace;
mod trail;
mod variables;
mod vivify;
mod watch;

pub use assumptions::Assumption;
pub use context::Context;
pub use engine::{Engine, Listener};
pub use exchange::Blueprint;
pub use inspect::{Claim, Inspector, Source};
pub use invariants::Pace;
pub use literal::{Lit, Var};
pub use plugin::{Fault, Halt, Justification, Plugin};
pub use run::{Outcome, Progress};
pub use strategy::{Priority, Restarts, Strategy, ValueOrder};
pub use trace::{Rule, Step};
pub use trail::{Level, Trail};
pub use watch::{Duty, Readiness, VariableWatches};
