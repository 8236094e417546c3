//! Counting all symbols at once, in bit masks.

use crate::grid::Symbols;

/// The symbols that have been seen, and those that have been seen more than once.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    seen: Symbols,
    repeated: Symbols,
}

impl Tally {
    pub const EMPTY: Self = Self { seen: Symbols::NONE, repeated: Symbols::NONE };

    #[inline]
    pub fn add(&mut self, symbols: Symbols) {
        self.repeated |= self.seen & symbols;
        self.seen |= symbols;
    }

    pub fn seen(&self) -> Symbols {
        self.seen
    }

    pub fn repeated(&self) -> Symbols {
        self.repeated
    }
}
