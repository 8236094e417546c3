//! Finds the words of a line that are whole grids, among ids, ratings and the like.

use super::token::{MIN_CELLS, commonest, side_of};
use crate::format::alphabet::Alphabet;

/// The grids of a line that is not simply a row of cells, and the text before and after them.
pub(super) fn grids_in(line: &str) -> Option<(&str, Vec<&str>, &str)> {
    (line.len() >= MIN_CELLS).then_some(())?;
    let is_spaced_grid = line.len() == 81 && line.bytes().all(|byte| b" 123456789".contains(&byte));
    let (line, has_equals_as_blank) = (line.trim(), line.contains("=="));
    let is_separator = |c: char| is_separator(c) && !(c == '=' && has_equals_as_blank);
    let mut separators = line.match_indices(is_separator).map(|(index, _)| index);
    // One stray separator must not cut a 9x9 into an 8x8 and a label.
    if let (81 | 82, Some(MIN_CELLS..=67), None) =
        (line.len(), separators.next(), separators.next())
    {
        return is_grid(line).then(|| ("", vec![line], ""));
    }
    let words = line.split(is_separator).filter(|word| !word.is_empty()).map(past_address);
    let mut grids: Vec<&str> = words.clone().filter(|word| is_grid(word)).collect();
    let longest = grids.iter().map(|grid| grid.len()).max()?;
    let count = words.count();
    let is_short = longest <= Alphabet::MAX_SIDE;
    let is_candidate_row = count >= MIN_CELLS && is_short && count > grids.len();
    let is_wide = || longest == 16 && line.contains(['7', '8', '9']) && line.contains('.');
    let are_rows = count == grids.len() && count >= 2 && is_short;
    if is_spaced_grid
        || is_candidate_row
        || are_rows && (count == longest || longest == 27 || is_wide())
    {
        return None;
    }
    // An id is far shorter than a grid, or has no blanks.
    grids.retain(|grid| {
        4 * grid.len() >= 3 * longest || 4 * grid.matches('.').count() >= grid.len()
    });
    let start = |word: &str| word.as_ptr().addr() - line.as_ptr().addr();
    let (first, last) = (grids[0], grids[grids.len() - 1]);
    let (before, after) = (&line[..start(first)], &line[start(last) + last.len()..]);
    if !grids.iter().any(|grid| side_of(grid.len()).is_some() || grid.contains('/')) {
        grids.truncate(1);
    }
    Some((before, grids, after))
}

/// The last part of a link, which has been split at the colon of `https://`.
fn past_address(word: &str) -> &str {
    let last = word.strip_prefix("//").and_then(|address| address.rsplit('/').next());
    last.filter(|last| last.len() >= 81).unwrap_or(word)
}

pub(super) fn is_separator(character: char) -> bool {
    match character {
        ',' | ';' | ':' | '|' | '"' | '\'' | '=' | '(' | ')' | '[' | ']' | '{' | '}' | '&' => true,
        _ => character.is_whitespace(),
    }
}

/// Whether enough of `word` is blanks for it to be a puzzle, and not a solution or a hash.
pub(super) fn has_blanks(word: &str) -> bool {
    commonest(word.chars().filter(|cell| !matches!(cell, '1'..='9')))
        .is_some_and(|(_, count)| 4 * count >= word.len())
}

/// A word of `line` that is too short for a grid, yet is just a few symbols among one blank.
pub(super) fn stump_in(line: &str) -> Option<&str> {
    line.split(|c| is_separator(c) && c != '=').find(|word| {
        // Dates and most other numbers with zeros are short, or have a digit that a 4x4 lacks.
        let (highest, shortest) = if word.contains('0') { ('4', 10) } else { ('9', 8) };
        let mut blanks = word.chars().filter(|cell| !('1'..=highest).contains(cell));
        word.len() >= shortest
            && (word.len().div_ceil(4)..word.len()).contains(&blanks.clone().count())
            && blanks.next().is_some_and(|first| blanks.all(|blank| blank == first))
    })
}

/// Whether `word` is the cells of a grid, perhaps damaged, rather than a long word or an address.
pub(super) fn is_grid(word: &str) -> bool {
    let length = word.len();
    if !word.is_ascii() {
        return is_grid(&word.replace(|character: char| !character.is_ascii(), "?"));
    } else if length < MIN_CELLS {
        return false;
    }
    let is_blank = |byte| matches!(byte, b'.' | b'_' | b'-' | b'*' | b'x' | b'X');
    if count(word, |byte| byte.is_ascii_digit() | is_blank(byte)) == length {
        return true;
    }
    let digits = count(word, |byte| byte.is_ascii_digit());
    let marks = commonest(word.bytes().filter(|byte| !byte.is_ascii_digit()));
    let marks = marks.filter(|&(mark, times)| {
        digits > 0 && 3 * times > length && (mark != b'/' || word.contains("//"))
    });
    let blanks = marks.map_or(count(word, is_blank), |(_, times)| times);
    let letters = count(word, |byte| byte.is_ascii_alphabetic());
    let slashes = count(word, |byte| byte == b'/' && marks.is_none_or(|(mark, _)| mark != b'/'));
    let is_one_case = !word.contains(char::is_uppercase) || !word.contains(char::is_lowercase);
    let is_small_grid = [16, 36, 64].iter().any(|cells| length.abs_diff(*cells) <= 1);
    !word.contains("e+0")
        && (slashes < 2 || (slashes + 1).abs_diff(length.isqrt()) <= 1 && !word.starts_with('/'))
        && 4 * (digits + blanks + letters + slashes) >= 3 * length
        && (length >= 81 || 3 * (digits + blanks) >= length || is_small_grid && is_one_case)
}

fn count(word: &str, is_counted: impl Fn(u8) -> bool) -> usize {
    word.bytes().map(|byte| u32::from(is_counted(byte))).sum::<u32>() as usize
}
