//! Ctrl-C and SIGTERM: cancel the search, let the command write what it has finished, and say how
//! far it got.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, Once, OnceLock};
use std::thread::sleep;
use std::time::Duration;

use super::failure::{Exit, say};
use super::output::meter;
use crate::search::{Cancel, lock};

/// A command still running this long after a signal is blocked on a pipe or a driver, and is ended.
const GRACE: Duration = Duration::from_millis(500);
/// A write that is under way then gets this many pauses to finish, as it may be the one blocked.
const PAUSES_FOR_A_WRITE: u32 = 30;
const PAUSE: Duration = Duration::from_millis(10);

pub(super) static CANCEL: LazyLock<Cancel> = LazyLock::new(Cancel::new);
/// The exit code for the signal that came.
static CAUSE: OnceLock<Exit> = OnceLock::new();
static WRITING: Mutex<()> = Mutex::new(());
static RECORDS_WRITTEN: AtomicU64 = AtomicU64::new(0);

/// If this fails, a signal still ends the process, only abruptly.
#[cfg(unix)]
pub(super) fn install_handler() {
    use signal_hook::consts::{SIGINT, SIGTERM};
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
    drop(std::thread::Builder::new().spawn(move || match signals.forever().next() {
        Some(SIGTERM) => stop(Exit::Terminated),
        _ => stop(Exit::Interrupted),
    }));
}

#[cfg(not(unix))]
pub(super) fn install_handler() {
    let _ = ctrlc::set_handler(|| stop(Exit::Interrupted));
}

fn stop(cause: Exit) {
    CAUSE.get_or_init(|| cause);
    CANCEL.cancel();
    sleep(GRACE);
    let _between_records =
        (0..PAUSES_FOR_A_WRITE).find_map(|_| WRITING.try_lock().inspect_err(|_| sleep(PAUSE)).ok());
    quit(report());
}

/// Ends the process without running its exit handlers, which a driver's threads may not survive.
pub(super) fn quit(exit: Exit) -> ! {
    signal_hook::low_level::exit(exit as i32)
}

/// Runs a write of whole records so that an interrupt does not cut it short.
pub(super) fn write_whole<T, E>(
    records: u64,
    write: impl FnOnce() -> Result<T, E>,
) -> Result<T, E> {
    let _writing = lock(&WRITING);
    write().inspect(|_| _ = RECORDS_WRITTEN.fetch_add(records, Relaxed))
}

/// Says how far the command got, and returns its exit code.
pub(super) fn report() -> Exit {
    static SAID: Once = Once::new();
    SAID.call_once(|| {
        meter::clear();
        let written = RECORDS_WRITTEN.load(Relaxed);
        say(format_args!(
            "interrupted after {written} result{}",
            if written == 1 { "" } else { "s" }
        ));
    });
    CAUSE.get().copied().unwrap_or(Exit::Interrupted)
}
