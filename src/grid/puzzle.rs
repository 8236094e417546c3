//! A puzzle: givens, and for a candidate grid the pencil marks of the other cells.

use super::{Candidates, Cell, Grid, GridError, Position, Shape, Symbol, Symbols};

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

    /// The numbers that a cell may hold before any deduction, lowest first: its given, its pencil
    /// marks, or all. `None` if the grid has no such cell.
    pub fn candidates_at(&self, position: Position) -> Option<Vec<u8>> {
        Some(self.symbols_in(self.cell_at(position)?).iter().map(Symbol::number).collect())
    }

    /// Lets a cell hold just these numbers. One number makes it a given, and all make it a blank.
    ///
    /// ```
    /// use warpdoku::{Grid, Position, Puzzle, Shape};
    ///
    /// let (mut puzzle, corner) = (Puzzle::from(Grid::empty(Shape::CLASSIC)), Position { row: 0, column: 0 });
    /// puzzle.set_candidates(corner, &[7, 2])?;
    /// assert_eq!(puzzle.candidates_at(corner), Some(vec![2, 7]));
    /// assert!(puzzle.has_pencil_marks());
    /// # Ok::<(), warpdoku::GridError>(())
    /// ```
    pub fn set_candidates(&mut self, position: Position, numbers: &[u8]) -> Result<(), GridError> {
        let cell = self.cell_at(position).ok_or(GridError::NoSuchCell { position })?;
        let symbol = |&number: &u8| match Symbol::from_number(number) {
            Some(symbol) if symbol.index() < self.shape().side() => Ok(symbol),
            _ => Err(GridError::PastTheSide { position, number }),
        };
        let symbols: Symbols = numbers.iter().map(symbol).collect::<Result<_, _>>()?;
        self.givens.set(cell, symbols.single());
        self.mark(cell, if symbols.len() == 1 { Symbols::all(self.shape()) } else { symbols });
        Ok(())
    }

    /// Whether any blank cell is barred from some number.
    pub fn has_pencil_marks(&self) -> bool {
        !self.pencil_marks.is_empty()
    }

    /// Takes a candidate from a blank cell, which stays blank even if only one is left.
    pub(crate) fn strike_out(&mut self, position: Position, symbol: Symbol) {
        if let Some(cell) = self.cell_at(position).filter(|&cell| self.givens.get(cell).is_none()) {
            self.mark(cell, self.symbols_in(cell) - Symbols::only(symbol));
        }
    }

    fn cell_at(&self, Position { row, column }: Position) -> Option<Cell> {
        let side = self.shape().side();
        (row < side && column < side).then(|| self.shape().cells().nth(row * side + column))?
    }

    fn symbols_in(&self, cell: Cell) -> Symbols {
        let marked = self.pencil_marks.iter().find(|&&(marked, _)| marked == cell);
        let unmarked = self.givens.get(cell).map_or(Symbols::all(self.shape()), Symbols::only);
        marked.map_or(unmarked, |&(_, symbols)| symbols)
    }

    fn mark(&mut self, cell: Cell, symbols: Symbols) {
        self.pencil_marks.retain(|&(marked, _)| marked != cell);
        if symbols != Symbols::all(self.shape()) {
            let place =
                self.pencil_marks.partition_point(|(marked, _)| marked.index() < cell.index());
            self.pencil_marks.insert(place, (cell, symbols));
        }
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
