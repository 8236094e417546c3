//! Breadth-first expansion of a board into disjoint boards that together cover it.
//!
//! Only boards with a contradiction are left out. When the boards in hand reach the memory cap,
//! expansion turns depth-first, which yields the same boards in another order, a chunk at a time.

use std::collections::VecDeque;

use crate::grid::{Candidates, Symbols, UnitSet};
use crate::logic::propagate_singles;

const MEMORY_CAP: usize = 32 << 20;

/// How far to expand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Depth {
    /// Branch this many times on every path.
    Level(u32),
    /// Until there are this many boards, or the tree has shown that it is too small to need them.
    Fill(usize),
    /// Until there are this many boards, or none can be split.
    Parts(usize),
}

/// One unit of work done on a frontier.
pub(crate) enum Step {
    Expanded,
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
    /// `root` must be propagated.
    pub fn new(root: Candidates, depth: Depth) -> Self {
        let capacity = MEMORY_CAP / (root.shape().cell_count() * size_of::<Symbols>());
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
    pub fn step(&mut self) -> Option<Step> {
        let (level, board) = self.boards.pop_front()?;
        let children = if self.wants_expansion(level) { self.children(&board) } else { None };
        let Some(children) = children else {
            self.yielded += 1;
            return Some(Step::Ready(board));
        };
        self.expanded += 1;
        for child in children {
            if self.boards.len() < self.capacity {
                self.boards.push_back((level + 1, child));
            } else {
                self.boards.push_front((level + 1, child));
            }
        }
        Some(Step::Expanded)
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

    /// A live board for each candidate of the narrowest cell; `None` to leave the board whole.
    fn children(&self, board: &Candidates) -> Option<Vec<Candidates>> {
        let cell = board.narrowest_open_cell()?;
        let mut changed = UnitSet::default();
        changed.insert(board.shape().units().of(cell));
        let child = |symbol| {
            let mut child = board.clone();
            child[cell] = Symbols::only(symbol);
            propagate_singles(&mut child, changed).is_ok().then_some(child)
        };
        let children: Vec<_> = board[cell].iter().filter_map(child).collect();
        // Filling has reached the leaves: from here on it would do the kernel's work, only slower.
        let is_solved = |child: &Candidates| child.narrowest_open_cell().is_none();
        let at_the_leaves = matches!(self.depth, Depth::Fill(_)) && children.iter().any(is_solved);
        (!at_the_leaves).then_some(children)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{Grid, Shape};

    fn boards(mut frontier: Frontier) -> Vec<Grid> {
        let mut boards = Vec::new();
        while let Some(step) = frontier.step() {
            assert!(frontier.boards.len() <= frontier.capacity + 32);
            if let Step::Ready(board) = step {
                boards.push(board.singles());
            }
        }
        boards.sort_by(|a, b| a.numbers().cmp(b.numbers()));
        boards
    }

    fn empty_4x4(depth: Depth) -> Frontier {
        Frontier::new(Candidates::from(&Grid::empty(Shape::for_side(4).unwrap())), depth)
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
