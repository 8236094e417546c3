//! The 9x9 board as both kernels hold it: 27 words, one for each digit and band.
//!
//! A band is three rows. Its word has a bit for each cell where the digit may go, and a spare
//! guard bit above each row, which lets one addition test all three rows:
//!
//! ```text
//! bit  29 28.......20 19 18.......10  9  8........0
//!       G  row 2       G  row 1       G  row 0        column 0 is a row's lowest bit
//! ```

use fearless_simd::{mask8x32, prelude::*, u8x32};

use crate::grid::{Candidates, Cell, Grid, INLINE_CELLS, Puzzle, Shape, Symbols};

/// For each digit, its word in each band.
pub(crate) type Bands = [[u32; 3]; 9];

/// The first cell of each row. Multiplying a row's pattern by it repeats that in all three.
pub(crate) const EACH_ROW: u32 = 1 | 1 << 10 | 1 << 20;
pub(crate) const ROW: u32 = 0x1ff;
pub(crate) const ALL_CELLS: u32 = ROW * EACH_ROW;

/// Where a vector of 32 cells is loaded from for each band, and by how many cells that is early.
/// The last one is early so that it ends with the grid.
const LOADS: [(usize, u32); 3] = [(0, 0), (27, 0), (49, 5)];
const PLACES: [u8; 4] = [1, 2, 4, 8];

/// A cell's band, and its bit in that band's words.
fn locate(cell: Cell) -> (usize, u32) {
    let (band, within) = (cell.index() / 27, cell.index() % 27);
    (band, 1 << (within + within / 9))
}

/// The digits that a cell may hold, given by its band and bit, as the bits of [`Symbols`].
#[inline(always)]
pub(crate) fn candidates(bands: &Bands, band: usize, cell: u32) -> u64 {
    let shifted = bands.iter().rfold(0, |digits, words| 2 * digits + u64::from(words[band] & cell));
    shifted >> cell.trailing_zeros()
}

/// The other cells of a cell's row, column and box.
#[inline(always)]
pub(crate) fn peers(band: usize, cell: u32) -> [u32; 3] {
    const PEERS: [[[u32; 3]; 32]; 3] = {
        let mut table = [[[0; 3]; 32]; 3];
        let mut cell = 0;
        while cell < 81 {
            let (band, row, column) = (cell / 27, cell / 9 % 3, cell % 9);
            let (bit, in_box) = (10 * row + column, (0b111 * EACH_ROW) << (column / 3 * 3));
            table[band][bit] = [EACH_ROW << column; 3];
            table[band][bit][band] = (ROW << (10 * row) | in_box) ^ 1 << bit;
            cell += 1;
        }
        table
    };
    PEERS[band][cell.trailing_zeros() as usize]
}

pub(crate) fn from_candidates(board: &Candidates) -> Bands {
    let mut bands = Bands::default();
    for (cell, symbols) in board.iter() {
        let (band, bit) = locate(cell);
        symbols.iter().for_each(|digit| bands[digit.index()][band] |= bit);
    }
    bands
}

pub(crate) fn to_candidates(bands: &Bands) -> Candidates {
    Candidates::from_fn(Shape::CLASSIC, |cell| {
        let (band, bit) = locate(cell);
        Symbols(candidates(bands, band, bit))
    })
}

#[inline(always)]
pub(crate) fn from_puzzle<S: Simd>(simd: S, puzzle: &Puzzle) -> Bands {
    if !puzzle.pencil_marks().is_empty() {
        return from_candidates(&puzzle.candidates());
    }
    let numbers = &puzzle.givens().numbers()[..81];
    let mut bands = Bands::default();
    for (band, (first, early)) in LOADS.into_iter().enumerate() {
        let cells = u8x32::from_slice(simd, &numbers[first..first + 32]);
        let blanks = cells.simd_eq(0).to_bitmask();
        for (words, number) in bands.iter_mut().zip(1..) {
            words[band] = ((cells.simd_eq(number).to_bitmask() | blanks) >> early) as u32;
        }
    }
    for word in bands.as_flattened_mut() {
        *word = *word & ROW | (*word & ROW << 9) << 1 | (*word & ROW << 18) << 2;
    }
    bands
}

/// A grid's numbers in binary: for each of the four places, lowest first, and each band, the
/// band's 27 cells with no guard bits. This is how a grid travels to and from a GPU.
pub(crate) type Packed = [[u32; 3]; 4];

#[inline(always)]
pub(crate) fn pack<S: Simd>(simd: S, grid: &Grid) -> Packed {
    let (numbers, mut packed) = (&grid.numbers()[..81], Packed::default());
    for (band, (first, early)) in LOADS.into_iter().enumerate() {
        let cells = u8x32::from_slice(simd, &numbers[first..first + 32]);
        for (words, place) in packed.iter_mut().zip(PLACES) {
            let bits = (cells & place).simd_eq(place).to_bitmask() >> early;
            words[band] = bits as u32 & ((1 << 27) - 1);
        }
    }
    packed
}

/// The numbers may be as high as 15.
#[inline(always)]
pub(crate) fn unpack<S: Simd>(simd: S, packed: &Packed, numbers: &mut [u8; INLINE_CELLS]) {
    for band in 0..3 {
        let mut cells = u8x32::splat(simd, 0);
        for (words, place) in packed.iter().zip(PLACES) {
            cells = mask8x32::from_bitmask(simd, words[band].into()).select(cells | place, cells);
        }
        cells.store_slice(&mut numbers[27 * band..][..32]);
    }
}

/// The grid of a board on which every cell has one candidate.
#[inline(always)]
pub(crate) fn to_solution<S: Simd>(simd: S, bands: &Bands) -> Grid {
    let mut packed = Packed::default();
    for (words, place) in packed.iter_mut().zip(PLACES) {
        for (band, packed) in words.iter_mut().enumerate() {
            let digits = bands.iter().zip(1..).filter(|(_, number)| number & place != 0);
            let word = digits.fold(0, |word, (words, _)| word | words[band]);
            *packed = word & ROW | word >> 1 & ROW << 9 | word >> 2 & ROW << 18;
        }
    }
    let mut numbers = [0; INLINE_CELLS];
    unpack(simd, &packed, &mut numbers);
    Grid::classic(&numbers)
}
