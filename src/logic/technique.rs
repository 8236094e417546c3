//! The techniques by name, with the grade and the finder of each.

use std::{fmt, ops::ControlFlow};

use super::finding::Visitor;
use super::{Grade, fish, hidden_subset, locked_candidates, naked_subset, singles, xy_wing};
use crate::grid::Candidates;

/// A kind of deduction. It is displayed by its usual name, such as `hidden pair`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Technique {
    /// A cell has one candidate.
    NakedSingle,
    /// A number has one place in a house.
    HiddenSingle,
    /// A house has a number only where another house crosses it.
    LockedCandidates,
    /// Two cells of a house have two candidates between them.
    NakedPair,
    /// Two numbers have two places between them in a house.
    HiddenPair,
    /// Three cells of a house have three candidates between them.
    NakedTriple,
    /// Three numbers have three places between them in a house.
    HiddenTriple,
    /// Two rows have a number in only two columns, or the other way round.
    XWing,
    /// Three rows have a number in only three columns, or the other way round.
    Swordfish,
    /// Either candidate of a cell forces the same number into one of two others.
    XyWing,
}

impl Technique {
    /// The techniques that place a symbol.
    pub(super) const SINGLES: [Self; 2] = [Self::NakedSingle, Self::HiddenSingle];

    /// The techniques that remove candidates, in the order they are tried; grades never fall.
    pub(super) const ELIMINATING: [Self; 8] = [
        Self::LockedCandidates,
        Self::NakedPair,
        Self::HiddenPair,
        Self::NakedTriple,
        Self::HiddenTriple,
        Self::XWing,
        Self::Swordfish,
        Self::XyWing,
    ];

    /// The grade of a puzzle that needs this technique and none harder.
    pub fn grade(self) -> Grade {
        match self {
            Self::NakedSingle | Self::HiddenSingle => Grade::Easy,
            Self::LockedCandidates => Grade::Medium,
            Self::NakedPair | Self::HiddenPair | Self::NakedTriple | Self::HiddenTriple => {
                Grade::Hard
            }
            Self::XWing | Self::Swordfish | Self::XyWing => Grade::Expert,
        }
    }

    /// Hands each use of this technique on `board` to `visit`.
    pub(super) fn find(self, board: &Candidates, visit: &mut Visitor) -> ControlFlow<()> {
        match self {
            Self::NakedSingle => singles::find_naked(board, visit),
            Self::HiddenSingle => singles::find_hidden(board, visit),
            Self::LockedCandidates => locked_candidates::find(board, visit),
            Self::NakedPair => naked_subset::find::<2>(board, visit),
            Self::HiddenPair => hidden_subset::find::<2>(board, visit),
            Self::NakedTriple => naked_subset::find::<3>(board, visit),
            Self::HiddenTriple => hidden_subset::find::<3>(board, visit),
            Self::XWing => fish::find::<2>(board, visit),
            Self::Swordfish => fish::find::<3>(board, visit),
            Self::XyWing => xy_wing::find(board, visit),
        }
    }
}

impl fmt::Display for Technique {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::NakedSingle => "naked single",
            Self::HiddenSingle => "hidden single",
            Self::LockedCandidates => "locked candidates",
            Self::NakedPair => "naked pair",
            Self::HiddenPair => "hidden pair",
            Self::NakedTriple => "naked triple",
            Self::HiddenTriple => "hidden triple",
            Self::XWing => "X-wing",
            Self::Swordfish => "swordfish",
            Self::XyWing => "XY-wing",
        })
    }
}
