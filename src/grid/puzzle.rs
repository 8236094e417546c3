//! A puzzle: givens, and for a candidate grid the pencil marks of the other cells.

use super::{Candidates, Cell, Grid, Shape, Symbols};

/// A puzzle to solve. Parse one from text, or make one from a [`Grid`] of givens.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Puzzle {
    givens: Grid,
    /// The blank cells that may not take every symbol, in reading order.
    pencil_marks: Vec<(Cell, Symbols)>,
}

impl Puzzle {
    /// Its shape.
    pub fn shape(&self) -> Shape {
        self.givens.shape()
    }

    /// Its givens. In a candidate grid these are the cells that have one candidate.
    pub fn givens(&self) -> &Grid {
        &self.givens
    }

    /// The blank cells that may not take every symbol; none unless this is a candidate grid.
    pub(crate) fn pencil_marks(&self) -> &[(Cell, Symbols)] {
        &self.pencil_marks
    }

    /// Lets the cell hold any symbol.
    pub(crate) fn remove_given(&mut self, cell: Cell) {
        self.givens.set(cell, None);
    }

    /// What each cell may hold, before any deduction.
    pub(crate) fn candidates(&self) -> Candidates {
        let mut board = Candidates::from(&self.givens);
        for &(cell, symbols) in &self.pencil_marks {
            board[cell] = symbols;
        }
        board
    }

    pub(crate) fn from_candidates(board: &Candidates) -> Self {
        let all = Symbols::all(board.shape());
        let is_marked = |symbols: Symbols| symbols != all && symbols.single().is_none();
        let pencil_marks = board.iter().filter(|&(_, symbols)| is_marked(symbols)).collect();
        Self { givens: board.singles(), pencil_marks }
    }
}

impl From<Grid> for Puzzle {
    #[inline]
    fn from(givens: Grid) -> Self {
        Self { givens, pencil_marks: Vec::new() }
    }
}
