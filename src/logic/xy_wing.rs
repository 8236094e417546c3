//! XY-wings: a pivot with candidates x and y sees one wing with x and z and another with y and z.
//! One of the wings is z, so z leaves every cell that sees both.

use std::ops::ControlFlow;

use smallvec::{SmallVec, smallvec};

use super::finding::{Finding, Visitor, removals};
use crate::grid::{Candidates, Cell, Units};

pub(super) fn find(board: &Candidates, visit: &mut Visitor) -> ControlFlow<()> {
    let units = board.shape().units();
    for (pivot, xy) in board.iter().filter(|(_, symbols)| symbols.len() == 2) {
        let is_wing = |&cell: &Cell| {
            (board[cell] & xy).single().is_some() && (board[cell] - xy).single().is_some()
        };
        let wings: SmallVec<[Cell; 32]> = peers(units, pivot).filter(is_wing).collect();
        for (index, &first) in wings.iter().enumerate() {
            let z = board[first] - xy;
            let yz = (xy - board[first]) | z;
            for &second in wings[index + 1..].iter().filter(|&&cell| board[cell] == yz) {
                let seeing_both =
                    peers(units, first).filter(|&cell| are_peers(units, cell, second));
                let removals = removals(board, z, seeing_both);
                if !removals.is_empty() {
                    let cells = smallvec![pivot, first, second];
                    visit(Finding { symbols: xy | z, cells, units: SmallVec::new(), removals })?;
                }
            }
        }
    }
    ControlFlow::Continue(())
}

/// The other cells of a cell's row, column and box, each once.
fn peers(units: &Units, cell: Cell) -> impl Iterator<Item = Cell> {
    let [row, column, block] = units.of(cell);
    let is_off_both_lines = move |&&other: &&Cell| {
        let [its_row, its_column, _] = units.of(other);
        its_row != row && its_column != column
    };
    let in_lines = units.cells(row).iter().chain(units.cells(column));
    let rest_of_box = units.cells(block).iter().filter(is_off_both_lines);
    in_lines.chain(rest_of_box).copied().filter(move |&other| other != cell)
}

fn are_peers(units: &Units, first: Cell, second: Cell) -> bool {
    first != second && units.of(first).into_iter().zip(units.of(second)).any(|(a, b)| a == b)
}
