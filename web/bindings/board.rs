//! A puzzle as the page holds it.

use serde::{Deserialize, Serialize};
use warpdoku::{Alphabet, Grid, Position, Puzzle, Shape};
use wasm_bindgen::JsError;

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Board {
    box_rows: usize,
    box_columns: usize,
    /// How the numbers are written, from 1 up.
    symbols: Vec<String>,
    /// In reading order, with 0 for a blank.
    givens: Vec<u8>,
    /// The blank cells that may not take every number, with those that they may.
    marks: Vec<(usize, Vec<u8>)>,
}

impl Board {
    pub fn new(puzzle: &Puzzle, alphabet: Alphabet) -> Self {
        let (shape, givens) = (puzzle.shape(), puzzle.givens().numbers());
        let marks_of = |cell: usize| {
            let numbers = puzzle.candidates_at(position(shape, cell))?;
            (givens[cell] == 0 && numbers.len() < shape.side()).then_some((cell, numbers))
        };
        let marked_cells = if puzzle.has_pencil_marks() { shape.cell_count() } else { 0 };
        Self {
            box_rows: shape.box_rows(),
            box_columns: shape.box_columns(),
            symbols: alphabet.symbols(shape).collect(),
            givens: givens.to_vec(),
            marks: (0..marked_cells).filter_map(marks_of).collect(),
        }
    }

    /// The puzzle of a board in JSON, and the alphabet of its symbols.
    pub fn parse(json: &str) -> Result<(Puzzle, Alphabet), JsError> {
        let board: Self = serde_json::from_str(json)?;
        let shape = Shape::new(board.box_rows, board.box_columns)?;
        let mut puzzle = Puzzle::from(Grid::new(shape, &board.givens)?);
        for (cell, numbers) in &board.marks {
            puzzle.set_candidates(position(shape, *cell), numbers)?;
        }
        let mut alphabets = [Alphabet::Digits, Alphabet::Hex, Alphabet::Letters].into_iter();
        let alphabet = alphabets.find(|it| it.symbols(shape).eq(board.symbols.iter().cloned()));
        Ok((puzzle, alphabet.unwrap_or_default()))
    }
}

fn position(shape: Shape, cell: usize) -> Position {
    Position { row: cell / shape.side(), column: cell % shape.side() }
}

/// Its place in reading order.
pub fn cell(shape: Shape, position: Position) -> usize {
    position.row * shape.side() + position.column
}
