//! One step of an explanation: a finding in the terms that people use.

use std::fmt;

use super::finding::{Detail, Finding};
use super::{Basis, Hardness, Link, Technique};
use crate::grid::{Cell, HouseId, HouseKind, Position, Shape, Symbol};

/// A row, column or box. The index counts from 0; it is displayed from 1, as in `box 5`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum House {
    /// A row, from the top.
    Row(usize),
    /// A column, from the left.
    Column(usize),
    /// A box, in reading order.
    Box(usize),
}

impl House {
    pub(super) fn of(house: HouseId) -> Self {
        match house.kind {
            HouseKind::Row => Self::Row(house.index()),
            HouseKind::Column => Self::Column(house.index()),
            HouseKind::Box => Self::Box(house.index()),
        }
    }

    /// The two words of its name.
    pub(super) fn kind_and_number(self) -> (&'static str, usize) {
        match self {
            Self::Row(index) => ("row", index + 1),
            Self::Column(index) => ("column", index + 1),
            Self::Box(index) => ("box", index + 1),
        }
    }
}

impl fmt::Display for House {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, number) = self.kind_and_number();
        write!(f, "{kind} {number}")
    }
}

/// One deduction, which places a number or removes candidates.
///
/// It is displayed as a sentence. With `{:#}`, a chain's links follow on a line each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    technique: Technique,
    cells: Vec<Position>,
    numbers: Vec<u8>,
    houses: Vec<House>,
    placement: Option<(Position, u8)>,
    eliminations: Vec<(Position, u8)>,
    links: Vec<Link>,
    hardness: Option<Hardness>,
    detail: Detail,
    shape: Shape,
}

impl Step {
    pub(super) fn new(technique: Technique, finding: &Finding, shape: Shape) -> Self {
        let candidate = |cell: Cell, symbol: Symbol| (cell.position(shape), symbol.number());
        let mut eliminations = Vec::new();
        for &(cell, symbols) in &finding.removals {
            eliminations.extend(symbols.iter().map(|lost| candidate(cell, lost)));
        }
        eliminations.sort_unstable();
        let mut step = Self {
            technique,
            cells: finding.cells.iter().map(|cell| cell.position(shape)).collect(),
            numbers: finding.symbols.iter().map(Symbol::number).collect(),
            houses: finding.houses.iter().copied().map(House::of).collect(),
            placement: finding.placement.map(|(cell, symbol)| candidate(cell, symbol)),
            eliminations,
            links: finding.proof().map_or(Vec::new(), |proof| Link::all_of(proof, shape)),
            hardness: None,
            detail: finding.detail.clone(),
            shape,
        };
        for link in &step.links {
            if !step.cells.contains(&link.position()) {
                step.cells.push(link.position());
            }
            if let Err(place) = step.numbers.binary_search(&link.number()) {
                step.numbers.insert(place, link.number());
            }
        }
        step
    }

    pub(super) fn rated(self, hardness: Option<Hardness>) -> Self {
        Self { hardness, ..self }
    }

    /// The technique used.
    pub fn technique(&self) -> Technique {
        self.technique
    }

    /// The cells that make the pattern. An XY-wing or XYZ-wing has its pivot first.
    pub fn cells(&self) -> &[Position] {
        &self.cells
    }

    /// The numbers that make the pattern, lowest first.
    pub fn numbers(&self) -> &[u8] {
        &self.numbers
    }

    /// The houses that the pattern lies in; none for one that is not tied to houses.
    ///
    /// For locked candidates, X-wings, swordfish and jellyfish, the first half are the houses that
    /// confine the number and the second half those that lose it.
    pub fn houses(&self) -> &[House] {
        &self.houses
    }

    /// The cell and number that it places. The number also leaves the cell's three houses.
    pub fn placement(&self) -> Option<(Position, u8)> {
        self.placement
    }

    /// The candidates removed, in reading order; none if it places a number.
    pub fn eliminations(&self) -> &[(Position, u8)] {
        &self.eliminations
    }

    /// The links of a chain: each supposition, then what it leads to. None for a pattern.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Its place on Sudoku Explainer's scale, if it is a step of a 9x9 from
    /// [`explain_fully`](crate::explain_fully).
    pub fn hardness(&self) -> Option<Hardness> {
        self.hardness
    }

    pub(super) fn suppositions(&self) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(|link| *link.basis() == Basis::Supposition)
    }

    pub(super) fn detail(&self) -> &Detail {
        &self.detail
    }

    pub(super) fn positions(&self, cells: &[Cell]) -> Vec<Position> {
        cells.iter().map(|cell| cell.position(self.shape)).collect()
    }
}
