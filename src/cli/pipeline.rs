//! Streams puzzles through a command in batches: constant memory, results in input order.
//!
//! Batches are large while puzzles are quick, to fill the lanes, and small while they are slow, so
//! that results keep coming and an interrupt loses little.

use std::ops::RangeInclusive;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use super::failure::{Exit, Failure};
use super::flags::StreamFlags;
use super::input::{Chunk, Entry, Inputs};
use super::interrupt::CANCEL;
use super::printer::Printer;
use super::progress::Progress;
use crate::grid::{Puzzle, Shape};
use crate::solver::Solver;

const QUICK_BATCH: Duration = Duration::from_millis(150);
const SLOW_BATCH: Duration = Duration::from_millis(1000);
const MOST_CELLS_A_CHUNK: usize = 8192 * 81;
/// Enough chunks from a file for the largest batch, and from a pipe, where they are small, for a fair one.
const CHUNKS_READ_AHEAD: usize = 16;

/// A command that writes a record for each puzzle.
pub(super) trait Stage {
    /// The command and the flags that shape its output, by which `--resume` knows its own.
    fn signature(&self) -> String;

    /// What comes before the first record.
    fn header(&self, out: &mut Vec<u8>);

    /// Writes a record for each entry; if cancelled, for as many of the first as are finished.
    fn process(&mut self, batch: &[Entry], printer: &mut Printer) -> Result<(), Failure>;

    fn solver(&self) -> Option<&Solver> {
        None
    }
}

enum Feed {
    Direct(Box<Inputs>),
    Thread(Receiver<Chunk>),
}

impl Feed {
    fn in_background(mut inputs: Inputs) -> Result<Self, Failure> {
        let (sender, chunks) = mpsc::sync_channel(CHUNKS_READ_AHEAD);
        // It is never joined: it may be waiting on a pipe when the command ends.
        let read =
            move || while !inputs.is_at_end() && sender.send(inputs.read(usize::MAX)).is_ok() {};
        thread::Builder::new()
            .spawn(read)
            .map_err(|error| Failure::io("cannot start a thread", error))?;
        Ok(Self::Thread(chunks))
    }

    /// `None` at the end of the input.
    fn wait(&mut self) -> Option<Chunk> {
        match self {
            Self::Direct(inputs) => (!inputs.is_at_end()).then(|| inputs.read(usize::MAX)),
            Self::Thread(chunks) => chunks.recv().ok(),
        }
    }

    /// A chunk, if one can be had without waiting on a pipe.
    fn poll(&mut self) -> Option<Chunk> {
        match self {
            Self::Direct(inputs) if inputs.may_wait() => None,
            Self::Direct(_) => self.wait(),
            Self::Thread(chunks) => chunks.try_recv().ok(),
        }
    }
}

/// Entries that have been read and not yet processed.
struct Backlog {
    feed: Feed,
    entries: Vec<Entry>,
    /// How many of `entries` are done with.
    done: usize,
    expected: Option<u64>,
}

impl Backlog {
    fn pending(&self) -> &[Entry] {
        &self.entries[self.done..]
    }

    /// Reads until `wanted` are pending; but waits on a pipe only for the first.
    fn top_up(&mut self, wanted: usize, printer: &mut Printer) {
        while self.pending().len() < wanted {
            let is_empty = self.pending().is_empty();
            if is_empty {
                (self.entries, self.done) = (Vec::new(), 0);
            }
            let Some(mut chunk) = (if is_empty { self.feed.wait() } else { self.feed.poll() })
            else {
                return;
            };
            if is_empty {
                self.entries = chunk.entries;
            } else {
                self.entries.drain(..std::mem::take(&mut self.done));
                self.entries.append(&mut chunk.entries);
            }
            chunk.failures.into_iter().for_each(|failure| printer.raise_exit(failure.report()));
            self.expected = chunk.expected;
        }
    }

    /// About `wanted` of the pending entries. A few more are better than a remainder to move.
    fn batch(&self, wanted: usize) -> &[Entry] {
        let pending = self.pending();
        if pending.len() < 2 * wanted { pending } else { &pending[..wanted] }
    }
}

pub(super) fn run(flags: &StreamFlags, stage: &mut impl Stage) -> Result<Exit, Failure> {
    let (mut inputs, mut header) = (Inputs::new(&flags.input), Vec::new());
    inputs.cells_a_chunk = (batch_sizes(stage, Shape::CLASSIC).end() * Shape::CLASSIC.cell_count())
        .min(MOST_CELLS_A_CHUNK);
    stage.header(&mut header);
    let mut printer = Printer::open(flags, &stage.signature(), header, &mut inputs)?;
    let feed = if stage.solver().is_some_and(Solver::may_overlap_io) && !inputs.is_small() {
        printer.write_in_background()?;
        Feed::in_background(inputs)?
    } else {
        Feed::Direct(Box::new(inputs))
    };
    let result =
        stream(Backlog { feed, entries: Vec::new(), done: 0, expected: None }, stage, &mut printer);
    printer.finish(result)
}

fn stream(
    mut backlog: Backlog,
    stage: &mut impl Stage,
    printer: &mut Printer,
) -> Result<(), Failure> {
    let progress = Progress::start("puzzles", stage.solver().map(Solver::gauge));
    let (mut wanted, mut last_shape) = (0, None);
    loop {
        backlog.top_up(1, printer);
        let Some(first) = backlog.pending().first() else { return Ok(()) };
        let shape = first.puzzle().map_or(Shape::CLASSIC, Puzzle::shape);
        if last_shape.replace(shape) != Some(shape) {
            wanted = 0;
        }
        let sizes = batch_sizes(stage, shape);
        wanted = wanted.clamp(*sizes.start(), *sizes.end());
        backlog.top_up(wanted, printer);

        let (batch, start) = (backlog.batch(wanted), Instant::now());
        let result = stage.process(batch, printer);
        printer.flush(batch)?;
        result?;
        if CANCEL.is_cancelled() {
            return Err(Failure::Interrupted);
        }
        wanted = match start.elapsed() {
            took if took < QUICK_BATCH => wanted.max(4 * batch.len()),
            took if took < SLOW_BATCH => wanted,
            _ => wanted / 4,
        };
        backlog.done += batch.len();
        progress.set(printer.records(), backlog.expected);
    }
}

fn batch_sizes(stage: &impl Stage, shape: Shape) -> RangeInclusive<usize> {
    stage.solver().map_or(1..=1024, |solver| solver.batch_sizes(shape))
}
