//! `warpdoku crosscheck`

use std::ops::ControlFlow;

use serde_json::json;

use crate::cli::failure::{Exit, Failure, say};
use crate::cli::flags::{SearchFlags, StreamFlags};
use crate::cli::input::{Entry, Searched};
use crate::cli::output::Printer;
use crate::cli::pipeline::Pipeline;
use crate::cli::session::Session;
use crate::format::Table;
use crate::grid::{Puzzle, Status};
use crate::search::Goal;
use crate::solver::{Answer, Backend, Batch, IteratorFeed, Question, Solver};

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
        let (cpu, gpu) = (open(Backend::Cpu)?, open(Backend::Gpu)?);
        let table =
            Table { format, columns: &["index", "verdict", "gpu", "cpu", "puzzle", "error"] };
        let mut score = Score::default();
        let exit = Pipeline::new(&self.stream, "crosscheck", &gpu.solver)
            .searching_for(Goal::UNIQUENESS)
            .header(|out| table.header(out))
            .run_in_turn(|batch, printer| redo(&cpu.solver, &batch, table, printer, &mut score))?;
        let Score { agreed, compared } = score;
        say(format_args!("the GPU and the CPU agree on {agreed} of {compared} puzzles"));
        Ok(exit)
    }
}

#[derive(Default)]
struct Score {
    agreed: u64,
    compared: u64,
}

/// Streams a batch of the GPU's through the CPU, and prints how the two compare.
fn redo(
    cpu: &Solver,
    on_gpu: &Batch<Entry>,
    table: Table,
    printer: &mut Printer,
    total: &mut Score,
) -> Result<(), Failure> {
    let (blank, mut printed) = (printer.blank_page(), Ok(()));
    let render = |batch: Batch<(&Entry, Searched)>| {
        let mut page = blank.for_entries(batch.items.iter().map(|&(entry, _)| entry));
        let (mut outcomes, mut score) = (batch.outcomes.iter(), Score::default());
        for (entry, on_gpu) in batch.items {
            match (on_gpu, entry.searched(&mut outcomes)) {
                (Err(message), _) | (_, Err(message)) => page.invalid_row(table, entry, message),
                (Ok((puzzle, gpu)), Ok((_, cpu))) => {
                    let answers =
                        [gpu, cpu].map(|it| Answer::new(puzzle, Question::Uniqueness, it.clone()));
                    let exit =
                        write_row(table, &mut page.out, entry.index, puzzle, answers.each_ref());
                    score.compared += 1;
                    score.agreed += u64::from(exit == Exit::Success);
                    page.end_record(exit);
                }
            }
        }
        (page, score)
    };
    let feed = IteratorFeed::new(on_gpu.searched());
    let streamed = cpu.stream(feed, Some(Goal::UNIQUENESS), render, |(page, score)| {
        (total.agreed, total.compared) =
            (total.agreed + score.agreed, total.compared + score.compared);
        printed = printer.print(page);
        if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    printed.and(streamed.map_err(Failure::from))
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
    table.row(out, &format!("{verdict} {detail}"), || {
        json!({
            "index": index, "verdict": verdict, "gpu": gpu.status.word(), "cpu": cpu.status.word(),
            "puzzle": error.is_some().then(|| puzzle.to_string()), "error": error,
        })
    });
    exit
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
