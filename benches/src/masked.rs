//! Random large grids near their hardest share of givens, where times have a long tail.

use anyhow::Result;
use warpdoku::{Generator, Puzzle, Shape, Solver};

use crate::race::{CommandLine, Track, heading, row, time};
use crate::sets::check_solution;

const GRIDS: usize = 20;
const TIMEOUT: &str = "10";

/// A side, and the percentage of its cells that is given.
#[derive(Clone, Copy)]
pub struct Kind {
    side: usize,
    given: u8,
}

impl Kind {
    pub fn parse(text: &str) -> Result<Self> {
        let (side, given) = text.split_once(':').unwrap_or((text, ""));
        Ok(Self { side: side.parse()?, given: given.parse()? })
    }

    fn puzzles(self, seed: u64) -> Result<Vec<Puzzle>> {
        let generator = Generator::new(Shape::for_side(self.side)?, seed + u64::from(self.given));
        let mut generator = generator.mask_rate(1.0 - f64::from(self.given) / 100.0);
        let made = generator.generate(&mut Solver::default(), GRIDS)?;
        Ok(made.into_iter().map(|made| made.puzzle).collect())
    }
}

pub fn compare(track: &Track, kinds: &[Kind], seed: u64) -> Result<()> {
    let title = format!("{GRIDS} grids of each kind, each by `solve --timeout {TIMEOUT}`:");
    let mut columns = vec!["Grid", "given", "solved", "median", "worst"];
    columns.extend(
        track.earlier(["solve"]).map_or(&[][..], |_| &["earlier: solved", "median", "worst"]),
    );
    heading(&title, &columns);
    for &kind in kinds {
        let mut times = [Vec::new(), Vec::new()];
        for puzzle in kind.puzzles(seed)? {
            let arguments = ["solve", "--timeout", TIMEOUT, &track.input(&[&puzzle], 1)?];
            let commands = [Some(track.ours(arguments)), track.earlier(arguments)];
            for (command, times) in commands.iter().flatten().zip(&mut times) {
                times.push(seconds_to_solve(track, command, &puzzle)?);
            }
        }
        let mut cells = vec![format!("{0}x{0}", kind.side), format!("{}%", kind.given)];
        cells.extend(times.into_iter().filter(|times| !times.is_empty()).flat_map(summary));
        row(&cells);
    }
    Ok(())
}

/// Infinite for a timeout.
fn seconds_to_solve(track: &Track, command: &CommandLine, puzzle: &Puzzle) -> Result<f64> {
    let run = track.run(command)?;
    match run.output.trim() {
        "timeout" => Ok(f64::INFINITY),
        solution => check_solution(puzzle, solution).map(|()| run.seconds),
    }
}

fn summary(mut times: Vec<f64>) -> [String; 3] {
    times.sort_by(f64::total_cmp);
    let solved = times.iter().filter(|seconds| seconds.is_finite()).count();
    let show = |seconds: f64| if seconds.is_finite() { time(seconds) } else { "timeout".into() };
    [format!("{}%", 100 * solved / GRIDS), show(times[GRIDS / 2]), show(times[GRIDS - 1])]
}
