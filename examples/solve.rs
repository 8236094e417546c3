//! Solves the puzzles on standard input: `cargo run --example solve < puzzles/hard.txt`

use std::error::Error;

use warpdoku::{Puzzle, Question, Solver, read_puzzles};

fn main() -> Result<(), Box<dyn Error>> {
    let puzzles: Vec<Puzzle> = read_puzzles(std::io::stdin()).collect::<Result<_, _>>()?;
    // All at once, so that they fill the SIMD lanes.
    for answer in Solver::default().solve_all(&puzzles, Question::Uniqueness)? {
        match answer.solution {
            Some(solution) => println!("{solution:#}\n{}", answer.status),
            None => println!("{}", answer.status),
        }
    }
    Ok(())
}
