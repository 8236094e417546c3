//! Locked candidates: a symbol that a box has only where a line crosses it leaves the rest of the
//! line (pointing), and the same with line and box exchanged (claiming).

use std::ops::ControlFlow;

use smallvec::{SmallVec, smallvec};

use crate::grid::{Cell, HouseId, HouseKind, Symbol, Symbols};
use crate::logic::bits::pick;
use crate::logic::finding::{Finding, Visitor, removals};
use crate::logic::scan::{Order, Scan};
use crate::logic::tally::Tally;
use crate::logic::worksheet::Worksheet;

const CLAIMING_SURCHARGE: u8 = 2;

/// `base` has `symbol` only where `cover` crosses it, and `cover` has it elsewhere too.
#[derive(Clone, Copy)]
pub(super) struct Lock {
    pub base: HouseId,
    pub cover: HouseId,
    pub symbol: Symbol,
}

type Locks = SmallVec<[Lock; 16]>;

pub fn find(sheet: &Worksheet, scan: &Scan, visit: &mut Visitor) -> ControlFlow<()> {
    locks(sheet, scan.order).into_iter().try_for_each(|lock| {
        let (houses, pattern) = (sheet.houses(), lock.pattern(sheet));
        let in_cover = pick(houses.cells(lock.cover), sheet.places(lock.cover, lock.symbol));
        let outside_base = in_cover.filter(|&cell| !houses.of(cell).contains(&lock.base));
        visit(Finding { removals: removals(sheet, pattern.symbols, outside_base), ..pattern })
    })
}

pub(super) fn locks(sheet: &Worksheet, order: Order) -> Locks {
    let (shape, mut locks) = (sheet.shape(), Locks::new());
    find_along(sheet, HouseKind::Row, shape.box_columns(), &mut locks);
    find_along(sheet, HouseKind::Column, shape.box_rows(), &mut locks);
    locks.sort_unstable_by_key(|lock| {
        let is_claiming = lock.base.kind != HouseKind::Box;
        let (line, block) =
            if is_claiming { (lock.base, lock.cover) } else { (lock.cover, lock.base) };
        let (is_column, is_claiming) =
            (usize::from(line.kind == HouseKind::Column), is_claiming.into());
        let place = match order {
            Order::Reading => [is_column, line.index(), block.index(), is_claiming],
            Order::Explainer => [is_claiming, 1 - is_column, lock.base.index(), lock.cover.index()],
        };
        (place, lock.symbol)
    });
    locks
}

/// A segment is the cells that a line shares with a box. Lines that cross the same boxes go together.
fn find_along(sheet: &Worksheet, kind: HouseKind, segment_length: usize, locks: &mut Locks) {
    let (houses, boxes_a_line) = (sheet.houses(), sheet.shape().side() / segment_length);
    let mut segments = SmallVec::<[Symbols; 64]>::new();
    for line in houses.of_kinds([kind]) {
        let union = |cells: &[Cell]| cells.iter().fold(Symbols::NONE, |all, &it| all | sheet[it]);
        segments.extend(houses.cells(line).chunks_exact(segment_length).map(union));
    }
    // A box is crossed by as many lines as a line crosses boxes.
    for (band, segments) in segments.chunks_exact(boxes_a_line * boxes_a_line).enumerate() {
        let lines = segments.chunks_exact(boxes_a_line);
        let twice_in_line: SmallVec<[Symbols; 8]> =
            lines.clone().map(|line| repeated(line.iter().copied())).collect();
        for across in 0..boxes_a_line {
            let twice_in_box = repeated(lines.clone().map(|line| line[across]));
            for (offset, (line, &twice_in_line)) in lines.clone().zip(&twice_in_line).enumerate() {
                let in_just_one = (twice_in_line - twice_in_box) | (twice_in_box - twice_in_line);
                for symbol in (line[across] & in_just_one).iter() {
                    let line = HouseId::new(kind, band * boxes_a_line + offset);
                    let [.., block] = houses.of(houses.cells(line)[across * segment_length]);
                    let is_pointing = twice_in_line.contains(symbol);
                    let (base, cover) = if is_pointing { (block, line) } else { (line, block) };
                    locks.push(Lock { base, cover, symbol });
                }
            }
        }
    }
}

fn repeated(segments: impl Iterator<Item = Symbols>) -> Symbols {
    let mut tally = Tally::EMPTY;
    segments.for_each(|symbols| tally.add(symbols));
    tally.repeated()
}

impl Lock {
    /// A finding with nothing yet that follows from it.
    pub fn pattern(self, sheet: &Worksheet) -> Finding {
        let Self { base, cover, symbol } = self;
        Finding {
            symbols: Symbols::only(symbol),
            cells: pick(sheet.houses().cells(base), sheet.places(base, symbol)).collect(),
            houses: smallvec![base, cover],
            surcharge: if base.kind == HouseKind::Box { 0 } else { CLAIMING_SURCHARGE },
            ..Finding::default()
        }
    }
}
