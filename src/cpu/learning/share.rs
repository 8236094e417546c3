//! Passing clauses between the threads of a portfolio.

use super::clauses::Glue;
use super::exchange::SharedClause;
use super::literal::Literal;
use super::searcher::Searcher;
use super::trail::{ROOT, Reason, Value};
use crate::grid::Contradiction;

/// Clauses of higher glue seldom repay another thread for watching them.
const MAX_SHARED_GLUE: Glue = 4;

impl Searcher<'_> {
    pub(super) fn export(&self, literals: &[Literal], glue: Glue) {
        if self.is_sharing && glue <= MAX_SHARED_GLUE {
            let (author, literals) = (self.thread, literals.into());
            self.exchange.publish(SharedClause { author, glue, literals });
        }
    }

    /// Takes in the other threads' clauses, at the root so that any open literals can be watched.
    pub(super) fn import(&mut self) -> Result<(), Contradiction> {
        if !self.is_sharing {
            return Ok(());
        }
        let news = self.exchange.news(self.thread, &mut self.shared_clauses_read);
        for SharedClause { literals, glue, .. } in news {
            self.backtrack(ROOT);
            if literals.iter().any(|&literal| self.trail.value(literal) == Value::True) {
                continue;
            }
            let mut open = literals.into_vec();
            open.retain(|literal| self.trail.is_open(literal.variable()));
            match open[..] {
                [] => return Err(Contradiction),
                [fact] => self.trail.assign(fact, Reason::Assumed),
                _ => _ = self.clauses.add(&open, glue),
            }
        }
        Ok(())
    }
}
