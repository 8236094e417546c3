//! `warpdoku count`

use std::num::NonZeroU64;
use std::ops::ControlFlow;

use crate::cli::failure::{Exit, Failure, say};
use crate::cli::flags::{SearchFlags, StreamFlags, positive};
use crate::cli::input::Entry;
use crate::cli::pipeline::{self, Stage};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::format::{AnswerRow, RowKind, Writer};
use crate::grid::{Count, Puzzle, Status};
use crate::search::Goal;
use crate::solver::Solver;

/// Print the exact number of solutions of each puzzle
#[derive(clap::Args)]
#[command(after_help = "Example:\n  warpdoku count --limit 1000 puzzles/multiple.txt")]
pub(in crate::cli) struct CountFlags {
    /// Stop at N solutions, and print N+
    #[arg(long, value_name = "N", value_parser = positive::<NonZeroU64>)]
    limit: Option<NonZeroU64>,
    /// Print the solutions instead, in no particular order
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    stream: StreamFlags,
    #[command(flatten)]
    search: SearchFlags,
}

impl CountFlags {
    pub fn run(self) -> Result<Exit, Failure> {
        let output = &self.stream.output;
        let mut stage = Counting {
            session: Session::open(&self.search, output)?,
            limit: self.limit,
            lists: self.list,
            writer: output.writer(if self.list { RowKind::Answers } else { RowKind::Counts }),
        };
        pipeline::run(&self.stream, &mut stage)
    }
}

struct Counting {
    session: Session,
    limit: Option<NonZeroU64>,
    lists: bool,
    writer: Writer,
}

impl Stage for Counting {
    fn signature(&self) -> String {
        let limit = self.limit.map_or(String::new(), |limit| format!(" --limit {limit}"));
        format!("count{limit}{}", if self.lists { " --list" } else { "" })
    }

    fn header(&self, out: &mut Vec<u8>) {
        self.writer.header(out);
    }

    fn process(&mut self, batch: &[Entry], printer: &mut Printer) -> Result<(), Failure> {
        if !self.lists {
            return self.count(batch, printer);
        }
        for entry in batch {
            match entry.valid_puzzle() {
                Ok(puzzle) => self.list(entry, puzzle, printer)?,
                Err(message) => printer.invalid(self.writer, entry, &message),
            }
            // The next list may be cut short, and must not be taken for the end of this one.
            printer.flush(std::slice::from_ref(entry))?;
        }
        Ok(())
    }

    fn solver(&self) -> Option<&Solver> {
        Some(&self.session.solver)
    }
}

impl Counting {
    fn count(&mut self, batch: &[Entry], printer: &mut Printer) -> Result<(), Failure> {
        self.session.search(batch, Goal::count(self.limit), |entry, result| match result {
            Ok((puzzle, outcome)) => {
                let count = outcome.count(puzzle);
                let is_late = matches!(count, Count::Timeout(_));
                let exit = if is_late { Exit::Negative } else { Exit::Success };
                self.writer.count(&mut printer.out, entry.label(), puzzle, count);
                printer.end_record(exit);
            }
            Err(message) => printer.invalid(self.writer, entry, &message),
        })
    }

    fn list(
        &mut self,
        entry: &Entry,
        puzzle: &Puzzle,
        printer: &mut Printer,
    ) -> Result<(), Failure> {
        let answer = AnswerRow {
            status: Status::Solved,
            puzzle: Some(puzzle),
            solution: None,
            error: None,
            caption: None,
        };
        let mut written = Ok(());
        let count = self.session.solver.for_each_solution(puzzle, self.limit, |solution| {
            self.writer.answer(
                &mut printer.out,
                entry.label(),
                AnswerRow { solution: Some(solution), ..answer },
            );
            written = printer.write_if_large();
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        written?;
        if let Count::Timeout(found) = count? {
            say(entry.locate(format_args!("time ran out after {found} solutions")));
            self.writer.answer(
                &mut printer.out,
                entry.label(),
                AnswerRow { status: Status::Timeout, ..answer },
            );
            printer.end_record(Exit::Negative);
        } else {
            printer.end_record(Exit::Success);
        }
        Ok(())
    }
}
