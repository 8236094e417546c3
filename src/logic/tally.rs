//! Counting all symbols at once, in bit masks.

use crate::grid::Symbols;

/// How often each symbol has been seen, up to `LIMIT`: mask `i` holds those seen over `i` times.
#[derive(Clone, Copy)]
pub(super) struct Tally<const LIMIT: usize>([Symbols; LIMIT]);

impl<const LIMIT: usize> Tally<LIMIT> {
    pub const EMPTY: Self = Self([Symbols::NONE; LIMIT]);

    #[inline]
    pub fn add(&mut self, symbols: Symbols) {
        for times in (1..LIMIT).rev() {
            self.0[times] |= self.0[times - 1] & symbols;
        }
        self.0[0] |= symbols;
    }

    pub fn seen(&self) -> Symbols {
        self.more_than(0)
    }

    pub fn repeated(&self) -> Symbols {
        self.more_than(1)
    }

    pub fn more_than(&self, times: usize) -> Symbols {
        self.0[times]
    }
}
