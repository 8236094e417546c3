//! How many puzzles to take on at once.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::plan::{PUZZLES_TO_FILL_A_GPU, PUZZLES_TO_FILL_A_THREAD};
use super::{Backend, Error, Solver};
use crate::gpu::MOST_PUZZLES;
use crate::grid::Shape;

/// Enough that a batch's last puzzles, which leave lanes idle, hardly count, and few enough for the
/// cache. Threads that share a batch need more each, as they also wait for one another.
pub(super) const PUZZLES_FOR_ONE_THREAD: usize = 2048;
pub(super) const PUZZLES_A_THREAD: usize = 4096;

/// A size of batch that follows the puzzles: large while they are quick, to fill the lanes, and
/// small while they are slow, so that results keep coming and an interrupt loses little.
#[derive(Clone, Debug)]
pub(crate) struct Portion {
    size: usize,
    bounds: RangeInclusive<usize>,
    aim: Duration,
}

impl Portion {
    /// How long a batch that all threads share should take.
    pub const SHARED: Duration = Duration::from_millis(300);

    /// It starts small, and aims for batches that take `aim`.
    pub fn new(bounds: RangeInclusive<usize>, aim: Duration) -> Self {
        Self { size: *bounds.start(), bounds, aim }
    }

    /// They apply from the next observation on.
    pub fn set_bounds(&mut self, bounds: RangeInclusive<usize>) {
        self.bounds = bounds;
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn observe(&mut self, count: usize, took: Duration) {
        let fitting = (count as f64 * self.aim.div_duration_f64(took).min(16.0)) as usize;
        let size = if took < self.aim { fitting.max(self.size) } else { fitting };
        self.size = size.clamp(*self.bounds.start(), *self.bounds.end());
    }
}

impl Solver {
    /// Has `work` make results for items that each take many searches of grids up to this side.
    /// Small grids cost more to move between cores than to search, so unless there is a GPU each
    /// thread takes runs of the items by itself.
    pub(crate) fn in_runs<T: Sync, U: Send>(
        &self,
        items: &[T],
        side: usize,
        work: impl Fn(&Self, &[T]) -> Result<Vec<U>, Error> + Sync,
    ) -> Result<Vec<U>, Error> {
        let run = items.len().div_ceil(self.threads()).min(PUZZLES_FOR_ONE_THREAD);
        let is_on_the_cpu = matches!(self.settings.backend, Backend::Auto | Backend::Cpu)
            && self.accelerator.lanes().is_none();
        if side > 9 || !is_on_the_cpu || run < PUZZLES_TO_FILL_A_THREAD {
            return work(self, items);
        }
        let work_alone = |run| work(&self.for_one_thread(), run);
        let mut results = Vec::with_capacity(items.len());
        for run in self.cpu.map(items.chunks(run).collect(), work_alone) {
            results.append(&mut run?);
        }
        Ok(results)
    }

    /// The fewest puzzles worth searching together, and the most that gain from it.
    pub(crate) fn batch_sizes(&self, shape: Shape) -> RangeInclusive<usize> {
        let threads = self.cpu.threads().get();
        let lanes = self.accelerator.lanes().map(|lanes| lanes.max(PUZZLES_TO_FILL_A_GPU));
        let (fewest, most) = match (shape.side(), lanes) {
            (..=9, Some(lanes)) => (4 * lanes, 64 * lanes),
            (..=9, None) if threads == 1 => (PUZZLES_TO_FILL_A_THREAD, PUZZLES_FOR_ONE_THREAD),
            (..=9, None) => (PUZZLES_TO_FILL_A_THREAD * threads, PUZZLES_A_THREAD * threads),
            (..=16, lanes) => (lanes.unwrap_or(PUZZLES_TO_FILL_A_THREAD * threads), MOST_PUZZLES),
            _ => (2 * threads, MOST_PUZZLES),
        };
        let most = most.min(MOST_PUZZLES * 81 / shape.cell_count().max(81));
        fewest.min(most)..=most
    }
}
