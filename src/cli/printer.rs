//! Collects the results of a batch and writes them, on a thread of its own if one may be used.

use std::fs;
use std::mem::take;
use std::sync::mpsc::{self, SyncSender};
use std::thread::{self, JoinHandle};

use clap::ValueEnum;
use serde_json::json;

use super::checkpoint::{Checkpoint, Note, input_crc};
use super::failure::{Exit, Failure, say};
use super::flags::StreamFlags;
use super::input::{Entry, Inputs};
use super::output::{Output, foreign};
use crate::format::{Table, Writer};
use crate::grid::Status;

/// One record can be longer than memory, as a list of solutions is; it goes out in pieces this big.
const PAGE_BYTES: usize = 1 << 20;

/// Bytes to write, and the records that they complete.
#[derive(Default)]
struct Page {
    bytes: Vec<u8>,
    records: u64,
    input_crc: u32,
    exit: Exit,
}

/// The output and its checkpoint, kept in step.
struct Desk {
    output: Output,
    checkpoint: Checkpoint,
    note: Option<Note>,
}

impl Desk {
    fn write(&mut self, page: &Page) -> Result<(), Failure> {
        self.output.write(&page.bytes, page.records)?;
        if let Some(note) = &mut self.note {
            self.checkpoint.add_output(&page.bytes);
            if page.records > 0 {
                self.checkpoint.records += page.records;
                self.checkpoint.input_crc = page.input_crc;
                self.checkpoint.raise_exit(page.exit);
                note.save(&self.checkpoint);
            }
        }
        Ok(())
    }
}

enum Route {
    Direct(Desk),
    Thread(SyncSender<Page>, JoinHandle<Result<Desk, Failure>>),
    Closed,
}

pub(super) struct Printer {
    /// Commands append their records here, then call [`Printer::end_record`].
    pub out: Vec<u8>,
    route: Route,
    unsent_records: usize,
    records: u64,
    /// `None` when there is no checkpoint to keep.
    input_crc: Option<u32>,
    exit: Exit,
}

impl Printer {
    /// Opens the output and writes `header`. On resuming, it reads `inputs` past the puzzles done.
    pub fn open(
        flags: &StreamFlags,
        command: &str,
        header: Vec<u8>,
        inputs: &mut Inputs,
    ) -> Result<Self, Failure> {
        let path = flags.output.output.as_deref();
        path.map(|path| inputs.check_against(path)).transpose()?;
        let (format, shard) = (flags.output.format().to_possible_value(), flags.input.shard);
        let format = format.as_ref().map_or("", |format| format.get_name());
        let mut checkpoint =
            Checkpoint::new(format!("{command} --format {format} --shard {shard}"));
        let mut out = header;
        let output = match path.filter(|path| flags.resume && path.is_file()) {
            None => Output::create(path)?,
            Some(path) => match Checkpoint::load(path) {
                None => Output::retrace(path)?,
                Some(saved) if saved.command == checkpoint.command && skip_done(inputs, &saved) => {
                    (checkpoint, out) = (saved, Vec::new());
                    super::interrupt::write_whole(checkpoint.records, || {
                        Output::append_after(path, checkpoint.bytes)
                    })?
                }
                Some(_) => return Err(foreign(path.display())),
            },
        };
        let is_regular_file =
            |path: &&_| fs::symlink_metadata(path).is_ok_and(|file| file.is_file());
        let note = path.filter(is_regular_file).map(Note::beside);
        Ok(Self {
            out,
            unsent_records: 0,
            records: checkpoint.records,
            input_crc: note.is_some().then_some(checkpoint.input_crc),
            exit: checkpoint.exit(),
            route: Route::Direct(Desk { output, checkpoint, note }),
        })
    }

    /// A printer that only collects, for another to [`take_over`](Printer::take_over) from.
    pub fn draft() -> Self {
        let (out, exit) = Default::default();
        Self { out, route: Route::Closed, unsent_records: 0, records: 0, input_crc: None, exit }
    }

    /// Takes the draft's records as its next. All of its own must have been flushed.
    pub fn take_over(&mut self, draft: &mut Self) {
        std::mem::swap(&mut self.out, &mut draft.out);
        self.unsent_records = take(&mut draft.unsent_records);
        self.records += take(&mut draft.records);
        self.raise_exit(draft.exit);
    }

    /// Moves the writing to another thread, so that it overlaps with the next batch.
    pub fn write_in_background(&mut self) -> Result<(), Failure> {
        if let Route::Direct(mut desk) = std::mem::replace(&mut self.route, Route::Closed) {
            let (sender, pages) = mpsc::sync_channel(1);
            let write = move || pages.iter().try_for_each(|page| desk.write(&page)).map(|()| desk);
            let thread = thread::Builder::new().spawn(write);
            self.route = Route::Thread(
                sender,
                thread.map_err(|error| Failure::io("cannot start a thread", error))?,
            );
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
        self.raise_exit(exit);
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

    /// Ends the record of a puzzle that is invalid, and says why on standard error.
    pub fn end_invalid_record(&mut self, message: &str) {
        say(message);
        self.end_record(Exit::BadInput);
    }

    pub fn report_all(&mut self, failures: Vec<Failure>) {
        failures.into_iter().for_each(|failure| self.raise_exit(failure.report()));
    }

    fn raise_exit(&mut self, exit: Exit) {
        self.exit = self.exit.max(exit);
    }

    /// Writes what has been collected, if it is a lot, though a record is under way.
    pub fn relieve(&mut self) -> Result<(), Failure> {
        if self.out.len() < PAGE_BYTES { Ok(()) } else { self.send(Page::default()) }
    }

    /// Writes the records that have been ended, which are the first of `batch`.
    pub fn flush(&mut self, batch: &[Entry]) -> Result<(), Failure> {
        let done = &batch[..take(&mut self.unsent_records)];
        self.input_crc = self.input_crc.map(|crc| input_crc(crc, done));
        let (records, input_crc) = (done.len() as u64, self.input_crc.unwrap_or(0));
        self.send(Page { bytes: Vec::new(), records, input_crc, exit: self.exit })
    }

    fn send(&mut self, page: Page) -> Result<(), Failure> {
        let mut page = Page { bytes: take(&mut self.out), ..page };
        match &mut self.route {
            Route::Direct(desk) => {
                desk.write(&page)?;
                page.bytes.clear();
                self.out = page.bytes;
            }
            Route::Thread(sender, _) => {
                self.out.reserve(page.bytes.len());
                if sender.send(page).is_err() {
                    self.close()?;
                }
            }
            Route::Closed => {}
        }
        Ok(())
    }

    /// Waits until everything that was flushed has been written.
    fn close(&mut self) -> Result<Option<Desk>, Failure> {
        match std::mem::replace(&mut self.route, Route::Closed) {
            Route::Direct(desk) => Ok(Some(desk)),
            Route::Thread(sender, thread) => {
                drop(sender);
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map(Some)
            }
            Route::Closed => Ok(None),
        }
    }

    /// Ends the run. The checkpoint is kept unless `result` says that the input was read to its
    /// end.
    pub fn finish(mut self, result: Result<(), Failure>) -> Result<Exit, Failure> {
        let result = result.and_then(|()| self.flush(&[]));
        let desk = self.close()?;
        result?;
        if let Some(Desk { output, note, .. }) = desk {
            output.finish()?;
            note.into_iter().for_each(Note::remove);
        }
        Ok(self.exit)
    }
}

/// Reads past the puzzles that the checkpoint covers. Whether they are the ones that it was made
/// of.
fn skip_done(inputs: &mut Inputs, checkpoint: &Checkpoint) -> bool {
    let (mut left, mut crc) = (checkpoint.records, 0);
    while left > 0 && !inputs.is_at_end() {
        let entries = inputs.read(usize::try_from(left).unwrap_or(usize::MAX)).entries;
        left -= entries.len() as u64;
        crc = input_crc(crc, &entries);
    }
    left == 0 && crc == checkpoint.input_crc
}
