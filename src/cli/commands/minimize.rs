//! `warpdoku minimize`

use crate::cli::failure::{Exit, Failure, say};
use crate::cli::flags::{SearchFlags, StreamFlags};
use crate::cli::input::Entry;
use crate::cli::pipeline::{self, Stage};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::format::{RowKind, Writer};
use crate::generate::minimize;
use crate::solver::Solver;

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
        let mut stage = Minimizing {
            session: Session::open(&self.search, &self.stream.output)?,
            writer: self.stream.output.writer(RowKind::Puzzles),
            may_have_spares: false,
        };
        let exit = pipeline::run(&self.stream, &mut stage)?;
        if stage.may_have_spares {
            say(MAY_NOT_BE_MINIMAL);
        }
        Ok(exit)
    }
}

struct Minimizing {
    session: Session,
    writer: Writer,
    may_have_spares: bool,
}

impl Stage for Minimizing {
    fn signature(&self) -> String {
        "minimize".into()
    }

    fn header(&self, out: &mut Vec<u8>) {
        self.writer.header(out);
    }

    fn process(&mut self, batch: &[Entry], printer: &mut Printer) -> Result<(), Failure> {
        let puzzles: Vec<_> = batch.iter().map(Entry::valid_puzzle).collect();
        let mut results =
            minimize(&mut self.session.solver, puzzles.iter().flatten().copied())?.into_iter();
        self.session.pass_on_warning();
        for (entry, puzzle) in batch.iter().zip(puzzles) {
            match puzzle.map(|_| results.next().expect("a result for each valid puzzle")) {
                Ok(Ok(minimized)) => {
                    self.may_have_spares |= !minimized.is_minimal;
                    self.writer.puzzle(&mut printer.out, entry.label(), &minimized.puzzle, None);
                    printer.end_record(Exit::Success);
                }
                Ok(Err(status)) => {
                    let message = entry
                        .locate(format_args!("not minimized: its status is {status}, not unique"));
                    self.writer.placeholder(&mut printer.out, entry.label(), status, &message);
                    printer.end_record(status.into());
                    say(message);
                }
                Err(message) => printer.invalid(self.writer, entry, &message),
            }
        }
        Ok(())
    }

    fn solver(&self) -> Option<&Solver> {
        Some(&self.session.solver)
    }
}
