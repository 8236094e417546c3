//! What a technique finds, and how it hands that over.
//!
//! A finder only reads the board. One that eliminates expects no singles to be left. Propagation
//! gathers all its findings and applies them together; an explanation stops at the first.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use crate::grid::{Candidates, Cell, Symbols, Unit};

/// Cells, each with the candidates that it loses.
pub(super) type Removals = SmallVec<[(Cell, Symbols); 8]>;

/// Takes each finding, and says whether to look for more.
pub(super) type Visitor<'a> = dyn FnMut(Finding) -> ControlFlow<()> + 'a;

/// A pattern of candidates, and what it rules out.
pub(super) struct Finding {
    pub symbols: Symbols,
    pub cells: SmallVec<[Cell; 9]>,
    pub units: SmallVec<[Unit; 6]>,
    /// Empty only for a single: any other pattern that removes nothing is not reported.
    pub removals: Removals,
}

/// What taking `symbols` from each of `cells` would remove.
pub(super) fn removals(
    board: &Candidates,
    symbols: Symbols,
    cells: impl Iterator<Item = Cell>,
) -> Removals {
    cells.map(|cell| (cell, board[cell] & symbols)).filter(|(_, lost)| !lost.is_empty()).collect()
}
