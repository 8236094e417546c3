//! Times one combination: a warm-up, then repeats, with every answer checked.

use std::num::NonZeroUsize;
use std::time::Duration;

use super::Combination;
use crate::gpu::DeviceError;
use crate::grid::Puzzle;
use crate::search::clock::Instant;
use crate::search::{Conclusion, Goal, Outcome, Stats};
use crate::solver::{Backend, Error, Settings, Solver};

/// The reference backtracker is only a yardstick, and on many sets would take hours.
const LONGEST_REFERENCE_RUN: Duration = Duration::from_secs(2);

#[derive(Clone, Debug)]
pub(crate) struct Measurement {
    pub combination: Combination,
    pub result: Result<Timing, Trouble>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub median: Duration,
    pub fastest: Duration,
    pub slowest: Duration,
    /// Of the median run.
    pub stats: Stats,
    /// Paid in the warm-up, and so in none of the times.
    pub device_start: Duration,
    pub shader_compile: Duration,
}

/// Why a combination has no timing.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Trouble {
    #[error("time ran out")]
    Timeout,
    #[error(transparent)]
    Device(#[from] DeviceError),
    #[error("its answer to puzzle {0} is wrong, or differs from an earlier one")]
    WrongAnswer(usize),
}

pub(crate) struct Bench<'a> {
    solver: &'a mut Solver,
    common: &'a Settings,
    puzzles: &'a [&'a Puzzle],
    goal: Goal,
    repeats: NonZeroUsize,
    /// How each puzzle ended in the first run that finished, and with how many solutions.
    expected: Option<Vec<(Conclusion, u64)>>,
}

impl<'a> Bench<'a> {
    /// `common` supplies what is not swept.
    pub fn new(
        solver: &'a mut Solver,
        common: &'a Settings,
        puzzles: &'a [&'a Puzzle],
        goal: Goal,
        repeats: NonZeroUsize,
    ) -> Self {
        Self { common, solver, puzzles, goal, repeats, expected: None }
    }

    pub async fn measure(&mut self, combination: Combination) -> Result<Measurement, Error> {
        let result = self.time(combination).await;
        if self.common.cancel.is_cancelled() {
            Err(Error::Cancelled)
        } else {
            Ok(Measurement { combination, result })
        }
    }

    async fn time(&mut self, combination: Combination) -> Result<Timing, Trouble> {
        let (_, Stats { device_start, shader_compile, .. }) = self.run(combination).await?;
        let mut runs = Vec::new();
        for _ in 0..self.repeats.get() {
            runs.push(self.run(combination).await?);
        }
        runs.sort_by_key(|&(time, _)| time);
        let (median, stats) = runs[runs.len() / 2];
        let (fastest, slowest) = (runs[0].0, runs[runs.len() - 1].0);
        Ok(Timing { median, fastest, slowest, stats, device_start, shader_compile })
    }

    async fn run(&mut self, combination: Combination) -> Result<(Duration, Stats), Trouble> {
        let mut settings = combination.settings(self.common);
        if combination.backend == Backend::Reference {
            settings.cancel = settings.cancel.or_at(Instant::now() + LONGEST_REFERENCE_RUN);
        }
        self.solver.reconfigure(settings);
        let start = Instant::now();
        #[cfg(target_family = "wasm")]
        let outcomes = self.solver.search_awaiting(self.puzzles, self.goal).await;
        #[cfg(not(target_family = "wasm"))]
        let outcomes = self.solver.search(self.puzzles, self.goal);
        let (time, stats) = (start.elapsed(), self.solver.take_stats());
        self.check(&outcomes.map_err(|error| match error {
            Error::Device(error) => Trouble::Device(error),
            _ => Trouble::Timeout,
        })?)?;
        Ok((time, stats))
    }

    fn check(&mut self, outcomes: &[Outcome]) -> Result<(), Trouble> {
        if outcomes.iter().any(|outcome| outcome.conclusion == Conclusion::TimedOut) {
            return Err(Trouble::Timeout);
        }
        let summary = |outcome: &Outcome| (outcome.conclusion, outcome.solutions);
        let expected = self.expected.get_or_insert_with(|| outcomes.iter().map(summary).collect());
        let is_right = |index: usize| {
            let outcome = &outcomes[index];
            let solves = |solution| self.puzzles[index].check(solution).is_ok();
            summary(outcome) == expected[index]
                && outcome.solution.as_ref().map_or(outcome.solutions == 0, solves)
        };
        (0..outcomes.len())
            .find(|&index| !is_right(index))
            .map_or(Ok(()), |index| Err(Trouble::WrongAnswer(index + 1)))
    }
}
