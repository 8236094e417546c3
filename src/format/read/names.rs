//! What data sets call their columns and keys. Each list starts with the name that wins.

use super::Content;

const PUZZLE: &[&str] = &[
    "puzzle",
    "puzzles",
    "quiz",
    "quizzes",
    "question",
    "questions",
    "problem",
    "problems",
    "sudoku",
    "sudokus",
    "board",
    "boards",
    "grid",
    "grids",
    "unsolved",
    "initial",
    "mission",
    "input",
    "task",
];
const SOLUTION: &[&str] =
    &["solution", "solutions", "answer", "answers", "solved", "completed", "output"];
pub(super) const TITLE: &[&str] = &["title", "name", "id"];

pub(super) fn of(content: Content) -> &'static [&'static str] {
    match content {
        Content::Puzzles => PUZZLE,
        Content::Solutions => SOLUTION,
    }
}

/// The index among `found` of the best of the `wanted` names, in any case.
pub(super) fn position<'a>(
    found: impl Iterator<Item = &'a str> + Clone,
    wanted: &[&str],
) -> Option<usize> {
    wanted
        .iter()
        .find_map(|name| found.clone().position(|other| other.trim().eq_ignore_ascii_case(name)))
}
