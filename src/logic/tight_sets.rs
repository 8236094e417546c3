//! The search behind naked subsets, hidden subsets and fish: N items that have only N options
//! between them use all those options up.

use smallvec::SmallVec;

use super::bits::has_at_most;
use super::scan::Order;
use crate::grid::set_bits;

/// As many items as options, both as bit masks of their indices.
#[derive(Clone, Copy, Default)]
pub(super) struct TightSet {
    pub items: u64,
    pub options: u64,
}

pub(super) type TightSets = SmallVec<[TightSet; 4]>;

/// The tight sets of `SIZE` among `count` items, each of which has a mask of options.
#[inline]
pub(super) fn tight_sets<const SIZE: usize>(
    order: Order,
    count: usize,
    options_of: impl Fn(usize) -> u64,
) -> TightSets {
    let mut search = TightSearch { size: SIZE, options_of, found: TightSets::new() };
    let narrow = search.narrow_items(count);
    if !has_at_most(narrow, SIZE - 1) {
        search.complete(TightSet::default(), SIZE, narrow);
        search.found.sort_unstable_by_key(|set| order.rank_of_subset(set.items));
    }
    search.found
}

/// The sets of `missing` items that, with `taken`, have exactly `size` options; by rising mask.
pub(super) fn tight_completions(
    (taken, size): (u64, usize),
    missing: usize,
    count: usize,
    options_of: impl Fn(usize) -> u64,
) -> TightSets {
    let mut search = TightSearch { size, options_of, found: TightSets::new() };
    search.complete(TightSet { items: 0, options: taken }, missing, search.narrow_items(count));
    search.found.retain(|set| set.options.count_ones() as usize == size);
    search.found
}

struct TightSearch<F> {
    size: usize,
    options_of: F,
    found: TightSets,
}

impl<F: Fn(usize) -> u64> TightSearch<F> {
    /// Items with fewer than two options are the business of singles, and are left out.
    #[inline(always)]
    fn narrow_items(&self, count: usize) -> u64 {
        let is_narrow = |options| !has_at_most(options, 1) & has_at_most(options, self.size);
        (0..count).rfold(0, |mask, item| mask << 1 | u64::from(is_narrow((self.options_of)(item))))
    }

    /// Tries each way to add `missing` of the items in `rest` to `chosen`, the highest first.
    fn complete(&mut self, chosen: TightSet, missing: usize, rest: u64) {
        if missing == 0 {
            return self.found.push(chosen);
        }
        for item in set_bits(rest).skip(missing - 1) {
            let options = chosen.options | (self.options_of)(item);
            if has_at_most(options, self.size) {
                let lower_items = rest & ((1 << item) - 1);
                let grown = TightSet { items: chosen.items | 1 << item, options };
                self.complete(grown, missing - 1, lower_items);
            }
        }
    }
}
