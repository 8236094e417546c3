//! Singles in bulk, for propagation: a solved cell's symbol leaves its peers, and a symbol with one
//! place in a house goes there.
//!
//! A house is settled when a sweep of it changes nothing, and only a removal from one of its cells
//! unsettles it. A settled house whose cells are all solved holds each symbol once.

use std::mem;

use super::tally::Tally;
use crate::grid::{Candidates, Cell, Contradiction, HouseSet, Shape, Symbols};

/// What one pass over the cells of a house shows.
struct Census {
    /// The symbols of the solved cells.
    solved: Symbols,
    /// The candidates of the other cells.
    open: Tally,
    /// Whether a cell has no candidate or two solved cells agree.
    has_bad_cell: bool,
}

impl Census {
    #[inline]
    fn of(board: &Candidates, cells: &[Cell]) -> Self {
        let (mut solved, mut open) = (Tally::EMPTY, Tally::EMPTY);
        let mut has_empty_cell = false;
        for &cell in cells {
            let symbols = board[cell];
            let if_open = if symbols.has_several() { symbols } else { Symbols::NONE };
            open.add(if_open);
            solved.add(symbols - if_open);
            has_empty_cell |= symbols.is_empty();
        }
        let has_bad_cell = has_empty_cell || !solved.repeated().is_empty();
        Self { solved: solved.seen(), open, has_bad_cell }
    }

    /// The symbols that have a place.
    fn present(&self) -> Symbols {
        self.solved | self.open.seen()
    }

    /// The symbols whose only place is an open cell.
    fn hidden_singles(&self) -> Symbols {
        self.open.seen() - self.open.repeated() - self.solved
    }
}

/// Applies both kinds of single, once, to the house with these `cells`.
///
/// Every cell that changes is reported to `on_removal`. The caller must sweep its three houses again,
/// this one included.
#[inline]
fn sweep_house(
    board: &mut Candidates,
    cells: &[Cell],
    mut on_removal: impl FnMut(Cell),
) -> Result<(), Contradiction> {
    let census = Census::of(board, cells);
    if census.has_bad_cell || census.present() != Symbols::all(board.shape()) {
        return Err(Contradiction);
    }
    let hidden = census.hidden_singles();
    let decisive = hidden | (census.solved & census.open.seen());
    if decisive.is_empty() {
        return Ok(());
    }
    for &cell in cells {
        let symbols = board[cell];
        if !symbols.has_several() | (symbols & decisive).is_empty() {
            continue;
        }
        let forced = symbols & hidden;
        let kept = if forced.is_empty() { symbols - census.solved } else { forced };
        if kept.is_empty() || forced.has_several() {
            return Err(Contradiction);
        }
        board[cell] = kept;
        on_removal(cell);
    }
    Ok(())
}

/// Applies singles until none is left. The houses outside `changed` must be settled already.
pub(crate) fn propagate_singles(
    board: &mut Candidates,
    mut changed: HouseSet,
) -> Result<(), Contradiction> {
    let houses = board.shape().houses();
    // Working in rounds lets a house gather several changes before it is swept again.
    while changed != HouseSet::default() {
        let mut round = mem::take(&mut changed);
        while let Some(house) = round.pop() {
            sweep_house(board, houses.cells(house), |cell| changed.insert(houses.of(cell)))?;
        }
    }
    Ok(())
}

/// Takes each solved cell's symbol from its open peers. It checks nothing, and on a fresh board is
/// much quicker than sweeping.
pub(super) fn eliminate_solved(board: &mut Candidates) {
    let shape = board.shape();
    let houses = shape.houses();
    let mut solved = [[Symbols::NONE; Shape::MAX_SIDE]; 3];
    for (cell, symbols) in board.iter() {
        let if_solved = if symbols.has_several() { Symbols::NONE } else { symbols };
        for (solved, house) in solved.iter_mut().zip(houses.of(cell)) {
            solved[house.index()] |= if_solved;
        }
    }
    for cell in shape.cells() {
        let in_houses = solved.iter().zip(houses.of(cell));
        let taken =
            in_houses.fold(Symbols::NONE, |all, (solved, house)| all | solved[house.index()]);
        let symbols = board[cell];
        board[cell] = if symbols.has_several() { symbols - taken } else { symbols };
    }
}
