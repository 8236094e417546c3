//! `warpdoku solve`

use std::time::{Duration, Instant};

use crate::cli::failure::{Exit, Failure};
use crate::cli::flags::{SearchFlags, StreamFlags};
use crate::cli::input::Entry;
use crate::cli::pipeline::{self, Stage};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::format::{AnswerRow, OutputFormat, RowKind, Writer};
use crate::grid::{Puzzle, Status};
use crate::solver::{Backend, Question, Settings, Solver};
use crate::sweep::show_time;

/// How long a person at a terminal waits to hear of uniqueness without having asked.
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
        let mut stage = Solving {
            session: Session::open(&self.search, output)?,
            question: if self.unique { Question::Uniqueness } else { Question::Solution },
            writer: output.writer(RowKind::Answers),
            is_watched: output.is_terminal() && output.format() == OutputFormat::Grid,
        };
        pipeline::run(&self.stream, &mut stage)
    }
}

struct Solving {
    session: Session,
    question: Question,
    writer: Writer,
    /// A person is looking, so a lone puzzle gets a line on where it ran and how long it took.
    is_watched: bool,
}

impl Stage for Solving {
    fn signature(&self) -> String {
        if self.question == Question::Uniqueness { "solve --unique" } else { "solve" }.into()
    }

    fn header(&self, out: &mut Vec<u8>) {
        self.writer.header(out);
    }

    fn process(&mut self, batch: &[Entry], printer: &mut Printer) -> Result<(), Failure> {
        let start = Instant::now();
        let place = (self.is_watched && batch.len() == 1).then(|| self.session.place());
        self.session.search(batch, self.question.goal(), |entry, result| {
            let (puzzle, outcome) = match result {
                Ok(found) => found,
                Err(message) => {
                    let (status, error) = (Status::Invalid, Some(message.as_str()));
                    let answer = AnswerRow {
                        status,
                        puzzle: entry.puzzle(),
                        solution: None,
                        error,
                        caption: None,
                    };
                    self.writer.answer(&mut printer.out, entry.label(), answer);
                    return printer.end_invalid_record(&message);
                }
            };
            let status = outcome.status(self.question);
            let caption =
                place.as_ref().map(|place| caption(puzzle, status, place, start.elapsed()));
            let answer = AnswerRow {
                status,
                puzzle: Some(puzzle),
                solution: outcome.solution.as_ref().filter(|_| status != Status::Timeout),
                error: None,
                caption: caption.as_deref(),
            };
            self.writer.answer(&mut printer.out, entry.label(), answer);
            printer.end_record(status.into());
        })
    }

    fn solver(&self) -> Option<&Solver> {
        Some(&self.session.solver)
    }

    fn fork(&self) -> Vec<Self> {
        self.session.fork().map(|session| Self { session, ..*self }).collect()
    }

    fn join(&mut self, copy: Self) {
        self.session.solver.join(&copy.session.solver);
    }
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
