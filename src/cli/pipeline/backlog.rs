//! Entries that have been read and not yet processed.

use std::sync::mpsc::{self, Receiver};

use crate::cli::failure::Failure;
use crate::cli::input::{Chunk, Entry, Inputs};
use crate::cli::printer::{Printer, spawn};

/// Enough chunks from a file for the largest batch; from a pipe, where they are small, a fair one.
const CHUNKS_READ_AHEAD: usize = 16;

pub(super) enum Feed {
    Direct(Box<Inputs>),
    Thread(Receiver<Chunk>),
}

impl Feed {
    pub fn in_background(mut inputs: Inputs) -> Result<Self, Failure> {
        let (sender, chunks) = mpsc::sync_channel(CHUNKS_READ_AHEAD);
        let read =
            move || while !inputs.is_at_end() && sender.send(inputs.read(usize::MAX)).is_ok() {};
        // It is never joined: it may be waiting on a pipe when the command ends.
        spawn(read)?;
        Ok(Self::Thread(chunks))
    }

    /// The next chunk, of up to `most` entries unless it has been read ahead. `None` at the end.
    pub fn wait(&mut self, most: usize) -> Option<Chunk> {
        match self {
            Self::Direct(inputs) => (!inputs.is_at_end()).then(|| inputs.read(most)),
            Self::Thread(chunks) => chunks.recv().ok(),
        }
    }

    /// The same, if it can be had without waiting on a pipe.
    fn poll(&mut self, most: usize) -> Option<Chunk> {
        match self {
            Self::Direct(inputs) if inputs.may_wait() => None,
            Self::Direct(_) => self.wait(most),
            Self::Thread(chunks) => chunks.try_recv().ok(),
        }
    }
}

pub(super) struct Backlog {
    pub feed: Feed,
    /// How many entries there will be in all, if that can be told.
    pub expected: Option<u64>,
    entries: Vec<Entry>,
    /// How many of `entries` are done with.
    done: usize,
}

impl Backlog {
    pub fn new(feed: Feed) -> Self {
        Self { feed, expected: None, entries: Vec::new(), done: 0 }
    }

    pub fn pending(&self) -> &[Entry] {
        &self.entries[self.done..]
    }

    /// Reads until `wanted` are pending, but waits on a pipe only for the first.
    pub fn top_up(&mut self, wanted: usize, printer: &mut Printer) {
        while self.pending().len() < wanted {
            let chunk = match self.pending().len() {
                0 => self.feed.wait(wanted),
                pending => self.feed.poll(wanted - pending),
            };
            let Some(mut chunk) = chunk else { return };
            self.entries.drain(..std::mem::take(&mut self.done));
            if self.entries.is_empty() {
                std::mem::swap(&mut self.entries, &mut chunk.entries);
            }
            self.entries.append(&mut chunk.entries);
            printer.report_all(chunk.failures);
            self.expected = chunk.expected;
        }
    }

    /// About `wanted` of the pending entries. A few more are better than a remainder to move.
    pub fn batch(&self, wanted: usize) -> &[Entry] {
        let pending = self.pending();
        if pending.len() < 2 * wanted { pending } else { &pending[..wanted] }
    }

    pub fn mark_done(&mut self, count: usize) {
        self.done += count;
        if self.pending().is_empty() {
            (self.entries, self.done) = (Vec::new(), 0);
        }
    }
}
