//! `warpdoku split`

use std::num::NonZeroUsize;

use crate::cli::failure::{Exit, Failure};
use crate::cli::flags::{InputFlags, OutputFlags};
use crate::cli::input::Inputs;
use crate::cli::interrupt::CANCEL;
use crate::cli::output::Output;
use crate::format::{Label, OutputFormat, RowKind};
use crate::grid::Puzzle;
use crate::logic::propagate;
use crate::search::{Depth, Expansion, Frontier};

/// Print about N disjoint sub-puzzles whose counts add up to the puzzle's
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  warpdoku split puzzles/multiple.txt --parts 16 | warpdoku count"
)]
pub(in crate::cli) struct Split {
    /// How many; there are fewer if the puzzle has fewer solutions
    #[arg(long, value_name = "N")]
    parts: NonZeroUsize,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    output: OutputFlags,
}

impl Split {
    pub fn run(mut self) -> Result<Exit, Failure> {
        let inputs = Inputs::new(&self.input);
        self.output.output.as_ref().map(|output| inputs.check_against(output)).transpose()?;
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
        let mut output = Output::create(self.output.output.as_deref())?;
        let (mut out, mut index) = (Vec::new(), 0);
        writer.header(&mut out);
        for_each_part(puzzle, self.parts, |part| {
            index += 1;
            writer.puzzle(&mut out, Label { index, title: None, ..entry.label() }, part, None);
            output.write(&std::mem::take(&mut out), 1)
        })?;
        Ok(Exit::Success)
    }
}

fn for_each_part(
    puzzle: &Puzzle,
    parts: NonZeroUsize,
    mut write: impl FnMut(&Puzzle) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut root = puzzle.candidates();
    if propagate(&mut root).is_err() {
        return write(puzzle);
    }
    let mut frontier = Frontier::new(root, Depth::Parts(parts.get()));
    let mut has_parts = false;
    while let Some(step) = frontier.step() {
        if CANCEL.is_cancelled() {
            return Err(Failure::Interrupted);
        }
        if let Expansion::Ready(board) = step {
            // All that was removed from a board follows from its singles, so those are enough.
            let is_plain = puzzle.pencil_marks().is_empty();
            write(&if is_plain {
                board.singles().into()
            } else {
                Puzzle::from_candidates(&board)
            })?;
            has_parts = true;
        }
    }
    // An unsolvable puzzle is its own only part, so that whatever reads the parts can count 0.
    if has_parts { Ok(()) } else { write(puzzle) }
}
