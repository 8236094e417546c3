//! Boards whose answers are known by construction.

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::grid::{Candidates, Cell, Grid, Position, Shape, Symbol, Symbols};

pub fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(7)
}

pub fn shape(text: &str) -> Shape {
    text.parse().unwrap()
}

/// A grid of up to 9x9 from its digits; anything else is a blank.
pub fn grid(text: &str) -> Grid {
    let numbers: Vec<u8> = text.chars().map(|c| c.to_digit(10).unwrap_or(0) as u8).collect();
    Grid::new(Shape::for_side(numbers.len().isqrt()).unwrap(), &numbers).unwrap()
}

fn shuffled(count: usize, rng: &mut ChaCha8Rng) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.shuffle(rng);
    order
}

/// An order of lines that keeps those of each band together.
fn shuffled_lines(bands: usize, lines_in_band: usize, rng: &mut ChaCha8Rng) -> Vec<usize> {
    let order = shuffled(bands, rng);
    let lines_of =
        |band| shuffled(lines_in_band, rng).into_iter().map(move |i| band * lines_in_band + i);
    order.into_iter().flat_map(lines_of).collect()
}

/// The same puzzle with its rows, columns and symbols permuted, and half the time transposed.
pub fn disguise(board: &Candidates, rng: &mut ChaCha8Rng) -> Candidates {
    let (height, width) = (board.shape().box_rows(), board.shape().box_columns());
    let (rows, columns) = (shuffled_lines(width, height, rng), shuffled_lines(height, width, rng));
    let symbols = shuffled(height * width, rng);
    let transposed = rng.random_bool(0.5);
    let shape = if transposed { Shape::new(width, height).unwrap() } else { board.shape() };
    Candidates::from_fn(shape, |cell| {
        let Position { row, column } = cell.position(shape);
        let (row, column) = if transposed { (column, row) } else { (row, column) };
        let source = Cell::from_index(rows[row] * shape.side() + columns[column]);
        board[source].iter().map(|symbol| Symbol::from_index(symbols[symbol.index()])).collect()
    })
}

/// A full grid: each row is the first, shifted. The shape may come back transposed.
pub fn solution(shape: Shape, rng: &mut ChaCha8Rng) -> Candidates {
    let pattern = Candidates::from_fn(shape, |cell| {
        let Position { row, column } = cell.position(shape);
        let shift = row % shape.box_rows() * shape.box_columns() + row / shape.box_rows();
        Symbols::only(Symbol::from_index((column + shift) % shape.side()))
    });
    disguise(&pattern, rng)
}

/// `solution` with about this share of its cells blanked.
pub fn blanked(solution: &Candidates, share: f64, rng: &mut ChaCha8Rng) -> Candidates {
    let all = Symbols::all(solution.shape());
    Candidates::from_fn(solution.shape(), |cell| match rng.random_bool(share) {
        true => all,
        false => solution[cell],
    })
}

/// `solution` with about this share of the wrong candidates added to each cell.
pub fn blurred(solution: &Candidates, share: f64, rng: &mut ChaCha8Rng) -> Candidates {
    let all = Symbols::all(solution.shape());
    Candidates::from_fn(solution.shape(), |cell| {
        solution[cell] | all.iter().filter(|_| rng.random_bool(share)).collect()
    })
}

/// Puzzles of small shapes, of givens and of pencil marks, each with one of its solutions.
pub fn solvable_puzzles() -> Vec<(Candidates, Candidates)> {
    let rng = &mut rng();
    let mut puzzles = Vec::new();
    for shape in ["2x2", "2x3", "2x4", "3x3", "2x5", "3x4", "4x4"].map(shape) {
        for _ in 0..100 {
            let solution = solution(shape, rng);
            puzzles.push((blanked(&solution, rng.random_range(0.45..0.7), rng), solution.clone()));
            puzzles.push((blurred(&solution, rng.random_range(0.2..0.55), rng), solution));
        }
    }
    puzzles
}

pub fn allows(board: &Candidates, solution: &Candidates) -> bool {
    solution.iter().all(|(cell, symbol)| (symbol - board[cell]).is_empty())
}
