//! Solves the puzzles on standard input: `cargo run --example solve < puzzles/hard.txt`

use std::ops::ControlFlow;

use warpdoku::{Error, Question, Solver, read_puzzles};

fn main() -> Result<(), Error> {
    let puzzles = read_puzzles(std::io::stdin())
        .filter_map(|puzzle| puzzle.inspect_err(|error| eprintln!("{error}")).ok());
    Solver::default().solve_each(puzzles, Question::Uniqueness, |_puzzle, answer| {
        match answer.solution {
            Some(solution) => println!("{solution:#}\n{}", answer.status),
            None => println!("{}", answer.status),
        }
        ControlFlow::Continue(())
    })
}
