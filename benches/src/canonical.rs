//! Minlex forms on one thread, beside proving the same puzzles unique.

use anyhow::{Result, ensure};
use warpdoku::{canonical, shuffle};

use crate::race::{Track, against, heading, row, time};
use crate::sets::Set;

pub fn compare(track: &Track, sets: &[Set]) -> Result<()> {
    let columns = ["Set", "`solve --unique`", "`canonical`", "`canonical --distinct`", "distinct"];
    heading("Time a puzzle with `--threads 1`:", &columns);
    for Set { name, puzzles } in sets {
        let forms =
            (0..).zip(puzzles).map(|(seed, it)| Ok(canonical(&shuffle(it, seed))?.to_string()));
        let (forms, file) = (forms.collect::<Result<Vec<_>>>()?, track.input(puzzles, 1)?);
        let commands = ["solve --unique", "canonical", "canonical --distinct"]
            .map(|command| track.ours(command.split(' ').chain(["--threads", "1", &file])));
        let mut distinct = 0;
        let runs = track.race(&commands, |place, run| {
            ensure!(
                place != 1 || run.output.lines().eq(&forms),
                "a shuffled puzzle has another form"
            );
            distinct = run.output.lines().count();
            Ok(())
        })?;
        let [solving, all, first] =
            [0, 1, 2].map(|place| runs[place].seconds / puzzles.len() as f64);
        row(&[
            name.clone(),
            time(solving),
            against(all, solving),
            against(first, solving),
            distinct.to_string(),
        ]);
    }
    Ok(())
}
