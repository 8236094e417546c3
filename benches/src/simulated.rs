//! The real command, scheduler and host path, with a simulated GPU that has a known speed.

use std::ffi::OsString;
use std::fs::File;
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use warpdoku::{Puzzle, read_puzzles};

use crate::parallel::longest;
use crate::race::{CommandLine, Track, heading, row};
use crate::sets::Set;

const ROUND_TRIP: Duration = Duration::from_millis(1);
/// The device's speeds, in CPU threads. The last shows the most that the host can feed.
const SPEEDS: [f64; 5] = [0.1, 1.0, 10.0, 30.0, 10_000.0];
/// A timed run lasts about this many times `--seconds`.
const LENGTH: f64 = 4.0;

/// Runs the command on a device of this speed, and then says how many seconds that took.
pub fn run(file: &Path, puzzles_a_second: f64, command: &[OsString]) -> Result<()> {
    let puzzles: Vec<Puzzle> = read_puzzles(File::open(file)?).collect::<Result<_, _>>()?;
    let simulate = warpdoku::simulation::prepare(&puzzles, puzzles_a_second, ROUND_TRIP)?;
    let start = Instant::now();
    let exit = simulate([&["warpdoku".into()], command].concat());
    eprintln!("{}", start.elapsed().as_secs_f64());
    ensure!([ExitCode::SUCCESS, ExitCode::FAILURE].contains(&exit), "the command failed");
    Ok(())
}

struct Simulation<'a> {
    track: &'a Track,
    file: String,
    puzzles: usize,
}

impl Simulation<'_> {
    fn command(&self, device_rate: f64, flags: &str, repeats: usize) -> CommandLine {
        let rate = device_rate.to_string();
        let start = ["simulate", &self.file, &rate, "--", "solve", "--unique"].into_iter();
        self.track.peer(start.chain(flags.split(' ')).chain(vec![self.file.as_str(); repeats]))
    }

    /// Puzzles a second, on an input that takes about `seconds` at the `expected` rate.
    fn rate(&self, device_rate: f64, flags: &str, expected: f64, seconds: f64) -> Result<f64> {
        let repeats = (expected * seconds / self.puzzles as f64).ceil() as usize;
        let messages = self.track.run_for_messages(&self.command(device_rate, flags, repeats))?;
        let took: f64 = messages.trim().parse().with_context(|| messages.clone())?;
        Ok((repeats * self.puzzles) as f64 / took)
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn compare(track: &Track, sets: &[Set]) -> Result<()> {
    let set = longest(sets)?.context("there is no 9x9 set")?;
    let file = track.input(&set.puzzles, 1)?;
    let simulation = Simulation { track, file, puzzles: set.puzzles.len() };
    let seconds = track.least_seconds;
    let on_cpu = |flags, expected| simulation.rate(1.0, flags, expected, seconds);
    let one_thread =
        on_cpu("--backend cpu --threads 1", on_cpu("--backend cpu --threads 1", 1.0)?)?;

    let title = format!("A SIMULATION on {}, in puzzles a second; no GPU takes part:", set.name);
    heading(&title, &["Device, in CPU threads", "device", "CPU alone", "`auto`", "of their sum"]);
    for speed in SPEEDS {
        let device = speed * one_thread;
        let [expected, found] = ["--backend cpu", "--backend auto"]
            .map(|flags| track.run(&simulation.command(device, flags, 4)).map(|run| run.output));
        ensure!(expected? == found?, "the results differ at {speed} threads");

        let (mut cpu, mut auto, mut shares) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..track.rounds {
            let alone = on_cpu("--backend cpu", one_thread)?;
            let expected = alone + device.min(100.0 * one_thread);
            let together = simulation.rate(device, "--backend auto", expected, LENGTH * seconds)?;
            cpu.push(alone);
            auto.push(together);
            shares.push(together / (alone + device));
        }
        let [device, cpu, auto] = [device, median(cpu), median(auto)].map(|it| format!("{it:.0}"));
        row(&[speed.to_string(), device, cpu, auto, format!("{:.0}%", 100.0 * median(shares))]);
    }
    Ok(())
}
