//! Larger grids, finding a solution on one thread, beside Kissat.

use anyhow::{Result, ensure};
use warpdoku::Puzzle;

use crate::kissat::TIMEOUT;
use crate::race::{Track, against, heading, row, time};
use crate::sets::{Set, check_solution};

pub fn compare(track: &Track, sets: &[Set]) -> Result<()> {
    let timeout = TIMEOUT.as_secs().to_string();
    let title = format!(
        "Time a set, `solve --threads 1 --timeout {timeout}`, beside Kissat's search alone:"
    );
    heading(&title, &["Set", "puzzles", "warpdoku", "Kissat", "peak memory, ours and Kissat's"]);
    // The encoding knows only givens.
    for set in sets.iter().filter(|set| !set.has_pencil_marks()) {
        let file = track.input(&set.puzzles, 1)?;
        let commands = [
            track.ours(["solve", "--threads", "1", "--timeout", &timeout, &file]),
            track.peer(["kissat", &file]),
        ];
        let (mut is_solvable, mut timed_out) = (vec![None; set.puzzles.len()], [false; 2]);
        let runs = track.race(&commands, |place, run| {
            if place == 1 {
                run.seconds = run.messages.trim().parse()?;
            }
            timed_out[place] |= run.output.contains("timeout");
            check(&set.puzzles, &run.output, &mut is_solvable)
        })?;
        let (ours, theirs) = (&runs[0], &runs[1]);
        let no_answer = format!("no answer in {timeout} s");
        row(&[
            set.name.clone(),
            set.puzzles.len().to_string(),
            if timed_out[0] { no_answer.clone() } else { time(ours.seconds) },
            match timed_out {
                [_, true] => no_answer,
                [true, false] => time(theirs.seconds),
                [false, false] => against(theirs.seconds, ours.seconds),
            },
            format!("{} MiB, {} MiB", ours.peak_bytes >> 20, theirs.peak_bytes >> 20),
        ]);
    }
    Ok(())
}

/// Checks each solution, and that no two runs differ on whether there is one.
fn check(puzzles: &[Puzzle], output: &str, is_solvable: &mut [Option<bool>]) -> Result<()> {
    ensure!(output.lines().count() == puzzles.len(), "expected {} lines", puzzles.len());
    for ((puzzle, line), known) in puzzles.iter().zip(output.lines()).zip(is_solvable) {
        let found = match line {
            "timeout" => continue,
            "unsolvable" => false,
            solution => check_solution(puzzle, solution).map(|()| true)?,
        };
        ensure!(*known.get_or_insert(found) == found, "the solvers differ on {puzzle}");
    }
    Ok(())
}
