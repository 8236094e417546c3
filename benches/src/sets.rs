//! The puzzles to race on.

use std::fs::{self, File};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use warpdoku::{Generator, Grid, Puzzle, Shape, Solver, read_puzzles};

/// A folder of at least this many files, each with one puzzle of one shape, is one set.
const FILES_TO_MERGE: usize = 10;

pub struct Set {
    pub name: String,
    pub puzzles: Vec<Puzzle>,
}

impl Set {
    /// Whether a 9x9 peer can take it: plain givens, with no pencil marks.
    pub fn is_classic(&self) -> bool {
        let is_plain = |puzzle: &Puzzle| *puzzle == Puzzle::from(puzzle.givens().clone());
        self.puzzles.iter().all(|puzzle| puzzle.shape() == Shape::CLASSIC && is_plain(puzzle))
    }

    pub fn permute(&mut self) {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        self.puzzles.iter_mut().for_each(|puzzle| *puzzle = permuted(puzzle, &mut rng));
    }
}

/// A 9x9 puzzle with its rows, columns and digits permuted.
pub fn permuted(puzzle: &Puzzle, rng: &mut ChaCha8Rng) -> Puzzle {
    let mut lines = || {
        let mut bands = [[0, 1, 2], [3, 4, 5], [6, 7, 8]];
        bands.shuffle(rng);
        bands.iter_mut().for_each(|band| band.shuffle(rng));
        std::array::from_fn::<usize, 9, _>(|line| bands[line / 3][line % 3])
    };
    let (rows, columns) = (lines(), lines());
    let mut names = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
    names[1..].shuffle(rng);
    let number = |cell: usize| puzzle.givens().numbers()[rows[cell / 9] * 9 + columns[cell % 9]];
    let numbers: [u8; 81] = std::array::from_fn(|cell| names[usize::from(number(cell))]);
    Grid::new(Shape::CLASSIC, &numbers).expect("81 digits").into()
}

/// Every set under `folder`. Files that do not hold puzzles are passed over.
pub fn find(folder: &Path) -> Result<Vec<Set>> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    let name = |path: &Path| path.file_stem().unwrap_or_default().display().to_string();
    let mut sets = Vec::new();
    for path in paths {
        if path.is_dir() {
            sets.extend(find(&path)?);
        } else if let Ok(puzzles) = read_puzzles(File::open(&path)?).collect() {
            sets.push(Set { name: name(&path), puzzles });
        }
    }
    let shape = |set: &Set| set.puzzles.first().map(Puzzle::shape);
    if sets.len() >= FILES_TO_MERGE
        && sets.iter().all(|set| set.puzzles.len() == 1 && shape(set) == shape(&sets[0]))
    {
        sets = vec![Set {
            name: name(folder),
            puzzles: sets.into_iter().flat_map(|set| set.puzzles).collect(),
        }];
    }
    Ok(sets)
}

/// Random full grids with a share of their cells blanked.
pub fn masked() -> Result<Vec<Set>> {
    let every_share: Vec<u32> = (0..=100).step_by(5).collect();
    let rows = [
        (16, &every_share[..]),
        (25, &every_share),
        (36, &[30]),
        (36, &[45]),
        (36, &[50]),
        (49, &[55]),
        (64, &[60]),
        (64, &[0]),
    ];
    let mut solver = Solver::default();
    let set = |(side, shares): (usize, &[u32])| {
        let mut puzzles = Vec::new();
        for &given in shares {
            let generator = Generator::new(Shape::for_side(side)?, given.into());
            let made =
                generator.mask_rate(1.0 - f64::from(given) / 100.0).generate(&mut solver, 1)?;
            puzzles.extend(made.into_iter().map(|made| made.puzzle));
        }
        let shares = if let [share] = shares { share.to_string() } else { "0 to 100".into() };
        Ok(Set { name: format!("{side}x{side}, {shares}% given"), puzzles })
    };
    rows.into_iter().map(set).collect()
}

/// Checks that a solution written as warpdoku writes them solves the puzzle.
pub fn check_solution(puzzle: &Puzzle, text: &str) -> Result<()> {
    let number = |symbol: &str, radix| u8::from_str_radix(symbol, radix);
    let numbers: Vec<u8> = match puzzle.shape().side() {
        ..=35 => text
            .split_terminator("")
            .skip(1)
            .map(|symbol| number(symbol, 36))
            .collect::<Result<_, _>>(),
        _ => text.split(',').map(|symbol| number(symbol, 10)).collect(),
    }?;
    ensure!(
        puzzle.check(&Grid::new(puzzle.shape(), &numbers)?).is_ok(),
        "{text} does not solve {puzzle}"
    );
    Ok(())
}
