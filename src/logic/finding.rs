//! What a technique finds, and how it hands that over.
//!
//! A finder only reads the worksheet, and expects no hidden singles to be left. Propagation gathers
//! all its findings and applies them together; an explanation or a rating stops at the first.

use std::ops::ControlFlow;

use smallvec::SmallVec;

use super::chains::Proof;
use super::finders::deadly_pattern::Escape;
use super::worksheet::Worksheet;
use crate::grid::{Cell, HouseId, Symbol, Symbols};

/// Cells, each with the candidates that it loses.
pub(super) type Removals = SmallVec<[(Cell, Symbols); 4]>;

/// Takes each finding, and says whether to look for more.
pub(super) type Visitor<'a> = dyn FnMut(Finding) -> ControlFlow<()> + 'a;

/// A pattern of candidates, and what follows from it: a placement or some removals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Finding {
    pub symbols: Symbols,
    pub cells: SmallVec<[Cell; 8]>,
    pub houses: SmallVec<[HouseId; 8]>,
    pub placement: Option<(Cell, Symbol)>,
    pub removals: Removals,
    /// The tenths by which it rates above the easiest use of its technique.
    pub surcharge: u8,
    pub detail: Detail,
}

/// What some techniques need besides, to be followed by a person.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Detail {
    #[default]
    None,
    /// The cells that some way of filling the pattern would leave without a candidate.
    Witnesses(Vec<Cell>),
    Escape(Box<Escape>),
    Proof(Box<Proof>),
}

impl Finding {
    /// Hands it over, unless it would change nothing.
    pub fn report(self, visit: &mut Visitor) -> ControlFlow<()> {
        match self.placement {
            None if self.removals.is_empty() => ControlFlow::Continue(()),
            _ => visit(self),
        }
    }

    pub fn proof(&self) -> Option<&Proof> {
        match &self.detail {
            Detail::Proof(proof) => Some(proof),
            _ => None,
        }
    }
}

/// What taking `symbols` from each of `cells` would remove.
#[inline]
pub(super) fn removals(
    sheet: &Worksheet,
    symbols: Symbols,
    cells: impl IntoIterator<Item = Cell>,
) -> Removals {
    let mut removals = Removals::new();
    for cell in cells {
        let lost = sheet[cell] & symbols;
        if !lost.is_empty() {
            removals.push((cell, lost));
        }
    }
    removals
}

/// The cells that see all of `cells`, in the order of the first one's peers.
pub(super) fn seeing_all(sheet: &Worksheet, cells: &[Cell]) -> impl Iterator<Item = Cell> {
    let houses = sheet.houses();
    let sees_the_rest = move |&peer: &Cell| cells[1..].iter().all(|&it| houses.are_peers(peer, it));
    houses.peers(cells[0]).iter().copied().filter(sees_the_rest)
}
