//! Search with a board in each SIMD lane, as a GPU has one in each invocation.
//!
//! A [`Kernel`] does the arithmetic on all lanes at once; the [`driver`] gives each lane its stack
//! and its next task, so that no lane waits for another.

mod band_words;
mod classic;
mod driver;
mod small;

use fearless_simd::{Level, dispatch, prelude::*};

use super::Engine;
use crate::grid::{Candidates, Grid, Puzzle, Shape, set_bits};
use classic::Classic;
use driver::Driver;
use small::Small;

/// An engine for this shape in these instructions, if a kernel takes the shape.
pub(super) fn engine(level: Level, shape: Shape) -> Option<Box<dyn Engine>> {
    fn build<S: Simd>(simd: S, shape: Shape) -> Box<dyn Engine> {
        match shape {
            Shape::CLASSIC => Box::new(Driver::new(simd, Classic::new(simd))),
            _ => Box::new(Driver::new(simd, Small::new(simd, shape))),
        }
    }
    (shape.side() <= small::LARGEST_SIDE).then(|| dispatch!(level, simd => build(simd, shape)))
}

/// The boards of all lanes. Outside the kernel a board is a slice of words.
trait Kernel {
    const LANES: usize;

    fn board_words(&self) -> usize;
    fn encode_puzzle(&self, puzzle: &Puzzle, words: &mut [u32]);
    fn encode(&self, board: &Candidates, words: &mut [u32]);
    fn decode(&self, words: &[u32]) -> Candidates;

    fn load(&mut self, lane: usize, words: &[u32]);
    /// Propagates every lane once.
    fn run_round(&mut self, busy: LaneSet) -> Verdicts;
    /// Makes a stuck lane guess, and writes the branch not taken to `words`.
    fn branch(&mut self, lane: usize, words: &mut [u32]);
    fn solution(&self, lane: usize) -> Grid;
}

/// What a round found. A busy lane in none of these sets needs another round.
struct Verdicts {
    dead: LaneSet,
    solved: LaneSet,
    branched: LaneSet,
}

#[derive(Clone, Copy, Default)]
struct LaneSet(u64);

impl LaneSet {
    #[inline(always)]
    fn and<S: Simd>(self, mask: impl SimdMask<S>) -> Self {
        Self(self.0 & mask.to_bitmask())
    }

    fn is_empty(self) -> bool {
        self.0 == 0
    }

    fn len(self) -> u32 {
        self.0.count_ones()
    }

    fn insert(&mut self, lane: usize) {
        self.0 |= 1 << lane;
    }

    fn remove(&mut self, lane: usize) {
        self.0 &= !(1 << lane);
    }

    /// The others of the first `lanes` lanes.
    fn complement(self, lanes: usize) -> Self {
        Self(!self.0 & ((1 << lanes) - 1))
    }

    #[inline(always)]
    fn iter(self) -> impl Iterator<Item = usize> {
        set_bits(self.0)
    }
}
