//! The search behind naked subsets, hidden subsets and fish: N items that have only N options
//! between them use all those options up.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::tally::Tally;
use crate::grid::{Candidates, Cell, Shape, Symbol, Symbols, set_bits};

const LARGEST_SIZE: usize = 3;

/// As many items as options, both as bit masks of their indices.
#[derive(Clone, Copy, Default)]
pub(super) struct TightSet {
    pub items: u64,
    pub options: u64,
}

/// Visits each tight set of `SIZE` items, given as their indices and masks of options. Items with
/// fewer than two options are the business of singles, and are left out.
pub(super) fn for_each_tight_set<const SIZE: usize>(
    items: impl Iterator<Item = (usize, u64)>,
    mut visit: impl FnMut(TightSet) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut narrow = SmallVec::<[TightSet; Shape::MAX_SIDE]>::new();
    for (index, options) in items {
        if !has_at_most(options, 1) & has_at_most(options, SIZE) {
            narrow.push(TightSet { items: 1 << index, options });
        }
    }
    complete::<SIZE>(TightSet::default(), SIZE, &narrow, &mut visit)
}

/// Tries each way to add `missing` more of `rest` to `chosen`.
fn complete<const SIZE: usize>(
    chosen: TightSet,
    missing: usize,
    mut rest: &[TightSet],
    visit: &mut impl FnMut(TightSet) -> ControlFlow<()>,
) -> ControlFlow<()> {
    while rest.len() >= missing
        && let Some(next) = rest.split_off_first()
    {
        let grown =
            TightSet { items: chosen.items | next.items, options: chosen.options | next.options };
        if has_at_most(grown.options, SIZE) {
            match missing {
                1 => visit(grown)?,
                _ => complete::<SIZE>(grown, missing - 1, rest, visit)?,
            }
        }
    }
    ControlFlow::Continue(())
}

/// The symbols with two to `SIZE` places among `cells`: the only ones a tight set can be about.
pub(super) fn rare_symbols<const SIZE: usize>(board: &Candidates, cells: &[Cell]) -> Symbols {
    let mut tally = Tally::<{ LARGEST_SIZE + 1 }>::EMPTY;
    cells.iter().for_each(|&cell| tally.add(board[cell]));
    tally.repeated() - tally.more_than(SIZE)
}

/// Which of `cells` may hold `symbol`, as a mask of their indices.
pub(super) fn places(board: &Candidates, cells: &[Cell], symbol: Symbol) -> u64 {
    cells.iter().rfold(0, |mask, &cell| mask << 1 | u64::from(board[cell].contains(symbol)))
}

/// The elements of `list` whose indices are in `mask`.
pub(super) fn pick<T: Copy>(list: &[T], mask: u64) -> impl Iterator<Item = T> + Clone {
    set_bits(mask).take_while(|&index| index < list.len()).map(|index| list[index])
}

/// For a small `count` this beats counting, which baseline x86-64 has no instruction for.
#[inline]
fn has_at_most(bits: u64, count: usize) -> bool {
    (0..count).fold(bits, |rest, _| rest & rest.wrapping_sub(1)) == 0
}
