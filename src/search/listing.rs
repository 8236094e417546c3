//! Passes every solution of a puzzle on to the caller, each exactly once.
//!
//! A stalled search starts over and finds its solutions again, so those passed on are remembered.
//! Once they outgrow their memory, the search may no longer start over.

use std::collections::HashSet;
use std::ops::ControlFlow;

use crate::grid::Grid;

const MEMORY_CAP: usize = 16 << 20;

/// Takes each solution, and says whether it wants more.
pub(crate) type SolutionSink<'a> = &'a (dyn Fn(&Grid) -> ControlFlow<()> + Sync);

pub(super) struct Listing {
    /// How many more may be passed on.
    wanted: u64,
    /// The solutions of this pass, end to end; `None` once they are too many.
    of_this_pass: Option<Vec<u8>>,
    of_earlier_passes: HashSet<Box<[u8]>>,
    cell_count: usize,
}

impl Listing {
    pub fn new(limit: u64) -> Self {
        let (of_this_pass, of_earlier_passes) = (Some(Vec::new()), HashSet::new());
        Self { wanted: limit, of_this_pass, of_earlier_passes, cell_count: 1 }
    }

    pub fn push(&mut self, solution: &Grid, sink: SolutionSink) -> ControlFlow<()> {
        let numbers = solution.numbers();
        if self.of_earlier_passes.contains(numbers) {
            return ControlFlow::Continue(());
        }
        self.cell_count = numbers.len();
        self.of_this_pass.take_if(|known| known.len() + numbers.len() > MEMORY_CAP);
        self.of_this_pass.iter_mut().for_each(|known| known.extend_from_slice(numbers));
        self.wanted -= 1;
        sink(solution)?;
        if self.wanted == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub fn may_start_over(&self) -> bool {
        self.of_this_pass.is_some()
    }

    pub fn start_over(&mut self) {
        let known = self.of_this_pass.replace(Vec::new()).unwrap_or_default();
        self.of_earlier_passes.extend(known.chunks_exact(self.cell_count).map(Box::from));
    }
}
