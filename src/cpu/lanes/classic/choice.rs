//! Where a stuck board branches: of the cells with the fewest candidates, in the one with the most
//! unsolved peers.

use fearless_simd::prelude::*;

use super::fields::*;
use super::rules::Board;
use crate::search::overlay::{EACH_FIELD, FULL};

/// A set of cells has a word for each row of a band, and in its fields a bit for each column.
pub type Cells<S> = [Word<S>; 3];

pub const FIRST_COLUMNS: u32 = 0b001_001_001 * EACH_FIELD;
const LAST_COLUMNS: u32 = FIRST_COLUMNS << 2;
const LAST_BOX: u32 = 0b111_000_000 * EACH_FIELD;

/// Adds the next column to a row of a set: the cells whose fields in `word` are not empty.
#[inline(always)]
fn push_column<S: Simd>(row: &mut Word<S>, word: Word<S>) {
    *row = (*row | carry_if_any::<S>(word) & GUARDS) >> 1;
}

#[inline(always)]
pub fn choose_cell<S: Simd>(board: &Board<S>) -> Cells<S> {
    let none = [Word::<S>::splat(board[0][0][0].token(), 0); 3];
    let [mut open, mut past_two, mut past_three] = [none; 3];
    for column in 0..9 {
        for row in 0..3 {
            let mut rest = board[row].as_flattened()[column];
            for cells in [&mut open, &mut past_two, &mut past_three] {
                rest = without_lowest::<S>(rest);
                push_column::<S>(&mut cells[row], rest);
            }
        }
    }
    let narrowest = prefer::<S>(prefer::<S>(open, others::<S>(past_three)), others::<S>(past_two));
    first_cell::<S>(busiest::<S>(narrowest, open))
}

#[inline(always)]
pub fn others<S: Simd>([a, b, c]: Cells<S>) -> Cells<S> {
    [!a, !b, !c]
}

/// Those of `cells` with the most peers in `open`.
#[inline(always)]
pub fn busiest<S: Simd>(cells: Cells<S>, open: Cells<S>) -> Cells<S> {
    let [ones, twos, fours, eights, sixteens] = open_peer_counts::<S>(open);
    let best = prefer::<S>(prefer::<S>(prefer::<S>(cells, sixteens), eights), fours);
    prefer::<S>(prefer::<S>(best, twos), ones)
}

/// Rotates the three boxes of a set's row. Leaves junk in the guard bits.
#[inline(always)]
pub fn next_box<S: Simd>(row: Word<S>) -> Word<S> {
    row << 6 & LAST_BOX | row >> 3 & !LAST_BOX
}

/// Rotates the three columns of each box. Leaves junk in the guard bits.
#[inline(always)]
pub fn next_column<S: Simd>(row: Word<S>) -> Word<S> {
    row << 2 & LAST_COLUMNS | row >> 1 & !LAST_COLUMNS
}

/// Adds three bits in each position; the sum is its ones and its twos.
#[inline(always)]
fn add<S: Simd>(a: Word<S>, b: Word<S>, c: Word<S>) -> [Word<S>; 2] {
    [a ^ b ^ c, most_of::<S>([a, b, c])]
}

/// Adds up one binary place of five column triads: three in a box, and two in the other bands.
#[inline(always)]
fn add_column_triads<S: Simd>(own: Word<S>) -> [Word<S>; 3] {
    let (beside, below) = (next_column::<S>(own), next_field::<S>(own) & FULL);
    let [in_box, first_carry] = add::<S>(own, beside, next_column::<S>(beside));
    let [ones, second_carry] = add::<S>(in_box, below, next_field::<S>(below));
    [ones, first_carry ^ second_carry, first_carry & second_carry]
}

/// For every cell, how many cells of `open` are in its row, column or box: the five binary places
/// of that number, lowest first, each as a set of cells. There is junk outside the cells.
#[inline(always)]
fn open_peer_counts<S: Simd>(open: Cells<S>) -> [Cells<S>; 5] {
    let [low, high] = add::<S>(open[0], open[1], open[2]);
    let ([ones, twos, fours], high) = (add_column_triads::<S>(low), add_column_triads::<S>(high));
    let [fours, carry] = add::<S>(fours, high[1], twos & high[0]);
    let (twos, eights) = (twos ^ high[0], high[2] | carry);

    // Each row then adds its triads in the other two boxes.
    let mut places = [open; 5];
    for row in 0..3 {
        let beside = next_column::<S>(open[row]);
        let [low, high] = add::<S>(open[row], beside, next_column::<S>(beside));
        let (low, high) = (next_box::<S>(low), next_box::<S>(high));
        let [ones, to_twos] = add::<S>(ones, low, next_box::<S>(low));
        let [twos, to_fours] = add::<S>(twos, high, next_box::<S>(high));
        let [fours, to_eights] = add::<S>(fours, to_fours, twos & to_twos);
        let count = [ones, twos ^ to_twos, fours, eights ^ to_eights, eights & to_eights];
        for place in 0..5 {
            places[place][row] = count[place];
        }
    }
    places
}

/// Those of `cells` that are in `preferred`, or all of them if none is.
#[inline(always)]
pub fn prefer<S: Simd>(cells: Cells<S>, preferred: Cells<S>) -> Cells<S> {
    let both = [cells[0] & preferred[0], cells[1] & preferred[1], cells[2] & preferred[2]];
    let none = any_of::<S>(both).simd_eq(0);
    [none.select(cells[0], both[0]), none.select(cells[1], both[1]), none.select(cells[2], both[2])]
}

#[inline(always)]
pub fn first_cell<S: Simd>([a, b, c]: Cells<S>) -> Cells<S> {
    let none = Word::<S>::splat(a.token(), 0);
    let (b, c) = (a.simd_eq(0).select(b, none), (a | b).simd_eq(0).select(c, none));
    [a & (none - a), b & (none - b), c & (none - c)]
}
