//! Where a certificate goes, and its division into checks.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::term::Symbol;

/// A certificate that is being written. It outlives the searches, and gets only whole lines.
#[derive(Clone)]
pub struct Output(Arc<Mutex<Stream>>);

struct Stream {
    sink: Box<dyn Write + Send>,
    /// The number of the present check, from 1. Between checks nothing may be written.
    check: Option<u64>,
    /// Whether the line that begins it is written.
    is_begun: bool,
    /// Whether there are terms or steps.
    is_used: bool,
    /// The symbols that stand in the problem for those of the solver, where they differ.
    twins: FxHashMap<Symbol, Symbol>,
    /// After a failed write the certificate has a gap, so all later ones fail too.
    failure: Option<(io::ErrorKind, String)>,
}

impl Output {
    pub fn new(mut sink: Box<dyn Write + Send>) -> io::Result<Self> {
        sink.write_all(b"mcsat-certificate 1\n")?;
        Ok(Self(Arc::new(Mutex::new(Stream {
            sink,
            check: None,
            is_begun: false,
            is_used: false,
            twins: FxHashMap::default(),
            failure: None,
        }))))
    }

    fn stream(&self) -> MutexGuard<'_, Stream> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What is written from now on belongs to the check with this number.
    pub fn begin(&self, check: u64) {
        self.stream().check = Some(check);
    }

    pub fn is_in_check(&self) -> bool {
        self.stream().check.is_some()
    }

    /// Has each key of `twins` written with the name of its value. They only ever grow.
    pub fn rename(&self, twins: &FxHashMap<Symbol, Symbol>) {
        let mut stream = self.stream();
        if stream.twins.len() != twins.len() {
            stream.twins.clone_from(twins);
        }
    }

    /// The name of `symbol` in the problem.
    pub fn name(&self, symbol: &Symbol) -> String {
        self.stream().twins.get(symbol).unwrap_or(symbol).to_string()
    }

    /// Adds `lines`. With `is_first`, they number their terms and steps from 1.
    pub fn write(&self, lines: &str, is_first: bool) {
        let mut stream = self.stream();
        if std::mem::replace(&mut stream.is_used, true) && is_first {
            stream.write("restart\n");
        }
        stream.write(lines);
    }

    /// Ends the check. Fails if any of the certificate could not be written.
    pub fn end(&self) -> io::Result<()> {
        let mut stream = self.stream();
        stream.write("end\n");
        (stream.check, stream.is_begun) = (None, false);
        stream.attempt(|sink| sink.flush());
        stream.failure.clone().map_or(Ok(()), |(kind, cause)| Err(io::Error::new(kind, cause)))
    }
}

impl Stream {
    fn write(&mut self, lines: &str) {
        if !std::mem::replace(&mut self.is_begun, true) {
            self.write(&format!("check {}\n", self.check.expect("a check has begun")));
        }
        self.attempt(|sink| sink.write_all(lines.as_bytes()));
    }

    fn attempt(&mut self, job: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        if self.failure.is_none() {
            self.failure = job(&mut self.sink).err().map(|error| (error.kind(), error.to_string()));
        }
    }
}
