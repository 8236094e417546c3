//! Chooses each dispatch's step budget from how the last one went.
//!
//! A long dispatch saves round trips. A short one lets idle lanes get work sooner, and keeps
//! timeouts, cancellation and the driver's watchdog happy.

use std::num::NonZeroU32;
use std::time::Duration;

const FEWEST_STEPS: u32 = 16;
/// Below this a dispatch is mostly its round trip, so shortening it would gain nothing.
const SHORT: Duration = Duration::from_millis(1);

pub(super) struct Pace {
    steps: u32,
    fewest: u32,
    most: u32,
}

impl Pace {
    /// The longest that a dispatch should take.
    pub const LONG: Duration = Duration::from_millis(40);

    pub fn new(fixed: Option<NonZeroU32>, most: u32) -> Self {
        match fixed.map(|steps| steps.get().min(most)) {
            Some(steps) => Self { steps, fewest: steps, most: steps },
            None => Self { steps: FEWEST_STEPS, fewest: FEWEST_STEPS, most },
        }
    }

    pub fn steps(&self) -> u32 {
        self.steps
    }

    /// `utilisation` is the share of the last dispatch's steps that were spent on tasks.
    pub fn adapt(&mut self, took: Duration, utilisation: f64) {
        if took > 2 * Self::LONG || took > 2 * SHORT && utilisation < 0.85 {
            self.steps /= 2;
        } else if took < SHORT || took < Self::LONG && utilisation > 0.95 {
            self.steps += self.steps / 2;
        }
        self.steps = self.steps.clamp(self.fewest, self.most);
    }
}
