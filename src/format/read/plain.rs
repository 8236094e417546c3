//! The fast path, for puzzles that are nothing but their cells in `1-9A-Z` and one kind of blank.
//!
//! It leaves whatever it is unsure of to the other stages.

use fearless_simd::{Level, dispatch};

use super::{input::Input, options::Content, record::Record, token::side_of};
use crate::format::alphabet::Alphabet;
use crate::grid::{Grid, INLINE_CELLS, Shape};

const CELLS: usize = 81;

/// The grid that `text` is, if that is beyond doubt.
pub(super) fn grid(text: &[u8], content: Content) -> Option<Grid> {
    if let Some(cells) = text.as_array() {
        let grid = || Grid::from_checked(Shape::CLASSIC, &numbers_of(cells));
        return is_plain(cells, content).then(grid);
    }
    // As many characters as a cube may be candidates.
    let side = side_of(text.len()).filter(|&side| ![8, 27, 64].contains(&side))?;
    let number = |&byte: &u8| {
        let letter = if byte.is_ascii_uppercase() { byte.wrapping_sub(b'A' - 10) } else { u8::MAX };
        let symbol = if byte.wrapping_sub(b'1') < 9 { byte.wrapping_sub(b'0') } else { letter };
        if byte == b'.' { 0 } else { symbol }
    };
    let numbers = Vec::from_iter(text.iter().map(number));
    let grid = Grid::new(Shape::for_side(side).ok()?, &numbers).ok()?;
    // Without a digit the symbols are letters only, and a repeat in a box could mean other boxes.
    (text.iter().any(u8::is_ascii_digit) && grid.fits_its_boxes()).then_some(grid)
}

/// Appends the 9x9 lines at the start of `input`, alone or followed by their solutions, up to
/// `most`. Says how many there were, and whether they had solutions.
pub(super) fn read_lines(
    input: &mut Input,
    content: Content,
    records: &mut Vec<impl From<Record>>,
    most: usize,
) -> (usize, bool) {
    // The numbers of a few lines first and then their records, which are thus built in place.
    let mut grids = [[0; INLINE_CELLS]; 32];
    let (mut rest, mut count, level) = (input.unread(), 0, Level::new());
    while count < most {
        let room = grids.len().min(most - count);
        let found = dispatch!(level, _ => take_lines(&mut rest, content, &mut grids[..room]));
        let first_line = input.line() + count as u64;
        records.extend(grids[..found].iter().enumerate().map(|(index, numbers)| {
            Record::new(Grid::classic(numbers).into(), first_line + index as u64, Alphabet::Digits)
                .into()
        }));
        count += found;
        if found < room {
            break;
        }
    }
    let length = input.unread().len() - rest.len();
    input.consume_lines(length, count);
    (count, length > 2 * CELLS * count)
}

/// Whether [`read_lines`] is worth a call.
pub(super) fn may_start_lines(text: &[u8]) -> bool {
    matches!(text.get(CELLS), Some(b'\n' | b'\r' | b','))
}

/// Fills `grids` from the plain lines at the start of `text`, and says how many there were.
#[inline(always)]
fn take_lines(text: &mut &[u8], content: Content, grids: &mut [[u8; INLINE_CELLS]]) -> usize {
    let mut count = 0;
    while let Some(numbers) = grids.get_mut(count)
        && let Some((cells, after)) = text.split_first_chunk()
        && let Some(next_line) = past_line_ending(after)
            .or_else(|| past_solution(after).filter(|_| content == Content::Puzzles))
        && is_plain(cells, content)
    {
        numbers[..CELLS].copy_from_slice(&numbers_of(cells));
        (*text, count) = (next_line, count + 1);
    }
    count
}

#[inline(always)]
fn past_line_ending(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => Some(rest),
        _ => None,
    }
}

/// With blanks, a second grid may be a puzzle of its own.
#[inline(always)]
fn past_solution(text: &[u8]) -> Option<&[u8]> {
    let (solution, after) = text.strip_prefix(b",")?.split_first_chunk()?;
    past_line_ending(after).filter(|_| has_only_digits_and(b'1', solution))
}

/// Among dots, and in a solution, a zero may be a symbol.
#[inline(always)]
fn is_plain(cells: &[u8; CELLS], content: Content) -> bool {
    has_only_digits_and(b'.', cells)
        || content == Content::Puzzles && has_only_digits_and(b'0', cells)
}

/// It looks at every byte, with no early exit, so that it compiles to vector instructions.
#[inline(always)]
fn has_only_digits_and(blank: u8, cells: &[u8; CELLS]) -> bool {
    let is_stray = |byte: u8| u8::from((byte.wrapping_sub(b'1') > 8) & (byte != blank));
    cells.iter().fold(0, |strays, &byte| strays | is_stray(byte)) == 0
}

/// A dot comes before `0` in ASCII, so both saturate to a blank.
#[inline(always)]
fn numbers_of(cells: &[u8; CELLS]) -> [u8; CELLS] {
    let mut numbers = [0; CELLS];
    for (number, byte) in numbers.iter_mut().zip(cells) {
        *number = byte.saturating_sub(b'0');
    }
    numbers
}
