//! Hidden pairs and triples: N symbols that have N places between them in a unit leave no room
//! there for other candidates.

use std::ops::ControlFlow;

use smallvec::smallvec;

use super::finding::{Finding, Visitor, removals};
use super::tally::Tally;
use super::tight_sets::{for_each_tight_set, pick};
use crate::grid::{Candidates, Cell, Symbol, Symbols};

pub(super) fn find<const SIZE: usize>(board: &Candidates, visit: &mut Visitor) -> ControlFlow<()> {
    let units = board.shape().units();
    let all = Symbols::all(board.shape());
    units.iter().try_for_each(|unit| {
        let cells = units.cells(unit);
        let tally: Tally<4> = cells.iter().map(|&cell| board[cell]).collect();
        let rare = tally.repeated() - tally.more_than(SIZE);
        if rare.len() < SIZE {
            return ControlFlow::Continue(());
        }
        let places_of_symbols =
            rare.iter().map(|symbol| (symbol.index(), places(board, cells, symbol)));
        for_each_tight_set::<SIZE>(places_of_symbols, |set| {
            let (symbols, cells) = (Symbols(set.items), pick(cells, set.options));
            let removals = removals(board, all - symbols, cells.clone());
            if removals.is_empty() {
                return ControlFlow::Continue(());
            }
            visit(Finding { symbols, cells: cells.collect(), units: smallvec![unit], removals })
        })
    })
}

/// Which of `cells` may hold `symbol`, as a mask of their indices.
pub(super) fn places(board: &Candidates, cells: &[Cell], symbol: Symbol) -> u64 {
    cells.iter().rfold(0, |mask, &cell| mask << 1 | u64::from(board[cell].contains(symbol)))
}
