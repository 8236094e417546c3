//! The library's only source of the time, as not every platform has the standard one.

use std::time::Duration;
#[cfg(not(target_family = "wasm"))]
pub(crate) use std::time::Instant;

#[cfg(target_family = "wasm")]
pub(crate) use web_time::Instant;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Stopwatch(Instant);

impl Stopwatch {
    pub fn start() -> Self {
        Self(Instant::now())
    }

    /// The time since the last lap, or the start.
    pub fn lap(&mut self) -> Duration {
        let last = std::mem::replace(&mut self.0, Instant::now());
        self.0 - last
    }

    /// Whether the lap has lasted this long. If so, the next begins.
    pub fn is_due(&mut self, every: Duration) -> bool {
        let is_due = self.0.elapsed() >= every;
        if is_due {
            self.lap();
        }
        is_due
    }
}
