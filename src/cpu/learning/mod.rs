//! The clause-learning search, for boards on which backtracking stalls.
//!
//! It is a conflict-driven SAT search whose variables are the live candidates. The rules of Sudoku
//! are never written as clauses: they are exactly-one groups, propagated on bit masks. Start at
//! [`searcher`], whose loop names each technique; each has a file of its own.
//!
//! Decisions by [`activity`] prove uniqueness and unsolvability. Decisions by [`dive`] find the
//! solutions of large boards, and where dives keep failing, [`anneal`] does.
//!
//! | Term | Meaning |
//! |---|---|
//! | literal | the claim that a candidate is placed, or that it is eliminated |
//! | decision | a guess; a literal's *level* is the number of decisions that it rests on |
//! | trail | the literals that hold so far, in order, each with its reason |
//! | conflict | a group or a clause that the trail has broken |
//! | clause | literals of which at least one is true; each conflict teaches one |
//! | glue | the number of levels that a clause spans; the fewer, the more useful it is |
//! | portfolio | several threads that search one board with different settings |

mod activity;
mod analyze;
mod anneal;
mod belief;
mod clauses;
mod cover;
mod dive;
mod enumerate;
mod exchange;
mod heuristics;
mod literal;
mod locked;
mod matching;
mod minimize;
mod population;
mod reduce;
mod regular;
mod restart;
mod searcher;
mod share;
mod shrink;
mod target;
#[cfg(test)]
mod tests;
mod trail;

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use self::cover::Cover;
use self::exchange::Exchange;
use self::heuristics::Heuristics;
pub(crate) use self::heuristics::searches_that_fit;
use self::searcher::Searcher;
use crate::grid::{Candidates, Contradiction, Grid};

/// A board to search, and where its solutions go.
pub(crate) struct Request<'a> {
    /// Of any shape, propagated or not.
    pub board: &'a Candidates,
    /// Stop after this many solutions; `u64::MAX` for all.
    pub limit: u64,
    /// One runs on the calling thread, deterministically. More race in the current rayon pool.
    pub threads: NonZeroUsize,
    /// Polled at every step, so it should be cheap.
    pub should_stop: &'a (dyn Fn() -> bool + Sync),
    /// Called once for each distinct solution, by one thread at a time.
    pub on_solution: &'a (dyn Fn(Grid) + Sync),
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// Every solution has been reported, and they are fewer than the limit.
    Exhausted,
    /// As many solutions as the limit have been reported.
    LimitReached,
    /// The caller asked to stop.
    Stopped,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Summary {
    pub halt: Halt,
    /// The guesses made, by all threads together.
    pub decisions: u64,
    /// Whether annealing led to a solution.
    pub was_annealed: bool,
}

/// Reports the solutions of a board, up to the limit.
pub(crate) fn search(request: &Request) -> Summary {
    search_with(request, Heuristics::TUNED)
}

fn search_with(request: &Request, heuristics: Heuristics) -> Summary {
    if request.limit == 0 {
        return Summary { halt: Halt::LimitReached, decisions: 0, was_annealed: false };
    }
    let Ok(cover) = Cover::new(request.board) else {
        return Summary { halt: Halt::Exhausted, decisions: 0, was_annealed: false };
    };
    let exchange = Exchange::new(request, heuristics.registry_capacity);
    let threads = request.threads.get().min(heuristics.threads_that_fit(cover.variable_count()));
    let (decisions, was_annealed) = (AtomicU64::new(0), AtomicBool::new(false));
    let run = &|thread| {
        if exchange.should_retire(thread) {
            return;
        }
        let heuristics = heuristics.for_thread(thread);
        let mut searcher = Searcher::new(&cover, &exchange, heuristics, thread);
        if let Err(Contradiction) = searcher.run() {
            exchange.end(Halt::Exhausted);
        }
        decisions.fetch_add(searcher.decisions, Ordering::Relaxed);
        was_annealed.fetch_or(searcher.annealing.has_succeeded, Ordering::Relaxed);
    };
    if threads == 1 {
        run(0);
    } else {
        rayon::in_place_scope(|scope| {
            (1..threads).for_each(|thread| scope.spawn(move |_| run(thread)));
            run(0);
        });
    }
    let halt = exchange.halt().expect("the last thread retires only at a halt");
    Summary { halt, decisions: decisions.into_inner(), was_annealed: was_annealed.into_inner() }
}
