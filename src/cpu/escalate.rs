//! Hands the puzzles on which backtracking stalled to the clause-learning search.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::{Cpu, learning};
use crate::logic::propagate;
use crate::search::{Job, Progress, PuzzleId, lock, timed};

/// Steps are added to the ledger's count of nodes this many at a time.
const STEPS_A_COUNT: u64 = 64;

impl Cpu {
    /// Learns on up to this many puzzles at once, with a thread each.
    pub fn learn_side_by_side(&self, job: &Job, at_once: usize) {
        // In order, so that results can be written while later puzzles are searched.
        let unstarted = Mutex::new(job.roster.iter());
        let next = || lock(&unstarted).next();
        let work = |_| std::iter::from_fn(next).for_each(|&id| learn(job, id, NonZeroUsize::MIN));
        match self.pool().filter(|_| at_once > 1) {
            Some(pool) => pool.install(|| (0..at_once).into_par_iter().for_each(work)),
            None => work(0),
        }
    }

    /// Learns on one puzzle after another, with all threads on each.
    pub fn learn_in_turn(&self, job: &Job) {
        let work = |threads| job.roster.iter().for_each(|&id| learn(job, id, threads));
        match self.pool() {
            Some(pool) => pool.install(|| work(self.threads)),
            None => work(NonZeroUsize::MIN),
        }
    }
}

fn learn(job: &Job, puzzle: PuzzleId, threads: NonZeroUsize) {
    let mut worker = job.join();
    if !worker.goes_on_with(puzzle) {
        return;
    }
    let mut board = job.ledger.puzzle(puzzle).candidates();
    let mut progress = Progress { finished: true, ..Progress::default() };
    if timed(&mut worker.stats.propagate, || propagate(&mut board)).is_ok() {
        let (shared, steps) = (Mutex::new(&mut worker), AtomicU64::new(1));
        let should_stop = || {
            if steps.fetch_add(1, Relaxed).is_multiple_of(STEPS_A_COUNT) {
                job.ledger.add_to_odometer(STEPS_A_COUNT);
            }
            // One thread's asking is enough, so none waits for another's.
            shared.try_lock().is_ok_and(|mut worker| !worker.goes_on_with(puzzle))
        };
        let summary = learning::search(&learning::Request {
            board: &board,
            limit: job.ledger.goal().limit,
            threads,
            should_stop: &should_stop,
            on_solution: &|grid| {
                let found = Progress { solutions: 1, solution: Some(grid), ..Progress::default() };
                job.ledger.report(puzzle, found, job.approach.patience);
            },
        });
        progress.finished = summary.halt == learning::Halt::Exhausted;
        progress.nodes = summary.decisions;
        worker.stats.cpu_nodes += summary.decisions;
        worker.stats.learned_puzzles += 1;
    }
    worker.report(puzzle, progress);
}
