//! Handles through which another thread stops a search or watches it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::clock::Instant;

/// Stops a solver from another thread. Clones share one flag, which stays set until it is reset.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Cancel {
    /// A flag that is not set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes running and later searches end within a fraction of a second.
    pub fn cancel(&self) {
        self.flag.store(true, Relaxed);
    }

    /// Lets later searches run again. Call it only once those that were stopped have returned.
    pub fn reset(&self) {
        self.flag.store(false, Relaxed);
    }

    /// Whether the flag is set.
    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Relaxed) || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// A clone that also counts as set from this time on.
    pub(crate) fn or_at(&self, deadline: Instant) -> Self {
        let deadline = self.deadline.map_or(deadline, |earlier| earlier.min(deadline));
        Self { flag: Arc::clone(&self.flag), deadline: Some(deadline) }
    }
}

/// How far the search of a lone puzzle has come, in boards of its frontier.
#[derive(Debug, Default)]
pub(crate) struct Gauge {
    done: AtomicU64,
    known: AtomicU64,
}

impl Gauge {
    pub fn set(&self, done: u64, known: u64) {
        self.done.store(done, Relaxed);
        self.known.store(known, Relaxed);
    }

    /// Boards searched to their end, and boards in all. Sharing work adds to the second.
    pub fn get(&self) -> (u64, u64) {
        (self.done.load(Relaxed), self.known.load(Relaxed))
    }
}
