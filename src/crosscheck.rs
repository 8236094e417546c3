//! Compares the GPU's answer to a puzzle with the CPU's, and verifies both solutions.

use serde_json::json;

use crate::format::Table;
use crate::grid::{Puzzle, Status};
use crate::solver::Answer;

pub(crate) const COLUMNS: &[&str] = &["index", "verdict", "gpu", "cpu", "puzzle", "error"];

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Agree,
    /// One of them ran out of time.
    Undecided,
    Disagree(String),
}

impl Verdict {
    pub fn word(&self) -> &'static str {
        match self {
            Self::Agree => "agree",
            Self::Undecided => "undecided",
            Self::Disagree(_) => "disagree",
        }
    }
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

/// Compares the answers to one puzzle, and writes its row.
pub(crate) fn write_row(
    table: Table,
    out: &mut Vec<u8>,
    index: u64,
    puzzle: &Puzzle,
    [gpu, cpu]: [&Answer; 2],
) -> Verdict {
    let verdict = compare(puzzle, gpu, cpu);
    let (detail, error) = match &verdict {
        Verdict::Agree => (cpu.status.to_string(), None),
        Verdict::Undecided => (format!("gpu {}, cpu {}", gpu.status, cpu.status), None),
        Verdict::Disagree(why) => (format!("{puzzle} {why}"), Some(why)),
    };
    table.row(out, &format!("{} {detail}", verdict.word()), || {
        json!({
            "index": index, "verdict": verdict.word(), "gpu": gpu.status.word(), "cpu": cpu.status.word(),
            "puzzle": error.is_some().then(|| puzzle.to_string()), "error": error,
        })
    });
    verdict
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

    fn report(gpu: Answer) -> (bool, String) {
        let puzzle = Puzzle::from(answer(Status::Solved, "1200000000000000").solution.unwrap());
        let (table, mut out) = (Table { format: OutputFormat::Line, columns: &[] }, Vec::new());
        let verdict =
            write_row(table, &mut out, 1, &puzzle, [&gpu, &answer(Status::Unique, SOLUTION)]);
        (verdict == Verdict::Agree, String::from_utf8(out).unwrap())
    }

    #[test]
    fn a_different_status_is_a_disagreement_that_shows_the_puzzle() {
        let line =
            "disagree 12.............. box=2x2 the GPU says unsolvable, the CPU says unique\n";
        assert_eq!(report(answer(Status::Unsolvable, "")), (false, line.into()));
    }

    #[test]
    fn equal_statuses_do_not_excuse_a_wrong_missing_or_second_solution() {
        assert_eq!(report(answer(Status::Unique, SOLUTION)), (true, "agree unique\n".into()));
        for digits in ["1234341221434312", "", "1243431221343421"] {
            let (agree, line) = report(answer(Status::Unique, digits));
            assert!(!agree && line.starts_with("disagree"), "{line}");
        }
    }

    #[test]
    fn a_timeout_is_not_a_disagreement() {
        assert!(report(answer(Status::Timeout, "")).1.starts_with("undecided"));
    }
}
