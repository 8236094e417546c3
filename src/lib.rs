//! A Sudoku solver for grids from 4x4 to 64x64.

#![warn(missing_docs)]

mod cpu;
mod format;
mod grid;
mod logic;

pub use format::{ParseError, read_puzzles};
pub use grid::{Clash, Flaw, Grid, GridError, Position, Puzzle, Shape, ShapeError, Status};
pub use logic::{
    Conflict, Ending, Explanation, Grade, House, ParseGradeError, Step, Technique, explain, grade,
};
