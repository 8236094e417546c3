//! Search with a board in each SIMD lane, as a GPU has one in each invocation.
//!
//! A [`Kernel`] does the arithmetic on all lanes at once; the [`driver`] gives each lane its stack
//! and its next task, so that no lane waits for another.

mod classic;
mod driver;
mod lane;
mod small;
mod yardstick;

use fearless_simd::{Level, dispatch, prelude::*};

use super::Engine;
use crate::grid::{Candidates, Grid, Puzzle, Shape, set_bits};
use crate::search::ClassicKernel;
use classic::Classic;
use driver::Driver;
use lane::Lane;
use small::Small;
use yardstick::Yardstick;

/// An engine for this shape in these instructions, if a kernel takes the shape.
pub(super) fn engine(level: Level, shape: Shape, kernel: ClassicKernel) -> Option<Box<dyn Engine>> {
    fn build<S: Simd>(simd: S, shape: Shape, kernel: ClassicKernel) -> Box<dyn Engine> {
        match kernel {
            _ if shape != Shape::CLASSIC => Box::new(Driver::new(simd, Small::new(simd, shape))),
            ClassicKernel::Yardstick => Box::new(Driver::new(simd, Yardstick::new(simd))),
            _ => Box::new(Driver::new(simd, Classic::new(simd, kernel == ClassicKernel::Thorough))),
        }
    }
    let is_small = shape.side() <= small::LARGEST_SIDE;
    is_small.then(|| dispatch!(level, simd => build(simd, shape, kernel)))
}

/// The boards of all lanes. Outside the kernel a board is a slice of words.
trait Kernel {
    const LANES: usize;

    fn board_words(&self) -> usize;
    fn encode_puzzle(&self, puzzle: &Puzzle, words: &mut [u32]);
    fn encode(&self, board: &Candidates, words: &mut [u32]);
    fn decode(&self, words: &[u32]) -> Candidates;

    fn load(&mut self, lane: usize, words: &[u32]);
    /// Propagates every lane once. One that is stuck guesses, and opens a branch for the rest.
    fn run_round(&mut self, busy: LaneSet, lanes: &mut [Lane]) -> Ends;
    fn solution(&self, lane: usize) -> Grid;
}

/// The lanes whose boards a round has ended.
struct Ends {
    dead: LaneSet,
    solved: LaneSet,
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
