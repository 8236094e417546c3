//! Bit tricks on the words of a 9x9 board, a board a lane. See [`bands`](crate::search::bands)
//! for the layout; `shaders/classic.wgsl` has the same functions.
//!
//! Three words, one for each band, make a set of cells. Everything here must be inlined into its
//! caller, which is where the instruction set is enabled; that is why there are no closures.

use fearless_simd::prelude::*;

use crate::search::bands::{ALL_CELLS, EACH_ROW, ROW};

pub type Word<S> = <S as Simd>::u32s;
pub type Cells<S> = [Word<S>; 3];

/// The first column of each stack of three.
pub const EACH_STACK: u32 = 0b001_001_001;
const FIRST_COLUMNS: u32 = EACH_STACK * EACH_ROW;
const LAST_BOX: u32 = 0b111_000_000 * EACH_ROW;
const GUARDS: u32 = EACH_ROW << 9;

/// Rotates the rows, so that each holds the one after it. Leaves junk above the third.
#[inline(always)]
fn next_row<S: Simd>(word: Word<S>) -> Word<S> {
    word >> 10 | word << 20
}

/// Rotates the three boxes of each row. Leaves junk in the guard bits.
#[inline(always)]
fn next_box<S: Simd>(word: Word<S>) -> Word<S> {
    word << 6 & LAST_BOX | word >> 3 & !LAST_BOX
}

/// Rotates the three columns of each box. Leaves junk in the guard bits.
#[inline(always)]
fn next_column<S: Simd>(word: Word<S>) -> Word<S> {
    const LAST_COLUMNS: u32 = FIRST_COLUMNS << 2;
    word << 2 & LAST_COLUMNS | word >> 1 & !LAST_COLUMNS
}

/// All the cells of each row that is not empty.
#[inline(always)]
fn occupied_rows<S: Simd>(word: Word<S>) -> Word<S> {
    let guards = (word + ALL_CELLS) & GUARDS;
    guards - (guards >> 9)
}

/// Each row without its lowest cell.
#[inline(always)]
fn without_lowest<S: Simd>(word: Word<S>) -> Word<S> {
    word & (word + ALL_CELLS)
}

/// The cells that are the digit's only place in their row.
#[inline(always)]
pub fn alone_in_row<S: Simd>(word: Word<S>) -> Word<S> {
    word & !occupied_rows::<S>(without_lowest::<S>(word))
}

/// A row in which a solved cell holds the digit keeps only that cell. If there are two, it keeps
/// the first; the second is then left empty, which is the contradiction.
#[inline(always)]
pub fn keep_naked_singles<S: Simd>(word: Word<S>, open: Word<S>) -> Word<S> {
    let singles = word & !open;
    word & !occupied_rows::<S>(singles) | singles ^ without_lowest::<S>(singles)
}

/// A digit meets a band's rows and boxes in a permutation, so it can be in a row of a box only if
/// the other two rows can take the other two boxes. That covers locked candidates and the hidden
/// singles of boxes. The three bands' 3x3 matrices are interleaved in one word.
#[inline(always)]
pub fn band_rule<S: Simd>([a, b, c]: Cells<S>) -> Cells<S> {
    let matrices = (a | a >> 1 | a >> 2) & FIRST_COLUMNS
        | (b << 1 | b | b >> 1) & FIRST_COLUMNS << 1
        | (c << 2 | c << 1 | c) & FIRST_COLUMNS << 2;
    let minors = pair_up::<S>(matrices, next_box::<S>(matrices));
    let allowed = next_row::<S>(next_box::<S>(minors));
    let (x, y, z) =
        (allowed & FIRST_COLUMNS, allowed & FIRST_COLUMNS << 1, allowed & FIRST_COLUMNS << 2);
    [a & ((x << 3) - x), b & ((y << 2) - (y >> 1)), c & ((z << 1) - (z >> 2))]
}

/// The band rule on its side: a digit meets a stack's bands and columns in a permutation. Also
/// returns the stacks that have one, as bits of [`EACH_STACK`] among junk.
#[inline(always)]
pub fn stack_rule<S: Simd>([a, b, c]: Cells<S>) -> (Cells<S>, Word<S>) {
    let matrices = (a | a >> 10 | a >> 20) & ROW
        | (b << 10 | b | b >> 10) & ROW << 10
        | (c << 20 | c << 10 | c) & ROW << 20;
    let minors = pair_up::<S>(matrices, next_column::<S>(matrices));
    let allowed = matrices & next_row::<S>(next_column::<S>(minors));
    let (x, y, z) = (allowed & ROW, allowed & ROW << 10, allowed & ROW << 20);
    let cells =
        [a & (x | x << 10 | x << 20), b & (y >> 10 | y | y << 10), c & (z >> 20 | z >> 10 | z)];
    (cells, x | x >> 1 | x >> 2)
}

/// For each entry of a 3x3 matrix, whether the 2x2 block that starts there has a full diagonal.
#[inline(always)]
fn pair_up<S: Simd>(matrix: Word<S>, next_across: Word<S>) -> Word<S> {
    matrix & next_row::<S>(next_across) | next_across & next_row::<S>(matrix)
}

/// Adds three bits in each position; the sum is its ones and its twos.
#[inline(always)]
fn add<S: Simd>(a: Word<S>, b: Word<S>, c: Word<S>) -> [Word<S>; 2] {
    [a ^ b ^ c, a & b | (a ^ b) & c]
}

/// For every cell, how many cells of `open` are in its row, column or box: the five binary places
/// of that number, lowest first, each as a set of cells. There is junk outside the cells.
#[inline(always)]
pub fn open_peer_counts<S: Simd>(open: Cells<S>) -> [Cells<S>; 5] {
    let mut in_box_column = [[open[0]; 2]; 3];
    for band in 0..3 {
        let word = open[band];
        let [ones, twos] = add::<S>(word, next_row::<S>(word), word >> 20 | word << 10);
        in_box_column[band] = [ones & ALL_CELLS, twos & ALL_CELLS];
    }
    let mut places = [open; 5];
    for band in 0..3 {
        let beside = next_column::<S>(open[band]);
        let in_box_row = add::<S>(open[band], beside, next_column::<S>(beside));
        // Seven triples of cells make up the peers: three in the box, two across, two down.
        let mut sums = [[beside; 3]; 2];
        for place in 0..2 {
            let own = in_box_column[band][place];
            let (beside, across) = (next_column::<S>(own), next_box::<S>(in_box_row[place]));
            let [in_box, carry_a] = add::<S>(own, beside, next_column::<S>(beside));
            let [with_row, carry_b] = add::<S>(in_box, across, next_box::<S>(across));
            let (below, above) = (in_box_column[(band + 1) % 3], in_box_column[(band + 2) % 3]);
            let [total, carry_c] = add::<S>(with_row, below[place], above[place]);
            let [twos, fours] = add::<S>(carry_a, carry_b, carry_c);
            sums[place] = [total, twos, fours];
        }
        let [[ones, twos_a, fours_a], [twos_b, fours_b, eights]] = sums;
        let [fours, carry] = add::<S>(fours_a, fours_b, twos_a & twos_b);
        let count = [ones, twos_a ^ twos_b, fours, eights ^ carry, eights & carry];
        for place in 0..5 {
            places[place][band] = count[place];
        }
    }
    places
}

/// Those of `cells` that are in `preferred`, or all of them if none is.
#[inline(always)]
pub fn prefer<S: Simd>(cells: Cells<S>, preferred: Cells<S>) -> Cells<S> {
    let both = [cells[0] & preferred[0], cells[1] & preferred[1], cells[2] & preferred[2]];
    let none = any_band::<S>(both).simd_eq(0);
    [none.select(cells[0], both[0]), none.select(cells[1], both[1]), none.select(cells[2], both[2])]
}

#[inline(always)]
pub fn first_cell<S: Simd>([a, b, c]: Cells<S>) -> Cells<S> {
    let none = Word::<S>::splat(a.token(), 0);
    let (b, c) = (a.simd_eq(0).select(b, none), (a | b).simd_eq(0).select(c, none));
    [a & (none - a), b & (none - b), c & (none - c)]
}

#[inline(always)]
pub fn any_band<S: Simd>([a, b, c]: Cells<S>) -> Word<S> {
    a | b | c
}

#[inline(always)]
pub fn is_every_cell<S: Simd>([a, b, c]: Cells<S>) -> S::mask32s {
    (a & b & c).simd_eq(ALL_CELLS)
}

#[inline(always)]
pub fn are_equal<S: Simd>(a: Cells<S>, b: Cells<S>) -> S::mask32s {
    any_band::<S>([a[0] ^ b[0], a[1] ^ b[1], a[2] ^ b[2]]).simd_eq(0)
}

#[inline(always)]
pub fn either<S: Simd>(a: Cells<S>, b: Cells<S>) -> Cells<S> {
    [a[0] | b[0], a[1] | b[1], a[2] | b[2]]
}
