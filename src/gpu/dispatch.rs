//! The dispatch loop: feed the queue, run the kernel for a bounded time, book what it logged.
//!
//! While one dispatch runs, the host verifies and books the one before it and encodes the tasks for
//! the one after.

use std::collections::VecDeque;
use std::mem::take;
use std::time::Instant;

use super::Fault;
use super::buffers::{Buffers, Rebalance};
use super::device::Device;
use super::layout::{Counters, Event, Harvest, Params, STOPPED};
use super::pace::Pace;
use super::program::Program;
use crate::search::{Progress, PuzzleId, Worker, timed};

/// The canary loop needs more than one lap, as a loop that is cut short still runs once.
const CANARY_LAPS: u32 = 2;

pub(super) struct Dispatcher<'a> {
    device: &'a Device,
    buffers: &'a Buffers,
    program: &'a Program,
    worker: Worker<'a>,
    pace: Pace,
    /// Encoded tasks that wait for room on the device.
    staged: Vec<u32>,
    /// The device's queue: the ring position of its first task, and its length.
    head: usize,
    queued: usize,
    busy_lanes: usize,
    unbooked: Harvest,
    /// For each puzzle, whether the host has raised its flag.
    is_stopped: Vec<bool>,
}

impl<'a> Dispatcher<'a> {
    pub fn new(
        device: &'a Device,
        buffers: &'a Buffers,
        program: &'a Program,
        worker: Worker<'a>,
        pace: Pace,
    ) -> Self {
        Self {
            is_stopped: vec![false; worker.job.ledger.puzzles().len()],
            device,
            buffers,
            program,
            worker,
            pace,
            staged: Vec::new(),
            head: 0,
            queued: 0,
            busy_lanes: 0,
            unbooked: Harvest::default(),
        }
    }

    pub fn run(mut self) -> Result<(), Fault> {
        self.buffers.reset(self.device);
        while !self.worker.must_leave() {
            if self.busy_lanes + self.queued == 0 {
                self.book()?;
                self.stage();
            }
            if self.busy_lanes + self.queued + self.staged.len() > 0 {
                self.dispatch()?;
            } else if !self.worker.wait_for_work() {
                break;
            }
        }
        Ok(())
    }

    fn dispatch(&mut self) -> Result<(), Fault> {
        self.upload();
        let (lanes, start) = (self.buffers.lanes, Instant::now());
        let queue_limit = self.head + self.queued.max(lanes);
        let counters = Counters {
            queue_head: self.head as u32,
            queue_tail: (self.head + self.queued) as u32,
            canary_laps: CANARY_LAPS,
            ..Counters::default()
        };
        let is_short_of_tasks = self.queued < lanes && self.busy_lanes > 0;
        let rebalance = if is_short_of_tasks { Rebalance::Yes } else { Rebalance::No };
        let from_sharing =
            if is_short_of_tasks { self.busy_lanes.min(lanes - self.queued) } else { 0 };
        self.pace.plan((self.queued + from_sharing) as f64 / lanes as f64);
        self.buffers.launch(
            self.device,
            self.program,
            self.params(queue_limit),
            counters,
            rebalance,
        );

        self.book()?;
        self.stage();

        let counters = self.buffers.read_counters(self.device)?;
        let took = start.elapsed();
        let read_back = &mut self.worker.stats.read_back;
        self.unbooked = timed(read_back, || self.buffers.read_harvest(self.device, counters))?;
        #[cfg(test)]
        let counters = super::tests::sabotage(self.device, counters, &mut self.unbooked);
        if counters.signed_off as usize != lanes {
            return Err(Fault::Unfinished);
        }

        // Lanes take tickets past both ends of the queue; those were turned away.
        let tail = queue_limit.min(counters.queue_tail as usize);
        let head = tail.min(counters.queue_head as usize);
        self.pace.observe(took, counters, head - self.head);
        (self.head, self.queued) = (head % self.buffers.queue_slots, tail - head);
        self.busy_lanes = counters.busy_lanes as usize;

        let steps = lanes as u64 * u64::from(self.pace.steps());
        self.worker.stats.dispatches += 1;
        self.worker.stats.gpu_steps += steps;
        self.worker.stats.gpu_busy_steps += u64::from(counters.busy_steps);
        Ok(())
    }

    fn params(&self, queue_limit: usize) -> Params {
        let ledger = self.worker.job.ledger;
        // The host applies a limit that the flags cannot count to.
        let limit = u32::try_from(ledger.goal().limit).ok().filter(|&limit| limit < STOPPED);
        Params {
            lanes: self.buffers.lanes as u32,
            step_budget: self.pace.steps(),
            queue_slots: self.buffers.queue_slots as u32,
            queue_limit: queue_limit as u32,
            count_until: limit.unwrap_or(1),
            stop_at: limit.unwrap_or(STOPPED),
            keeps_every_solution: ledger.is_listing().into(),
            trail_capacity: self.buffers.kernel.trail_capacity() as u32,
        }
    }

    /// Takes tasks from the job and encodes them, up to what the device's queue can hold.
    fn stage(&mut self) {
        let kernel = self.buffers.kernel;
        let mut tasks = VecDeque::new();
        let start = Instant::now();
        // Expanding frontiers can be slow, and the kernel's log must not wait long to be booked.
        while start.elapsed() < Pace::LONG {
            let room = self.buffers.queue_slots - self.staged.len() / kernel.slot_words();
            if room > 0 {
                self.worker.take(room, &mut tasks);
            }
            if tasks.is_empty() {
                return;
            }
            let ledger = self.worker.job.ledger;
            timed(&mut self.worker.stats.upload, || {
                for task in tasks.drain(..) {
                    self.staged.push(task.puzzle.0);
                    match task.board {
                        Some(board) => kernel.encode(&board, &mut self.staged),
                        None => kernel.encode_puzzle(ledger.puzzle(task.puzzle), &mut self.staged),
                    }
                }
            });
        }
    }

    fn upload(&mut self) {
        let slot_words = self.buffers.kernel.slot_words();
        let count = (self.staged.len() / slot_words).min(self.buffers.queue_slots - self.queued);
        timed(&mut self.worker.stats.upload, || {
            let words = self.staged.drain(..count * slot_words);
            self.buffers.upload(self.device, self.head + self.queued, words.as_slice());
        });
        self.queued += count;
    }

    /// Solutions go first, as the events that close their tasks leave them out.
    fn book(&mut self) -> Result<(), Fault> {
        let Harvest { events, solutions } = take(&mut self.unbooked);
        let kernel = self.buffers.kernel;
        for slot in solutions.chunks_exact(kernel.slot_words()) {
            let puzzle = self.known_puzzle(slot[0])?;
            let wrong = |flaw: &dyn ToString| {
                Fault::WrongResult(format!("in a solution, {}", flaw.to_string()))
            };
            let grid = kernel
                .decode_solution(&slot[1..])
                .ok_or_else(|| wrong(&"a number is past the side"))?;
            self.worker.job.ledger.puzzle(puzzle).check(&grid).map_err(|flaw| wrong(&flaw))?;
            self.worker.report(
                puzzle,
                Progress { solutions: 1, solution: Some(grid), ..Progress::default() },
            );
        }
        for event in events {
            self.worker.stats.gpu_nodes += u64::from(event.nodes);
            let progress = Progress {
                nodes: event.nodes.into(),
                solutions: event.solutions.into(),
                solution: None,
                opened: (event.kind == Event::SPLIT).into(),
                finished: event.kind == Event::FINISHED,
            };
            let puzzle = self.known_puzzle(event.puzzle)?;
            if self.worker.report(puzzle, progress).is_none() && event.kind == Event::PROGRESS {
                self.stop(puzzle);
            }
        }
        Ok(())
    }

    fn known_puzzle(&self, number: u32) -> Result<PuzzleId, Fault> {
        let (id, job) = (PuzzleId(number), self.worker.job);
        let is_known = job.ledger.puzzles().get(id.index()).is_some_and(|p| p.shape() == job.shape);
        is_known
            .then_some(id)
            .ok_or_else(|| Fault::WrongResult("it names an unknown puzzle".into()))
    }

    /// Raises the flag of a puzzle that the ledger has ended, for a reason the device cannot see.
    fn stop(&mut self, puzzle: PuzzleId) {
        if !std::mem::replace(&mut self.is_stopped[puzzle.index()], true) {
            self.buffers.stop(self.device, puzzle);
        }
    }
}
