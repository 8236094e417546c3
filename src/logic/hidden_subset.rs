//! Hidden pairs and triples: N symbols that have N places between them in a unit leave no room
//! there for other candidates.

use std::ops::ControlFlow;

use smallvec::smallvec;

use super::finding::{Finding, Visitor, removals};
use super::tight_sets::{for_each_tight_set, pick, places, rare_symbols};
use crate::grid::{Candidates, Symbols};

pub(super) fn find<const SIZE: usize>(board: &Candidates, visit: &mut Visitor) -> ControlFlow<()> {
    let units = board.shape().units();
    let all = Symbols::all(board.shape());
    units.iter().try_for_each(|unit| {
        let cells = units.cells(unit);
        let rare = rare_symbols::<SIZE>(board, cells);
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
