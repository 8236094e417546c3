//! Decisions: place the most active candidate.

use super::searcher::Searcher;

impl Searcher<'_> {
    pub(super) fn decide(&mut self) {
        if let Some(active) = self.activity.most_active(|variable| self.trail.is_open(variable)) {
            self.decisions += 1;
            self.trail.decide(active.placed());
        }
    }
}
