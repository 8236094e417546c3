//! `warpdoku split`

use std::num::NonZeroUsize;

use crate::cli::failure::{Exit, Failure};
use crate::cli::flags::{InputFlags, OutputFlags, positive};
use crate::cli::input::Inputs;
use crate::cli::interrupt::CANCEL;
use crate::cli::output::Outlet;
use crate::format::{Label, OutputFormat, RowKind};
use crate::search::split;

/// Print about N disjoint sub-puzzles whose counts add up to the puzzle's
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  warpdoku split puzzles/multiple.txt --parts 16 | warpdoku count"
)]
pub(in crate::cli) struct Split {
    /// How many; there are fewer if the puzzle has fewer solutions
    #[arg(long, value_name = "N", value_parser = positive::<NonZeroUsize>)]
    parts: NonZeroUsize,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    output: OutputFlags,
}

impl Split {
    pub fn run(mut self) -> Result<Exit, Failure> {
        let inputs = Inputs::new(&self.input);
        self.output.path().map(|output| inputs.check_against(output)).transpose()?;
        let entries = inputs.read_all()?;
        let [entry] = &entries[..] else {
            return Err(Failure::usage(format_args!(
                "split takes one puzzle, and the input has {}",
                entries.len()
            )));
        };
        let puzzle = entry.valid_puzzle().map_err(Failure::usage)?;

        self.output.format.get_or_insert(OutputFormat::Line);
        let writer = self.output.writer(RowKind::Puzzles);
        let mut output = Outlet::create(self.output.path())?;
        let (mut out, mut index) = (Vec::new(), 0);
        writer.header(&mut out);
        split(puzzle, self.parts, |part| {
            if CANCEL.is_cancelled() {
                return Err(Failure::Interrupted);
            }
            index += 1;
            writer.puzzle(&mut out, Label { index, title: None, ..entry.label() }, part, None);
            output.write(&std::mem::take(&mut out), 1)
        })?;
        Ok(Exit::Success)
    }
}
