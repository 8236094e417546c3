//! Ctrl-C: cancel the search, let the command write what it has finished, and say how far it got.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, Once};
use std::thread::sleep;
use std::time::Duration;

use super::failure::{Exit, say};
use super::progress;
use crate::search::{Cancel, lock};

/// A command that has not ended by now is blocked on a pipe or a driver, and is ended for it.
const GRACE: Duration = Duration::from_millis(500);

pub(super) static CANCEL: LazyLock<Cancel> = LazyLock::new(Cancel::new);
static WRITING: Mutex<()> = Mutex::new(());
static RECORDS_WRITTEN: AtomicU64 = AtomicU64::new(0);

pub(super) fn install_handler() {
    // If this fails, Ctrl-C still ends the process, only without the message.
    let _ = ctrlc::set_handler(|| {
        CANCEL.cancel();
        sleep(GRACE);
        let _between_records = (0..30).find_map(|_| {
            WRITING.try_lock().inspect_err(|_| sleep(Duration::from_millis(10))).ok()
        });
        say_how_far();
        std::process::exit(Exit::Interrupted as i32);
    });
}

/// Runs a write of whole records so that an interrupt does not cut it short.
pub(super) fn write_whole<T, E>(
    records: u64,
    write: impl FnOnce() -> Result<T, E>,
) -> Result<T, E> {
    let _writing = lock(&WRITING);
    write().inspect(|_| _ = RECORDS_WRITTEN.fetch_add(records, Relaxed))
}

pub(super) fn say_how_far() {
    static SAID: Once = Once::new();
    SAID.call_once(|| {
        progress::clear();
        let written = RECORDS_WRITTEN.load(Relaxed);
        say(format_args!(
            "interrupted after {written} result{}",
            if written == 1 { "" } else { "s" }
        ));
    });
}
