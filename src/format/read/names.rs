//! What data sets call their columns and keys. Each list starts with the name that wins.

use super::options::Content;

const PUZZLE: &str = "puzzle puzzles quiz quizzes question questions problem problems sudoku \
    sudokus board boards grid grids unsolved initial mission input task";
const SOLUTION: &str = "solution solutions answer answers solved completed output";
/// Beside one of these, a `board` or `grid` may be solved in part or in full.
pub(super) const GIVENS: &str = "givens given clues mask masked fixed initial start unsolved";
pub(super) const TITLE: &str = "title name id";

pub(super) fn of(content: Content) -> &'static str {
    if content == Content::Puzzles { PUZZLE } else { SOLUTION }
}

pub(super) fn noun(content: Content) -> &'static str {
    if content == Content::Puzzles { "puzzle" } else { "solution" }
}

/// Whether `name` is among `names`, in any case.
pub(super) fn is_among(name: &str, names: &str) -> bool {
    rank(name, names).is_some()
}

/// The index among `found` of the best of the `wanted` names.
pub(super) fn position(found: impl Iterator<Item: AsRef<str>>, wanted: &str) -> Option<usize> {
    let ranks = found.zip(0..).filter_map(|(name, at)| Some((rank(name.as_ref(), wanted)?, at)));
    ranks.min().map(|(_, index)| index)
}

/// Where in `names`, which are in lower case, the whole of `name` stands.
fn rank(name: &str, names: &str) -> Option<usize> {
    let (name, names) = (name.trim_ascii().as_bytes(), names.as_bytes());
    memchr::memchr_iter(name.first()?.to_ascii_lowercase(), names).find(|&at| {
        let is_space = |at: usize| names.get(at).is_none_or(|&byte| byte == b' ');
        let is_word = is_space(at.wrapping_sub(1)) && is_space(at + name.len());
        is_word
            && names.get(at..at + name.len()).is_some_and(|word| word.eq_ignore_ascii_case(name))
    })
}
