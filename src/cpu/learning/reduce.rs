//! Forgetting the learned clauses that have been of least use.
//!
//! Reductions grow further apart, but one is also due whenever the clauses outgrow their room, and
//! it frees half of what can be freed. That bounds the memory of an endless search.

use super::clauses::{ClauseId, PERMANENT};
use super::searcher::Searcher;

/// Added to a clause's idleness, so that glue still tells apart those in recent use.
const BASE_IDLENESS: u64 = 200;

#[derive(Default)]
pub(super) struct Reductions {
    count: u64,
    last_conflict: u64,
    /// The words of the clauses that the last reduction was not free to drop.
    pinned_words: usize,
}

impl Searcher<'_> {
    pub(super) fn is_reduction_due(&self) -> bool {
        let Reductions { count, last_conflict, pinned_words } = self.reductions;
        self.conflicts - last_conflict >= self.heuristics.reduction_interval * (count + 1).isqrt()
            || self.clauses.words() > pinned_words + self.heuristics.clause_words
    }

    pub(super) fn reduce(&mut self) {
        let clauses = &self.clauses;
        let words = |ids: &[ClauseId]| ids.iter().map(|&id| clauses.words_of(id)).sum::<usize>();
        let (mut kept, mut rest): (Vec<_>, Vec<_>) = clauses
            .ids()
            .partition(|&id| clauses.glue(id) == PERMANENT || clauses.is_reason(id, &self.trail));
        self.reductions = Reductions {
            count: self.reductions.count + 1,
            last_conflict: self.conflicts,
            pinned_words: words(&kept),
        };

        rest.sort_by_cached_key(|&id| {
            (BASE_IDLENESS + u64::from(clauses.idleness(id))) * u64::from(clauses.glue(id)).pow(2)
        });
        let mut room = words(&rest) / 2;
        for id in rest {
            let Some(left) = room.checked_sub(clauses.words_of(id)) else { break };
            room = left;
            kept.push(id);
        }
        self.clauses.keep_only(kept, &mut self.trail);
    }
}
