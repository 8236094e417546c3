//! Aligned exclusion: list the ways to fill two or three cells. One is impossible if it gives a
//! symbol to two cells that see each other, or uses up all the candidates of a *witness*, a cell
//! with few candidates that sees them all. A candidate that is in no possible way is removed.

use std::ops::{ControlFlow, Range};

use crate::grid::{Cell, Symbols};
use crate::logic::Step;
use crate::logic::bits::has_at_most;
use crate::logic::finding::{Detail, Finding, Visitor};
use crate::logic::scan::Scan;
use crate::logic::sentence::list;
use crate::logic::tally::Tally;
use crate::logic::worksheet::Worksheet;

/// With one witness, the cells would make a naked subset.
const FEWEST_WITNESSES: usize = 2;

pub fn find_pair(sheet: &Worksheet, scan: &Scan, visit: &mut Visitor) -> ControlFlow<()> {
    Witnesses::new(sheet, 2).for_each_pair(scan, |pair, common| exclude(sheet, pair, common, visit))
}

pub fn find_triple(sheet: &Worksheet, scan: &Scan, visit: &mut Visitor) -> ControlFlow<()> {
    let (witnesses, units) = (Witnesses::new(sheet, 3), sheet.units());
    let mut of_all = Vec::new();
    witnesses.for_each_pair(scan, |[first, second], of_both| {
        let of_second_alone =
            witnesses.of(second).iter().filter(|&&it| !units.are_peers(it, first));
        for &third in witnesses.of(first).iter().chain(of_second_alone) {
            let of_all = select(of_both, |it| units.are_peers(it, third), &mut of_all);
            if of_all.len() >= FEWEST_WITNESSES && third != first && third != second {
                exclude(sheet, [first, second, third], of_all, visit)?;
            }
        }
        ControlFlow::Continue(())
    })
}

/// The cells that pass a test. It copies them all, so as to need no branch that is hard to predict.
#[inline]
fn select<'a>(cells: &[Cell], test: impl Fn(Cell) -> bool, room: &'a mut Vec<Cell>) -> &'a [Cell] {
    room.resize(room.len().max(cells.len()), Cell::default());
    let mut count = 0;
    for &cell in cells {
        room[count] = cell;
        count += usize::from(test(cell));
    }
    &room[..count]
}

/// The witnesses that each cell sees, in the order of its peers.
struct Witnesses {
    all: Vec<Cell>,
    of_cell: Vec<Range<usize>>,
}

impl Witnesses {
    #[inline]
    fn new(sheet: &Worksheet, most_candidates: usize) -> Self {
        let is_witness =
            |it: Cell| sheet[it].has_several() & has_at_most(sheet[it].0, most_candidates);
        let (mut all, mut room) = (Vec::with_capacity(8 * sheet.shape().cell_count()), Vec::new());
        let list_for = |(cell, symbols): (Cell, Symbols)| {
            let start = all.len();
            if symbols.has_several() {
                all.extend_from_slice(select(sheet.units().peers(cell), is_witness, &mut room));
            }
            start..all.len()
        };
        let of_cell = sheet.iter().map(list_for).collect();
        Self { all, of_cell }
    }

    fn of(&self, cell: Cell) -> &[Cell] {
        &self.all[self.of_cell[cell.index()].clone()]
    }

    /// Visits the pairs of cells that have enough witnesses in common, with those.
    fn for_each_pair(
        &self,
        scan: &Scan,
        mut visit: impl FnMut([Cell; 2], &[Cell]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let has_enough = |&cell: &Cell| self.of(cell).len() >= FEWEST_WITNESSES;
        let cells: Vec<_> =
            (0..self.of_cell.len()).map(Cell::from_index).filter(has_enough).collect();
        let (mut is_seen, mut room) = (vec![false; self.of_cell.len()], Vec::new());
        for (index, &second) in cells.iter().enumerate().take_while(|_| !scan.is_out_of_time()) {
            self.of(second).iter().for_each(|witness| is_seen[witness.index()] = true);
            for &first in &cells[..index] {
                let common = select(self.of(first), |it| is_seen[it.index()], &mut room);
                if common.len() >= FEWEST_WITNESSES {
                    visit([first, second], common)?;
                }
            }
            self.of(second).iter().for_each(|witness| is_seen[witness.index()] = false);
        }
        ControlFlow::Continue(())
    }
}

#[inline]
fn exclude<const N: usize>(
    sheet: &Worksheet,
    cells: [Cell; N],
    witnesses: &[Cell],
    visit: &mut Visitor,
) -> ControlFlow<()> {
    if !may_exclude(sheet, cells, witnesses) {
        return ControlFlow::Continue(());
    }
    let mut fillings = Fillings { sheet, cells, witnesses, possible: [Symbols::NONE; N] };
    fillings.go_on_from([Symbols::NONE; N], 0);
    if fillings.possible == cells.map(|cell| sheet[cell]) {
        return ControlFlow::Continue(());
    }
    let lost = cells.into_iter().zip(fillings.possible).map(|(cell, it)| (cell, sheet[cell] - it));
    visit(Finding {
        symbols: cells.iter().fold(Symbols::NONE, |all, &cell| all | sheet[cell]),
        cells: cells.into_iter().collect(),
        removals: lost.filter(|(_, lost)| !lost.is_empty()).collect(),
        detail: Detail::Witnesses(witnesses.to_vec()),
        ..Finding::default()
    })
}

/// A quick test that most groups fail. A cell has a *way out* if it has a candidate that is in no
/// other of the cells, and in no witness that they could use up. If all have one, any candidate makes
/// a possible filling with the ways out of the others.
#[inline]
fn may_exclude<const N: usize>(sheet: &Worksheet, cells: [Cell; N], witnesses: &[Cell]) -> bool {
    let mut in_cells = Tally::EMPTY;
    cells.iter().for_each(|&cell| in_cells.add(sheet[cell]));
    let harmful = witnesses.iter().fold(Symbols::NONE, |all, &witness| {
        let could_be_used_up = (sheet[witness] - in_cells.seen()).is_empty();
        all | if could_be_used_up { sheet[witness] } else { Symbols::NONE }
    });
    let has_way_out = |&&cell: &&Cell| !(sheet[cell] - harmful - in_cells.repeated()).is_empty();
    !harmful.is_empty() && cells.iter().filter(has_way_out).count() < N
}

struct Fillings<'a, const N: usize> {
    sheet: &'a Worksheet,
    cells: [Cell; N],
    witnesses: &'a [Cell],
    /// What each cell holds in the possible fillings found so far.
    possible: [Symbols; N],
}

impl<const N: usize> Fillings<'_, N> {
    /// `chosen` has a symbol for each cell before the `next`.
    fn go_on_from(&mut self, mut chosen: [Symbols; N], next: usize) {
        for symbol in self.options(chosen, next).iter() {
            chosen[next] = Symbols::only(symbol);
            if next + 2 < N {
                self.go_on_from(chosen, next + 1);
            } else if let last = self.options(chosen, N - 1)
                && !last.is_empty()
            {
                self.possible.iter_mut().zip(chosen).for_each(|(possible, it)| *possible |= it);
                self.possible[N - 1] |= last;
            }
        }
    }

    /// What a cell may take that clashes with no earlier one and is no witness's last candidate.
    #[inline(always)]
    fn options(&self, chosen: [Symbols; N], index: usize) -> Symbols {
        let cell = self.cells[index];
        let (mut barred, mut used) = (Symbols::NONE, Symbols::NONE);
        for (earlier, symbol) in self.cells.into_iter().zip(chosen) {
            used |= symbol;
            barred |=
                if self.sheet.units().are_peers(earlier, cell) { symbol } else { Symbols::NONE };
        }
        for left in self.witnesses.iter().map(|&witness| self.sheet[witness] - used) {
            barred |= if left.has_several() { Symbols::NONE } else { left };
        }
        self.sheet[cell] - barred
    }
}

pub fn describe(step: &Step) -> String {
    let witnesses = match step.detail() {
        Detail::Witnesses(cells) => step.positions(cells),
        _ => Vec::new(),
    };
    let (cells, witnesses) = (list(step.cells(), "and"), list(&witnesses, "and"));
    format!("{cells} must be filled so as to leave a candidate in each of {witnesses}")
}
