//! Assertions, scopes, checks and cores.

use std::ffi::{CStr, CString};
use std::time::{Duration, Instant};

use super::{Failure, Interpreter, Mode, Reply, Result, Stack, line, wrong};
use crate::yices::print::spelled;
use crate::{Answer, Dimacs, Limits, Op, SolverError, Sort, Term, UnknownReason};

fn list(items: impl Iterator<Item = Vec<u8>>) -> Result<Reply> {
    line([b"(", &Vec::from_iter(items).join(&b' ')[..], b")"].concat())
}

fn quoted(name: &CStr) -> String {
    format!("'{}'", name.to_string_lossy())
}

impl Interpreter {
    fn needs(&self, mode: Mode, what: &str) -> Result<()> {
        if self.mode >= mode { Ok(()) } else { Err(wrong(format_args!("{what} not allowed in this mode: see --help"))) }
    }

    fn expect_not_refuted(&self, command: &str) -> Result<()> {
        let cause = || format!("({command}) is ignored: the assertions are unsat until a (pop) or a (reset)");
        if self.stack.is_refuted { Err(Failure::Skipped(cause())) } else { Ok(()) }
    }

    /// Notes that checks lack an assertion, if `error` says that it is right but cannot be taken.
    fn refusal(&mut self, error: SolverError) -> Failure {
        if matches!(error, SolverError::Unsupported(_)) {
            self.stack.refusal.get_or_insert(self.solver.scopes());
            self.solver.forget_verdict();
        }
        error.into()
    }

    pub(super) fn assert(&mut self, formula: Term) -> Result<Reply> {
        if self.stack.was_checked {
            self.needs(Mode::MultiChecks, "assertions after a check are")?;
        }
        if *self.terms.store.sort(formula) == Sort::Bool {
            self.expect_not_refuted("assert")?;
        }
        self.solver.assert(&self.terms.store, formula).map_err(|error| self.refusal(error))?;
        self.stack.is_refuted = formula == Term::FALSE && self.mode >= Mode::MultiChecks;
        if self.stack.is_refuted { line("unsat") } else { Ok(Reply::Success) }
    }

    pub(super) fn assert_labelled(&mut self, formula: Term, name: CString) -> Result<Reply> {
        self.needs(Mode::MultiChecks, "labels are")?;
        if self.stack.labels.contains_key(&name) {
            return Err(wrong(format_args!("the label {} is in use", quoted(&name))));
        }
        let label = self.solver.assert_tracked(&self.terms.store, formula).map_err(|error| self.refusal(error))?;
        self.stack.labels.insert(name, (label, self.solver.scopes()));
        Ok(Reply::Success)
    }

    pub(super) fn push(&mut self) -> Result<Reply> {
        self.needs(Mode::PushPop, "scopes are")?;
        self.expect_not_refuted("push")?;
        self.solver.push();
        Ok(Reply::Success)
    }

    pub(super) fn pop(&mut self) -> Result<Reply> {
        self.needs(Mode::PushPop, "scopes are")?;
        self.solver.pop(1)?;
        let (scopes, stack) = (self.solver.scopes(), &mut self.stack);
        stack.labels.truncate(stack.labels.partition_point(|_, &(_, depth)| depth <= scopes));
        stack.refusal.take_if(|depth| *depth > scopes);
        stack.is_refuted = false;
        Ok(Reply::Success)
    }

    pub(super) fn reset(&mut self) -> Reply {
        self.solver.reset_assertions();
        (self.stack, self.counters) = (Stack::default(), Default::default());
        Reply::Success
    }

    pub(super) fn check_assuming(&mut self, assumptions: Vec<(CString, bool)>) -> Result<Reply> {
        self.needs(Mode::MultiChecks, "assumptions are")?;
        let literals = assumptions.iter().map(|(name, truth)| {
            let term = self.terms.names.terms.get(name).filter(|&term| *self.terms.store.sort(term) == Sort::Bool);
            let term = term.ok_or_else(|| Failure::Skipped(format!("{} names no formula", quoted(name))))?;
            if *truth { Ok(term) } else { self.terms.apply(Op::Not, &[term]).map_err(wrong) }
        });
        let literals = literals.collect::<Result<Vec<_>>>()?;
        self.check(&literals, Some(assumptions))
    }

    pub(super) fn check(&mut self, literals: &[Term], assumptions: Option<Vec<(CString, bool)>>) -> Result<Reply> {
        let start = Instant::now();
        if let seconds @ 1.. = std::mem::take(&mut self.timeout) {
            self.solver.limit_next(Limits::default().time(start, Duration::from_secs(seconds.into())));
        }
        let answer = self.solver.check_assuming(&self.terms.store, literals);
        self.counters.time += start.elapsed();
        let (answer, stack) = (answer?, &mut self.stack);
        let is_plain = assumptions.is_none() && stack.labels.is_empty() && self.mode >= Mode::MultiChecks;
        stack.is_refuted |= is_plain && answer == Answer::Unsat;
        (stack.assumptions, stack.was_checked) = (assumptions, true);
        match answer {
            Answer::Sat if stack.refusal.is_some() => {
                self.solver.forget_verdict();
                line("unknown")
            }
            Answer::Unknown(UnknownReason::Timeout | UnknownReason::Interrupted) => line("interrupted"),
            _ => line(answer.to_string()),
        }
    }

    pub(super) fn show_unsat_core(&self) -> Result<Reply> {
        if self.stack.labels.is_empty() {
            return Err(wrong("there is no core, since no assertion has a label"));
        }
        let core = self.solver.unsat_core()?;
        let blamed = self.stack.labels.iter().filter(|(_, (label, _))| core.binary_search(label).is_ok());
        list(blamed.map(|(name, _)| spelled(name)))
    }

    pub(super) fn show_unsat_assumptions(&self) -> Result<Reply> {
        let written = self.stack.assumptions.as_ref().ok_or_else(|| wrong("the last check was no (check-assuming)"))?;
        list(self.solver.failed_assumptions()?.iter().map(|&position| match &written[position] {
            (name, true) => spelled(name),
            (name, false) => [b"(not ", &spelled(name)[..], b")"].concat(),
        }))
    }

    pub(super) fn export_to_dimacs(&mut self, path: &[u8]) -> Result<Reply> {
        if self.stack.refusal.is_some() {
            return Err(wrong("no clauses are written, since an assertion was refused"));
        }
        let text = match self.solver.to_dimacs()? {
            Dimacs::Decided(true) => "p cnf 1 1\n1 0\n".into(),
            Dimacs::Decided(false) => "p cnf 1 2\n1 0\n-1 0\n".into(),
            Dimacs::Text(text) => text,
        };
        let path = super::script::file_name(path)?;
        std::fs::write(path, text).map_err(|error| wrong(format_args!("cannot write '{path}': {error}")))?;
        Ok(Reply::Success)
    }
}
