//! The target: the placements of the best recent dive, which later dives lean towards.
//!
//! Decisions by activity ignore it, as it would slow their proofs.

use super::literal::Variable;
use super::trail::Trail;

/// Each dive that falls short lowers the bar by one part in this many.
const LENIENCE: usize = 50;

#[derive(Default)]
pub(super) struct Target {
    placements: Vec<Variable>,
    /// The most cells that a dive may leave open and still become the target.
    bar: Option<usize>,
}

impl Target {
    /// In the order of the variables.
    pub fn placements(&self) -> &[Variable] {
        &self.placements
    }

    /// Saves the trail's placements if they come close enough to a solution.
    pub fn offer(&mut self, trail: &Trail) {
        let open_cells = trail.open_cell_count();
        match &mut self.bar {
            Some(bar) if open_cells > *bar => *bar += 1 + *bar / LENIENCE,
            _ => *self = Self { placements: trail.placements().collect(), bar: Some(open_cells) },
        }
    }

    pub fn forget(&mut self) {
        *self = Self::default();
    }
}
