//! The certificate of a solver: where it goes, and what each check adds to it.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use mcsat_algebra::Budget;

use super::{Halt, Solver, SolverError, Verdict};
use crate::certificate::Output;

impl Solver {
    /// Writes a certificate of the checks from now on to `sink`, as the option `certificate` does to a file.
    ///
    /// `sink` is flushed before each check returns. If that fails, so does the check.
    pub fn write_certificate(&mut self, sink: impl Write + Send + 'static) -> io::Result<()> {
        self.set_certificate(Some(Output::new(Box::new(sink))?));
        Ok(())
    }

    /// Follows the option `certificate`, which is to be `path`.
    pub(super) fn open_certificate(&mut self, path: &str) -> io::Result<()> {
        if path.is_empty() {
            self.set_certificate(None);
            return Ok(());
        }
        self.write_certificate(BufWriter::new(File::create(path)?))
    }

    fn set_certificate(&mut self, output: Option<Output>) {
        self.backend.certificate = output;
        // What was derived so far has no proof, or has one that nobody needs.
        self.backend.start_over();
    }

    /// Runs `check` as the next check of the certificate.
    pub(crate) fn numbered<T>(
        &mut self,
        check: impl FnOnce(&mut Self) -> Result<T, SolverError>,
    ) -> Result<T, SolverError> {
        self.checks += 1;
        let Some(output) = self.backend.certificate.clone() else { return check(self) };
        output.begin(self.checks);
        let answer = check(self);
        output.end().map_err(|error| {
            self.forget_verdict();
            SolverError::Certificate(error.to_string())
        })?;
        answer
    }

    /// Counts a check that was not run. If that cannot be written, the next check says so.
    pub(crate) fn skip_check(&mut self) {
        self.numbered(|_| Ok(())).ok();
    }

    /// The number of checks so far.
    pub(crate) fn checks(&self) -> u64 {
        self.checks
    }

    /// Adds `verdict`, which answers the user's question, to the certificate. If the last search did not reach it, it is
    /// `trusted` as a step of that kind.
    pub(crate) fn certify(
        &mut self,
        verdict: &Verdict,
        trusted: Option<&'static str>,
        budget: &Budget,
    ) -> Result<(), Halt> {
        if self.backend.is_torn && self.backend.certificate.is_some() {
            self.backend.start_over();
        }
        let (Verdict::Unsat { .. }, Some((proof, terms))) = (verdict, self.backend.engine.proof()) else {
            return Ok(());
        };
        let refutation = if trusted.is_none() { proof.write_refutation(terms, budget)? } else { None };
        proof.conclude(terms, budget, |writer| {
            let step = refutation.unwrap_or_else(|| writer.step("trust", &[], trusted.unwrap_or("assumed-values")));
            format!("unsat {step}")
        });
        Ok(())
    }
}
