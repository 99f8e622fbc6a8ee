//! The certificate of a solver: where it goes, and what each check adds to it.

use std::fs::File;
use std::io::{self, BufWriter, Write};

use mcsat_algebra::Budget;

use super::transcript::Transcript;
use super::{Halt, Solver, SolverError, Verdict};
use crate::certificate::{Literal, Origin, Output, Proof};
use crate::model::Model;
use crate::term::{Symbol, Term, TermStore, Value};

/// The work of looking for a counterexample to a lemma that has no witness.
const DOUBT: u64 = 300_000;

/// Whether another search finds a model in which `clause` is false. It would not know what the solver's own symbols mean.
pub(super) fn is_wrong(terms: &TermStore, clause: &[Literal], budget: &Budget) -> bool {
    let denial = Vec::from_iter(clause.iter().map(|literal| (literal.atom(), Value::Bool(!literal.is_positive()))));
    let symbols = terms.symbols(&Vec::from_iter(denial.iter().map(|pair| pair.0)));
    let mut other = Solver::new();
    !symbols.iter().any(|symbol| symbol.is_skolem() || symbol == Symbol::root())
        && other
            .import_values(terms, &denial)
            .is_ok_and(|denial| matches!(budget.within(DOUBT, || other.search(&denial, budget)), Ok(Verdict::Sat(_))))
}

impl Solver {
    /// Writes a certificate of the checks from now on to `sink`, as the option `certificate` does to a file.
    ///
    /// `sink` is flushed before each check returns. If that fails, so does the check.
    pub fn write_certificate(&mut self, sink: impl Write + Send + 'static) -> io::Result<()> {
        self.set_certificate(Some(Output::new(Box::new(sink))?));
        self.options.certificate.clear();
        Ok(())
    }

    /// Follows an option that is to be `path`, if it names a file.
    pub(super) fn open_file(&mut self, option: &str, path: &str) -> io::Result<()> {
        match option {
            "certificate" => self.open_certificate(path)?,
            "certificate-problem" if path.is_empty() => self.transcript = None,
            "certificate-problem" => self.transcript = Some(Transcript::new(path, self.checks)?),
            _ => {}
        }
        Ok(())
    }

    fn open_certificate(&mut self, path: &str) -> io::Result<()> {
        if self.certifies() && self.options.certificate.is_empty() {
            return Err(io::Error::other("the certificate already goes elsewhere"));
        } else if path.is_empty() {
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
        self.transcribe().map_err(|error| SolverError::Certificate(error.to_string()))?;
        let Some(output) = self.backend.certificate.clone() else { return check(self) };
        output.begin(self.checks);
        let answer = check(self);
        self.backend
            .engine
            .proof()
            .filter(|_| !self.backend.is_torn)
            .into_iter()
            .for_each(|(proof, _)| proof.end_check());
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

    pub(crate) fn certifies(&self) -> bool {
        self.backend.certificate.is_some()
    }

    /// Has the new solver `other` write the certificate of this check, if all that this one holds is the user's.
    pub(crate) fn hand_over_certificate(&mut self, other: &mut Self) {
        if self.certifies() && self.backend.unproved.is_empty() {
            other.set_certificate(self.backend.certificate.clone());
            // The other numbers its steps from 1.
            self.backend.start_over();
        }
    }

    /// Tells the certificate where `term` comes from, before that is asserted.
    pub(crate) fn trace_origin(&mut self, source: &TermStore, term: Term, origin: impl FnOnce() -> Origin) {
        if self.certifies() {
            let (term, mut origin) = (self.copy(source, term), origin());
            origin.terms_mut().into_iter().for_each(|part| *part = self.copy(source, *part));
            self.proof()
                .into_iter()
                .zip([origin])
                .for_each(|((proof, terms), origin)| proof.trace(terms, term, origin));
        }
    }

    /// Whether it was ever given a tuple or a lambda.
    pub(crate) fn has_tuples(&self) -> bool {
        self.backend.preprocessor.lowering.is_in_use()
    }

    /// Adds `verdict`, which answers the user's question, to the certificate. If the last search did not reach it, it is
    /// `trusted` as a step of that kind.
    pub(crate) fn certify(
        &mut self,
        verdict: &Verdict,
        trusted: Option<&'static str>,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let trusted = trusted.or(self.has_recursion().then_some("recursion"));
        match (verdict, self.proof()) {
            (Verdict::Unsat { .. }, Some((proof, terms))) => Ok(proof.write_refutation(trusted, terms, budget)?),
            _ => Ok(()),
        }
    }

    /// Adds that the last search has refuted anything better than the last of `values` for the objective at `place`,
    /// where the earlier ones have the others. Without a `model` it has refuted that value too.
    pub(crate) fn certify_optimum(
        &mut self,
        place: usize,
        values: &[Term],
        model: Option<&Model>,
        budget: &Budget,
    ) -> Result<(), Halt> {
        let Some((proof, terms)) = self.proof() else { return Ok(()) };
        proof.writer(terms, budget).optimum(place, values, model);
        Ok(proof.write_refutation(None, terms, budget)?)
    }

    /// Adds that the optimum of the objective at `place` has no proof, for a reason of this `kind`.
    pub(crate) fn certify_trusted_optimum(&mut self, place: usize, kind: &str, budget: &Budget) {
        if let Some((proof, terms)) = self.proof() {
            proof.writer(terms, budget).conclude(format_args!("unproved {} {kind}", place + 1));
        }
    }

    fn proof(&mut self) -> Option<(&mut Proof, &mut TermStore)> {
        if self.backend.is_torn && self.certifies() {
            self.backend.start_over();
        }
        self.backend.engine.proof()
    }
}
