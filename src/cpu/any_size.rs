//! The backtracker for any shape. `shaders/any_size.wgsl` is its twin, and visits the same tree.
//!
//! Large boards are too big to copy at each guess, so there is one board and a trail of what was
//! removed from it. Putting back the removals above a point of the trail gives the board as it was
//! then. A guess is a removal like any other, marked as open until its other branch has been taken
//! or given away.

use std::collections::VecDeque;

use super::claim::Claim;
use super::{Engine, Slice};
use crate::grid::{Candidates, Cell, Contradiction, Symbols, UnitSet, Units};
use crate::logic::sweep_unit;
use crate::search::{Task, Worker};

const NODES_A_SLICE: usize = 32;

#[derive(Clone, Copy)]
struct Removal {
    cell: Cell,
    symbols: Symbols,
    is_open_guess: bool,
}

struct Descent {
    claim: Claim,
    units: &'static Units,
    board: Candidates,
    /// The units that have changed since they were last swept.
    changed: UnitSet,
    trail: Vec<Removal>,
}

impl Descent {
    fn new(task: Task, worker: &Worker) -> Self {
        let claim = Claim::on(&task);
        let board =
            task.board.unwrap_or_else(|| worker.job.ledger.puzzle(task.puzzle).candidates());
        let (units, changed) = (board.shape().units(), UnitSet::all(board.shape()));
        Self { claim, units, board, changed, trail: Vec::new() }
    }

    /// Searches one node. `None` when the task is over.
    fn advance(&mut self, worker: &mut Worker) -> Option<()> {
        match self.propagate().map(|()| self.board.narrowest_open_cell()) {
            Ok(Some(cell)) => {
                self.claim.count_node();
                self.guess(cell);
                return Some(());
            }
            Ok(None) if self.claim.count_solution() => {
                self.claim.report(worker, self.board.singles()).continue_value()?;
            }
            Ok(None) => {}
            Err(Contradiction) => self.claim.count_node(),
        }
        self.backtrack().or_else(|| {
            self.claim.finish(worker, None);
            None
        })
    }

    fn propagate(&mut self) -> Result<(), Contradiction> {
        while let Some(unit) = self.changed.pop() {
            sweep_unit(&mut self.board, self.units.cells(unit), |cell, symbols| {
                self.trail.push(Removal { cell, symbols, is_open_guess: false });
                self.changed.insert(self.units.of(cell));
            })?;
        }
        Ok(())
    }

    /// Tries the cell's lowest symbol.
    fn guess(&mut self, cell: Cell) {
        let symbols = self.board[cell].iter().skip(1).collect();
        self.remove(Removal { cell, symbols, is_open_guess: true });
    }

    fn remove(&mut self, removal: Removal) {
        self.board[removal.cell] -= removal.symbols;
        self.changed.insert(self.units.of(removal.cell));
        self.trail.push(removal);
    }

    /// Takes the other branch of the deepest open guess. `None` if there is none.
    fn backtrack(&mut self) -> Option<()> {
        self.changed = UnitSet::default();
        loop {
            let Removal { cell, symbols, is_open_guess } = self.trail.pop()?;
            let tried = self.board[cell];
            self.board[cell] |= symbols;
            if is_open_guess {
                self.remove(Removal { cell, symbols: tried, is_open_guess: false });
                return Some(());
            }
        }
    }

    /// Gives up the other branch of the shallowest open guess.
    fn split(&mut self, worker: &mut Worker) -> Option<Task> {
        let depth = self.trail.iter().position(|removal| removal.is_open_guess)?;
        let mut board = self.board.clone();
        for removal in &self.trail[depth + 1..] {
            board[removal.cell] |= removal.symbols;
        }
        let guess = &mut self.trail[depth];
        guess.is_open_guess = false;
        board[guess.cell] = guess.symbols;
        Some(Task { puzzle: self.claim.split(worker).puzzle(), board: Some(board) })
    }
}

#[derive(Default)]
pub(super) struct AnySize {
    search: Option<Descent>,
    fetched: VecDeque<Task>,
}

impl Engine for AnySize {
    fn run_slice(&mut self, worker: &mut Worker) -> Slice {
        if self.search.is_none() {
            worker.take(1, &mut self.fetched);
            self.search = self.fetched.pop_front().map(|task| Descent::new(task, worker));
        }
        let Some(search) = &mut self.search else { return Slice::Idle };
        let is_open = (0..NODES_A_SLICE).all(|_| search.advance(worker).is_some());
        let time = worker.lap();
        let is_wanted = search.claim.check_in(worker, time).is_continue();
        let may_share = search.claim.may_split() && worker.job.approach.shares_branches;
        if !(is_open && is_wanted) {
            self.search = None;
        } else if may_share && worker.others_are_waiting() {
            let task = search.split(worker);
            worker.give(task);
        }
        Slice::Busy
    }
}
