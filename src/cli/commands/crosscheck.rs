//! `warpdoku crosscheck`

use serde_json::json;

use crate::cli::failure::{Exit, Failure, say};
use crate::cli::flags::{SearchFlags, StreamFlags};
use crate::cli::input::Entry;
use crate::cli::pipeline::{self, Stage};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::format::Table;
use crate::grid::{Puzzle, Status};
use crate::search::Goal;
use crate::solver::{Answer, Backend, Question, Solver};

/// Solve on the GPU and on the CPU, compare the statuses, and verify every solution
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  warpdoku crosscheck puzzles/hard.txt",
    mut_arg("backend", |backend| backend.hide(true))
)]
pub(in crate::cli) struct Crosscheck {
    #[command(flatten)]
    stream: StreamFlags,
    #[command(flatten)]
    search: SearchFlags,
}

impl Crosscheck {
    pub fn run(self) -> Result<Exit, Failure> {
        let format = self.stream.output.format();
        let open = |backend| {
            Session::with(
                self.search.settings().backend(backend),
                self.search.stats.then_some(format),
            )
        };
        let mut stage = Crosschecking {
            cpu: open(Backend::Cpu)?,
            gpu: open(Backend::Gpu)?,
            table: Table {
                format,
                columns: &["index", "verdict", "gpu", "cpu", "puzzle", "error"],
            },
            agreed: 0,
            compared: 0,
        };
        let exit = pipeline::run(&self.stream, &mut stage)?;
        say(format_args!(
            "the GPU and the CPU agree on {} of {} puzzles",
            stage.agreed, stage.compared
        ));
        Ok(exit)
    }
}

struct Crosschecking {
    cpu: Session,
    gpu: Session,
    table: Table,
    agreed: u64,
    compared: u64,
}

#[derive(Debug, PartialEq, Eq)]
enum Verdict {
    Agree,
    /// One of them ran out of time.
    Undecided,
    Disagree(String),
}

fn compare(puzzle: &Puzzle, gpu: &Answer, cpu: &Answer) -> Verdict {
    for (side, answer) in [("GPU", gpu), ("CPU", cpu)] {
        let should_have_one = matches!(answer.status, Status::Unique | Status::Multiple);
        match answer.solution.as_ref().map(|solution| puzzle.check(solution)) {
            Some(Err(flaw)) => {
                return Verdict::Disagree(format!("in the {side}'s solution, {flaw}"));
            }
            None if should_have_one => {
                return Verdict::Disagree(format!("the {side} gave no solution"));
            }
            _ => {}
        }
    }
    if gpu.status == Status::Timeout || cpu.status == Status::Timeout {
        Verdict::Undecided
    } else if gpu.status != cpu.status {
        Verdict::Disagree(format!("the GPU says {}, the CPU says {}", gpu.status, cpu.status))
    } else if gpu.status == Status::Unique && gpu.solution != cpu.solution {
        Verdict::Disagree("both say unique, with different solutions".into())
    } else {
        Verdict::Agree
    }
}

/// A puzzle with its answer, or the message that says why it is invalid.
type Answered<'a> = Result<(&'a Puzzle, Answer), String>;

fn answers<'a>(session: &mut Session, batch: &'a [Entry]) -> Result<Vec<Answered<'a>>, Failure> {
    let mut answers = Vec::new();
    session.search(batch, Goal::UNIQUENESS, |_, result| {
        answers.push(result.map(|(puzzle, outcome)| {
            (puzzle, Answer::new(puzzle, Question::Uniqueness, outcome.clone()))
        }));
    })?;
    Ok(answers)
}

/// Writes one puzzle's row, and returns its exit code.
fn write_row(
    table: Table,
    out: &mut Vec<u8>,
    index: u64,
    puzzle: &Puzzle,
    [gpu, cpu]: [&Answer; 2],
) -> Exit {
    let (verdict, detail, error, exit) = match compare(puzzle, gpu, cpu) {
        Verdict::Agree => ("agree", cpu.status.to_string(), None, Exit::Success),
        Verdict::Undecided => {
            ("undecided", format!("gpu {}, cpu {}", gpu.status, cpu.status), None, Exit::Negative)
        }
        Verdict::Disagree(why) => {
            ("disagree", format!("{puzzle} {why}"), Some(why), Exit::Negative)
        }
    };
    let puzzle = error.is_some().then(|| puzzle.to_string());
    let values = json!({
        "index": index, "verdict": verdict, "gpu": gpu.status.word(), "cpu": cpu.status.word(),
        "puzzle": puzzle, "error": error,
    });
    table.row(out, &format!("{verdict} {detail}"), &values);
    exit
}

impl Stage for Crosschecking {
    fn signature(&self) -> String {
        "crosscheck".into()
    }

    fn header(&self, out: &mut Vec<u8>) {
        self.table.header(out);
    }

    fn process(&mut self, batch: &[Entry], printer: &mut Printer) -> Result<(), Failure> {
        let pairs = answers(&mut self.gpu, batch)?.into_iter().zip(answers(&mut self.cpu, batch)?);
        for (entry, pair) in batch.iter().zip(pairs) {
            match pair {
                (Err(message), _) | (_, Err(message)) => {
                    printer.invalid_row(self.table, entry, &message)
                }
                (Ok((puzzle, gpu)), Ok((_, cpu))) => {
                    let exit =
                        write_row(self.table, &mut printer.out, entry.index, puzzle, [&gpu, &cpu]);
                    self.compared += 1;
                    self.agreed += u64::from(exit == Exit::Success);
                    printer.end_record(exit);
                }
            }
        }
        Ok(())
    }

    fn solver(&self) -> Option<&Solver> {
        Some(&self.gpu.solver)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::OutputFormat;
    use crate::grid::{Grid, Shape};

    const SOLUTION: &str = "1234341221434321";

    fn answer(status: Status, digits: &str) -> Answer {
        let numbers: Vec<u8> = digits.bytes().map(|digit| digit - b'0').collect();
        Answer {
            status,
            solution: Grid::new(Shape::for_side(4).unwrap(), &numbers).ok(),
            clash: None,
        }
    }

    fn report(gpu: Answer) -> (Exit, String) {
        let puzzle = Puzzle::from(answer(Status::Solved, "1200000000000000").solution.unwrap());
        let (table, mut out) = (Table { format: OutputFormat::Line, columns: &[] }, Vec::new());
        let exit =
            write_row(table, &mut out, 1, &puzzle, [&gpu, &answer(Status::Unique, SOLUTION)]);
        (exit, String::from_utf8(out).unwrap())
    }

    #[test]
    fn a_different_status_is_exit_1_with_the_puzzle() {
        let line =
            "disagree 12.............. box=2x2 the GPU says unsolvable, the CPU says unique\n";
        assert_eq!(report(answer(Status::Unsolvable, "")), (Exit::Negative, line.into()));
    }

    #[test]
    fn equal_statuses_do_not_excuse_a_wrong_missing_or_second_solution() {
        assert_eq!(
            report(answer(Status::Unique, SOLUTION)),
            (Exit::Success, "agree unique\n".into())
        );
        for digits in ["1234341221434312", "", "1243431221343421"] {
            let (exit, line) = report(answer(Status::Unique, digits));
            assert!(exit == Exit::Negative && line.starts_with("disagree"), "{line}");
        }
    }

    #[test]
    fn a_timeout_is_not_a_disagreement() {
        assert!(report(answer(Status::Timeout, "")).1.starts_with("undecided"));
    }
}
