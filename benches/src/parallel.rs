//! One thread, two threads and the GPU, on one long count and on the hardest set; and the time
//! that a single puzzle takes.

use anyhow::{Result, ensure};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde_json::Value;
use warpdoku::{Backend, Question, Settings, Solver};

use crate::classic::{Repeated, solve};
use crate::race::{CommandLine, Track, against, heading, row, time};
use crate::sets::{Set, permuted};

const MANY_SOLUTIONS: &str =
    "..1.........67.1.9.......2...47.....39..86.1.6...2.........7..17......6.......97.";
const THEIR_COUNT: &str = "4530887";
/// Peter Norvig's unsolvable puzzle, on which plain backtracking takes a very long time.
const NORVIG: &str =
    ".....5.8....6.1.43..........1.5........1.6...3.......553.....61........4.........";
const PERMUTATIONS: usize = 200;

pub fn compare(track: &Track, sets: &[Set]) -> Result<()> {
    let has_gpu = track.run(&track.ours(["solve", "--backend", "gpu", NORVIG])).is_ok();
    let columns =
        ["Job", "1 thread", "2 threads", "`--backend gpu`", "useful GPU steps", "`sudoku` crate"];
    heading(
        "Whole process; two threads and the crate against one thread, the GPU against two:",
        &columns,
    );

    let count = |backend, threads| {
        track.ours(["count", MANY_SOLUTIONS, "--backend", backend, "--threads", threads])
    };
    let commands = [
        count("cpu", "1"),
        count("cpu", "2"),
        track.peer(["crate-count", MANY_SOLUTIONS]),
        count("gpu", "2"),
    ];
    race(
        track,
        &format!("count to {THEIR_COUNT}"),
        &commands[..3 + usize::from(has_gpu)],
        |output| {
            ensure!(output.trim() == THEIR_COUNT, "counted {output}");
            Ok(())
        },
    )?;

    if let Some(set) = longest(sets)? {
        let input = Repeated::new(track, set)?;
        let ours = |backend, threads| solve(track, &input.file, backend, threads);
        let commands = [
            ours("cpu", "1"),
            ours("cpu", "2"),
            track.peer(["crate-solve", &input.file]),
            ours("gpu", "2"),
        ];
        let name = format!("{}, {} puzzles", set.name, input.count);
        race(track, &name, &commands[..3 + usize::from(has_gpu)], |output| input.check(output))?;
    }
    latencies(track)
}

/// The set with the most search in it.
pub fn longest(sets: &[Set]) -> Result<Option<&Set>> {
    let mut longest = (0, None);
    for set in sets {
        let mut solver = Solver::new(Settings::default().backend(Backend::Cpu))?;
        solver.solve_all(&set.puzzles, Question::Uniqueness)?;
        if solver.stats().cpu_nodes > longest.0 {
            longest = (solver.stats().cpu_nodes, Some(set));
        }
    }
    Ok(longest.1)
}

/// `commands` are for one thread, two, the crate and perhaps the GPU.
fn race(
    track: &Track,
    name: &str,
    commands: &[CommandLine],
    check: impl Fn(&str) -> Result<()>,
) -> Result<()> {
    let runs = track.race(commands, |_, run| check(&run.output))?;
    let [one, two, peer] = [0, 1, 2].map(|place| runs[place].seconds);
    let gpu = runs.get(3).map_or("no adapter".into(), |run| against(run.seconds, two));
    let useful = commands.get(3).map(|command| useful_steps(track, command)).transpose()?;
    let useful = useful.map_or("-".into(), |share| format!("{:.0}%", 100.0 * share));
    row(&[
        name.into(),
        time(one),
        format!("{} ({:.2}x)", time(two), one / two),
        gpu,
        useful,
        against(peer, one),
    ]);
    Ok(())
}

fn useful_steps(track: &Track, command: &CommandLine) -> Result<f64> {
    let with_stats =
        [command.clone(), ["--stats", "--format", "jsonl"].map(Into::into).into()].concat();
    let stats: Value =
        serde_json::from_str(track.run(&with_stats)?.messages.lines().last().unwrap_or(""))?;
    Ok(stats["gpu_utilisation"].as_f64().unwrap_or(0.0))
}

/// The start of a process, and a puzzle on which guessing alone takes very long.
fn latencies(track: &Track) -> Result<()> {
    heading(
        "Time a puzzle, `solve --unique` with default flags:",
        &["Input", "warpdoku", "`sudoku` crate"],
    );
    let (norvig, mut rng) = (NORVIG.parse()?, ChaCha8Rng::seed_from_u64(0));
    let permutations = (0..PERMUTATIONS).map(|_| permuted(&norvig, &mut rng)).collect();
    let inputs = [
        ("one 9x9".to_owned(), vec![MANY_SOLUTIONS.parse()?], "multiple"),
        (
            format!("{PERMUTATIONS} permutations of Norvig's unsolvable puzzle"),
            permutations,
            "unsolvable",
        ),
    ];
    for (name, puzzles, expected) in inputs {
        let file = track.input(&puzzles, 1)?;
        let commands =
            [track.ours(["solve", "--unique", &file]), track.peer(["crate-solve", &file])];
        // One turn each: the crate takes about a minute over Norvig's puzzle.
        let time_a_puzzle = |command| {
            let run = track.run(command)?;
            ensure!(run.output.matches(expected).count() == puzzles.len(), "{}", run.output);
            Ok(run.seconds / puzzles.len() as f64)
        };
        let (ours, theirs) = (time_a_puzzle(&commands[0])?, time_a_puzzle(&commands[1])?);
        row(&[name, time(ours), against(theirs, ours)]);
    }
    Ok(())
}
