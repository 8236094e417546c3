//! Masks of indices: of a house's seats, of lines, or of symbols.

use crate::grid::set_bits;

/// For a small `count` this beats counting, which baseline x86-64 has no instruction for.
#[inline]
pub(super) fn has_at_most(bits: u64, count: usize) -> bool {
    (0..count).fold(bits, |rest, _| rest & rest.wrapping_sub(1)) == 0
}

#[inline]
pub(super) fn has_exactly(bits: u64, count: usize) -> bool {
    has_at_most(bits, count) & !has_at_most(bits, count - 1)
}

/// The indices of the items that pass a test.
#[inline]
pub(super) fn mask_where<T: Copy>(items: &[T], test: impl Fn(T) -> bool) -> u64 {
    items.iter().rfold(0, |mask, &item| mask << 1 | u64::from(test(item)))
}

/// The elements of `list` whose indices are in `mask`.
#[inline]
pub(super) fn pick<T: Copy>(list: &[T], mask: u64) -> impl Iterator<Item = T> + Clone {
    set_bits(mask).take_while(|&index| index < list.len()).map(|index| list[index])
}
