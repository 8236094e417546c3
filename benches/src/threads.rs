//! Two threads against one: on every 9x9 set, and in the other commands that take many puzzles.

use anyhow::{Result, ensure};

use crate::classic::{Repeated, solve};
use crate::race::{Track, heading, row, time};
use crate::sets::Set;

pub fn compare(track: &Track, sets: &[Set]) -> Result<()> {
    heading("Whole process, on the CPU:", &["Job", "1 thread", "2 threads"]);
    for set in sets {
        let input = Repeated::new(track, set)?;
        let commands = ["1", "2"].map(|threads| solve(track, &input.file, "cpu", threads));
        let runs = track.race(&commands, |_, run| input.check(&run.output))?;
        show(&format!("{}, {} puzzles", set.name, input.count), runs[0].seconds, runs[1].seconds);
    }

    let count = ((50_000.0 * track.least_seconds).ceil() as usize).to_string();
    let generate = ["generate", "--seed", "1", "--count", &count];
    let made = race(track, &format!("`generate`, {count} puzzles"), &generate)?;
    let file = track.input(&[made.trim_end()], 1)?;
    race(track, "`rate` on those", &["rate", &file])?;
    race(track, "`explain` on those", &["explain", &file])?;
    Ok(())
}

/// Returns the command's output, which has to be as long on any number of threads.
fn race(track: &Track, name: &str, arguments: &[&str]) -> Result<String> {
    let commands =
        ["1", "2"].map(|threads| track.ours([arguments, &["--threads", threads]].concat()));
    let mut first = None;
    let runs = track.race(&commands, |_, run| {
        let first: &mut String = first.get_or_insert_with(|| run.output.clone());
        ensure!(first.lines().count() == run.output.lines().count(), "the outputs differ");
        Ok(())
    })?;
    show(name, runs[0].seconds, runs[1].seconds);
    Ok(first.unwrap_or_default())
}

fn show(name: &str, one: f64, two: f64) {
    row(&[name.into(), time(one), format!("{} ({:.2}x)", time(two), one / two)]);
}
