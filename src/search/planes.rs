//! A board as both any-size kernels hold it: a word for each symbol and row, with a bit for each
//! column where the symbol may go. A symbol's words are its plane.

use std::ops::{Index, IndexMut};

use crate::grid::{Candidates, Cell, Grid, Shape, Symbol, Symbols, set_bits};

#[derive(Clone, Debug)]
pub(crate) struct Planes {
    pub shape: Shape,
    /// Plane after plane.
    pub words: Vec<u64>,
}

impl Planes {
    pub fn from_candidates(board: &Candidates) -> Self {
        let (shape, side) = (board.shape(), board.shape().side());
        let mut planes = Self { shape, words: vec![0; shape.cell_count()] };
        for row in 0..side {
            let mut blanks = 0;
            for column in 0..side {
                match board[Cell::from_index(row * side + column)] {
                    symbols if symbols == Symbols::all(shape) => blanks |= 1 << column,
                    Symbols(bits) => set_bits(bits).for_each(|it| planes[(it, row)] |= 1 << column),
                }
            }
            (0..side).for_each(|symbol| planes[(symbol, row)] |= blanks);
        }
        planes
    }

    pub fn to_candidates(&self) -> Candidates {
        let mut board = Candidates::from_fn(self.shape, |_| Symbols::NONE);
        self.for_each_place(|cell, symbol| board[cell] |= Symbols::only(symbol));
        board
    }

    /// The grid of a board on which every cell has one candidate.
    pub fn to_solution(&self) -> Grid {
        let mut grid = Grid::empty(self.shape);
        self.for_each_place(|cell, symbol| grid.set(cell, Some(symbol)));
        grid
    }

    /// Passes over any bits past the side.
    fn for_each_place(&self, mut visit: impl FnMut(Cell, Symbol)) {
        let (side, Symbols(all)) = (self.shape.side(), Symbols::all(self.shape));
        for (symbol, plane) in self.words.chunks_exact(side).enumerate() {
            for (row, &columns) in plane.iter().enumerate() {
                for column in set_bits(columns & all) {
                    visit(Cell::from_index(row * side + column), Symbol::from_index(symbol));
                }
            }
        }
    }
}

/// By symbol and row.
impl Index<(usize, usize)> for Planes {
    type Output = u64;

    #[inline]
    fn index(&self, (symbol, row): (usize, usize)) -> &u64 {
        &self.words[symbol * self.shape.side() + row]
    }
}

impl IndexMut<(usize, usize)> for Planes {
    #[inline]
    fn index_mut(&mut self, (symbol, row): (usize, usize)) -> &mut u64 {
        &mut self.words[symbol * self.shape.side() + row]
    }
}
