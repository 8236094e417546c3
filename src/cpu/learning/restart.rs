//! Restarts, at intervals that follow the Luby sequence 1, 1, 2, 1, 1, 2, 4, ...

use super::searcher::Searcher;
use crate::grid::Contradiction;

#[derive(Default)]
pub(super) struct Restarts {
    count: u64,
    next_conflict: u64,
}

impl Searcher<'_> {
    pub(super) fn is_restart_due(&self) -> bool {
        self.conflicts >= self.restarts.next_conflict
    }

    pub(super) fn restart(&mut self) -> Result<(), Contradiction> {
        self.restarts.count += 1;
        let interval = self.heuristics.restart_interval * luby(self.restarts.count);
        self.restarts.next_conflict = self.conflicts + interval;
        self.backtrack(self.restart_level());
        self.import()
    }
}

/// The term at a position, counted from 1.
fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}
