//! A 9x9 grid as it travels to and from a GPU.

use fearless_simd::{mask8x32, prelude::*, u8x32};

use crate::grid::{Grid, INLINE_CELLS};

/// Where a vector of 32 cells is loaded from for each band, and by how many cells that is early.
/// The last one is early so that it ends with the grid.
const LOADS: [(usize, u32); 3] = [(0, 0), (27, 0), (49, 5)];
const PLACES: [u8; 4] = [1, 2, 4, 8];

/// A grid's numbers in binary: for each of the four places, lowest first, and each band, the
/// band's 27 cells.
pub(super) type Packed = [[u32; 3]; 4];

#[inline(always)]
pub(super) fn pack<S: Simd>(simd: S, grid: &Grid) -> Packed {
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
pub(super) fn unpack<S: Simd>(simd: S, packed: &Packed, numbers: &mut [u8; INLINE_CELLS]) {
    for band in 0..3 {
        let mut cells = u8x32::splat(simd, 0);
        for (words, place) in packed.iter().zip(PLACES) {
            cells = mask8x32::from_bitmask(simd, words[band].into()).select(cells | place, cells);
        }
        cells.store_slice(&mut numbers[27 * band..][..32]);
    }
}
