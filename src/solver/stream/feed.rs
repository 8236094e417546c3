//! Where a stream's puzzles come from.

use std::borrow::Borrow;
use std::iter::Peekable;

use super::HasPuzzle;
use crate::grid::Puzzle;

/// A read brings at most about this many cells, whatever the grids' size.
pub(crate) const CELLS_A_READ: usize = 8192 * 81;

pub(crate) trait Feed: Send {
    type Item: HasPuzzle;

    /// Up to `most` items. It waits for one only if it `may_wait`, and never for more than one.
    fn read(&mut self, most: usize, may_wait: bool) -> Vec<Self::Item>;

    fn is_at_end(&self) -> bool;

    /// About how many items are still to come, if that can be told.
    fn items_left(&self) -> Option<u64>;
}

/// Whatever a caller keeps a puzzle in.
pub(crate) struct Given<T>(pub T);

impl<T: Borrow<Puzzle> + Send> HasPuzzle for Given<T> {
    #[inline]
    fn puzzle(&self) -> Option<&Puzzle> {
        Some(self.0.borrow())
    }
}

pub(crate) struct IteratorFeed<I: Iterator> {
    items: Peekable<I>,
    is_at_end: bool,
}

impl<I: Iterator> IteratorFeed<I> {
    pub fn new(items: I) -> Self {
        Self { items: items.peekable(), is_at_end: false }
    }
}

impl<I: Iterator<Item: HasPuzzle> + Send> Feed for IteratorFeed<I> {
    type Item = I::Item;

    fn read(&mut self, most: usize, _: bool) -> Vec<I::Item> {
        let (mut items, mut cells) = (Vec::with_capacity(most.min(self.items.size_hint().0)), 0);
        // Unlike a loop over `next`, this moves each item only once.
        self.items.by_ref().take(most).all(|item| {
            cells += item.weight();
            items.push(item);
            cells < CELLS_A_READ
        });
        self.is_at_end = self.items.peek().is_none();
        items
    }

    fn is_at_end(&self) -> bool {
        self.is_at_end
    }

    fn items_left(&self) -> Option<u64> {
        let (fewest, most) = self.items.size_hint();
        (most == Some(fewest)).then_some(fewest as u64)
    }
}
