//! A puzzle's clock, which runs only while the puzzle is being worked on.

use std::time::{Duration, Instant};

#[derive(Debug)]
pub(super) struct Clock {
    left: Duration,
    running_since: Option<Instant>,
}

impl Clock {
    pub fn new(timeout: Duration) -> Self {
        Self { left: timeout, running_since: None }
    }

    /// Starts the clock if it is not running.
    pub fn has_run_out(&mut self) -> bool {
        self.running_since.get_or_insert_with(Instant::now).elapsed() >= self.left
    }

    pub fn pause(&mut self) {
        if let Some(since) = self.running_since.take() {
            self.left = self.left.saturating_sub(since.elapsed());
        }
    }
}
