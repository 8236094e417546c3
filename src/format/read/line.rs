//! A puzzle on one line, perhaps with an id, a rating or its solution beside it.

use super::Content;
use crate::format::Alphabet;

/// A 4x4 grid that has lost a cell or two.
const SHORTEST: usize = 14;

/// The puzzle's word in `line` and what to call it, if the line is not simply a row of cells.
pub(super) fn labelled(line: &str, content: Content) -> Option<(&str, &str)> {
    let line = line.trim();
    if line.len() == 81
        && line.matches(is_separator).count() <= 1
        && !line.ends_with(is_separator)
        && is_grid(line)
    {
        // One stray separator must not cut a 9x9 into an 8x8 and a label.
        let is_inside =
            line.find(is_separator).is_none_or(|index| (SHORTEST..81 - SHORTEST).contains(&index));
        if is_inside {
            return Some((line, ""));
        }
    }
    let words = line.split(is_separator).filter(|word| !word.is_empty()).map(past_address);
    let grids: Vec<&str> = words.clone().filter(|word| is_grid(word)).collect();
    let longest = grids.iter().map(|grid| grid.len()).max()?;
    let count = words.count();
    let is_candidate_row = count >= SHORTEST && longest <= Alphabet::MAX_SIDE;
    let are_rows = count >= 3 && count == grids.len() && (count == longest || longest == 27);
    if is_candidate_row || are_rows {
        return None;
    }
    // A damaged puzzle still comes before its solution; an id is far shorter, or has no blanks.
    let has_dots = |grid: &str| 4 * grid.matches('.').count() >= grid.len();
    let mut grids =
        grids.into_iter().filter(|grid| 4 * grid.len() >= 3 * longest || has_dots(grid));
    let puzzle = grids.next()?;
    let solution = grids.next();
    let is_solution_first = |other: &str| !puzzle.contains(is_blank) && extends(puzzle, other);
    let (before, after) = line.split_once(puzzle)?;
    let after =
        solution.and_then(|solution| after.split_once(solution)).map_or(after, |(_, rest)| rest);
    let label = [before, after]
        .map(|text| text.trim_matches(is_separator))
        .into_iter()
        .find(|text| !text.is_empty());
    let grid = solution.filter(|other| is_solution_first(other) == (content == Content::Puzzles));
    Some((grid.unwrap_or(puzzle), label.unwrap_or("")))
}

/// The puzzles of a line that lists several, as in `['1..4', '.2.3']`, rather than one and its
/// solution, whole or in part.
pub(super) fn several(line: &str) -> Option<Vec<&str>> {
    let grids: Vec<&str> = line.split(is_separator).filter(|word| is_grid(word)).collect();
    let (&first, rest) = grids.split_first()?;
    let is_another_puzzle = |other: &&str| {
        let is_mask = other.chars().all(|cell| is_blank(cell) || cell == '1');
        other.len() == first.len()
            && 4 * other.matches(is_blank).count() >= other.len()
            && !is_mask
            && !extends(other, first)
            && !extends(first, other)
    };
    let has_blanks = |grid: &&str| 2 * grid.len() > first.len() && grid.contains(is_blank);
    let is_list = first.len() > Alphabet::MAX_SIDE
        && has_blanks(&first)
        && rest.iter().any(is_another_puzzle);
    is_list.then(|| grids.iter().copied().filter(has_blanks).collect())
}

/// The last part of a link, which has been split at the colon of `https://`.
fn past_address(word: &str) -> &str {
    let last = word.strip_prefix("//").and_then(|address| address.rsplit('/').next());
    last.filter(|last| last.len() >= 81).unwrap_or(word)
}

/// Whether `fuller` has every given of `grid`.
fn extends(fuller: &str, grid: &str) -> bool {
    fuller.len() == grid.len()
        && grid.chars().zip(fuller.chars()).all(|(given, cell)| is_blank(given) || given == cell)
}

fn is_blank(cell: char) -> bool {
    matches!(cell, '.' | '0' | '_' | '-' | '*')
}

/// Whether the line is a long run of cells and nothing else, which needs no further sorting.
pub(super) fn is_bare_large_grid(line: &str) -> bool {
    line.len() > 81 && line.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'.')
}

fn is_separator(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, ',' | ';' | ':' | '|' | '"' | '\'' | '=' | '(' | ')' | '[' | ']')
        || matches!(character, '{' | '}' | '&')
}

/// Whether `word` is the cells of a grid, perhaps damaged, rather than a long word or an address.
pub(super) fn is_grid(word: &str) -> bool {
    let length = word.len();
    let is_blank = |byte| matches!(byte, b'.' | b'_' | b'-' | b'*' | b'x' | b'X');
    let is_one_case = || !word.contains(char::is_uppercase) || !word.contains(char::is_lowercase);
    length >= SHORTEST
        && !word.contains("e+0")
        && count(word, |byte| byte == b'/') < 2
        && 4 * count(word, |byte| byte.is_ascii_alphanumeric() || is_blank(byte)) >= 3 * length
        && (length >= 81
            || 3 * count(word, |byte| byte.is_ascii_digit() || is_blank(byte)) >= length
            || [length - 1, length, length + 1].iter().any(|n| [16, 36, 64].contains(n))
                && is_one_case())
}

fn count(word: &str, is_counted: impl Fn(u8) -> bool) -> usize {
    word.bytes().filter(|&byte| is_counted(byte)).count()
}
