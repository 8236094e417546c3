//! Measures a device's dispatches, and from that chooses their step budgets and their supply.
//!
//! A long dispatch saves round trips. A short one lets idle lanes get work sooner, and keeps
//! timeouts, cancellation and the driver's watchdog happy.

use std::num::NonZeroU32;
use std::time::Duration;

use super::layout::LogHead;

const FEWEST_STEPS: u32 = 4;
/// Below this a dispatch is mostly its round trip, so shortening it would gain nothing.
const SHORT: Duration = Duration::from_millis(1);
/// A browser's clock is coarse, and may not have moved at all during a dispatch.
pub(super) const SHORTEST: Duration = Duration::from_micros(10);
/// The weight of the latest dispatch in the rate.
const RECENCY: f64 = 0.25;

#[derive(Clone, Debug, Default)]
pub(super) struct Pace {
    steps: u32,
    /// In the last dispatch: the steps in a second, and the steps between two tasks of a lane.
    steps_a_second: f64,
    steps_a_task: f64,
    /// Running means for a dispatch.
    tasks_taken: f64,
    seconds: f64,
}

impl Pace {
    /// The longest that a dispatch should take.
    pub const LONG: Duration = Duration::from_millis(20);

    /// Forgets the budget, as new work may have slower steps.
    pub fn start_gently(&mut self) {
        self.steps = 0;
    }

    /// The next budget. It aims to end the dispatch as its queue, of so many tasks a lane, runs dry.
    pub fn plan(&mut self, tasks_a_lane: f64, fixed: Option<NonZeroU32>, most: u32) -> u32 {
        let steps_in = |time: Duration| time.as_secs_f64() * self.steps_a_second;
        let until_dry = self.steps_a_task * tasks_a_lane;
        let steps = until_dry.max(steps_in(SHORT)).min(steps_in(Self::LONG)) as u32;
        let adapted = steps.min(2 * self.steps).max(FEWEST_STEPS);
        self.steps = fixed.map_or(adapted, NonZeroU32::get).min(most);
        self.steps
    }

    pub fn observe(&mut self, took: Duration, budget: u32, head: LogHead, tasks_taken: u32) {
        let took = took.max(SHORTEST);
        // If every lane ran out of work early, the time says nothing of what the budget would take.
        if head.busy_lanes > 0 {
            self.steps_a_second = f64::from(budget) / took.as_secs_f64();
        }
        if head.busy_steps > 0 {
            self.steps_a_task = f64::from(head.busy_steps) / f64::from(tasks_taken.max(1));
            self.tasks_taken += RECENCY * (f64::from(tasks_taken) - self.tasks_taken);
            self.seconds += RECENCY * (took.as_secs_f64() - self.seconds);
        }
    }

    /// The tasks that so many lanes can be expected to take within this budget.
    pub fn tasks_within(&self, lanes: usize, budget: u32) -> usize {
        (lanes as f64 * f64::from(budget) / self.steps_a_task.max(1.0)) as usize
    }

    /// The tasks that the device gets through in this time, at its measured rate.
    pub fn tasks_in(&self, time: Duration) -> usize {
        (self.tasks_taken / self.seconds * time.as_secs_f64()) as usize
    }
}
