//! `warpdoku explain`

use std::io::Write;

use crate::cli::failure::{Exit, Failure};
use crate::cli::flags::StreamFlags;
use crate::cli::input::Entry;
use crate::cli::output::Page;
use crate::cli::pipeline::Pipeline;
use crate::cli::session::threads_only;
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
        let format = self.stream.output.format();
        if format == OutputFormat::Csv {
            return Err(Failure::usage("explain writes text or --format jsonl, not CSV"));
        }
        Pipeline::new(&self.stream, "explain", &threads_only()?).run(|batch, page| {
            page.is_spaced = format != OutputFormat::Jsonl;
            batch.items.iter().for_each(|entry| write_steps(format, entry, page));
        })
    }
}

fn write_steps(format: OutputFormat, entry: &Entry, page: &mut Page) {
    if page.is_spaced {
        page.out.push(b'\n');
    }
    let explanation = match entry.valid_puzzle() {
        Ok(puzzle) => explain(puzzle),
        Err(message) => {
            let table = Table { format, columns: &["index", "status", "error"] };
            return page.invalid_row(table, entry, message);
        }
    };
    match format {
        OutputFormat::Jsonl => explanation.write_json_lines(entry.index as usize, &mut page.out),
        _ => writeln!(page.out, "{explanation}"),
    }
    .expect("a Vec takes every byte");
    let is_impossible = matches!(explanation.ending(), Ending::Contradiction(_));
    page.end_record(if is_impossible { Exit::Negative } else { Exit::Success });
}
