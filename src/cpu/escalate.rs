//! Hands the puzzles on which backtracking stalled to the clause-learning search.

use std::num::NonZeroUsize;

use rayon::prelude::*;

use super::{Cpu, learning};
use crate::logic::propagate;
use crate::search::{Job, Progress, PuzzleId, timed};

/// Above this side a search takes so much memory that puzzles go one at a time.
const LARGEST_SIDE_IN_PARALLEL: usize = 36;

impl Cpu {
    /// A thread for each puzzle if there are enough of them, else all threads on each in turn.
    pub fn learn(&self, job: &Job) {
        let alone = |&puzzle| learn(job, puzzle, NonZeroUsize::MIN);
        let are_many = job.roster.len() >= 2 * self.threads.get();
        match self.pool() {
            None => job.roster.iter().for_each(alone),
            Some(pool) if are_many && job.shape.side() <= LARGEST_SIDE_IN_PARALLEL => {
                // In order, so that an interrupted batch has finished a run from its start.
                pool.install(|| job.roster.iter().par_bridge().for_each(alone));
            }
            Some(pool) => {
                pool.install(|| job.roster.iter().for_each(|&id| learn(job, id, self.threads)));
            }
        }
    }
}

fn learn(job: &Job, puzzle: PuzzleId, threads: NonZeroUsize) {
    let mut worker = job.join();
    // An empty report starts the clock, and later ones read it.
    if worker.must_leave() || worker.report(puzzle, Progress::default()).is_none() {
        return;
    }
    let mut board = job.ledger.puzzle(puzzle).candidates();
    let mut progress = Progress { finished: true, ..Progress::default() };
    if timed(&mut worker.stats.propagate, || propagate(&mut board)).is_ok() {
        let summary = learning::search(&learning::Request {
            board: &board,
            limit: job.ledger.goal().limit,
            threads,
            should_stop: &|| {
                worker.must_leave() || worker.report(puzzle, Progress::default()).is_none()
            },
            on_solution: &|grid| {
                worker.report(
                    puzzle,
                    Progress { solutions: 1, solution: Some(grid), ..Progress::default() },
                );
            },
        });
        progress.finished = summary.halt == learning::Halt::Exhausted;
        progress.nodes = summary.decisions;
        worker.stats.cpu_nodes += summary.decisions;
        worker.stats.learned_puzzles += 1;
    }
    worker.report(puzzle, progress);
}
