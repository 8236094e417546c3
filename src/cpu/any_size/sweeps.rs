//! The any-size kernel's rules, on a board with a trail.
//!
//! Within one symbol's plane, locked candidates apply in all four ways:
//!
//! | If the symbol has only | then it leaves |
//! |---|---|
//! | one box in a row | that box's other rows |
//! | one row in a box | that row's other boxes |
//! | one band in a column | that box's other columns |
//! | one column in a box | that column's other bands |
//!
//! Repeating them also finds every hidden single. Within one row, a symbol with one place takes that
//! cell, and a cell with one symbol is that symbol's place. Each sweep first surveys, and narrows
//! only if that shows something to remove. Whatever the order of the sweeps, they end at the same
//! board or a contradiction, which is why the two twins visit the same tree.

use super::boxes::{Boxes, has_several, if_single};
use crate::grid::{Shape, Symbols, set_bits};
use crate::search::planes::Planes;

/// The house in which a contradiction was met. Rows are numbered first, then columns, then boxes.
pub(super) struct Culprit(pub usize);

#[derive(Clone, Copy)]
pub(super) struct Removal {
    pub symbol: u8,
    pub row: u8,
    pub columns: u64,
    pub is_open_guess: bool,
}

/// A row's open cells with the fewest candidates, and how many those are; 16 or more is not exact.
#[derive(Clone, Copy, Default)]
pub(super) struct Narrowest {
    pub columns: u64,
    pub width: u32,
}

/// What the survey of a symbol saw in one band.
#[derive(Clone, Copy, Default)]
struct BandNotes {
    columns: u64,
    /// The boxes in which several rows have a place, and those that are some row's only one.
    shared_boxes: u64,
    needed_boxes: u64,
}

pub(super) struct Board {
    pub planes: Planes,
    pub trail: Vec<Removal>,
    pub narrowest: [Narrowest; Shape::MAX_SIDE],
    /// Those that have changed since they were last swept.
    pub changed_symbols: u64,
    pub changed_rows: u64,
    boxes: Boxes,
    bands: [BandNotes; Shape::MAX_SIDE / 2],
}

#[inline]
fn blame(is_at_fault: bool, house: impl FnOnce() -> usize) -> Result<(), Culprit> {
    if is_at_fault { Err(Culprit(house())) } else { Ok(()) }
}

fn lowest_index(bits: u64) -> usize {
    bits.trailing_zeros() as usize
}

pub(super) fn column_house(shape: Shape, column: usize) -> usize {
    shape.side() + column
}

pub(super) fn box_house(shape: Shape, row: usize, column: usize) -> usize {
    2 * shape.side() + row - row % shape.box_rows() + column / shape.box_columns()
}

impl Board {
    pub fn new(planes: Planes) -> Self {
        let Symbols(all) = Symbols::all(planes.shape);
        Self {
            trail: Vec::new(),
            narrowest: [Narrowest::default(); _],
            changed_symbols: all,
            changed_rows: all,
            boxes: Boxes::new(planes.shape),
            bands: [BandNotes::default(); _],
            planes,
        }
    }

    /// Leaves the symbol only `kept` of its places in the row.
    #[inline]
    pub fn narrow(&mut self, symbol: usize, row: usize, kept: u64, is_open_guess: bool) {
        let columns = std::mem::replace(&mut self.planes[(symbol, row)], kept) ^ kept;
        self.changed_symbols |= 1 << symbol;
        self.changed_rows |= 1 << row;
        self.trail.push(Removal { symbol: symbol as u8, row: row as u8, columns, is_open_guess });
    }

    pub fn propagate(&mut self) -> Result<(), Culprit> {
        // Going round in turn lets each gather several changes before it is swept again.
        while self.changed_symbols | self.changed_rows != 0 {
            for symbol in set_bits(std::mem::take(&mut self.changed_symbols)) {
                if let Some(columns) = self.survey_symbol(symbol)? {
                    self.narrow_symbol(symbol, columns)?;
                }
            }
            for row in set_bits(std::mem::take(&mut self.changed_rows)) {
                if let Some(cells) = self.survey_row(row)? {
                    self.narrow_row(row, cells)?;
                }
            }
        }
        Ok(())
    }

    /// If any place can be removed: the columns that are open in several bands, and those that a box
    /// needs.
    fn survey_symbol(&mut self, symbol: usize) -> Result<Option<[u64; 2]>, Culprit> {
        let (shape, masks) = (self.planes.shape, self.boxes);
        let plane = &self.planes.words[symbol * shape.side()..][..shape.side()];
        let [mut seen, mut crowded, mut removable, mut shared_columns, mut needed_columns] = [0; 5];
        for (band, rows) in plane.chunks_exact(shape.box_rows()).enumerate() {
            let (first_row, mut notes) = (band * shape.box_rows(), BandNotes::default());
            let [mut needed, mut boxes, mut beside_others] = [0; 3];
            for (row, &here) in (first_row..).zip(rows) {
                let in_boxes = masks.boxes_of(here);
                let only_box = if_single(in_boxes);
                blame((here == 0) | (only_box & notes.needed_boxes != 0), || row)?;
                notes.columns |= here;
                needed |= if_single(here);
                notes.shared_boxes |= boxes & in_boxes;
                boxes |= in_boxes;
                notes.needed_boxes |= only_box;
                beside_others |= in_boxes ^ only_box;
            }
            let alone = masks.alone_in_box(notes.columns);
            let (missing, contested) = (masks.lasts & !boxes, (needed | alone) & needed_columns);
            blame(missing != 0, || box_house(shape, first_row, lowest_index(missing)))?;
            blame(contested != 0, || column_house(shape, lowest_index(contested)))?;
            removable |=
                notes.needed_boxes & notes.shared_boxes | beside_others & !notes.shared_boxes;
            crowded |= notes.columns & !alone;
            needed_columns |= needed | alone;
            shared_columns |= seen & notes.columns;
            seen |= notes.columns;
            self.bands[band] = notes;
        }
        let missing = Symbols::all(shape).0 & !seen;
        blame(missing != 0, || column_house(shape, lowest_index(missing)))?;
        removable |= needed_columns & shared_columns | crowded & !shared_columns;
        Ok((removable != 0).then_some([shared_columns, needed_columns]))
    }

    fn narrow_symbol(&mut self, symbol: usize, [shared, needed]: [u64; 2]) -> Result<(), Culprit> {
        let (shape, masks) = (self.planes.shape, self.boxes);
        for band in 0..shape.box_columns() {
            let (first_row, notes) = (band * shape.box_rows(), self.bands[band]);
            let confined = notes.columns & !shared;
            let rivals = masks.without_lowest_in_box(confined);
            blame(rivals != 0, || box_house(shape, first_row, lowest_index(rivals)))?;
            let allowed = confined | !masks.columns_of(masks.boxes_of(confined));
            let taken = needed & !masks.alone_in_box(notes.columns);
            let needed_boxes = masks.columns_of(notes.needed_boxes);
            for row in first_row..first_row + shape.box_rows() {
                let here = self.planes[(symbol, row)];
                let in_boxes = masks.boxes_of(here);
                let only_here = in_boxes & !notes.shared_boxes;
                let mut kept = here & allowed & if has_several(here) { !taken } else { !0 };
                kept &= if has_several(in_boxes) { !needed_boxes } else { !0 };
                kept &= if only_here != 0 { masks.columns_of(only_here) } else { !0 };
                blame((kept == 0) | has_several(only_here), || row)?;
                if kept != here {
                    self.narrow(symbol, row, kept, false);
                }
            }
        }
        Ok(())
    }

    /// If any candidate can be removed: the cells that a symbol has no choice but to take, and those
    /// that have no choice of symbol.
    fn survey_row(&mut self, row: usize) -> Result<Option<[u64; 2]>, Culprit> {
        let shape = self.planes.shape;
        // The binary places of each cell's count, which sticks at 16 and above.
        let [mut ones, mut twos, mut fours, mut eights, mut more] = [0; 5];
        let (mut placed, mut contested) = (0, 0);
        for &here in self.planes.words[row..].iter().step_by(shape.side()) {
            contested |= placed & if_single(here);
            placed |= if_single(here);
            more |= here & ones & twos & fours & eights;
            eights ^= here & ones & twos & fours;
            fours ^= here & ones & twos;
            twos ^= here & ones;
            ones ^= here;
        }
        let open = twos | fours | eights | more;
        let faults = contested | Symbols::all(shape).0 & !(ones | open);
        blame(faults != 0, || self.house_of_cell(row, lowest_index(faults)))?;

        let prefer_zero = |Narrowest { columns, width }, place: u64| match columns & !place {
            0 => Narrowest { columns, width: 2 * width + 1 },
            columns => Narrowest { columns, width: 2 * width },
        };
        let all = Narrowest { columns: open, width: 0 };
        self.narrowest[row] = [more, eights, fours, twos, ones].into_iter().fold(all, prefer_zero);
        let singles = ones & !open;
        Ok((placed != singles).then_some([placed, singles]))
    }

    /// A cell's contradiction is blamed on each of its houses in turn.
    fn house_of_cell(&self, row: usize, column: usize) -> usize {
        let shape = self.planes.shape;
        [row, column_house(shape, column), box_house(shape, row, column)][self.trail.len() % 3]
    }

    fn narrow_row(&mut self, row: usize, [placed, singles]: [u64; 2]) -> Result<(), Culprit> {
        for symbol in 0..self.planes.shape.side() {
            let here = self.planes[(symbol, row)];
            let forced = here & singles;
            let kept = if forced == 0 { here & !placed } else { forced };
            blame(has_several(forced), || row)?;
            if has_several(here) & (kept != here) {
                blame(kept == 0, || row)?;
                self.narrow(symbol, row, kept, false);
            }
        }
        Ok(())
    }
}
