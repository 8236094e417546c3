//! Takes one batch of puzzles through its passes, on whichever back end the settings name.

use std::collections::BTreeMap;
use std::thread;
use std::time::Instant;

use super::strategy::{PUZZLES_TO_FILL_A_THREAD, Pass, Work};
use super::{Backend, Solver};
use crate::cpu::lanes;
use crate::gpu::{DeviceError, Fault};
use crate::grid::{Puzzle, Shape};
use crate::logic::propagate;
use crate::search::{
    Conclusion, Goal, Job, Ledger, Outcome, Patience, Plan, Progress, PuzzleId, SolutionSink,
    Start, reference,
};

/// For the engines that take each puzzle whole, and never stall.
const WHOLE: Plan = Plan { start: Start::AsGiven, patience: Patience::Endless };

impl Solver {
    pub(super) fn search_batch(
        &mut self,
        puzzles: &[&Puzzle],
        goal: Goal,
        sink: Option<SolutionSink>,
    ) -> Result<Vec<Outcome>, DeviceError> {
        let (cancel, gauge) = (self.settings.cancel.clone(), self.gauge.clone());
        let mut ledger = Ledger::new(puzzles, goal, &cancel);
        if let Some(timeout) = self.settings.timeout {
            ledger.set_timeout(timeout);
        }
        if let Some(sink) = sink {
            ledger.list_to(sink);
        }
        if puzzles.len() == 1 {
            ledger.show_on(&gauge);
        }
        for (shape, roster) in group_by_shape(puzzles) {
            self.search_group(&mut ledger, shape, roster)?;
        }
        gauge.set(0, 0);
        self.stats.puzzles += puzzles.len() as u64;
        Ok(ledger.into_outcomes())
    }

    fn search_group(
        &mut self,
        ledger: &mut Ledger,
        shape: Shape,
        mut roster: Vec<PuzzleId>,
    ) -> Result<(), Fault> {
        let goal = ledger.goal();
        let work = Work { shape, puzzles: roster.len(), goal, bfs_level: self.settings.bfs_level };
        let passes = match (self.settings.backend, &self.gpu) {
            // A node budget is defined on the kernels' tree, which the reference does not follow.
            (Backend::Reference, _) if goal.node_budget.is_none() => {
                let job = Job::new(ledger, shape, &roster, WHOLE);
                reference::run(job.join());
                self.stats += job.stats();
                return Ok(());
            }
            (Backend::Gpu, Some(gpu)) => work.on_gpu(gpu.lanes()),
            _ => {
                if shape == Shape::CLASSIC && roster.len() < PUZZLES_TO_FILL_A_THREAD {
                    roster.retain(|&id| !refute_by_rules(ledger, id));
                }
                work.on_cpu(self.cpu.threads().get())
            }
        };
        for pass in passes {
            if roster.is_empty() || ledger.is_cancelled() {
                break;
            }
            self.run_pass(ledger, shape, &roster, pass)?;
            ledger.start_over(&mut roster, |conclusion| conclusion == Some(Conclusion::Stalled));
        }
        Ok(())
    }

    fn run_pass(
        &mut self,
        ledger: &mut Ledger,
        shape: Shape,
        roster: &[PuzzleId],
        pass: Pass,
    ) -> Result<(), Fault> {
        let start = Instant::now();
        let job = Job::new(
            ledger,
            shape,
            roster,
            match pass {
                Pass::Backtrack(plan) => plan,
                Pass::Learn => WHOLE,
            },
        );
        // A listing cannot be redone if the GPU fails, and large grids are the learner's ground.
        let gpu_may_join = lanes::takes(shape) && !ledger.is_listing();
        let mut result = Ok(());
        match (pass, self.settings.backend, &mut self.gpu) {
            (Pass::Learn, ..) => self.cpu.learn(&job),
            (_, Backend::Gpu, Some(gpu)) => {
                result = gpu.run(&job, self.settings.tuning()).and_then(|()| check_decided(&job));
            }
            (_, Backend::Auto, _) if gpu_may_join => result = self.run_on_both(&job),
            _ => self.cpu.run(&job, || ()),
        }
        self.stats += job.stats();
        self.worked += start.elapsed();

        match result {
            Err(fault) if self.settings.backend == Backend::Auto => {
                self.accelerator.accept(Err(fault));
                // What a failing device said before it was caught is not to be trusted either.
                let mut redo = roster.to_vec();
                ledger.start_over(&mut redo, |conclusion| conclusion != Some(Conclusion::TimedOut));
                self.run_pass(ledger, shape, &redo, pass)
            }
            result => result,
        }
    }

    /// Runs the job on the CPU, and on the GPU too from the moment that it is open.
    fn run_on_both(&mut self, job: &Job) -> Result<(), Fault> {
        let (start, tuning) = (Instant::now(), self.settings.tuning());
        let gpu = thread::scope(|scope| {
            let mut feeder = None;
            self.cpu.run(job, || {
                if let Some(mut gpu) = self.accelerator.lend(|| self.worked + start.elapsed()) {
                    let feed =
                        move || gpu.run(job, tuning).map(|()| gpu).inspect_err(|_| job.abandon());
                    feeder = thread::Builder::new().spawn_scoped(scope, feed).ok();
                }
            });
            feeder.map(|feeder| feeder.join().unwrap_or(Err(Fault::Unfinished))).transpose()
        })?;
        if let Some(gpu) = gpu {
            check_decided(job)?;
            self.accelerator.accept(Ok(gpu));
        }
        Ok(())
    }
}

fn group_by_shape(puzzles: &[&Puzzle]) -> BTreeMap<Shape, Vec<PuzzleId>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    let mut first = 0;
    for run in puzzles.chunk_by(|a, b| a.shape() == b.shape()) {
        let ids = first..first + run.len() as u32;
        first = ids.end;
        groups.entry(run[0].shape()).or_default().extend(ids.map(PuzzleId));
    }
    groups
}

/// Settles the puzzle if the rules alone find a contradiction. With the other lanes idle, waiting
/// for such a puzzle to stall would take a hundred times as long.
fn refute_by_rules(ledger: &Ledger, id: PuzzleId) -> bool {
    let is_refuted = propagate(&mut ledger.puzzle(id).candidates()).is_err();
    if is_refuted {
        ledger.report(id, Progress { finished: true, ..Progress::default() }, Patience::Endless);
    }
    is_refuted
}

/// A GPU that has gone idle with a puzzle still open has lost one of its tasks.
fn check_decided(job: &Job) -> Result<(), Fault> {
    let is_decided = |&id| job.ledger.conclusion(id).is_some();
    let is_sound = job.roster.iter().all(is_decided) || job.ledger.is_cancelled();
    is_sound.then_some(()).ok_or(Fault::Unfinished)
}
