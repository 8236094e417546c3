//! Streams puzzles through a command in batches: constant memory, results in input order.
//!
//! Batches are large while puzzles are quick, to fill the lanes, and small while they are slow, so
//! that results keep coming and an interrupt loses little.

use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use super::failure::{Exit, Failure};
use super::flags::StreamFlags;
use super::input::{Chunk, Entry, Inputs};
use super::interrupt::CANCEL;
use super::printer::Printer;
use super::progress::Progress;
use crate::solver::Solver;

const QUICK_BATCH: Duration = Duration::from_millis(150);
const SLOW_BATCH: Duration = Duration::from_millis(1000);
const CHUNKS_READ_AHEAD: usize = 32;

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

pub(super) fn run(flags: &StreamFlags, stage: &mut impl Stage) -> Result<Exit, Failure> {
    let (mut inputs, mut header) = (Inputs::new(&flags.input), Vec::new());
    stage.header(&mut header);
    let mut printer = Printer::open(flags, &stage.signature(), header, &mut inputs)?;
    let feed = if stage.solver().is_some_and(Solver::may_overlap_io) && !inputs.is_small() {
        printer.write_in_background()?;
        Feed::in_background(inputs)?
    } else {
        Feed::Direct(Box::new(inputs))
    };
    let result = stream(feed, stage, &mut printer);
    printer.finish(result)
}

fn stream(mut feed: Feed, stage: &mut impl Stage, printer: &mut Printer) -> Result<(), Failure> {
    let progress = Progress::start("puzzles", stage.solver().map(Solver::gauge));
    let (mut pending, mut start) = (Vec::new(), 0);
    let (mut size, mut expected) = (None, None);
    loop {
        let limits = |entry: Option<&Entry>| {
            let shape = entry.and_then(Entry::puzzle).map(|puzzle| puzzle.shape());
            stage.solver().map_or(1..=1024, |solver| solver.batch_sizes(shape))
        };
        while pending.len() - start < size.unwrap_or(*limits(pending.get(start)).start()) {
            let chunk = if pending.len() == start { feed.wait() } else { feed.poll() };
            let Some(mut chunk) = chunk else { break };
            pending.drain(..std::mem::take(&mut start));
            if pending.is_empty() {
                std::mem::swap(&mut pending, &mut chunk.entries);
            }
            pending.append(&mut chunk.entries);
            chunk.failures.into_iter().for_each(|failure| printer.raise_exit(failure.report()));
            expected = chunk.expected;
        }
        let limits = limits(pending.get(start));
        let wanted = size.unwrap_or(0).clamp(*limits.start(), *limits.end());
        let batch = &pending[start..pending.len().min(start + wanted)];
        if batch.is_empty() {
            return Ok(());
        }

        let began = Instant::now();
        let result = stage.process(batch, printer);
        printer.flush(batch)?;
        result?;
        if CANCEL.is_cancelled() {
            return Err(Failure::Interrupted);
        }
        start += batch.len();
        size = Some(next_size(wanted, batch.len(), began.elapsed()).min(*limits.end()));
        progress.set(printer.records(), expected);
    }
}

fn next_size(wanted: usize, got: usize, took: Duration) -> usize {
    if took < QUICK_BATCH {
        wanted.max(4 * got)
    } else if took < SLOW_BATCH {
        wanted
    } else {
        wanted.div_ceil(4)
    }
}
