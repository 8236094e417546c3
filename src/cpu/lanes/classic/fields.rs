//! Bit tricks on words of three [fields](crate::search::overlay), a board a lane.
//! `shaders/classic.wgsl` has the same functions.
//!
//! Everything in the kernel must be inlined into its caller, which is where the instruction set is
//! enabled; that is why there are no closures.

use fearless_simd::prelude::*;

use crate::search::overlay::{EACH_FIELD, FIELD_BITS, FULL};

pub type Word<S> = <S as Simd>::u32s;

pub const GUARDS: u32 = EACH_FIELD << 9;

/// Rotates the fields, so that each holds the one after it. Leaves junk above the third.
#[inline(always)]
pub fn next_field<S: Simd>(word: Word<S>) -> Word<S> {
    word >> FIELD_BITS | word << (2 * FIELD_BITS)
}

/// Each field without its lowest bit.
#[inline(always)]
pub fn without_lowest<S: Simd>(word: Word<S>) -> Word<S> {
    word & (word + FULL)
}

/// The guard of each field that is not empty, among junk.
#[inline(always)]
pub fn carry_if_any<S: Simd>(word: Word<S>) -> Word<S> {
    word + FULL
}

/// All the bits of each field that is not empty.
#[inline(always)]
pub fn full_if_any<S: Simd>(word: Word<S>) -> Word<S> {
    let guards = carry_if_any::<S>(word) & GUARDS;
    guards - (guards >> 9)
}

#[inline(always)]
pub fn any_of<S: Simd>([a, b, c]: [Word<S>; 3]) -> Word<S> {
    a | b | c
}

/// The bits that are in at least two of the words.
#[inline(always)]
pub fn most_of<S: Simd>([a, b, c]: [Word<S>; 3]) -> Word<S> {
    a & b | (a | b) & c
}

/// For each of three words, the bits of the other two.
#[inline(always)]
pub fn elsewhere<S: Simd>([a, b, c]: [Word<S>; 3]) -> [Word<S>; 3] {
    [b | c, a | c, a | b]
}
