//! `warpdoku rate`

use serde_json::json;

use crate::cli::failure::{Exit, Failure};
use crate::cli::flags::{SearchFlags, StreamFlags};
use crate::cli::input::{Entry, Searched};
use crate::cli::output::Page;
use crate::cli::pipeline::Pipeline;
use crate::cli::session::Session;
use crate::format::Table;
use crate::logic::{Grade, grade};
use crate::search::Goal;
use crate::solver::{Question, Settings};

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
    pub fn run(self) -> Result<Exit, Failure> {
        let (search, format) = (&self.search, self.stream.output.format());
        let settings = Settings {
            repeats_its_nodes: search.threads.is_none(),
            measures_effort: true,
            ..search.settings()
        };
        let session = Session::with(settings, search.stats.then_some(format))?;
        let table = Table { format, columns: COLUMNS };
        Pipeline::new(&self.stream, "rate", &session.solver)
            .searching_for(Goal::UNIQUENESS)
            .header(|out| table.header(out))
            .run(|batch, page| {
                batch.searched().for_each(|(entry, it)| rate(table, entry, it, page))
            })
    }
}

fn rate(table: Table, entry: &Entry, searched: Searched, page: &mut Page) {
    let (puzzle, outcome) = match searched {
        Ok(found) => found,
        Err(message) => return page.invalid_row(table, entry, message),
    };
    let status = outcome.status(Question::Uniqueness);
    let grade = outcome.is_unique().then(|| grade(puzzle)).map(Grade::name);
    let (givens, nodes) = (puzzle.givens().filled_count(), grade.map(|_| outcome.nodes));
    let text = match grade {
        Some(grade) => format!("{grade} givens={givens} nodes={}", outcome.nodes),
        None => format!("{status} givens={givens}"),
    };
    table.row(&mut page.out, &text, || {
        json!({
            "index": entry.index, "status": status.word(), "grade": grade,
            "givens": givens, "nodes": nodes, "title": entry.record.title,
        })
    });
    page.end_record(status.into());
}
