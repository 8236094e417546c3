//! `warpdoku explain`

use std::io::Write;

use crate::cli::failure::{Exit, Failure};
use crate::cli::flags::StreamFlags;
use crate::cli::input::Entry;
use crate::cli::interrupt::CANCEL;
use crate::cli::pipeline::{self, Stage};
use crate::cli::printer::Printer;
use crate::format::{OutputFormat, Table};
use crate::logic::{Ending, explain};

/// Show the steps that a person would take, as text or JSON Lines
#[derive(clap::Args)]
#[command(after_help = "Example:\n  warpdoku explain puzzles/expert.txt")]
pub(in crate::cli) struct Explain {
    #[command(flatten)]
    stream: StreamFlags,
}

impl Explain {
    pub fn run(self) -> Result<Exit, Failure> {
        match self.stream.output.format() {
            OutputFormat::Csv => {
                Err(Failure::usage("explain writes text or --format jsonl, not CSV"))
            }
            format => pipeline::run(&self.stream, &mut Explaining(format)),
        }
    }
}

struct Explaining(OutputFormat);

impl Stage for Explaining {
    fn signature(&self) -> String {
        "explain".into()
    }

    fn header(&self, _: &mut Vec<u8>) {}

    fn process(&mut self, batch: &[Entry], printer: &mut Printer) -> Result<(), Failure> {
        for entry in batch.iter().take_while(|_| !CANCEL.is_cancelled()) {
            if self.0 != OutputFormat::Jsonl && printer.records() > 0 {
                printer.out.push(b'\n');
            }
            let explanation = match entry.valid_puzzle() {
                Ok(puzzle) => explain(puzzle),
                Err(message) => {
                    let table = Table { format: self.0, columns: &["index", "status", "error"] };
                    printer.invalid_row(table, entry, &message);
                    continue;
                }
            };
            match self.0 {
                OutputFormat::Jsonl => {
                    explanation.write_json_lines(entry.index as usize, &mut printer.out)
                }
                _ => writeln!(printer.out, "{explanation}"),
            }
            .map_err(|error| Failure::io("cannot write the steps", error))?;
            let is_impossible = matches!(explanation.ending(), Ending::Contradiction(_));
            printer.end_record(if is_impossible { Exit::Negative } else { Exit::Success });
            printer.write_if_large()?;
        }
        Ok(())
    }
}
