//! Locked candidates: a symbol that a box has only where a line crosses it leaves the rest of the
//! line (pointing), and the same with line and box exchanged (claiming).

use std::ops::ControlFlow;

use smallvec::{SmallVec, smallvec};

use super::finding::{Finding, Visitor, removals};
use super::tally::Tally;
use crate::grid::{Candidates, Cell, Shape, Symbols, Unit, UnitKind};

/// The cells that a line shares with a box.
struct Segment {
    line: Unit,
    block: Unit,
    cells: &'static [Cell],
    symbols: Symbols,
}

pub(super) fn find(board: &Candidates, visit: &mut Visitor) -> ControlFlow<()> {
    let shape = board.shape();
    find_along(board, UnitKind::Row, shape.box_columns(), visit)?;
    find_along(board, UnitKind::Column, shape.box_rows(), visit)
}

fn find_along(
    board: &Candidates,
    kind: UnitKind,
    segment_length: usize,
    visit: &mut Visitor,
) -> ControlFlow<()> {
    let units = board.shape().units();
    let mut segments = SmallVec::<[Segment; 64]>::new();
    let mut in_line = [Tally::<2>::EMPTY; Shape::MAX_SIDE];
    let mut in_block = in_line;
    for line in (0..board.shape().side()).map(|index| Unit::new(kind, index)) {
        for cells in units.cells(line).chunks(segment_length) {
            let [.., block] = units.of(cells[0]);
            let symbols = cells.iter().fold(Symbols::NONE, |all, &cell| all | board[cell]);
            in_line[line.index()].add(symbols);
            in_block[block.index()].add(symbols);
            segments.push(Segment { line, block, cells, symbols });
        }
    }
    for segment in &segments {
        let also_in_line = segment.symbols & in_line[segment.line.index()].repeated();
        let also_in_block = segment.symbols & in_block[segment.block.index()].repeated();
        for symbol in (also_in_line - also_in_block).iter().map(Symbols::only) {
            visit(segment.finding(board, symbol, [segment.block, segment.line]))?;
        }
        for symbol in (also_in_block - also_in_line).iter().map(Symbols::only) {
            visit(segment.finding(board, symbol, [segment.line, segment.block]))?;
        }
    }
    ControlFlow::Continue(())
}

impl Segment {
    /// `base` has `symbols` only in this segment, so the rest of `cover` loses them.
    fn finding(&self, board: &Candidates, symbols: Symbols, [base, cover]: [Unit; 2]) -> Finding {
        let units = board.shape().units();
        let rest = units.cells(cover).iter().copied().filter(|&c| !units.of(c).contains(&base));
        let holds_symbol = |&cell: &Cell| !(board[cell] & symbols).is_empty();
        Finding {
            symbols,
            cells: self.cells.iter().copied().filter(holds_symbol).collect(),
            units: smallvec![base, cover],
            removals: removals(board, symbols, rest),
        }
    }
}
