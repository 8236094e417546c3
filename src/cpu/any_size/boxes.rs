//! Bit tricks on the columns of one row, all its boxes at once. A set of boxes is their last columns.

use crate::grid::Shape;

#[derive(Clone, Copy)]
pub(super) struct Boxes {
    firsts: u64,
    pub lasts: u64,
    width: usize,
}

#[inline]
pub(super) fn has_several(bits: u64) -> bool {
    bits & bits.wrapping_sub(1) != 0
}

/// The bit, if there is only one.
#[inline]
pub(super) fn if_single(bits: u64) -> u64 {
    if has_several(bits) { 0 } else { bits }
}

impl Boxes {
    pub fn new(shape: Shape) -> Self {
        let width = shape.box_columns();
        let firsts = (0..shape.box_rows()).map(|stack| 1 << (stack * width)).sum();
        Self { firsts, lasts: firsts << (width - 1), width }
    }

    /// The boxes in which there is any of these.
    #[inline]
    pub fn boxes_of(self, columns: u64) -> u64 {
        (columns | !(self.lasts - (columns & !self.lasts))) & self.lasts
    }

    /// All the columns of these boxes.
    #[inline]
    pub fn columns_of(self, boxes: u64) -> u64 {
        boxes | (boxes - (boxes >> (self.width - 1)))
    }

    /// Each box without its lowest column.
    #[inline]
    pub fn without_lowest_in_box(self, columns: u64) -> u64 {
        columns & ((columns | self.lasts) - self.firsts)
    }

    #[inline]
    pub fn alone_in_box(self, columns: u64) -> u64 {
        columns & !self.columns_of(self.boxes_of(self.without_lowest_in_box(columns)))
    }
}
