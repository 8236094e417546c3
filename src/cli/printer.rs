//! Collects the results of a batch and sends them on, to a thread of their own if need be.

use std::mem::{replace, take};
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};

use serde_json::json;

use super::checkpoint::input_crc;
use super::destination::{Destination, Page};
use super::failure::{Exit, Failure, say};
use super::input::Entry;
use crate::format::{Table, Writer};
use crate::grid::Status;

/// A list of solutions can be longer than memory, so it goes out in pieces this big.
const PAGE_BYTES: usize = 1 << 20;

#[derive(Default)]
enum Route {
    /// Results stay in the printer, for another to take over.
    #[default]
    Nowhere,
    Direct(Box<Destination>),
    Thread(SyncSender<Page>, JoinHandle<Result<Box<Destination>, Failure>>),
}

/// The default one is a draft: it only collects.
#[derive(Default)]
pub(super) struct Printer {
    /// Commands append a record here, then call [`Printer::end_record`].
    pub out: Vec<u8>,
    route: Route,
    unsent_records: usize,
    records: u64,
    /// `None` when there is no checkpoint to keep.
    input_crc: Option<u32>,
    exit: Exit,
}

impl Printer {
    /// Goes on from wherever the destination's checkpoint is.
    pub fn to(destination: Destination) -> Self {
        let checkpoint = &destination.checkpoint;
        Self {
            records: checkpoint.records,
            input_crc: destination.keeps_a_checkpoint().then_some(checkpoint.input_crc),
            exit: checkpoint.exit(),
            route: Route::Direct(Box::new(destination)),
            ..Self::default()
        }
    }

    /// Moves the writing to another thread, so that it overlaps with the next batch.
    pub fn write_in_background(&mut self) -> Result<(), Failure> {
        if let Some(mut destination) = self.close()? {
            let (sender, pages) = mpsc::sync_channel(1);
            let write = move || {
                pages.iter().try_for_each(|page| destination.write(&page)).map(|()| destination)
            };
            self.route = Route::Thread(sender, spawn(write)?);
        }
        Ok(())
    }

    /// Records that are complete, with those of an earlier run.
    pub fn records(&self) -> u64 {
        self.records
    }

    #[inline]
    pub fn end_record(&mut self, exit: Exit) {
        self.unsent_records += 1;
        self.records += 1;
        self.exit = self.exit.max(exit);
    }

    /// Ends the record of a puzzle that is invalid, and says why on standard error.
    pub fn end_invalid_record(&mut self, message: &str) {
        say(message);
        self.end_record(Exit::BadInput);
    }

    /// Writes and ends the record of a puzzle that is invalid.
    pub fn invalid(&mut self, writer: Writer, entry: &Entry, message: &str) {
        writer.placeholder(&mut self.out, entry.label(), Status::Invalid, message);
        self.end_invalid_record(message);
    }

    /// The same among the rows of a table.
    pub fn invalid_row(&mut self, table: Table, entry: &Entry, message: &str) {
        let word = Status::Invalid.word();
        let values =
            json!({ "index": entry.index, "status": word, "verdict": word, "error": message });
        table.row(&mut self.out, word, &values);
        self.end_invalid_record(message);
    }

    pub fn report_all(&mut self, failures: Vec<Failure>) {
        self.exit = failures.into_iter().map(Failure::report).fold(self.exit, Exit::max);
    }

    /// Takes a draft's records as its next. All of its own must have been flushed.
    pub fn take_over(&mut self, draft: &mut Self) {
        std::mem::swap(&mut self.out, &mut draft.out);
        self.unsent_records = take(&mut draft.unsent_records);
        self.records += take(&mut draft.records);
        self.exit = self.exit.max(draft.exit);
    }

    /// Writes the records that have been ended, which are those of the first of `entries`. If any
    /// have been, no further record may be under way.
    pub fn flush(&mut self, entries: &[Entry]) -> Result<(), Failure> {
        let done = &entries[..take(&mut self.unsent_records)];
        self.input_crc = self.input_crc.map(|crc| input_crc(crc, done));
        let (records, input_crc) = (done.len() as u64, self.input_crc.unwrap_or(0));
        self.send(Page { bytes: Vec::new(), records, input_crc, exit: self.exit })
    }

    /// Writes what there is of the record under way, if that is a lot.
    pub fn write_if_large(&mut self) -> Result<(), Failure> {
        if self.out.len() < PAGE_BYTES { Ok(()) } else { self.send(Page::default()) }
    }

    fn send(&mut self, mut page: Page) -> Result<(), Failure> {
        match &mut self.route {
            Route::Nowhere => {}
            Route::Direct(destination) => {
                page.bytes = take(&mut self.out);
                destination.write(&page)?;
                self.out = page.bytes;
                self.out.clear();
            }
            Route::Thread(sender, _) => {
                let next = Vec::with_capacity(self.out.len());
                page.bytes = replace(&mut self.out, next);
                // The thread hangs up only when it has failed.
                if sender.send(page).is_err() {
                    self.close()?;
                }
            }
        }
        Ok(())
    }

    /// Waits until everything that was sent has been written.
    fn close(&mut self) -> Result<Option<Box<Destination>>, Failure> {
        match take(&mut self.route) {
            Route::Nowhere => Ok(None),
            Route::Direct(destination) => Ok(Some(destination)),
            Route::Thread(sender, thread) => {
                drop(sender);
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map(Some)
            }
        }
    }

    /// Ends the run. Its checkpoint is kept unless `result` says that all the input was read.
    pub fn finish(mut self, result: Result<(), Failure>) -> Result<Exit, Failure> {
        let result = result.and_then(|()| self.flush(&[]));
        let destination = self.close()?;
        result?;
        destination.map_or(Ok(()), |destination| destination.finish())?;
        Ok(self.exit)
    }
}

pub(super) fn spawn<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<JoinHandle<T>, Failure> {
    thread::Builder::new().spawn(work).map_err(|error| Failure::io("cannot start a thread", error))
}
