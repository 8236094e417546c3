//! The account of each puzzle in a batch: its solutions, its open tasks and its clock.
//!
//! A puzzle starts with one open task. A task is opened here before anyone else can see it, and
//! closed only by whoever searched it to its end. So [`Conclusion::Exhausted`], on which `unsolvable`,
//! `unique` and every exact count rest, is written in one place: when the last task closes. A task
//! that is dropped or lost leaves its puzzle undecided.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::clock::Clock;
use super::listing::{Listing, SolutionSink};
use super::{Cancel, Conclusion, Gauge, Goal, Outcome, lock};
use crate::grid::{Grid, Puzzle};

/// A puzzle's place in its batch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PuzzleId(pub u32);

impl PuzzleId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How long a search may go without results before it counts as stalled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Patience {
    NodesPerSolution(u64),
    Endless,
}

/// What has happened in a task since it last reported.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    pub nodes: u64,
    pub solutions: u64,
    /// One of those solutions.
    pub solution: Option<Grid>,
    /// Tasks split off this one.
    pub opened: u64,
    /// The task has been searched to its end.
    pub finished: bool,
}

/// The reply to a report when the puzzle is still undecided.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Orders {
    /// Report again, with the solution, on finding this many more.
    pub report_after: u64,
    pub has_solution: bool,
}

#[derive(Debug, Default)]
struct Account {
    conclusion: Option<Conclusion>,
    solutions: u64,
    first_solution: Option<Grid>,
    nodes: u64,
    /// Tasks besides the first that were opened, and all that were closed.
    opened: u64,
    closed: u64,
}

pub(crate) struct Ledger<'a> {
    puzzles: &'a [&'a Puzzle],
    goal: Goal,
    cancel: &'a Cancel,
    accounts: Vec<Mutex<Account>>,
    /// Empty when there is no timeout.
    clocks: Vec<Mutex<Clock>>,
    listing: Option<(SolutionSink<'a>, Mutex<Listing>)>,
    gauge: Option<&'a Gauge>,
}

impl<'a> Ledger<'a> {
    pub fn new(puzzles: &'a [&'a Puzzle], goal: Goal, cancel: &'a Cancel) -> Self {
        let accounts = puzzles.iter().map(|_| Mutex::default()).collect();
        Self { puzzles, goal, cancel, accounts, clocks: Vec::new(), listing: None, gauge: None }
    }

    pub fn set_timeout(&mut self, timeout: Duration) {
        self.clocks = self.puzzles.iter().map(|_| Mutex::new(Clock::new(timeout))).collect();
    }

    /// Sends every solution to `sink`. For a batch of one.
    pub fn list_to(&mut self, sink: SolutionSink<'a>) {
        self.listing = Some((sink, Mutex::default()));
    }

    /// Keeps `gauge` up to date. For a batch of one.
    pub fn show_on(&mut self, gauge: &'a Gauge) {
        self.gauge = Some(gauge);
    }

    #[cfg(feature = "gpu")]
    pub fn puzzles(&self) -> &'a [&'a Puzzle] {
        self.puzzles
    }

    pub fn puzzle(&self, id: PuzzleId) -> &'a Puzzle {
        self.puzzles[id.index()]
    }

    pub fn goal(&self) -> Goal {
        self.goal
    }

    pub fn is_listing(&self) -> bool {
        self.listing.is_some()
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    /// Why the puzzle's search ended; `None` while it has not.
    pub fn conclusion(&self, id: PuzzleId) -> Option<Conclusion> {
        lock(&self.accounts[id.index()]).conclusion
    }

    /// Books a task's progress. `None` means that the puzzle needs no more work.
    #[inline]
    pub fn report(&self, id: PuzzleId, progress: Progress, patience: Patience) -> Option<Orders> {
        let account = &mut *lock(&self.accounts[id.index()]);
        account.nodes += progress.nodes;
        if account.conclusion.is_none() {
            account.conclusion = self.book(account, progress, patience);
        }
        if let Some(gauge) = self.gauge {
            gauge.set(account.closed, account.opened + 1);
        }
        match account.conclusion {
            None if self.is_out_of_time(id) => account.conclusion = Some(Conclusion::TimedOut),
            Some(Conclusion::Stalled) => self.pause_clock(id),
            _ => {}
        }
        let has_solution = account.solutions > 0;
        let wants_each = self.is_listing() || !has_solution;
        let report_after = if wants_each { 1 } else { self.goal.limit - account.solutions };
        account.conclusion.is_none().then_some(Orders { report_after, has_solution })
    }

    #[inline]
    fn book(
        &self,
        account: &mut Account,
        progress: Progress,
        patience: Patience,
    ) -> Option<Conclusion> {
        let solutions = account.solutions.saturating_add(progress.solutions).min(self.goal.limit);
        if self.goal.node_budget.is_some_and(|budget| account.nodes > budget) {
            return Some(Conclusion::OverBudget);
        }
        // A solution that comes too late is dropped too. Otherwise the answer would depend on
        // whether a routine report happened to come just before it.
        if self.has_stalled(account.nodes, solutions, patience) {
            return Some(Conclusion::Stalled);
        }
        account.solutions = solutions;
        account.opened += progress.opened;
        account.closed += u64::from(progress.finished);
        let mut wants_more = solutions < self.goal.limit;
        if let Some(solution) = progress.solution {
            wants_more &= self.list(&solution).is_continue();
            account.first_solution.get_or_insert(solution);
        }
        if wants_more {
            (account.closed > account.opened).then_some(Conclusion::Exhausted)
        } else {
            Some(Conclusion::LimitReached)
        }
    }

    #[inline]
    fn has_stalled(&self, nodes: u64, solutions: u64, patience: Patience) -> bool {
        let Patience::NodesPerSolution(allowed) = patience else { return false };
        nodes > allowed.saturating_mul(solutions.max(1))
            && self.listing.as_ref().is_none_or(|(_, listing)| lock(listing).may_start_over())
    }

    #[inline]
    fn list(&self, solution: &Grid) -> ControlFlow<()> {
        match &self.listing {
            Some((sink, listing)) => lock(listing).push(solution.clone(), sink),
            None => ControlFlow::Continue(()),
        }
    }

    /// Starts the puzzle's clock if it is not running.
    fn is_out_of_time(&self, id: PuzzleId) -> bool {
        self.clocks.get(id.index()).is_some_and(|clock| lock(clock).has_run_out())
    }

    /// Stops the puzzle's clock until its next report.
    pub fn pause_clock(&self, id: PuzzleId) {
        if let Some(clock) = self.clocks.get(id.index()) {
            lock(clock).pause();
        }
    }

    /// Keeps in `roster` the puzzles whose conclusion is `chosen`, and makes each one open task again.
    /// Their clocks and their first solutions stand.
    pub fn start_over(
        &mut self,
        roster: &mut Vec<PuzzleId>,
        chosen: impl Fn(Option<Conclusion>) -> bool,
    ) {
        roster.retain(|id| {
            let account =
                self.accounts[id.index()].get_mut().unwrap_or_else(PoisonError::into_inner);
            let is_chosen = chosen(account.conclusion);
            if is_chosen {
                *account =
                    Account { first_solution: account.first_solution.take(), ..Account::default() };
            }
            is_chosen
        });
        roster.iter().for_each(|&id| self.pause_clock(id));
        if let Some((_, listing)) = self.listing.as_ref().filter(|_| !roster.is_empty()) {
            lock(listing).start_over();
        }
    }

    pub fn into_outcomes(self) -> Vec<Outcome> {
        if let Some((sink, listing)) = &self.listing {
            // Nothing follows, so it makes no difference whether the sink wants more.
            let _ = lock(listing).flush(sink);
        }
        let outcome = |account: Mutex<Account>| {
            let account = account.into_inner().unwrap_or_else(PoisonError::into_inner);
            let conclusion = match account.conclusion {
                None | Some(Conclusion::Stalled) => Conclusion::Cancelled,
                Some(conclusion) => conclusion,
            };
            let Account { solutions, first_solution: solution, nodes, .. } = account;
            Outcome { conclusion, solutions, solution, nodes }
        };
        self.accounts.into_iter().map(outcome).collect()
    }
}
