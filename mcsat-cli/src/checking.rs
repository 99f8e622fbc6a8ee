//! `--check-unsat`: the checker reads the script and its certificate as they come, and each answer waits for it.

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};

/// So many pieces of the certificate may wait for the checker.
const BACKLOG: usize = 64;

/// An input of which the checker gets a copy.
pub struct Copied<R> {
    input: R,
    copy: Sender<Vec<u8>>,
}

/// Takes the certificate. A flush fails unless the checker has accepted all of it.
pub struct Checked {
    certificate: SyncSender<Vec<u8>>,
    /// For each check: the number of trusted steps so far, or why it is rejected.
    verdicts: Receiver<Result<u64, String>>,
    trusted: u64,
    file: Option<BufWriter<File>>,
}

/// The bytes that another thread sends.
struct Pipe(Receiver<Vec<u8>>, VecDeque<u8>);

/// Starts the checker. The certificate also goes to `file`, if there is one.
pub fn start<R>(input: R, file: Option<File>) -> io::Result<(Copied<R>, Checked)> {
    let ((copy, script), (certificate, lines)) = (mpsc::channel(), mpsc::sync_channel(BACKLOG));
    let (verdict, verdicts) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let [mut script, lines] = [script, lines].map(|pieces| Pipe(pieces, VecDeque::new()));
        let accept = |findings: &mcsat_check::Findings| drop(verdict.send(Ok(findings.trusted.values().sum())));
        if let Err(rejection) = mcsat_check::check(&mut script, &mut BufReader::new(lines), accept) {
            verdict.send(Err(rejection.to_string())).ok();
        }
    })?;
    Ok((Copied { input, copy }, Checked { certificate, verdicts, trusted: 0, file: file.map(BufWriter::new) }))
}

impl<R: Read> Read for Copied<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.input.read(buffer)?;
        // A checker that has ended says why at the next flush.
        self.copy.send(buffer[..length].to_vec()).ok();
        Ok(length)
    }
}

impl Read for Pipe {
    /// An empty piece is the end of an input.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_empty() {
            self.1 = self.0.recv().unwrap_or_default().into();
        }
        self.1.read(buffer)
    }
}

impl Write for Checked {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.iter_mut().try_for_each(|file| file.write_all(bytes))?;
        if !bytes.is_empty() {
            self.certificate.send(bytes.to_vec()).ok();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.iter_mut().try_for_each(Write::flush)?;
        let verdict = self.verdicts.recv().unwrap_or_else(|_| Err("the checker has ended".into()));
        let trusted =
            verdict.map_err(|cause| io::Error::other(format!("internal error: it is rejected at {cause}")))?;
        let new = trusted - std::mem::replace(&mut self.trusted, trusted);
        if new > 0 {
            crate::note(&format!("warning: the checker had to trust {new} of the steps of this answer"));
        }
        Ok(())
    }
}
