//! `warpdoku minimize`

use std::time::Instant;

use crate::cli::failure::{Exit, Failure, say};
use crate::cli::flags::{SearchFlags, StreamFlags};
use crate::cli::input::{Entry, Searched};
use crate::cli::output::{Page, Printer};
use crate::cli::pipeline::Pipeline;
use crate::cli::session::Session;
use crate::format::{RowKind, Writer};
use crate::generate::thin_unique;
use crate::grid::{Puzzle, Shape};
use crate::search::Goal;
use crate::solver::{Batch, HasPuzzle, Portion, Question, Solver};

pub(super) const MAY_NOT_BE_MINIMAL: &str = "note: each puzzle is unique but may not be minimal, as not every given was proved to be needed";

/// Remove givens until each one left is needed
#[derive(clap::Args)]
#[command(after_help = "Example:\n  warpdoku solve puzzles/easy.txt | warpdoku minimize")]
pub(in crate::cli) struct Minimize {
    #[command(flatten)]
    stream: StreamFlags,
    #[command(flatten)]
    search: SearchFlags,
}

impl Minimize {
    pub fn run(self) -> Result<Exit, Failure> {
        let session = Session::open(&self.search, &self.stream.output)?;
        let writer = self.stream.output.writer(RowKind::Puzzles);
        let mut thinner =
            Thinner { solver: session.solver.sibling(), writer, may_have_spares: false };
        let exit = Pipeline::new(&self.stream, "minimize", &session.solver)
            .searching_for(Goal::UNIQUENESS)
            .header(|out| writer.header(out))
            .run_in_turn(|batch, printer| thinner.minimize(&batch, printer))?;
        if thinner.may_have_spares {
            say(MAY_NOT_BE_MINIMAL);
        }
        Ok(exit)
    }
}

struct Thinner {
    solver: Solver,
    writer: Writer,
    may_have_spares: bool,
}

impl Thinner {
    /// Takes one shape at a time: puzzles that are thinned together all wait for the slowest.
    fn minimize(&mut self, batch: &Batch<Entry>, printer: &mut Printer) -> Result<(), Failure> {
        let shape = |entry: &Entry| entry.puzzle().map_or(Shape::CLASSIC, Puzzle::shape);
        let searched: Vec<_> = batch.searched().collect();
        for mut run in searched.chunk_by(|a, b| shape(a.0) == shape(b.0)) {
            let mut portion =
                Portion::new(self.solver.batch_sizes(shape(run[0].0)), Portion::SHARED);
            while let Some(part) =
                run.split_off(..portion.size().min(run.len())).filter(|it| !it.is_empty())
            {
                let start = Instant::now();
                let mut page = printer.blank_page().for_entries(part.iter().map(|it| it.0));
                self.write_records(part, &mut page)?;
                portion.observe(part.len(), start.elapsed());
                printer.print(page)?;
            }
        }
        Ok(())
    }

    fn write_records(
        &mut self,
        part: &[(&Entry, Searched)],
        page: &mut Page,
    ) -> Result<(), Failure> {
        let valid = part.iter().filter_map(|(_, searched)| searched.as_ref().ok());
        let unique = valid.filter(|(_, outcome)| outcome.is_unique()).map(|&(puzzle, _)| puzzle);
        let mut thinned = thin_unique(&self.solver, unique)?.into_iter();
        for (entry, searched) in part {
            match searched {
                Ok((_, outcome)) if outcome.is_unique() => {
                    let (puzzle, is_minimal) = thinned.next().expect("one for each unique puzzle");
                    self.may_have_spares |= !is_minimal;
                    self.writer.puzzle(&mut page.out, entry.label(), &puzzle, None);
                    page.end_record(Exit::Success);
                }
                Ok((_, outcome)) => {
                    let status = outcome.status(Question::Uniqueness);
                    let message = entry
                        .locate(format_args!("not minimized: its status is {status}, not unique"));
                    self.writer.placeholder(&mut page.out, entry.label(), status, &message);
                    page.end_record_saying(status.into(), message);
                }
                Err(message) => page.invalid(self.writer, entry, message.clone()),
            }
        }
        Ok(())
    }
}
