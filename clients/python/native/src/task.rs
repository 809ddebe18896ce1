//! Work that leaves Python free: other threads run meanwhile, and Ctrl-C is obeyed.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use firstmover::Monitor;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::refusal::Refusal;

const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Runs `work` on a thread of its own, while this one waits without the GIL.
///
/// Python handles signals only between its own instructions, so the wait is in slices. If a handler
/// raises, the monitor is cancelled, and the thread is left to wind down by itself.
pub fn run<T: Send + 'static>(
    python: Python<'_>,
    work: impl FnOnce(&Monitor) -> Result<T, Refusal> + Send + 'static,
) -> PyResult<T> {
    let (monitor, (sender, mut receiver)) = (Arc::new(Monitor::default()), mpsc::channel());
    let shared = Arc::clone(&monitor);
    let builder = thread::Builder::new().name("firstmover".into()).stack_size(STACK_BYTES);
    builder.spawn(move || drop(sender.send(work(&shared))))?;
    loop {
        let receiver = &mut receiver;
        match python.detach(move || receiver.recv_timeout(BETWEEN_SIGNAL_CHECKS)) {
            Ok(outcome) => return Ok(outcome?),
            Err(RecvTimeoutError::Timeout) => {
                python.check_signals().inspect_err(|_| monitor.cancel())?;
            }
            Err(RecvTimeoutError::Disconnected) => {
                let message = "the solver failed, which is a bug; standard error has the cause";
                return Err(PyRuntimeError::new_err(message));
            }
        }
    }
}

/// Bytes that stop coming when the monitor is cancelled.
pub struct Stoppable<'a>(pub &'a [u8], pub &'a Monitor);

impl Read for Stoppable<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_cancelled() {
            return Err(io::Error::other("cancelled"));
        }
        // In small pieces, so that no buffer holds much work.
        (&mut self.0).take(4096).read(buffer)
    }
}
