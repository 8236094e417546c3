//! `warpdoku rate`

use std::num::NonZeroUsize;

use serde_json::json;

use crate::cli::failure::{Exit, Failure};
use crate::cli::flags::{SearchFlags, StreamFlags};
use crate::cli::input::Entry;
use crate::cli::pipeline::{self, Stage};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::format::Table;
use crate::logic::{Grade, grade};
use crate::search::Goal;
use crate::solver::{Question, Solver};

const COLUMNS: &[&str] = &["index", "status", "grade", "givens", "nodes", "title", "error"];

/// Grade each puzzle by the hardest technique it needs, with its givens and its search effort
#[derive(clap::Args)]
#[command(after_help = "Example:\n  warpdoku rate puzzles/easy.txt puzzles/extreme.txt")]
pub(in crate::cli) struct Rate {
    #[command(flatten)]
    stream: StreamFlags,
    #[command(flatten)]
    search: SearchFlags,
}

impl Rate {
    pub fn run(mut self) -> Result<Exit, Failure> {
        // On one thread the search effort is the same in every run.
        self.search.threads.get_or_insert(NonZeroUsize::MIN);
        let table = Table { format: self.stream.output.format(), columns: COLUMNS };
        let session = Session::open(&self.search, &self.stream.output)?;
        pipeline::run(&self.stream, &mut Rating { session, table })
    }
}

struct Rating {
    session: Session,
    table: Table,
}

impl Stage for Rating {
    fn signature(&self) -> String {
        "rate".into()
    }

    fn header(&self, out: &mut Vec<u8>) {
        self.table.header(out);
    }

    fn process(&mut self, batch: &[Entry], printer: &mut Printer) -> Result<(), Failure> {
        self.session.search(batch, Goal::UNIQUENESS, |entry, result| {
            let (puzzle, outcome) = match result {
                Ok(found) => found,
                Err(message) => return printer.invalid_row(self.table, entry, &message),
            };
            let status = outcome.status(Question::Uniqueness);
            let grade = outcome.is_unique().then(|| grade(puzzle)).map(Grade::name);
            let (givens, nodes) = (puzzle.givens().filled_count(), grade.map(|_| outcome.nodes));
            let text = match grade {
                Some(grade) => format!("{grade} givens={givens} nodes={}", outcome.nodes),
                None => format!("{status} givens={givens}"),
            };
            let values = json!({
                "index": entry.index, "status": status.word(), "grade": grade,
                "givens": givens, "nodes": nodes, "title": entry.record.title,
            });
            self.table.row(&mut printer.out, &text, &values);
            printer.end_record(status.into());
        })
    }

    fn solver(&self) -> Option<&Solver> {
        Some(&self.session.solver)
    }
}
