//! The *web*: a worksheet's candidates, numbered in reading order, with their rivals and partners.

use std::ops::{Not, Range};

use crate::grid::{Cell, HouseId, HouseKind, Symbol, Symbols, set_bits};
use crate::logic::bits::has_exactly;
use crate::logic::worksheet::Worksheet;

/// A candidate's number in its web.
pub(super) type Id = u32;

/// That a candidate is on, or that it is off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Assertion(u32);

impl Assertion {
    pub fn on(candidate: Id) -> Self {
        Self(2 * candidate)
    }

    pub fn off(candidate: Id) -> Self {
        Self(2 * candidate + 1)
    }

    /// That `other` is off if this is an on, and on if this is an off.
    pub fn forcing(self, other: Id) -> Self {
        Self(2 * other + Id::from(self.is_on()))
    }

    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// Below twice the number of candidates.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn candidate(self) -> Id {
        self.0 / 2
    }

    pub fn is_on(self) -> bool {
        self.0.is_multiple_of(2)
    }
}

impl Not for Assertion {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A cell's need for a symbol, or a house's for one symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::logic) enum Need {
    Cell(Cell),
    Place(HouseId, Symbol),
}

/// Which of a candidate's needs: 0 for its cell's, then its box's, its row's and its column's.
pub(super) type Which = usize;

/// The needs that an inference may go by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Via {
    Cells,
    Houses,
    Both,
}

impl Via {
    pub fn needs(self) -> Range<Which> {
        match self {
            Self::Cells => 0..1,
            Self::Houses => 1..4,
            Self::Both => 0..4,
        }
    }
}

/// For each candidate some others: first those of its cell, then those of its houses.
struct Neighbours {
    items: Vec<Id>,
    /// Where each of those halves begins, and where the last ends.
    bounds: Vec<u32>,
}

impl Neighbours {
    fn new(candidates: usize, each: usize) -> Self {
        let mut bounds = Vec::with_capacity(2 * candidates + 1);
        bounds.push(0);
        Self { items: Vec::with_capacity(each * candidates), bounds }
    }

    fn end_half(&mut self) {
        self.bounds.push(self.items.len() as u32);
    }

    #[inline]
    fn of(&self, candidate: Id, via: Via) -> &[Id] {
        let start = 2 * candidate as usize + usize::from(via == Via::Houses);
        let end = 2 * candidate as usize + 1 + usize::from(via != Via::Cells);
        &self.items[self.bounds[start] as usize..self.bounds[end] as usize]
    }
}

pub(super) struct Web<'a> {
    pub sheet: &'a Worksheet,
    candidates: Vec<(Cell, Symbol)>,
    /// By cell and symbol; meaningless where there is no candidate.
    ids: Vec<Id>,
    rivals: Neighbours,
    partners: Neighbours,
}

impl<'a> Web<'a> {
    /// A cell that is down to one candidate, which is so only inside a chain, is left out.
    pub fn new(sheet: &'a Worksheet) -> Self {
        let side = sheet.shape().side();
        let mut candidates = Vec::with_capacity(3 * side * side);
        let mut ids = vec![0; side * side * side];
        for (cell, symbols) in sheet.iter().filter(|(_, symbols)| symbols.has_several()) {
            for symbol in symbols.iter() {
                ids[cell.index() * side + symbol.index()] = candidates.len() as Id;
                candidates.push((cell, symbol));
            }
        }
        let mut web = Self {
            sheet,
            ids,
            rivals: Neighbours::new(candidates.len(), 2 * side),
            partners: Neighbours::new(candidates.len(), 2),
            candidates,
        };
        for candidate in web.all() {
            web.link_in_cell(candidate);
            web.link_in_houses(candidate);
        }
        web
    }

    fn link_in_cell(&mut self, candidate: Id) {
        let (cell, symbol) = self.candidate(candidate);
        let others = self.sheet[cell] - Symbols::only(symbol);
        for other in others.iter() {
            self.rivals.items.push(self.id(cell, other));
        }
        self.partners.items.extend(others.single().map(|only| self.id(cell, only)));
        self.rivals.end_half();
        self.partners.end_half();
    }

    fn link_in_houses(&mut self, candidate: Id) {
        let (sheet, (cell, symbol)) = (self.sheet, self.candidate(candidate));
        let (houses, seats) = (sheet.houses().of(cell), sheet.houses().seats(cell));
        for kind in HouseKind::BOX_FIRST {
            let (house, seat) = (houses[kind as usize], seats[kind as usize]);
            let (cells, others) =
                (sheet.houses().cells(house), sheet.places(house, symbol) & !(1 << seat));
            let listed_with_the_box = match kind {
                HouseKind::Box => 0,
                HouseKind::Row => segment_around(seat, sheet.shape().box_columns()),
                HouseKind::Column => segment_around(seat, sheet.shape().box_rows()),
            };
            for other in set_bits(others & !listed_with_the_box) {
                self.rivals.items.push(self.id(cells[other], symbol));
            }
            if has_exactly(others, 1) {
                self.partners.items.push(self.id(cells[others.ilog2() as usize], symbol));
            }
        }
        self.rivals.end_half();
        self.partners.end_half();
    }

    pub fn len(&self) -> usize {
        self.candidates.len()
    }

    pub fn all(&self) -> Range<Id> {
        0..self.len() as Id
    }

    #[inline]
    pub fn candidate(&self, id: Id) -> (Cell, Symbol) {
        self.candidates[id as usize]
    }

    #[inline]
    pub fn id(&self, cell: Cell, symbol: Symbol) -> Id {
        self.ids[cell.index() * self.sheet.shape().side() + symbol.index()]
    }

    /// The candidates that are off if this one is on: in its cell, then in the order of its peers.
    #[inline]
    pub fn rivals(&self, candidate: Id, via: Via) -> &[Id] {
        self.rivals.of(candidate, via)
    }

    /// The candidates that are on if this one is off, being the only other of one of its needs.
    #[inline]
    pub fn partners(&self, candidate: Id, via: Via) -> &[Id] {
        self.partners.of(candidate, via)
    }

    #[inline]
    pub fn need(&self, candidate: Id, which: Which) -> Need {
        let (cell, symbol) = self.candidate(candidate);
        match which.checked_sub(1).map(|kind| HouseKind::BOX_FIRST[kind]) {
            None => Need::Cell(cell),
            Some(kind) => Need::Place(self.sheet.houses().of(cell)[kind as usize], symbol),
        }
    }

    /// The first need that two rivals share. With `alone`, the first that has no other candidate.
    pub fn shared_need(&self, first: Id, second: Id, alone: bool) -> Need {
        let is_shared = |&which: &Which| self.need(first, which) == self.need(second, which);
        let mut shared = (0..4).filter(is_shared).map(|which| self.need(first, which));
        shared.find(|&need| !alone || self.meeting(need).count() == 2).expect("they are linked")
    }

    /// The candidates that could meet a need, in order.
    #[inline]
    pub fn meeting(&self, need: Need) -> impl Iterator<Item = Id> + Clone {
        let options = match need {
            Need::Cell(cell) => self.sheet[cell].0,
            Need::Place(house, symbol) => self.sheet.places(house, symbol),
        };
        set_bits(options).map(move |index| match need {
            Need::Cell(cell) => self.id(cell, Symbol::from_index(index)),
            Need::Place(house, symbol) => self.id(self.sheet.houses().cells(house)[index], symbol),
        })
    }
}

/// The seats of a line that are in the same box as `seat`.
fn segment_around(seat: usize, length: usize) -> u64 {
    ((1 << length) - 1) << (seat - usize::from(seat as u8 % length as u8))
}
