//! Ctrl-C. Python runs signal handlers on its main thread alone, so the thread that calls us only
//! waits and runs them, while another works.

use std::panic::resume_unwind;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use warpdoku::Cancel;

const SIGNALS_CHECKED_EVERY: Duration = Duration::from_millis(50);

/// Does `work` with the GIL released. If a signal handler raises, `cancel` is set until it ends.
pub fn interruptibly<T: Send>(
    py: Python,
    cancel: &Cancel,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    py.detach(|| {
        thread::scope(|scope| {
            let (working, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                let _working = working;
                work()
            })?;
            let waited = receive(&ended).inspect_err(|_| cancel.cancel());
            let result = worker.join().unwrap_or_else(|panic| resume_unwind(panic));
            cancel.reset();
            waited.map(|_| result)
        })
    })
}

/// The next message, or `None` once the sender has gone. The GIL must be released.
pub fn receive<T>(messages: &Receiver<T>) -> PyResult<Option<T>> {
    loop {
        match messages.recv_timeout(SIGNALS_CHECKED_EVERY) {
            Ok(message) => return Ok(Some(message)),
            Err(RecvTimeoutError::Disconnected) => return Ok(None),
            Err(RecvTimeoutError::Timeout) => {
                Python::try_attach(|py| py.check_signals()).transpose()?;
            }
        }
    }
}
