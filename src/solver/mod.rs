//! The library's front door: chooses the back ends and feeds them.

mod accelerator;
mod answer;
mod batch;
mod settings;
mod strategy;

use std::fmt;
use std::num::{NonZeroU64, NonZeroUsize};
use std::ops::{ControlFlow, RangeInclusive};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::cpu::Cpu;
use crate::gpu::{AdapterSummary, DeviceError, Gpu, MOST_PUZZLES, Wanted};
use crate::grid::{Count, Grid, Puzzle, Shape};
use crate::logic::Grade;
use crate::search::{Conclusion, Gauge, Goal, Outcome, Stats, lock};
use accelerator::Accelerator;
pub use answer::{Answer, Question};
pub use settings::{Backend, Settings};

/// Why a solver has no answer to give.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The GPU failed under [`Backend::Gpu`], or the adapter that was named does not exist.
    #[error(transparent)]
    Device(#[from] DeviceError),
    /// The solver's [`Cancel`](crate::Cancel) was set.
    #[error("cancelled")]
    Cancelled,
    /// A [`Generator`](crate::Generator) gave up on its grade.
    #[error(
        "no {grade} puzzle with {shape} boxes turned up in {attempts} attempts; there may be none"
    )]
    #[non_exhaustive]
    OutOfReach {
        /// The shape asked for.
        shape: Shape,
        /// The grade asked for.
        grade: Grade,
        /// The attempts in a row that had another grade.
        attempts: u64,
    },
}

/// Solves puzzles and counts their solutions.
///
/// Keep one for as long as there is work: it holds the threads, the device and the compiled
/// kernels. Give it many puzzles at once where you can, as each SIMD lane takes one.
pub struct Solver {
    settings: Settings,
    cpu: Cpu,
    /// The GPU under [`Backend::Gpu`], and the one under [`Backend::Auto`].
    gpu: Option<Gpu>,
    accelerator: Accelerator,
    gauge: Arc<Gauge>,
    stats: Stats,
    worked: Duration,
}

impl Solver {
    /// A solver with these settings. It opens the GPU now if they insist on one or name one.
    pub fn new(settings: Settings) -> Result<Self, Error> {
        let mut solver = Self::on_cpu(settings.clone());
        solver.reconfigure(settings)?;
        Ok(solver)
    }

    fn on_cpu(settings: Settings) -> Self {
        let (gpu, accelerator, gauge, stats, worked) = Default::default();
        Self {
            cpu: Cpu::new(settings.thread_count()),
            settings,
            gpu,
            accelerator,
            gauge,
            stats,
            worked,
        }
    }

    /// Answers a question about one puzzle.
    pub fn solve(&mut self, puzzle: &Puzzle, question: Question) -> Result<Answer, Error> {
        Ok(self.solve_all([puzzle], question)?.remove(0))
    }

    /// Answers a question about each puzzle, in order. Their shapes may differ.
    pub fn solve_all<'a>(
        &mut self,
        puzzles: impl IntoIterator<Item = &'a Puzzle>,
        question: Question,
    ) -> Result<Vec<Answer>, Error> {
        let puzzles: Vec<_> = puzzles.into_iter().collect();
        let outcomes = self.search_to_the_end(&puzzles, question.goal())?;
        Ok(puzzles
            .iter()
            .zip(outcomes)
            .map(|(puzzle, outcome)| Answer::new(puzzle, question, outcome))
            .collect())
    }

    /// Counts a puzzle's solutions, stopping at `limit` if there is one.
    pub fn count(&mut self, puzzle: &Puzzle, limit: Option<NonZeroU64>) -> Result<Count, Error> {
        Ok(self.count_all([puzzle], limit)?[0])
    }

    /// Counts the solutions of each puzzle, in order.
    pub fn count_all<'a>(
        &mut self,
        puzzles: impl IntoIterator<Item = &'a Puzzle>,
        limit: Option<NonZeroU64>,
    ) -> Result<Vec<Count>, Error> {
        let puzzles: Vec<_> = puzzles.into_iter().collect();
        let outcomes = self.search_to_the_end(&puzzles, Goal::count(limit))?;
        Ok(puzzles.iter().zip(outcomes).map(|(puzzle, outcome)| outcome.count(puzzle)).collect())
    }

    /// Calls `visit` once with each solution, in no particular order, until it breaks or `limit`
    /// is reached. Returns how many it was given.
    ///
    /// The calls begin once 256 solutions have been found or the search has ended. To get just a
    /// few of a hard puzzle's solutions, use `limit` rather than a break.
    pub fn for_each_solution(
        &mut self,
        puzzle: &Puzzle,
        limit: Option<NonZeroU64>,
        visit: impl FnMut(&Grid) -> ControlFlow<()> + Send,
    ) -> Result<Count, Error> {
        struct Visitor<F> {
            visit: F,
            visited: u64,
            has_stopped: bool,
        }
        let visitor = Mutex::new(Visitor { visit, visited: 0, has_stopped: false });
        let sink = |solution: &Grid| {
            // A visitor that has panicked is not called again.
            let Ok(mut visitor) = visitor.lock() else { return ControlFlow::Break(()) };
            let flow = (visitor.visit)(solution);
            visitor.visited += 1;
            visitor.has_stopped = flow.is_break();
            flow
        };
        let outcome = self.search_batch(&[puzzle], Goal::count(limit), Some(&sink))?.remove(0);
        match &*lock(&visitor) {
            Visitor { visited, has_stopped: true, .. } => Ok(Count::AtLeast(*visited)),
            _ if outcome.conclusion == Conclusion::Cancelled => Err(Error::Cancelled),
            _ => Ok(outcome.count(puzzle)),
        }
    }

    /// What this solver has done so far.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Why [`Backend::Auto`] gave up on the GPU, if it has. Each cause is returned once.
    pub fn take_warning(&mut self) -> Option<DeviceError> {
        self.accelerator.fault.take().map(DeviceError)
    }

    /// An outcome for each puzzle. Those that cancellation cut short say so.
    pub(crate) fn search(
        &mut self,
        puzzles: &[&Puzzle],
        goal: Goal,
    ) -> Result<Vec<Outcome>, DeviceError> {
        let (first, rest) = puzzles.split_at(puzzles.len().min(MOST_PUZZLES));
        let mut outcomes = self.search_batch(first, goal, None)?;
        for batch in rest.chunks(MOST_PUZZLES) {
            outcomes.append(&mut self.search_batch(batch, goal, None)?);
        }
        Ok(outcomes)
    }

    /// As [`Solver::search`], with cancellation as an error.
    pub(crate) fn search_to_the_end(
        &mut self,
        puzzles: &[&Puzzle],
        goal: Goal,
    ) -> Result<Vec<Outcome>, Error> {
        let outcomes = self.search(puzzles, goal)?;
        let is_cut_short =
            outcomes.iter().any(|outcome| outcome.conclusion == Conclusion::Cancelled);
        if is_cut_short { Err(Error::Cancelled) } else { Ok(outcomes) }
    }

    /// Takes new settings. An open GPU is kept, with its compiled kernels.
    pub(crate) fn reconfigure(&mut self, settings: Settings) -> Result<(), DeviceError> {
        match (settings.backend, settings.adapter.as_deref()) {
            (Backend::Gpu, name) if self.gpu.is_none() => {
                self.gpu = Some(Gpu::open(&Wanted::Any.unless_named(name))?);
            }
            (Backend::Auto, Some(name)) => self.accelerator = Accelerator::named(name)?,
            (Backend::Auto, None) => self.accelerator = Accelerator::closed(),
            _ => {}
        }
        if settings.thread_count() != self.cpu.threads() {
            self.cpu = Cpu::new(settings.thread_count());
        }
        self.settings = settings;
        Ok(())
    }

    /// Waits for a GPU that is being opened in the background, so that its failure is known.
    pub(crate) fn finish_opening(&mut self) {
        self.accelerator.finish_opening();
    }

    /// The fewest puzzles worth a batch, and the most that gain from being in one.
    pub(crate) fn batch_sizes(&self, shape: Shape) -> RangeInclusive<usize> {
        let gpu = self.gpu.as_ref().or(self.accelerator.gpu());
        strategy::batch_sizes(shape, self.cpu.threads().get(), gpu.map(Gpu::lanes))
    }

    /// A one-thread solver for each of this one's threads, if the CPU is all that it uses.
    pub(crate) fn fork(&self) -> Vec<Self> {
        let threads = self.cpu.threads().get();
        let is_on_cpu = self.settings.backend != Backend::Reference && self.adapter().is_none();
        let alone = self.settings.clone().backend(Backend::Cpu).threads(NonZeroUsize::MIN);
        let copies = if is_on_cpu && threads > 1 { threads } else { 0 };
        (0..copies).map(|_| Self::on_cpu(alone.clone())).collect()
    }

    /// Counts a fork's work as this solver's.
    pub(crate) fn join(&mut self, fork: &Self) {
        self.stats += fork.stats;
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(crate) fn cpu(&self) -> &Cpu {
        &self.cpu
    }

    /// The adapter in use, if one is open.
    pub(crate) fn adapter(&self) -> Option<&AdapterSummary> {
        self.gpu.as_ref().or(self.accelerator.gpu()).map(Gpu::adapter)
    }

    pub(crate) fn gauge(&self) -> Arc<Gauge> {
        Arc::clone(&self.gauge)
    }

    pub(crate) fn take_stats(&mut self) -> Stats {
        std::mem::take(&mut self.stats)
    }
}

impl Default for Solver {
    /// A solver with the default settings, which cannot fail.
    fn default() -> Self {
        let mut solver = Self::on_cpu(Settings::default());
        solver.accelerator = Accelerator::closed();
        solver
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver").field("settings", &self.settings).finish_non_exhaustive()
    }
}
