//! Breadth-first expansion of a board into disjoint boards that together cover it.
//!
//! Only boards with a contradiction are left out. When the boards in hand reach the memory cap,
//! expansion turns depth-first, which yields the same boards in another order, a chunk at a time.

use std::collections::VecDeque;

use crate::grid::{Candidates, Cell, Symbols, UnitSet};
use crate::logic::propagate_singles;

/// What the boards of all frontiers together may take, in bytes.
pub(crate) const FRONTIER_MEMORY: usize = 32 << 20;

/// How far to expand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    /// Branch this many times on every path.
    Level(u32),
    /// To feed a kernel: until there are this many boards, or that looks like more than it needs.
    Fill(usize),
    /// To hand out: until there are this many boards, whatever they take, or none can be split.
    Parts(usize),
}

/// One unit of work done on a frontier.
pub(crate) enum Expansion {
    Branched,
    Ready(Candidates),
}

pub(crate) struct Frontier {
    depth: Depth,
    /// Each board with its level.
    boards: VecDeque<(u32, Candidates)>,
    capacity: usize,
    expanded: usize,
    yielded: usize,
}

impl Frontier {
    /// `root` must be propagated. `memory` is this frontier's share, in bytes.
    pub fn new(root: Candidates, depth: Depth, memory: usize) -> Self {
        let capacity = memory.div_ceil(root.shape().cell_count() * size_of::<Symbols>());
        Self { depth, boards: VecDeque::from([(0, root)]), capacity, expanded: 0, yielded: 0 }
    }

    /// The most boards that should be held in memory at once.
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn is_exhausted(&self) -> bool {
        self.boards.is_empty()
    }

    /// Expands or yields one board, so that the caller can watch the clock in between.
    pub fn step(&mut self) -> Option<Expansion> {
        let (level, board) = self.boards.pop_front()?;
        let Some(cell) = board.narrowest_open_cell().filter(|_| self.wants_expansion(level)) else {
            return Some(self.ready(board));
        };
        if self.boards.len() >= self.capacity && matches!(self.depth, Depth::Level(_)) {
            self.descend(level, board, cell);
        } else {
            let children: Vec<_> = children(&board, cell).collect();
            // From the leaves on, filling would do the kernel's work, only slower.
            let is_solved = |child: &Candidates| child.narrowest_open_cell().is_none();
            if matches!(self.depth, Depth::Fill(_)) && children.iter().any(is_solved) {
                return Some(self.ready(board));
            }
            self.boards.extend(children.into_iter().map(|child| (level + 1, child)));
        }
        self.expanded += 1;
        Some(Expansion::Branched)
    }

    /// Puts a child first in line. Its siblings wait as one board: their parent without that
    /// symbol.
    fn descend(&mut self, level: u32, mut board: Candidates, cell: Cell) {
        if board[cell].len() == 2 {
            return children(&board, cell)
                .for_each(|child| self.boards.push_front((level + 1, child)));
        }
        let first: Symbols = board[cell].iter().take(1).collect();
        let child = child(&board, cell, first);
        board[cell] -= first;
        self.boards.push_front((level, board));
        child.into_iter().for_each(|child| self.boards.push_front((level + 1, child)));
    }

    fn ready(&mut self, board: Candidates) -> Expansion {
        self.yielded += 1;
        Expansion::Ready(board)
    }

    fn wants_expansion(&self, level: u32) -> bool {
        let boards = self.boards.len() + self.yielded + 1;
        match self.depth {
            Depth::Level(target) => level < target,
            Depth::Fill(wanted) => {
                self.yielded == 0 && boards.max(self.expanded) < wanted.min(self.capacity)
            }
            Depth::Parts(wanted) => boards < wanted,
        }
    }
}

/// A live board for each candidate of the cell.
fn children(board: &Candidates, cell: Cell) -> impl Iterator<Item = Candidates> {
    board[cell].iter().filter_map(move |symbol| child(board, cell, Symbols::only(symbol)))
}

fn child(board: &Candidates, cell: Cell, symbol: Symbols) -> Option<Candidates> {
    let (mut child, mut changed) = (board.clone(), UnitSet::default());
    child[cell] = symbol;
    changed.insert(board.shape().units().of(cell));
    propagate_singles(&mut child, changed).is_ok().then_some(child)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{Grid, Shape};

    fn boards(mut frontier: Frontier) -> Vec<Grid> {
        let mut boards = Vec::new();
        while let Some(step) = frontier.step() {
            assert!(frontier.boards.len() <= frontier.capacity + 32);
            if let Expansion::Ready(board) = step {
                boards.push(board.singles());
            }
        }
        boards.sort_by(|a, b| a.numbers().cmp(b.numbers()));
        boards
    }

    fn empty_4x4(depth: Depth) -> Frontier {
        let root = Candidates::from(&Grid::empty(Shape::for_side(4).unwrap()));
        Frontier::new(root, depth, FRONTIER_MEMORY)
    }

    #[test]
    fn a_memory_cap_changes_the_order_but_drops_no_board() {
        for level in [0, 1, 3, 16] {
            let capped = Frontier { capacity: 2, ..empty_4x4(Depth::Level(level)) };
            assert_eq!(boards(capped), boards(empty_4x4(Depth::Level(level))));
        }
    }

    #[test]
    fn the_deepest_level_holds_exactly_the_solutions() {
        assert_eq!(boards(empty_4x4(Depth::Level(16))).len(), 288);
        assert_eq!(boards(empty_4x4(Depth::Parts(1000))).len(), 288);
    }

    #[test]
    fn filling_stops_near_the_size_asked_for() {
        assert!((20..24).contains(&boards(empty_4x4(Depth::Fill(20))).len()));
    }
}
