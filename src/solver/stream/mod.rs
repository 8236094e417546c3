//! Puzzles in, results out in order, in bounded memory, on all threads and the GPU.
//!
//! ```text
//!                 +-> one thread searches it -------------+
//! read a batch ---+-> packed for the GPU, which screens it +-> render -> write, in order
//!                 +-> parked <--- whatever those left open |
//!                        +--> everyone searches together --+
//! ```
//!
//! Solving an easy 9x9 takes less time than moving it from one core's cache to another's, so quick
//! puzzles go round the [`relay`], where a batch stays with one worker. Slow ones are parked, and
//! between two spells of the relay they are [settled](Stream::settle). The [`window`] keeps the
//! batches in order meanwhile.

mod batch;
mod feed;
mod relay;
mod schedule;
#[cfg(test)]
mod tests;
mod window;

use std::ops::ControlFlow;

use super::{Error, Solver};
use crate::gpu::{DeviceError, MOST_PUZZLES};
use crate::grid::Puzzle;
use crate::search::clock::Instant;
use crate::search::{Goal, Outcome};
pub(crate) use batch::{Batch, HasPuzzle};
pub(crate) use feed::{CELLS_A_READ, Feed, Given, IteratorFeed};
use schedule::Schedule;
use window::Window;

impl Solver {
    /// Searches the feed's puzzles for `goal`, or with none only passes them through. Any thread
    /// may `render` a batch. `write` gets the pages in order, as soon as their turn comes, until it
    /// breaks. After an error, the pages written are a run from the start.
    pub(crate) fn stream<F: Feed, P: Send>(
        &self,
        feed: F,
        goal: Option<Goal>,
        render: impl Fn(Batch<F::Item>) -> P + Sync,
        mut write: impl FnMut(P) -> ControlFlow<()> + Send,
    ) -> Result<(), Error> {
        let schedule = Schedule::new(self, goal);
        Stream { solver: self, goal, feed, render: &render, write: &mut write, schedule }.run()
    }

    /// Has all threads `work` on runs of the items, each run short enough to be over soon, and hands
    /// the results to `write` in order. Work that a cancel may have cut short is not handed over.
    pub(crate) fn share_out<T: HasPuzzle, P: Send>(
        &self,
        items: impl Iterator<Item = T> + Send,
        work: impl Fn(&[T]) -> P + Sync,
        mut write: impl FnMut(P) -> ControlFlow<()> + Send,
    ) -> Result<(), Error> {
        let is_cancelled = || self.settings.cancel.is_cancelled();
        let render = |batch: Batch<T>| Some(work(&batch.items)).filter(|_| !is_cancelled());
        let write = |page: Option<P>| page.map_or(ControlFlow::Break(()), &mut write);
        self.stream(IteratorFeed::new(items), None, render, write)?;
        if is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

struct Stream<'a, F: Feed, P> {
    solver: &'a Solver,
    goal: Option<Goal>,
    feed: F,
    render: &'a (dyn Fn(Batch<F::Item>) -> P + Sync),
    write: &'a mut (dyn FnMut(P) -> ControlFlow<()> + Send),
    schedule: Schedule<F::Item, P>,
}

impl<F: Feed, P: Send> Stream<'_, F, P> {
    fn run(mut self) -> Result<(), Error> {
        loop {
            relay::run(&mut self);
            if let Some(result) = self.schedule.halt.take() {
                return Ok(result.map_err(DeviceError)?);
            } else if self.schedule.window.is_empty() && self.feed.is_at_end() {
                return Ok(());
            } else if self.solver.settings.cancel.is_cancelled() {
                return Err(Error::Cancelled);
            } else if let Some(goal) = self.goal {
                self.settle(goal)?;
            }
        }
    }

    /// Searches the parked puzzles with everything that the solver has.
    fn settle(&mut self, goal: Goal) -> Result<(), DeviceError> {
        let Self { solver, render, write, schedule, .. } = self;
        // They are copied, so that their batches can be written while the search goes on.
        let puzzles: Vec<_> = first_to_settle(&schedule.window).into_iter().cloned().collect();
        let (start, mut nodes) = (Instant::now(), 0);
        let mut write_early = |outcomes: Vec<Outcome>| {
            nodes += outcomes.iter().map(|outcome| outcome.nodes).sum::<u64>();
            schedule.window.settle(outcomes, None);
            schedule.window.render_decided(*render);
            let mut pages = std::iter::from_fn(|| schedule.window.take_page());
            let flow = match schedule.halt {
                None => pages.try_for_each(&mut *write),
                Some(_) => ControlFlow::Break(()),
            };
            schedule.halt = flow.break_value().map(Ok);
            flow
        };
        // Records with no puzzle to search may stand before the first that has one.
        if write_early(Vec::new()).is_break() {
            return Ok(());
        }
        let batch: Vec<_> = puzzles.iter().collect();
        let outcomes = solver.search_together(&batch, goal, None, Some(&mut write_early))?;
        nodes += outcomes.iter().map(|outcome| outcome.nodes).sum::<u64>();
        schedule.window.settle(outcomes, (puzzles.len() == 1).then(|| start.elapsed()));
        schedule.window.unpark();
        if let Some(first) = puzzles.first() {
            let screening = solver.plan(first.shape(), puzzles.len(), goal).screening;
            let suit_screening =
                screening.is_some_and(|most| nodes / (puzzles.len() as u64) < u64::from(most) / 4);
            schedule.observe_settling(puzzles.len(), start.elapsed(), suit_screening);
        }
        Ok(())
    }
}

/// A search takes one shape after another, so a slow puzzle would hold up earlier ones of other
/// shapes. Each run of one shape therefore goes by itself, unless there are too many for that.
fn first_to_settle<T: HasPuzzle, P>(window: &Window<T, P>) -> Vec<&Puzzle> {
    const MOST_RUNS: usize = 64;
    let mut puzzles: Vec<_> = window.parked_puzzles().take(MOST_PUZZLES).collect();
    let mut runs = puzzles.chunk_by(|a, b| a.shape() == b.shape()).map(<[_]>::len);
    if let (Some(first), None) = (runs.next(), runs.nth(MOST_RUNS)) {
        puzzles.truncate(first);
    }
    puzzles
}
