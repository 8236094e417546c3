//! Going on after a solution.
//!
//! The first few are each ruled out by a clause, which leaves the search free to restart. The rest
//! are walked in order, in constant memory: a finished decision is flipped, with no clause to say
//! why. Invariant: flipped literals lie at or below `floor`, and only another flip goes below it.

use super::clauses::PERMANENT;
use super::exchange::Sequel;
use super::searcher::Searcher;
use super::trail::Reason;
use crate::grid::Contradiction;

impl Searcher<'_> {
    /// Reports the solution on the trail and steps away from it.
    pub(super) fn leave_solution(&mut self) -> Result<(), Contradiction> {
        self.end_dive();
        match self.exchange.report(self.cover.grid(self.trail.placements()), self.thread) {
            Sequel::Block => self.block_decisions(),
            Sequel::Enumerate => {
                self.is_sharing = false;
                self.flip_last_decision()
            }
            Sequel::Retire => Ok(()),
        }
    }

    /// Leaves a level under which nothing is left to find.
    pub(super) fn flip_last_decision(&mut self) -> Result<(), Contradiction> {
        let decision = self.trail.decisions().next_back().ok_or(Contradiction)?;
        self.floor = self.trail.level() - 1;
        self.backtrack(self.floor);
        self.trail.assign(!decision, Reason::Assumed);
        Ok(())
    }

    fn block_decisions(&mut self) -> Result<(), Contradiction> {
        let clause: Vec<_> = self.trail.decisions().rev().map(|decision| !decision).collect();
        self.backtrack(self.trail.level().checked_sub(1).ok_or(Contradiction)?);
        self.assert_clause(&clause, PERMANENT);
        Ok(())
    }
}
