//! How much the CPU deduces on the way to a frontier.

use std::fmt;

use crate::grid::{Candidates, Cell, Contradiction, HouseSet, Symbols};
use crate::logic::{propagate, propagate_singles};

/// What the CPU deduces before and while it expands a frontier. The kernels deduce the same whatever
/// this is, so it changes their work and never an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Propagation {
    /// Nothing. A level fills the next empty cell in reading order, with every number that does not
    /// clash.
    None,
    /// Naked and hidden singles. A level branches on the cell with the fewest candidates.
    Singles,
    /// The same, after locked candidates, pairs and triples on the puzzle itself.
    #[default]
    All,
}

impl Propagation {
    pub(crate) const ALL: [Self; 3] = [Self::None, Self::Singles, Self::All];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Singles => "singles",
            Self::All => "all",
        }
    }

    /// Readies a puzzle's board to be expanded.
    pub(super) fn prepare(self, root: &mut Candidates) -> Result<(), Contradiction> {
        match self {
            // With a clash left in, a full grid would pass for a solution.
            Self::None => {
                let has_empty_cell = root.iter().any(|(_, symbols)| symbols.is_empty());
                let is_sound = !has_empty_cell && root.singles().clash().is_none();
                is_sound.then_some(()).ok_or(Contradiction)
            }
            Self::Singles => propagate_singles(root, HouseSet::all(root.shape())),
            Self::All => propagate(root),
        }
    }

    /// The cell to branch on, and the symbols to try there. `None` if the board is full.
    pub(super) fn fork(self, board: &Candidates) -> Option<(Cell, Symbols)> {
        if self != Self::None {
            return board.narrowest_open_cell().map(|cell| (cell, board[cell]));
        }
        let (cell, symbols) = board.iter().find(|(_, symbols)| symbols.has_several())?;
        let houses = board.shape().houses();
        let peers = houses.of(cell).into_iter().flat_map(|house| houses.cells(house));
        Some((cell, symbols - peers.filter_map(|&peer| board[peer].single()).collect()))
    }

    /// The board with the symbol in the cell, unless that leads to a contradiction.
    pub(super) fn child(
        self,
        board: &Candidates,
        cell: Cell,
        symbol: Symbols,
    ) -> Option<Candidates> {
        let (mut child, mut changed) = (board.clone(), HouseSet::default());
        child[cell] = symbol;
        changed.insert(board.shape().houses().of(cell));
        (self == Self::None || propagate_singles(&mut child, changed).is_ok()).then_some(child)
    }
}

impl fmt::Display for Propagation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
