//! `warpdoku convert`

use crate::cli::failure::{Exit, Failure};
use crate::cli::flags::StreamFlags;
use crate::cli::input::Entry;
use crate::cli::pipeline::{self, Stage};
use crate::cli::printer::Printer;
use crate::format::{RowKind, Writer};

/// Write the puzzles, unsolved, in another format
#[derive(clap::Args)]
#[command(after_help = "Example:\n  warpdoku convert puzzles/16x16.txt --format jsonl")]
pub(in crate::cli) struct Convert {
    #[command(flatten)]
    stream: StreamFlags,
}

impl Convert {
    pub fn run(self) -> Result<Exit, Failure> {
        pipeline::run(&self.stream, &mut Converting(self.stream.output.writer(RowKind::Puzzles)))
    }
}

struct Converting(Writer);

impl Stage for Converting {
    fn signature(&self) -> String {
        "convert".into()
    }

    fn header(&self, out: &mut Vec<u8>) {
        self.0.header(out);
    }

    fn process(&mut self, batch: &[Entry], printer: &mut Printer) -> Result<(), Failure> {
        for entry in batch {
            // Clashing givens are reported, but still written: they are easier to mend than to
            // retype.
            if let Some(puzzle) = entry.puzzle() {
                self.0.puzzle(&mut printer.out, entry.label(), puzzle, None);
            }
            match entry.valid_puzzle() {
                Ok(_) => printer.end_record(Exit::Success),
                Err(message) if entry.puzzle().is_some() => printer.end_invalid_record(&message),
                Err(message) => printer.invalid(self.0, entry, &message),
            }
        }
        Ok(())
    }
}
