//! The fast path: 9x9 puzzles, one a line, alone or followed by their solutions; and 16x16 lines.
//!
//! It reads straight from the input buffer, and leaves any line it is unsure of to the others.

use fearless_simd::{Level, dispatch};

use super::{input::Input, options::Content, record::Record};
use crate::format::alphabet::Alphabet;
use crate::grid::{Grid, INLINE_CELLS, Shape};

const CELLS: usize = 81;

/// Appends the plain lines at the start of `input`, up to `most`. Says how many there were, and
/// whether they had solutions beside them.
pub(super) fn read_lines(
    input: &mut Input,
    content: Content,
    records: &mut Vec<impl From<Record>>,
    most: usize,
) -> (usize, bool) {
    if input.unread().get(CELLS).is_none_or(|after| !b"\n\r,".contains(after)) {
        return (0, false);
    }
    // The numbers of a few lines first and then their records, which are thus built in place.
    let mut grids = [[0; INLINE_CELLS]; 32];
    let (mut rest, mut count, level) = (input.unread(), 0, Level::new());
    while count < most {
        let room = grids.len().min(most - count);
        let found = dispatch!(level, _ => take_lines(&mut rest, content, &mut grids[..room]));
        let first_line = input.line() + count as u64;
        records.extend(grids[..found].iter().enumerate().map(|(index, numbers)| {
            let (puzzle, line) = (Ok(Grid::classic(numbers).into()), first_line + index as u64);
            Record { puzzle, line, alphabet: Alphabet::Digits, title: None }.into()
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

/// Fills `grids` from the plain lines at the start of `text`, and says how many there were.
#[inline(always)]
fn take_lines(text: &mut &[u8], content: Content, grids: &mut [[u8; INLINE_CELLS]]) -> usize {
    let mut count = 0;
    while let Some(numbers) = grids.get_mut(count)
        && let Some((cells, after)) = text.split_first_chunk()
        && let Some(next_line) = past_line_ending(after)
            .or_else(|| past_solution(after).filter(|_| content == Content::Puzzles))
        // In a solution, a zero is a symbol.
        && if content == Content::Puzzles { are_digits_or_dots(cells) } else { is_full(cells) }
    {
        numbers[..CELLS].copy_from_slice(&numbers_of(cells));
        (*text, count) = (next_line, count + 1);
    }
    count
}

/// The puzzle in a word, a field of a table or a JSON string, if it is a plain 9x9.
pub(super) fn field(text: &str, line: u64) -> Option<Record> {
    let cells = text.as_bytes().as_array().filter(|cells| are_digits_or_dots(cells))?;
    let puzzle = Ok(Grid::from_checked(Shape::CLASSIC, &numbers_of(cells)).into());
    Some(Record { puzzle, line, alphabet: Alphabet::Digits, title: None })
}

/// Takes the next line if it is a sound 16x16 puzzle in `1-9A-G` and dots.
pub(super) fn read_16x16_line(input: &mut Input) -> Option<Record> {
    let (cells, after) = input.unread().split_first_chunk::<256>()?;
    let length = input.unread().len() - past_line_ending(after)?.len();
    let numbers = cells.map(|byte| match byte {
        b'.' => 0,
        b'1'..=b'9' => byte - b'0',
        b'A'..=b'G' => byte - b'A' + 10,
        _ => u8::MAX,
    });
    let givens = Grid::new(Shape::new(4, 4).ok()?, &numbers).ok()?;
    // Without a digit the symbols are letters only, and a clash may mean other boxes.
    if !cells.iter().any(u8::is_ascii_digit) || givens.clash().is_some() {
        return None;
    }
    let line = input.line();
    input.consume_lines(length, 1);
    Some(Record { puzzle: Ok(givens.into()), line, alphabet: Alphabet::Digits, title: None })
}

#[inline(always)]
fn past_line_ending(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => Some(rest),
        _ => None,
    }
}

#[inline(always)]
fn past_solution(text: &[u8]) -> Option<&[u8]> {
    let (solution, after) = text.strip_prefix(b",")?.split_first_chunk()?;
    past_line_ending(after).filter(|_| is_full(solution))
}

/// With blanks, a second grid may be a puzzle of its own.
#[inline(always)]
fn is_full(cells: &[u8; CELLS]) -> bool {
    cells.iter().fold(0, |others, &byte| others | u8::from(byte.wrapping_sub(b'1') > 8)) == 0
}

/// Among dots a zero may be a symbol, so a line with both is not plain. It looks at every byte,
/// with no early exit, so that it compiles to vector instructions.
#[inline(always)]
fn are_digits_or_dots(cells: &[u8; CELLS]) -> bool {
    let has_blanks_of = |blank: u8| {
        let is_stray = |byte: u8| u8::from((byte.wrapping_sub(b'1') > 8) & (byte != blank));
        cells.iter().fold(0, |strays, &byte| strays | is_stray(byte)) == 0
    };
    has_blanks_of(b'.') || has_blanks_of(b'0')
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
