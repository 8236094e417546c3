//! Any number of different 9x9 puzzles of every status, made far faster than they can be solved.

use std::io::{BufWriter, Write, stdout};

use anyhow::Result;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use warpdoku::{Generator, Grid, Puzzle, Shape, Solver};

use crate::sets::permuted;

/// Mutants made from each minimal puzzle.
const BROOD: u64 = 200;
const PARENTS_AT_ONCE: u64 = 2048;

pub fn print(count: u64) -> Result<()> {
    let (mut generator, mut solver) = (Generator::new(Shape::CLASSIC, 0), Solver::default());
    let (mut rng, mut out) = (ChaCha8Rng::seed_from_u64(0), BufWriter::new(stdout().lock()));
    let mut left = count;
    while left > 0 {
        let parents = left.div_ceil(BROOD).min(PARENTS_AT_ONCE) as usize;
        for parent in generator.generate(&mut solver, parents)? {
            for _ in 0..BROOD.min(left) {
                let mutant = mutate(parent.puzzle.givens(), &parent.solution, &mut rng)?;
                writeln!(out, "{}", permuted(&mutant, &mut rng))?;
                left -= 1;
            }
        }
    }
    Ok(out.flush()?)
}

/// Adds right givens, which leaves a minimal puzzle unique; or removes some, which makes it
/// multiple; or adds a wrong one that clashes with none, which makes it unsolvable; or moves one.
fn mutate(givens: &Grid, solution: &Grid, rng: &mut ChaCha8Rng) -> Result<Puzzle> {
    let mut numbers = givens.numbers().to_vec();
    let [removes, adds_wrong] = [rng.random(), rng.random()];
    for _ in 0..rng.random_range(0..3) {
        let cell = rng.random_range(0..81);
        numbers[cell] = solution.numbers()[cell];
    }
    if removes {
        let given = (rng.random_range(0..81)..).map(|cell| cell % 81).find(|&at| numbers[at] != 0);
        given.into_iter().for_each(|cell| numbers[cell] = 0);
    }
    if adds_wrong {
        add_wrong_given(&mut numbers, solution, rng);
    }
    Ok(Grid::new(Shape::CLASSIC, &numbers)?.into())
}

fn add_wrong_given(numbers: &mut [u8], solution: &Grid, rng: &mut ChaCha8Rng) {
    loop {
        let (cell, number) = (rng.random_range(0..81), rng.random_range(1..=9));
        let (row, column) = (cell / 9, cell % 9);
        let corner = row / 3 * 27 + column / 3 * 3;
        let houses = |at: usize| [9 * row + at, 9 * at + column, corner + at / 3 * 9 + at % 3];
        let is_open = numbers[cell] == 0 && solution.numbers()[cell] != number;
        if is_open && (0..9).flat_map(houses).all(|peer| numbers[peer] != number) {
            return numbers[cell] = number;
        }
    }
}
