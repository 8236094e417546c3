//! Chooses each dispatch's step budget from how the last one went.
//!
//! A long dispatch saves round trips. A short one lets idle lanes get work sooner, and keeps
//! timeouts, cancellation and the driver's watchdog happy.

use std::num::NonZeroU32;
use std::time::Duration;

use super::layout::Counters;

const FEWEST_STEPS: u32 = 16;
/// Below this a dispatch is mostly its round trip, so shortening it would gain nothing.
const SHORT: Duration = Duration::from_millis(1);

pub(super) struct Pace {
    steps: u32,
    fewest: u32,
    most: u32,
    /// In the last dispatch: the seconds that a step took, and the steps between two tasks of a
    /// lane.
    seconds_a_step: f64,
    steps_a_task: f64,
}

impl Pace {
    /// The longest that a dispatch should take.
    pub const LONG: Duration = Duration::from_millis(40);

    pub fn new(fixed: Option<NonZeroU32>, most: u32) -> Self {
        let (fewest, most) = fixed
            .map_or((FEWEST_STEPS, most), |steps| (steps.get().min(most), steps.get().min(most)));
        Self { steps: fewest, fewest, most, seconds_a_step: f64::INFINITY, steps_a_task: 0.0 }
    }

    pub fn steps(&self) -> u32 {
        self.steps
    }

    /// Aims to end the next dispatch as its queue, of so many tasks a lane, runs dry.
    pub fn plan(&mut self, tasks_a_lane: f64) {
        let steps_in = |time: Duration| time.as_secs_f64() / self.seconds_a_step;
        let until_dry = self.steps_a_task * tasks_a_lane;
        let steps = until_dry.max(steps_in(SHORT)).min(steps_in(Self::LONG)) as u32;
        self.steps = steps.min(2 * self.steps).clamp(self.fewest, self.most);
    }

    pub fn observe(&mut self, took: Duration, counters: Counters, tasks_taken: usize) {
        // If every lane ran out of work early, the time says nothing of what the budget would take.
        if counters.busy_lanes > 0 {
            self.seconds_a_step = took.as_secs_f64() / f64::from(self.steps);
        }
        self.steps_a_task = f64::from(counters.busy_steps) / tasks_taken.max(1) as f64;
    }
}
