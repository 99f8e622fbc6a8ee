//! Ctrl-C. It stops a check, but ends the process while that waits for input or has not yet obeyed the last one.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use mcsat_core::Interrupter;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// An input that notes when it is waited for.
pub struct Interruptible<R> {
    input: R,
    is_waiting: Arc<AtomicBool>,
}

impl<R> Interruptible<R> {
    /// Handles Ctrl-C from now on. Nobody can take back the later checks of a file, so there the second one ends it.
    pub fn new(input: R, is_file: bool, interrupter: &Interrupter) -> io::Result<Self> {
        let [is_waiting, was_pressed] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
        if is_file {
            flag::register_conditional_default(SIGINT, was_pressed.clone())?;
            flag::register(SIGINT, was_pressed)?;
        }
        flag::register_conditional_default(SIGINT, is_waiting.clone())?;
        flag::register_conditional_default(SIGINT, interrupter.flag())?;
        flag::register(SIGINT, interrupter.flag())?;
        Ok(Self { input, is_waiting })
    }
}

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_waiting.store(true, Ordering::Relaxed);
        let result = self.input.read(buffer);
        self.is_waiting.store(false, Ordering::Relaxed);
        result
    }
}
