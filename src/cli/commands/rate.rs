//! `warpdoku rate`

use std::cell::LazyCell;

use serde_json::json;

use crate::cli::failure::{Exit, Failure};
use crate::cli::flags::{SearchFlags, StreamFlags};
use crate::cli::input::{Entry, Searched};
use crate::cli::output::Page;
use crate::cli::pipeline::Pipeline;
use crate::cli::session::Session;
use crate::format::Table;
use crate::grid::Status;
use crate::judge;
use crate::logic::{Grade, Rating, grade};
use crate::search::Goal;
use crate::solver::{Question, Settings, Solver};

const COLUMNS: &[&str] = &[
    "index",
    "status",
    "grade",
    "givens",
    "nodes",
    "title",
    "error",
    "er",
    "ep",
    "ed",
    "lower_bound",
];
/// A grade has the first so many of [`COLUMNS`]; the SE scale has all.
const COLUMNS_OF_A_GRADE: usize = 7;

/// Tell how hard each puzzle is: by a grade, or on Sudoku Explainer's scale
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  warpdoku rate puzzles/easy.txt puzzles/extreme.txt\n  warpdoku rate --scale se puzzles/extreme.txt"
)]
pub(in crate::cli) struct Rate {
    /// What to rate by
    #[arg(long, default_value = "grade")]
    scale: Scale,
    #[command(flatten)]
    stream: StreamFlags,
    #[command(flatten)]
    search: SearchFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Scale {
    /// Easy to extreme, with the givens and the search effort
    Grade,
    /// Sudoku Explainer's ER/EP/ED, for 9x9 puzzles; at --timeout, a lower bound
    Se,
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
        let pipeline = |signature, table: Table| {
            Pipeline::new(&self.stream, signature, &session.solver)
                .searching_for(Goal::UNIQUENESS)
                .header(|out| table.header(out))
        };
        match self.scale {
            Scale::Grade => {
                let table = Table { format, columns: &COLUMNS[..COLUMNS_OF_A_GRADE] };
                pipeline("rate", table).run(|batch, page| {
                    batch.searched().for_each(|(entry, it)| write_row(table, entry, it, None, page))
                })
            }
            Scale::Se => {
                let table = Table { format, columns: COLUMNS };
                let pipeline = pipeline("rate --scale se", table).only_ratable();
                pipeline.run_slowly(|solver, entry, searched, page| {
                    let rating = rating(solver, &searched);
                    write_row(table, entry, searched, rating, page);
                })
            }
        }
    }
}

fn rating(solver: &Solver, searched: &Searched) -> Option<Rating> {
    let (puzzle, outcome) = searched.as_ref().ok()?;
    judge::rating(solver, puzzle, outcome.status(Question::Uniqueness)).ok()
}

fn write_row(
    table: Table,
    entry: &Entry,
    searched: Searched,
    rating: Option<Rating>,
    page: &mut Page,
) {
    let (puzzle, outcome) = match searched {
        Ok(found) => found,
        Err(message) => return page.invalid_row(table, entry, message),
    };
    let is_lower_bound = rating.map(|rating| rating.is_lower_bound());
    let status = match is_lower_bound {
        Some(true) => Status::Timeout,
        _ => outcome.status(Question::Uniqueness),
    };
    let grade = LazyCell::new(|| outcome.is_unique().then(|| grade(puzzle)).map(Grade::name));
    let (givens, nodes) =
        (puzzle.givens().filled_count(), outcome.is_unique().then_some(outcome.nodes));
    let text = match rating {
        Some(rating) if rating.is_lower_bound() => format!("{rating} {status}"),
        Some(rating) => rating.to_string(),
        None if let Some(grade) = *grade => {
            format!("{grade} givens={givens} nodes={}", outcome.nodes)
        }
        None => format!("{status} givens={givens}"),
    };
    table.row(&mut page.out, &text, || {
        let numbers = rating.map(|it| [it.er, it.ep, it.ed].map(f64::from));
        let [er, ep, ed] = numbers.map_or([None; 3], |numbers| numbers.map(Some));
        json!({
            "index": entry.index, "status": status.word(), "grade": *grade,
            "givens": givens, "nodes": nodes, "title": entry.record.title,
            "er": er, "ep": ep, "ed": ed, "lower_bound": is_lower_bound,
        })
    });
    page.end_record(status.into());
}
