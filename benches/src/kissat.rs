//! Kissat on the pairwise encoding, with the givens propagated. Only its search is timed.

use std::fs::File;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use anyhow::Result;
use rustsat::solvers::{Solve, SolverResult};
use rustsat::types::{Clause, Lit, TernaryVal};
use rustsat_kissat::Kissat;
use warpdoku::{Grid, Puzzle, read_puzzles};

pub const TIMEOUT: Duration = Duration::from_secs(20);

/// Prints warpdoku's line for each puzzle, and the seconds of search on standard error.
pub fn solve(file: &Path) -> Result<()> {
    let puzzles = read_puzzles(File::open(file)?).collect::<Result<Vec<_>, _>>()?;
    let mut searching = Duration::ZERO;
    for (index, puzzle) in puzzles.iter().enumerate() {
        let variables = variables(puzzle);
        let mut kissat = Kissat::default();
        encode(puzzle, &variables, &mut kissat)?;
        let (watchdog, start) = (give_up_later(puzzles.len() - index), Instant::now());
        let result = kissat.solve()?;
        searching += start.elapsed();
        drop(watchdog);
        match result {
            SolverResult::Sat => println!("{}", solution(puzzle, &variables, &kissat)?),
            SolverResult::Unsat => println!("unsolvable"),
            SolverResult::Interrupted => println!("timeout"),
        }
    }
    eprintln!("{}", searching.as_secs_f64());
    Ok(())
}

/// Ends the process at the timeout, unless the result is dropped first. Kissat can go on for
/// minutes without heeding its terminator.
fn give_up_later(puzzles_left: usize) -> Sender<()> {
    let (sender, dropped) = mpsc::channel();
    std::thread::spawn(move || {
        if dropped.recv_timeout(TIMEOUT) == Err(RecvTimeoutError::Timeout) {
            print!("{}", "timeout\n".repeat(puzzles_left));
            eprintln!("{}", TIMEOUT.as_secs_f64());
            std::process::exit(1);
        }
    });
    sender
}

/// A cell's row, column and box, numbered across all three kinds.
fn houses(puzzle: &Puzzle, cell: usize) -> [usize; 3] {
    let (shape, side) = (puzzle.shape(), puzzle.shape().side());
    let (row, column) = (cell / side, cell % side);
    let in_box = row / shape.box_rows() * shape.box_rows() + column / shape.box_columns();
    [row, side + column, 2 * side + in_box]
}

/// Each variable's cell and symbol: the givens, and in the blanks what no given rules out.
fn variables(puzzle: &Puzzle) -> Vec<(usize, usize)> {
    let (side, numbers) = (puzzle.shape().side(), puzzle.givens().numbers());
    let mut used = vec![0u64; 3 * side];
    for (cell, &number) in numbers.iter().enumerate().filter(|(_, number)| **number != 0) {
        houses(puzzle, cell).into_iter().for_each(|house| used[house] |= 1 << (number - 1));
    }
    let is_open = |&(cell, symbol): &(usize, usize)| match numbers[cell] {
        0 => houses(puzzle, cell).iter().all(|&house| used[house] >> symbol & 1 == 0),
        given => usize::from(given) == symbol + 1,
    };
    (0..numbers.len())
        .flat_map(|cell| (0..side).map(move |symbol| (cell, symbol)))
        .filter(is_open)
        .collect()
}

/// Exactly one symbol in each cell, and exactly one place for each symbol in each house.
fn encode(puzzle: &Puzzle, variables: &[(usize, usize)], kissat: &mut Kissat) -> Result<()> {
    let (side, cells) = (puzzle.shape().side(), puzzle.shape().cell_count());
    let mut groups = vec![Vec::new(); 4 * cells];
    for (&(cell, symbol), literal) in variables.iter().zip((0..).map(Lit::positive)) {
        groups[cell].push(literal);
        houses(puzzle, cell)
            .into_iter()
            .for_each(|house| groups[cells + house * side + symbol].push(literal));
    }
    for group in groups {
        for (place, &first) in group.iter().enumerate() {
            group[..place].iter().try_for_each(|&second| kissat.add_binary(!first, !second))?;
        }
        kissat.add_clause(Clause::from_iter(group))?;
    }
    Ok(())
}

fn solution(puzzle: &Puzzle, variables: &[(usize, usize)], kissat: &Kissat) -> Result<Grid> {
    let mut numbers = vec![0; puzzle.shape().cell_count()];
    for (&(cell, symbol), literal) in variables.iter().zip((0..).map(Lit::positive)) {
        if kissat.lit_val(literal)? == TernaryVal::True {
            numbers[cell] = symbol as u8 + 1;
        }
    }
    Ok(Grid::new(puzzle.shape(), &numbers)?)
}
