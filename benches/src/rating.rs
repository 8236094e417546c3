//! Rating on the SE scale on one thread, beside any peers, against published ratings.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use warpdoku::{Hardness, Puzzle, ReadOptions};

use crate::race::{CommandLine, Track, against, heading, row, time};

/// In a set of up to this many, each puzzle gets a process of its own and the median counts.
const FEW: usize = 200;

type Rated = (Puzzle, Hardness);

pub fn compare(track: &Track, folder: &Path, raters: &[String]) -> Result<()> {
    let raters = raters.iter().map(|text| text.split_once('=').context("expected NAME=COMMAND"));
    let (names, scripts): (Vec<_>, Vec<_>) = raters.collect::<Result<_>>()?;
    let columns =
        ["warpdoku"].iter().chain(&names).flat_map(|&name| [name, "ER equal, within 0.1"]);
    heading(
        "Time a puzzle, `rate --scale se --threads 1`:",
        &["Set"].into_iter().chain(columns).collect::<Vec<_>>(),
    );
    for (name, set) in rated_sets(folder)? {
        let mut results = vec![Results::default(); 1 + scripts.len()];
        for part in set.chunks(if set.len() <= FEW { 1 } else { set.len() }) {
            race(track, part, &scripts, &mut results)?;
        }
        let (ours, mut cells) =
            (results[0].median_seconds(), vec![format!("{name} ({})", set.len())]);
        for (place, results) in results.iter_mut().enumerate() {
            cells.push(if place == 0 {
                time(ours)
            } else {
                against(results.median_seconds(), ours)
            });
            let within = |tenths| results.errors.iter().filter(|&&error| error <= tenths).count();
            cells.push(format!("{}, {}", within(0), within(1)));
        }
        row(&cells);
    }
    Ok(())
}

#[derive(Clone, Default)]
struct Results {
    /// The time a puzzle, for each part of the set.
    seconds: Vec<f64>,
    /// How far each puzzle's ER is from the published one, in tenths.
    errors: Vec<u8>,
}

impl Results {
    fn median_seconds(&mut self) -> f64 {
        self.seconds.sort_by(f64::total_cmp);
        self.seconds[self.seconds.len() / 2]
    }
}

fn race(track: &Track, part: &[Rated], scripts: &[&str], results: &mut [Results]) -> Result<()> {
    let file = track.input(&part.iter().map(|(puzzle, _)| puzzle).collect::<Vec<_>>(), 1)?;
    let in_a_shell = |script: &&str| -> CommandLine {
        ["sh", "-c", &script.replace("{}", "\"$1\""), "sh", &file].map(Into::into).into()
    };
    let mut commands = vec![track.ours(["rate", "--scale", "se", "--threads", "1", &file])];
    commands.extend(scripts.iter().map(in_a_shell));
    let mut found = vec![Vec::new(); commands.len()];
    let runs = track.race(&commands, |place, run| {
        found[place] = run.output.lines().filter_map(er_at_the_end).collect();
        ensure!(found[place].len() == part.len(), "expected {} ratings", part.len());
        Ok(())
    })?;
    for ((results, run), found) in results.iter_mut().zip(runs).zip(found) {
        results.seconds.push(run.seconds / part.len() as f64);
        let error = |(found, (_, er)): (Hardness, &Rated)| found.tenths().abs_diff(er.tenths());
        results.errors.extend(found.into_iter().zip(part).map(error));
    }
    Ok(())
}

/// From `7.2`, `7.2/1.2/1.2` or `PUZZLE ED=7.2/1.2/1.2`.
fn er_at_the_end(line: &str) -> Option<Hardness> {
    line.trim().rsplit([' ', '=']).next()?.split('/').next()?.parse().ok()
}

/// The files under `folder` in which every puzzle is followed by its rating.
fn rated_sets(folder: &Path) -> Result<Vec<(String, Vec<Rated>)>> {
    let mut sets = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            sets.extend(rated_sets(&path)?);
            continue;
        }
        let rated = ReadOptions::default().read(File::open(&path)?).map(|found| {
            let found = found.ok()?;
            Some((
                found.puzzle,
                er_at_the_end(found.title.filter(|it| it.contains('.'))?.as_str())?,
            ))
        });
        if let Some(set) = rated.collect::<Option<Vec<_>>>().filter(|set| !set.is_empty()) {
            sets.push((path.file_stem().unwrap_or_default().display().to_string(), set));
        }
    }
    sets.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(sets)
}
