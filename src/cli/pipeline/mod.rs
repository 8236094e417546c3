//! Streams puzzles through a command in batches: constant memory, results in input order.
//!
//! Batches are large while puzzles are quick, to fill the lanes, and small while they are slow, so
//! that results keep coming and an interrupt loses little.

mod backlog;
mod relay;

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use super::destination::Destination;
use super::failure::{Exit, Failure, say};
use super::flags::StreamFlags;
use super::input::{Entry, Inputs};
use super::interrupt::CANCEL;
use super::printer::Printer;
use super::progress::Progress;
use crate::grid::{Puzzle, Shape};
use crate::solver::Solver;
use backlog::{Backlog, Feed};

const QUICK_BATCH: Duration = Duration::from_millis(150);
const SLOW_BATCH: Duration = Duration::from_millis(1000);

/// A command that writes a record for each puzzle.
pub(super) trait Stage: Sized + Send {
    /// The command and the flags that shape its output, by which `--resume` knows its own.
    fn signature(&self) -> String;

    /// What comes before the first record.
    fn header(&self, out: &mut Vec<u8>);

    /// Writes a record for each entry; if cancelled, for as many of the first as are finished.
    fn process(&mut self, batch: &[Entry], printer: &mut Printer) -> Result<(), Failure>;

    fn solver(&self) -> Option<&Solver> {
        None
    }

    /// A one-thread copy of this stage for each of its threads, if it can work that way.
    fn fork(&self) -> Vec<Self> {
        Vec::new()
    }

    /// Takes in what a copy has counted.
    fn join(&mut self, _copy: Self) {}
}

pub(super) fn run(flags: &StreamFlags, stage: &mut impl Stage) -> Result<Exit, Failure> {
    let mut inputs = Inputs::new(&flags.input);
    let mut printer = Printer::to(Destination::open(flags, &stage.signature(), &mut inputs)?);
    if printer.records() == 0 {
        stage.header(&mut printer.out);
    }
    // Reading and writing overlap with a GPU's work. Several CPU threads need a reader only to
    // gather what a pipe brings in small pieces.
    let has_gpu = stage.solver().is_some_and(|solver| solver.adapter().is_some());
    let has_threads = stage.solver().is_some_and(|solver| solver.cpu().threads().get() > 1);
    if has_gpu {
        printer.write_in_background()?;
    }
    let progress = if inputs.is_typed() {
        say("reading puzzles from the terminal; end with Ctrl-D");
        Progress::hidden()
    } else {
        Progress::start("puzzles", stage.solver().map(Solver::gauge))
    };
    let feed = match has_gpu || has_threads && inputs.may_wait() {
        true => Feed::in_background(inputs)?,
        false => Feed::Direct(Box::new(inputs)),
    };
    let result = stream(Backlog::new(feed), stage, &mut printer, progress);
    printer.finish(result)
}

fn stream(
    mut backlog: Backlog,
    stage: &mut impl Stage,
    printer: &mut Printer,
    progress: Progress,
) -> Result<(), Failure> {
    let (mut wanted, mut last_shape) = (1, None);
    loop {
        backlog.top_up(wanted, printer);
        let Some(first) = backlog.pending().first() else { return Ok(()) };
        let shape = first.puzzle().map_or(Shape::CLASSIC, Puzzle::shape);
        let sizes = batch_sizes(stage, shape);
        if last_shape.replace(shape) != Some(shape) {
            wanted = *sizes.start();
            backlog.top_up(wanted, printer);
        }

        let (batch, start) = (backlog.batch(wanted), Instant::now());
        conclude(batch, stage.process(batch, printer), printer)?;
        let (count, took) = (batch.len(), start.elapsed());
        backlog.mark_done(count);
        progress.set(printer.records(), backlog.expected);

        wanted = next_size(wanted, count, took).clamp(*sizes.start(), *sizes.end());
        let threads = stage.solver().map_or(1, |solver| solver.cpu().threads().get());
        let left = backlog.expected.map(|expected| expected.saturating_sub(printer.records()));
        if backlog.pending().is_empty() && relay::pays(count, took, threads, left) {
            let mut copies = stage.fork();
            let result = relay::run(&mut copies, &mut backlog.feed, printer, &progress);
            copies.into_iter().for_each(|copy| stage.join(copy));
            result?;
        }
    }
}

/// Writes what has been finished of a batch, whether or not all of it has.
fn conclude(
    batch: &[Entry],
    processed: Result<(), Failure>,
    printer: &mut Printer,
) -> Result<(), Failure> {
    printer.flush(batch)?;
    processed?;
    if CANCEL.is_cancelled() { Err(Failure::Interrupted) } else { Ok(()) }
}

fn batch_sizes(stage: &impl Stage, shape: Shape) -> RangeInclusive<usize> {
    stage.solver().map_or(1..=1024, |solver| solver.batch_sizes(shape))
}

fn next_size(wanted: usize, got: usize, took: Duration) -> usize {
    if took < QUICK_BATCH {
        let growth = QUICK_BATCH.div_duration_f64(took).clamp(2.0, 16.0);
        wanted.max(growth as usize * got)
    } else if took < SLOW_BATCH {
        wanted
    } else {
        wanted / 4
    }
}
