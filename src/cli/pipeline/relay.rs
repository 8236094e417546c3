//! Quick puzzles on several threads.
//!
//! Solving an easy 9x9 takes less time than moving it from one core's cache to another's, so
//! threads that share a batch gain nothing. Here each thread reads, solves and writes a batch of
//! its own instead, and they take turns at the input and the output.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::Stage;
use super::backlog::Feed;
use crate::cli::failure::Failure;
use crate::cli::input::Chunk;
use crate::cli::printer::Printer;
use crate::cli::progress::Progress;
use crate::search::lock;

const PUZZLES_A_LEG: usize = 2048;
/// With slower legs than this, sharing each batch balances the threads better.
const LONGEST_LEG: Duration = Duration::from_millis(50);

/// Whether to relay the puzzles that are `left`, going by a batch of `count` that all threads
/// shared.
pub(super) fn pays(count: usize, took: Duration, threads: usize, left: Option<u64>) -> bool {
    // What a thread spends on an easy puzzle, and what even many take for one when they share it.
    const EASY: Duration = Duration::from_micros(6);
    const FLOOR: Duration = Duration::from_nanos(500);
    count >= PUZZLES_A_LEG / 4
        && took / (count as u32) < FLOOR.max(EASY / threads as u32)
        && left.is_none_or(|left| left > (threads * PUZZLES_A_LEG) as u64)
}

struct Output<'a> {
    printer: &'a mut Printer,
    next_turn: u64,
    /// After a failure nothing more is written, so the output stays a run of the input's start.
    result: Result<(), Failure>,
}

struct Relay<'a> {
    /// The input, and the turn of the next chunk.
    input: Mutex<(&'a mut Feed, u64)>,
    output: Mutex<Output<'a>>,
    turn_passed: Condvar,
    is_ending: AtomicBool,
    progress: &'a Progress,
}

/// Runs until the input ends or its puzzles turn slow. Each of `stages` gets a thread.
pub(super) fn run(
    stages: &mut [impl Stage],
    feed: &mut Feed,
    printer: &mut Printer,
    progress: &Progress,
) -> Result<(), Failure> {
    let relay = Relay {
        input: Mutex::new((feed, 0)),
        output: Mutex::new(Output { printer, next_turn: 0, result: Ok(()) }),
        turn_passed: Condvar::new(),
        is_ending: AtomicBool::new(false),
        progress,
    };
    std::thread::scope(|scope| {
        let Some((own, others)) = stages.split_first_mut() else { return };
        for stage in others {
            // If the system refuses a thread, the others run its legs.
            drop(std::thread::Builder::new().spawn_scoped(scope, || relay.run_legs(stage)));
        }
        relay.run_legs(own);
    });
    relay.output.into_inner().unwrap_or_else(PoisonError::into_inner).result
}

impl Relay<'_> {
    fn run_legs(&self, stage: &mut impl Stage) {
        let mut draft = Printer::default();
        while let Some((turn, chunk)) = self.take_chunk() {
            let start = Instant::now();
            let result = stage.process(&chunk.entries, &mut draft);
            let is_slow = start.elapsed() > LONGEST_LEG;

            let is_early = |output: &mut Output| output.next_turn < turn;
            let output = &mut *self
                .turn_passed
                .wait_while(lock(&self.output), is_early)
                .unwrap_or_else(PoisonError::into_inner);
            if output.result.is_ok() {
                output.printer.take_over(&mut draft);
                output.printer.report_all(chunk.failures);
                output.result = super::conclude(&chunk.entries, result, output.printer);
                self.progress.set(output.printer.records(), chunk.expected);
            }
            self.is_ending.fetch_or(is_slow || output.result.is_err(), Relaxed);
            output.next_turn += 1;
            self.turn_passed.notify_all();
        }
    }

    fn take_chunk(&self) -> Option<(u64, Chunk)> {
        let (feed, next_turn) = &mut *lock(&self.input);
        let chunk = (!self.is_ending.load(Relaxed)).then(|| feed.wait(PUZZLES_A_LEG))??;
        *next_turn += 1;
        Some((*next_turn - 1, chunk))
    }
}
