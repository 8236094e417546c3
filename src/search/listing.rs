//! Passes every solution of a puzzle on to the caller, each exactly once.
//!
//! A stalled search starts over and would find its solutions again. So the first few are held
//! back, and once any has been passed on the search may no longer start over.

use std::ops::ControlFlow;

use crate::grid::Grid;

const MOST_HELD_BACK: usize = 256;

/// Takes each solution, and says whether it wants more.
pub(crate) type SolutionSink<'a> = &'a (dyn Fn(&Grid) -> ControlFlow<()> + Sync);

#[derive(Default)]
pub(super) struct Listing {
    held_back: Vec<Grid>,
    has_flushed: bool,
}

impl Listing {
    pub fn push(&mut self, solution: Grid, sink: SolutionSink) -> ControlFlow<()> {
        self.held_back.push(solution);
        if self.has_flushed || self.held_back.len() > MOST_HELD_BACK {
            return self.flush(sink);
        }
        ControlFlow::Continue(())
    }

    pub fn flush(&mut self, sink: SolutionSink) -> ControlFlow<()> {
        self.has_flushed = true;
        self.held_back.drain(..).try_for_each(|solution| sink(&solution))
    }

    pub fn may_start_over(&self) -> bool {
        !self.has_flushed
    }

    pub fn start_over(&mut self) {
        self.held_back.clear();
    }
}
