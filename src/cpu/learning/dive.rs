//! Dives: runs of decisions that follow the [beliefs](super::belief) and not the activities.
//!
//! Conflicts teach little on a large board with many solutions, where the mistake lies hundreds of
//! decisions up. A dive places the likeliest candidates, a few at a time, until its first conflict.
//! Clause learning then tries to repair its end, restarting no further back than the *anchor*.

use rand::RngExt;

use super::belief::Beliefs;
use super::clauses::Glue;
use super::literal::Variable;
use super::matching::has_pigeonhole;
use super::searcher::Searcher;
use super::trail::{Level, ROOT};
use crate::grid::Contradiction;

const FIRST_SWEEPS: u32 = 10;
const SWEEPS_PER_ROUND: u32 = 5;
/// A round of the first dive places one candidate for this many open cells.
const CELLS_PER_PICK: usize = 100;
/// Each further dive takes smaller steps, down to this many times smaller.
const MAX_CARE: u64 = 3;
/// Candidates beyond this many a cell are spare: a board that has them forgives bold steps.
const TIGHT_CANDIDATES: usize = 6;
const SPARE_CANDIDATES_PER_PICK: usize = 450;
/// A dive earns a conflict of repair for each of its levels, up to this many.
const MAX_REPAIR: Level = 150;
/// The share of dives that forget the earlier ones, to get out of a rut.
const FRESH_START_CHANCE: f64 = 0.15;

/// A dive under way. Each round sweeps the beliefs and then places its picks.
struct Dive {
    beliefs: Beliefs,
    sweeps_left: u32,
    picks: Vec<Variable>,
}

#[derive(Default)]
pub(super) struct Dives {
    current: Option<Dive>,
    count: u64,
    /// The squared glues of the clauses learned since the last dive.
    strain: u64,
    /// The level up to which the last dive's decisions still stand.
    anchor: Level,
    /// The conflict at which its repair is given up.
    repair_end: u64,
}

impl Dives {
    pub fn is_under_way(&self) -> bool {
        self.current.is_some()
    }

    pub fn note_glue(&mut self, glue: Glue) {
        self.strain += u64::from(glue).pow(2);
    }

    pub fn note_backtrack(&mut self, level: Level) {
        self.anchor = self.anchor.min(level);
    }
}

impl Searcher<'_> {
    /// Low glue means that a proof is in reach, and so puts the next dive off.
    pub(super) fn is_dive_due(&self) -> bool {
        !self.is_repairing()
            && self.dives.strain >= self.heuristics.dive_strain * (self.dives.count + 1).isqrt()
    }

    /// The level that a restart goes back to.
    pub(super) fn restart_level(&self) -> Level {
        self.floor.max(if self.is_repairing() { self.dives.anchor } else { ROOT })
    }

    /// Starts from a random point of the last dive, so that most redo only a part of it.
    pub(super) fn start_dive(&mut self) -> Result<(), Contradiction> {
        if self.random.random_bool(FRESH_START_CHANCE) {
            self.dives.anchor = ROOT;
            self.target.forget();
        }
        let level = self.random.random_range(ROOT..=self.dives.anchor);
        self.backtrack(level.max(self.floor));
        if self.trail.level() == self.floor && has_pigeonhole(self.cover, &self.trail) {
            return self.flip_last_decision();
        }
        let beliefs =
            Beliefs::new(self.cover, &self.trail, self.target.placements(), &mut self.random);
        self.dives.current = Some(Dive { beliefs, sweeps_left: FIRST_SWEEPS, picks: Vec::new() });
        self.dives.count += 1;
        Ok(())
    }

    /// Takes one short step, so that the caller is polled between any two.
    pub(super) fn continue_dive(&mut self) {
        let Some(dive) = &mut self.dives.current else { return };
        if dive.sweeps_left > 0 {
            dive.beliefs.sweep();
            dive.sweeps_left -= 1;
            if dive.sweeps_left == 0 {
                let picks =
                    stride(self.trail.open_cell_count(), dive.beliefs.len(), self.dives.count);
                dive.picks = dive.beliefs.likeliest(picks);
            }
        } else if let Some(pick) = dive.picks.pop() {
            if self.trail.is_open(pick) {
                self.decide(pick);
            }
        } else {
            dive.beliefs.narrow(&self.trail);
            dive.sweeps_left = SWEEPS_PER_ROUND;
        }
    }

    /// Hands over to clause learning, at a conflict or a solution.
    pub(super) fn end_dive(&mut self) {
        if self.dives.current.take().is_some() {
            self.dives.strain = 0;
            self.dives.anchor = self.trail.level();
            self.dives.repair_end = self.conflicts + u64::from(self.trail.level().min(MAX_REPAIR));
            self.target.offer(&self.trail);
            self.earn_sweeps(self.dives.count);
        }
    }

    fn is_repairing(&self) -> bool {
        self.conflicts < self.dives.repair_end
    }
}

/// How many candidates a round places.
fn stride(open_cells: usize, open_candidates: usize, dive_number: u64) -> usize {
    let careful = open_cells / CELLS_PER_PICK / dive_number.min(MAX_CARE) as usize;
    let spare = open_candidates.saturating_sub(TIGHT_CANDIDATES * open_cells);
    1 + careful.max(spare / SPARE_CANDIDATES_PER_PICK)
}
