//! The techniques by name, and the finder of each.

use std::ops::ControlFlow;

use super::finding::Visitor;
use super::{hidden_subset, locked_candidates, naked_subset};
use crate::grid::Candidates;

/// A technique that removes candidates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Technique {
    LockedCandidates,
    NakedPair,
    HiddenPair,
    NakedTriple,
    HiddenTriple,
}

impl Technique {
    /// Hands each use of this technique on `board` to `visit`.
    pub(super) fn find(self, board: &Candidates, visit: &mut Visitor) -> ControlFlow<()> {
        match self {
            Self::LockedCandidates => locked_candidates::find(board, visit),
            Self::NakedPair => naked_subset::find::<2>(board, visit),
            Self::HiddenPair => hidden_subset::find::<2>(board, visit),
            Self::NakedTriple => naked_subset::find::<3>(board, visit),
            Self::HiddenTriple => hidden_subset::find::<3>(board, visit),
        }
    }
}
