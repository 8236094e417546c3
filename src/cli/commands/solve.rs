//! `warpdoku solve`

use std::time::Duration;

use crate::cli::failure::{Exit, Failure};
use crate::cli::flags::{SearchFlags, StreamFlags};
use crate::cli::input::Entry;
use crate::cli::output::Page;
use crate::cli::pipeline::Pipeline;
use crate::cli::session::Session;
use crate::format::{AnswerRow, OutputFormat, RowKind, Writer};
use crate::grid::{Puzzle, Status};
use crate::solver::{Backend, Batch, HasPuzzle, Question, Settings, Solver};
use crate::sweep::show_time;

/// At a terminal, a lone puzzle is checked for uniqueness even without `--unique`, for this long.
const UNASKED_CHECK: Duration = Duration::from_millis(250);

/// Find a solution for each puzzle
#[derive(clap::Args)]
#[command(after_help = "Example:\n  warpdoku solve --unique puzzles/hard.txt")]
pub(in crate::cli) struct Solve {
    /// Also prove whether it is the only one
    #[arg(long)]
    unique: bool,
    #[command(flatten)]
    stream: StreamFlags,
    #[command(flatten)]
    search: SearchFlags,
}

impl Solve {
    pub fn run(self) -> Result<Exit, Failure> {
        let output = &self.stream.output;
        let session = Session::open(&self.search, output)?;
        let (question, signature) = match self.unique {
            true => (Question::Uniqueness, "solve --unique"),
            false => (Question::Solution, "solve"),
        };
        let writer = output.writer(RowKind::Answers);
        // When a person is looking, a lone puzzle gets a line on where it ran and how long it took.
        let is_watched = output.is_terminal() && output.format() == OutputFormat::Grid;
        let render = |batch: &Batch<Entry>, page: &mut Page| {
            let took = batch.lone_time.filter(|_| is_watched);
            for (entry, searched) in batch.searched() {
                let (puzzle, outcome) = match searched {
                    Ok(found) => found,
                    Err(message) => {
                        write_invalid(writer, entry, message, page);
                        continue;
                    }
                };
                let status = outcome.status(question);
                let caption = took.map(|took| caption(puzzle, status, &session.place(), took));
                let answer = AnswerRow {
                    status,
                    puzzle: Some(puzzle),
                    solution: outcome.solution.as_ref().filter(|_| status != Status::Timeout),
                    error: None,
                    caption: caption.as_deref(),
                };
                writer.answer(&mut page.out, entry.label(), answer);
                page.end_record(status.into());
            }
        };
        Pipeline::new(&self.stream, signature, &session.solver)
            .searching_for(question.goal())
            .header(|out| writer.header(out))
            .run(render)
    }
}

/// Unlike a placeholder, this shows the puzzle if it could be read.
fn write_invalid(writer: Writer, entry: &Entry, message: String, page: &mut Page) {
    let (status, puzzle, error) = (Status::Invalid, entry.puzzle(), Some(message.as_str()));
    let answer = AnswerRow { status, puzzle, solution: None, error, caption: None };
    writer.answer(&mut page.out, entry.label(), answer);
    page.end_record_saying(Exit::BadInput, message);
}

fn caption(puzzle: &Puzzle, status: Status, place: &str, took: Duration) -> String {
    let check = || {
        let settings = Settings::default().backend(Backend::Cpu).timeout(UNASKED_CHECK);
        Solver::new(settings)?.solve(puzzle, Question::Uniqueness).map(|answer| answer.status)
    };
    let uniqueness = match (status == Status::Solved).then(check) {
        None => "",
        Some(Ok(Status::Unique)) => "; the solution is unique",
        Some(Ok(Status::Multiple)) => "; the solution is not unique",
        Some(_) => "; --unique would tell whether it is the only solution",
    };
    format!("on {place} in {}{uniqueness}", show_time(took))
}
