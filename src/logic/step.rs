//! One step of an explanation: a finding in the terms that people use.

use std::fmt;

use super::Technique;
use super::finding::Finding;
use crate::grid::{Position, Shape, Symbol, Unit, UnitKind};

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
    pub(super) fn of(unit: Unit) -> Self {
        match unit.kind {
            UnitKind::Row => Self::Row(unit.index()),
            UnitKind::Column => Self::Column(unit.index()),
            UnitKind::Box => Self::Box(unit.index()),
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

/// One deduction, which places a number or removes candidates. It is displayed as a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    technique: Technique,
    cells: Vec<Position>,
    numbers: Vec<u8>,
    houses: Vec<House>,
    eliminations: Vec<(Position, u8)>,
}

impl Step {
    pub(super) fn new(technique: Technique, finding: &Finding, shape: Shape) -> Self {
        let mut eliminations = Vec::new();
        for &(cell, symbols) in &finding.removals {
            eliminations.extend(symbols.iter().map(|lost| (cell.position(shape), lost.number())));
        }
        eliminations.sort_unstable();
        Self {
            technique,
            cells: finding.cells.iter().map(|cell| cell.position(shape)).collect(),
            numbers: finding.symbols.iter().map(Symbol::number).collect(),
            houses: finding.units.iter().copied().map(House::of).collect(),
            eliminations,
        }
    }

    /// The technique used.
    pub fn technique(&self) -> Technique {
        self.technique
    }

    /// The cells that make the pattern. An XY-wing has its pivot first.
    pub fn cells(&self) -> &[Position] {
        &self.cells
    }

    /// The numbers that make the pattern, lowest first.
    pub fn numbers(&self) -> &[u8] {
        &self.numbers
    }

    /// The houses that the pattern lies in; none for a naked single or an XY-wing.
    ///
    /// For locked candidates, X-wings and swordfish, the first half are the houses that confine the
    /// number and the second half those that lose it.
    pub fn houses(&self) -> &[House] {
        &self.houses
    }

    /// The cell and number that a single places. The number also leaves the cell's three houses.
    pub fn placement(&self) -> Option<(Position, u8)> {
        Technique::SINGLES.contains(&self.technique).then(|| (self.cells[0], self.numbers[0]))
    }

    /// The candidates removed, in reading order; none for a single.
    pub fn eliminations(&self) -> &[(Position, u8)] {
        &self.eliminations
    }
}
