//! Stops work that cannot poll a [`Budget`](crate::Budget): operators on huge numbers, and passes over huge terms.
//!
//! Such code calls [`checkpoint`], which unwinds to the innermost [`guard`] of the thread once that says so. Unwinding
//! leaves the job's own state half done, so a checkpoint must not stand inside a change to anything that outlives it.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use crate::Stopped;

/// Cheap steps between two checkpoints.
const PERIOD: usize = 4096;

/// Fails once it is time to stop.
pub type Watch = Rc<dyn Fn() -> Result<(), Stopped>>;

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

/// Runs `job`, and abandons it at the first checkpoint at which `watch` fails. A panic passes through.
pub fn guard<T>(watch: Watch, job: impl FnOnce() -> T) -> Result<T, Stopped> {
    // While a thread or the process ends, the watch is gone already, and a C caller may still run a check.
    let Ok(outer) = WATCH.try_with(|current| current.replace(Some(watch))) else { return Ok(job()) };
    let result = catch_unwind(AssertUnwindSafe(job));
    WATCH.set(outer);
    result.map_err(|payload| *payload.downcast().unwrap_or_else(|panic| resume_unwind(panic)))
}

/// A place at which the job of a [`guard`] may be abandoned. Outside one, or if nothing can unwind, it does nothing.
#[cold]
pub fn checkpoint() {
    let verdict = WATCH.try_with(|watch| watch.borrow().as_ref().map_or(Ok(()), |watch| watch()));
    if let Ok(Err(stopped)) = verdict
        && cfg!(panic = "unwind")
    {
        resume_unwind(Box::new(stopped));
    }
}

/// A [`checkpoint`] now and then, for a loop of cheap steps that counts them.
#[inline]
pub fn step(count: usize) {
    if count % PERIOD == PERIOD - 1 {
        checkpoint();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_innermost_guard_is_asked() {
        let (stop, go): (Watch, Watch) = (Rc::new(|| Err(Stopped::Timeout)), Rc::new(|| Ok(())));
        assert_eq!(guard(stop.clone(), || guard(go.clone(), checkpoint)), Ok(Ok(())));
        assert_eq!(guard(go.clone(), || (guard(stop.clone(), checkpoint), checkpoint()).0), Ok(Err(Stopped::Timeout)));
        assert_eq!(guard(stop, || (guard(go, checkpoint), checkpoint()).0), Err(Stopped::Timeout));
    }

    #[test]
    fn a_panic_passes_through() {
        let panic = catch_unwind(|| guard(Rc::new(|| Ok(())), || resume_unwind(Box::new("fault"))));
        assert_eq!(panic.err().and_then(|payload| payload.downcast_ref::<&str>().copied()), Some("fault"));
    }
}
