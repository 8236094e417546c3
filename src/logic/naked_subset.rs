//! Naked pairs and triples: N cells of a unit that have N candidates between them keep those
//! symbols from the rest of the unit.

use std::ops::ControlFlow;

use smallvec::smallvec;

use super::finding::{Finding, Visitor, removals};
use super::tight_sets::{for_each_tight_set, pick};
use crate::grid::{Candidates, Symbols};

pub(super) fn find<const SIZE: usize>(board: &Candidates, visit: &mut Visitor) -> ControlFlow<()> {
    let units = board.shape().units();
    units.iter().try_for_each(|unit| {
        let cells = units.cells(unit);
        let symbols_of_cells = cells.iter().map(|&cell| board[cell].0).enumerate();
        for_each_tight_set::<SIZE>(symbols_of_cells, |set| {
            let symbols = Symbols(set.options);
            let removals = removals(board, symbols, pick(cells, !set.items));
            if removals.is_empty() {
                return ControlFlow::Continue(());
            }
            let cells = pick(cells, set.items).collect();
            visit(Finding { symbols, cells, units: smallvec![unit], removals })
        })
    })
}
