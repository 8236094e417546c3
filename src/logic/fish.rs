//! X-wings and swordfish: N lines that have a symbol in only N crossing lines supply it to all of
//! those, so it leaves their other cells.

use std::ops::ControlFlow;

use super::finding::{Finding, Visitor, removals};
use super::tight_sets::{TightSet, for_each_tight_set, pick, places, rare_symbols};
use crate::grid::{Candidates, Shape, Symbol, Symbols, Unit, UnitKind, set_bits};

pub(super) fn find<const SIZE: usize>(board: &Candidates, visit: &mut Visitor) -> ControlFlow<()> {
    find_across::<SIZE>(board, [UnitKind::Row, UnitKind::Column], visit)?;
    find_across::<SIZE>(board, [UnitKind::Column, UnitKind::Row], visit)
}

fn find_across<const SIZE: usize>(
    board: &Candidates,
    kinds @ [base, _]: [UnitKind; 2],
    visit: &mut Visitor,
) -> ControlFlow<()> {
    let shape = board.shape();
    let cells_of = |line| shape.units().cells(Unit::new(base, line));
    let mut rare_in = [Symbols::NONE; Shape::MAX_SIDE];
    for (line, rare) in rare_in[..shape.side()].iter_mut().enumerate() {
        *rare = rare_symbols::<SIZE>(board, cells_of(line));
    }
    Symbols::all(shape).iter().try_for_each(|symbol| {
        let lines = (0..shape.side()).filter(|&line| rare_in[line].contains(symbol));
        let places_in_lines = lines.map(|line| (line, places(board, cells_of(line), symbol)));
        for_each_tight_set::<SIZE>(places_in_lines, |set| {
            finding(board, symbol, kinds, set).map_or(ControlFlow::Continue(()), &mut *visit)
        })
    })
}

/// The items of `set` are the base lines, and its options the cover lines that cross them.
fn finding(
    board: &Candidates,
    symbol: Symbol,
    [base, cover]: [UnitKind; 2],
    set: TightSet,
) -> Option<Finding> {
    let (units, symbols) = (board.shape().units(), Symbols::only(symbol));
    let bases = set_bits(set.items).map(|index| Unit::new(base, index));
    let covers = set_bits(set.options).map(|index| Unit::new(cover, index));
    let outside = covers.clone().flat_map(|line| pick(units.cells(line), !set.items));
    let inside = bases.clone().flat_map(|line| pick(units.cells(line), set.options));
    let removals = removals(board, symbols, outside);
    (!removals.is_empty()).then(|| Finding {
        symbols,
        cells: inside.filter(|&cell| board[cell].contains(symbol)).collect(),
        units: bases.chain(covers).collect(),
        removals,
    })
}
