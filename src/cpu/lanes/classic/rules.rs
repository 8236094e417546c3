//! What a round deduces.
//!
//! A *triad* is the three cells that a box shares with a row or a column. The triads of a band make
//! a 3x3 matrix, as do those of a stack, and each digit is in one triad of each of its rows and
//! columns. So a digit can be in a triad only if the other two rows can take the other two columns.
//! That covers locked candidates, and clears a solved cell's digit from its peers.

use fearless_simd::prelude::*;

use super::fields::*;
use crate::search::overlay::FULL;

/// A board's words by row, by stack, and by column in the stack.
pub type Board<S> = [[Triads<S>; 3]; 3];
/// The digits of the three triads of a row, or of a box.
pub type Triads<S> = [Word<S>; 3];

/// The digits of the solved cells: in each row's triads, and in each stack's column triads.
#[derive(Clone, Copy)]
pub struct Placed<S: Simd> {
    pub across: [Triads<S>; 3],
    pub down: [Triads<S>; 3],
}

/// Applies every rule once, and returns the lanes in which none found a contradiction.
#[inline(always)]
pub fn propagate<S: Simd, const COUNTS_TRIADS: bool>(
    board: &mut Board<S>,
    placed: &Placed<S>,
    waits: S::mask32s,
) -> S::mask32s {
    let across = band_rule::<S, COUNTS_TRIADS>(board, placed.across);
    let all = Word::<S>::splat(board[0][0][0].token(), u32::MAX);
    let kept = waits.select(all & FULL, !all);
    let (mut digits_with_room, mut cells_with_any) = (all, all);
    for stack in 0..3 {
        let mut columns = [[all; 3]; 3];
        for row in 0..3 {
            for column in 0..3 {
                columns[column][row] = board[row][stack][column] & (across[row][stack] | kept);
            }
        }
        let down = stack_rule::<S, COUNTS_TRIADS>(columns, placed.down[stack]);
        let down = [down[0] | kept, down[1] | kept, down[2] | kept];
        digits_with_room &= any_of::<S>(down);
        let movable = most_of::<S>(down);
        for (column, cells) in columns.into_iter().enumerate() {
            let alone_in_box = down[column] & !(movable | most_of::<S>(cells));
            for row in 0..3 {
                let cell = keep_hidden_single::<S>(cells[row] & down[column], alone_in_box);
                cells_with_any &= carry_if_any::<S>(cell);
                board[row][stack][column] = cell;
            }
        }
    }
    (digits_with_room | cells_with_any & GUARDS).simd_eq(FULL | GUARDS)
}

/// The digits that each row's triads may keep.
#[inline(always)]
fn band_rule<S: Simd, const COUNTS_TRIADS: bool>(
    board: &Board<S>,
    placed: [Triads<S>; 3],
) -> [Triads<S>; 3] {
    let mut rows = placed;
    for row in 0..3 {
        rows[row] = unclaimed::<S, COUNTS_TRIADS>(board[row], placed[row]);
    }
    let mut kept = rows;
    for row in 0..3 {
        let pairs = pair_up::<S>(rows[(row + 1) % 3], rows[(row + 2) % 3]);
        kept[row] = narrow::<S, COUNTS_TRIADS>(rows[row], pairs);
    }
    kept
}

/// The band rule on its side, where the rows of the matrix are the fields of a word.
#[inline(always)]
fn stack_rule<S: Simd, const COUNTS_TRIADS: bool>(
    columns: [[Word<S>; 3]; 3],
    placed: Triads<S>,
) -> Triads<S> {
    let triads = unclaimed::<S, COUNTS_TRIADS>(columns, placed);
    narrow::<S, COUNTS_TRIADS>(triads, next_band::<S>(pair_up::<S>(triads, next_band::<S>(triads))))
}

#[inline(always)]
fn next_band<S: Simd>([a, b, c]: Triads<S>) -> Triads<S> {
    [next_field::<S>(a), next_field::<S>(b), next_field::<S>(c)]
}

/// For each column of a matrix, the digits with which these two rows can take the other two.
#[inline(always)]
fn pair_up<S: Simd>([a, b, c]: Triads<S>, [x, y, z]: Triads<S>) -> Triads<S> {
    [b & z | c & y, a & z | c & x, a & y | b & x]
}

/// The digits in each of a house's triads, without those that another one has to hold. A triad
/// holds three, so if it has no more than that, it has to hold them all.
#[inline(always)]
fn unclaimed<S: Simd, const COUNTS_TRIADS: bool>(
    [a, b, c]: [[Word<S>; 3]; 3],
    mut claimed: Triads<S>,
) -> Triads<S> {
    let triads = [any_of::<S>(a), any_of::<S>(b), any_of::<S>(c)];
    if COUNTS_TRIADS {
        for (claimed, digits) in claimed.iter_mut().zip(triads) {
            *claimed |= digits & !full_if_any::<S>(without_lowest::<S>(past_two::<S>(digits)));
        }
    }
    let [x, y, z] = elsewhere::<S>(claimed);
    [triads[0] & !x, triads[1] & !y, triads[2] & !z]
}

/// Keeps the allowed digits of a house's triads. If three of them have no other triad to go to,
/// they leave no room for more.
#[inline(always)]
fn narrow<S: Simd, const COUNTS_TRIADS: bool>(
    [a, b, c]: Triads<S>,
    [x, y, z]: Triads<S>,
) -> Triads<S> {
    let mut triads = [a & x, b & y, c & z];
    if COUNTS_TRIADS {
        let movable = most_of::<S>(triads);
        for digits in &mut triads {
            *digits &= !(movable & full_if_any::<S>(past_two::<S>(*digits & !movable)));
        }
    }
    triads
}

#[inline(always)]
fn past_two<S: Simd>(word: Word<S>) -> Word<S> {
    without_lowest::<S>(without_lowest::<S>(word))
}

/// A cell that is some digit's only place loses its other candidates.
#[inline(always)]
fn keep_hidden_single<S: Simd>(cell: Word<S>, alone_in_box: Word<S>) -> Word<S> {
    cell & (alone_in_box | !full_if_any::<S>(cell & alone_in_box))
}
