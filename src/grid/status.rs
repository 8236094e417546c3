//! What became of a puzzle.

use std::fmt;

/// What became of a puzzle. It is displayed as one lower-case word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It has a solution; whether it has others was not asked.
    Solved,
    /// It has exactly one solution.
    Unique,
    /// It has more than one solution.
    Multiple,
    /// The search finished and found no solution.
    Unsolvable,
    /// Time ran out before it was decided.
    Timeout,
    /// It could not be read, or its givens clash.
    Invalid,
}

impl Status {
    pub(crate) const fn word(self) -> &'static str {
        match self {
            Self::Solved => "solved",
            Self::Unique => "unique",
            Self::Multiple => "multiple",
            Self::Unsolvable => "unsolvable",
            Self::Timeout => "timeout",
            Self::Invalid => "invalid",
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.word())
    }
}
