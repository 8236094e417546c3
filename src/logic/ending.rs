//! How an explanation ends.

use std::fmt;

use super::House;
use super::singles::Census;
use crate::grid::{Candidates, Clash, Position, Symbols};

/// Why an explanation has no more steps. It is displayed as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// Every cell is filled. No step guesses, so this is the only solution.
    Solved,
    /// No technique applies. The puzzle may have any number of solutions, or none.
    Stuck,
    /// The puzzle has no solution.
    Contradiction(Conflict),
}

/// Where a puzzle turned out to be impossible.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conflict {
    /// Two givens break the rules.
    Clash(Clash),
    /// This cell has no candidate left.
    NoCandidate(Position),
    /// This house has no place left for this number.
    NoPlace(House, u8),
}

impl Conflict {
    /// The first cell with no candidate, or else the first unit that lacks a symbol.
    pub(super) fn find(board: &Candidates) -> Option<Self> {
        let (shape, units) = (board.shape(), board.shape().units());
        if let Some((cell, _)) = board.iter().find(|(_, symbols)| symbols.is_empty()) {
            return Some(Self::NoCandidate(cell.position(shape)));
        }
        units.iter().find_map(|unit| {
            let missing = Symbols::all(shape) - Census::of(board, units.cells(unit)).present();
            Some(Self::NoPlace(House::of(unit), missing.lowest()?.number()))
        })
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Solved => f.write_str("Solved."),
            Self::Stuck => f.write_str("Stuck: none of the techniques makes progress."),
            Self::Contradiction(conflict) => write!(f, "No solution: {conflict}."),
        }
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Clash(clash) => clash.fmt(f),
            Self::NoCandidate(position) => write!(f, "{position} has no candidate left"),
            Self::NoPlace(house, number) => write!(f, "{house} has no place left for {number}"),
        }
    }
}
