//! The account of each puzzle in a batch: its solutions, its open tasks and its time.
//!
//! A puzzle starts with one open task. A task is opened here before anyone else can see it, and
//! closed only by whoever searched it to its end. So [`Conclusion::Exhausted`], on which `unsolvable`,
//! `unique` and every exact count rest, is written in one place: when the last task closes. A task
//! that is dropped or lost leaves its puzzle undecided.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::clock::Instant;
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

/// The nodes that a search may take before it counts as stalled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Patience {
    pub nodes: u64,
    /// More for each solution after the first: about what finding it again would cost the next
    /// pass. So starting over never takes much longer than what has been spent already.
    pub a_further_solution: u64,
}

impl Patience {
    pub const ENDLESS: Self = Self { nodes: u64::MAX, a_further_solution: 0 };

    #[inline]
    fn is_exhausted(self, nodes: u64, solutions: u64) -> bool {
        let earned = self.a_further_solution.saturating_mul(solutions.saturating_sub(1));
        nodes > self.nodes.saturating_add(earned)
    }
}

/// What has happened in a task since it last reported.
#[derive(Debug, Default)]
pub(crate) struct Progress {
    pub nodes: u64,
    pub solutions: u64,
    /// One of those solutions.
    pub solution: Option<Grid>,
    /// Its share of the time that has passed; see [`Worker::lap`](super::Worker::lap).
    pub time: Duration,
    /// Tasks split off this one.
    pub opened: u64,
    /// The task has been searched to its end.
    pub finished: bool,
}

/// The reply to a report when the puzzle is still undecided.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Orders {
    /// Report again on finding this many more solutions.
    pub report_after: u64,
    /// Only the first solution is kept, unless they are being listed.
    pub wants_grid: bool,
    pub has_solution: bool,
}

#[derive(Clone, Debug, Default)]
struct Account {
    conclusion: Option<Conclusion>,
    solutions: u64,
    first_solution: Option<Grid>,
    nodes: u64,
    /// Tasks besides the first that were opened, and all that were closed.
    opened: u64,
    closed: u64,
}

impl Account {
    fn into_outcome(self) -> Outcome {
        let conclusion = match self.conclusion {
            None | Some(Conclusion::Stalled) => Conclusion::Undecided,
            Some(conclusion) => conclusion,
        };
        let Self { solutions, first_solution: solution, nodes, .. } = self;
        Outcome { conclusion, solutions, solution, nodes }
    }
}

pub(crate) struct Ledger<'a> {
    puzzles: &'a [&'a Puzzle],
    goal: Goal,
    cancel: &'a Cancel,
    is_called_off: AtomicBool,
    /// Some puzzle has stalled since the last pass began.
    has_stalled: AtomicBool,
    accounts: Vec<Mutex<Account>>,
    /// The time that each puzzle has left; empty when there is no timeout.
    allowances: Vec<Mutex<Duration>>,
    listing: Option<(SolutionSink<'a>, Mutex<Listing>)>,
    gauge: Option<&'a Gauge>,
    odometer: Option<&'a AtomicU64>,
}

impl<'a> Ledger<'a> {
    pub fn new(puzzles: &'a [&'a Puzzle], goal: Goal, cancel: &'a Cancel) -> Self {
        let accounts = puzzles.iter().map(|_| Mutex::default()).collect();
        let (is_called_off, allowances, listing, gauge, odometer) = Default::default();
        Self {
            puzzles,
            goal,
            cancel,
            is_called_off,
            has_stalled: AtomicBool::new(false),
            accounts,
            allowances,
            listing,
            gauge,
            odometer,
        }
    }

    pub fn set_timeout(&mut self, timeout: Duration) {
        self.allowances = self.puzzles.iter().map(|_| Mutex::new(timeout)).collect();
    }

    /// Sends every solution to `sink`. For a batch of one.
    pub fn list_to(&mut self, sink: SolutionSink<'a>) {
        self.listing = Some((sink, Mutex::new(Listing::new(self.goal.limit))));
    }

    /// Has the CPU's workers add their nodes to `odometer` as they go.
    pub fn count_nodes_on(&mut self, odometer: &'a AtomicU64) {
        self.odometer = Some(odometer);
    }

    /// Keeps `gauge` up to date. For a batch of one.
    pub fn show_on(&mut self, gauge: &'a Gauge) {
        self.gauge = Some(gauge);
    }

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

    pub fn has_timeout(&self) -> bool {
        !self.allowances.is_empty()
    }

    /// Leaves whatever is open undecided.
    pub fn call_off(&self) {
        self.is_called_off.store(true, Relaxed);
    }

    pub fn is_called_off(&self) -> bool {
        self.cancel.is_cancelled() || self.is_called_off.load(Relaxed)
    }

    pub fn add_to_odometer(&self, nodes: u64) {
        if let Some(odometer) = self.odometer {
            odometer.fetch_add(nodes, Relaxed);
        }
    }

    /// Why the puzzle's search ended; `None` while it has not.
    pub fn conclusion(&self, id: PuzzleId) -> Option<Conclusion> {
        lock(&self.accounts[id.index()]).conclusion
    }

    /// Books a task's progress. `None` means that the puzzle needs no more work.
    #[inline(always)]
    pub fn report(&self, id: PuzzleId, progress: Progress, patience: Patience) -> Option<Orders> {
        let account = &mut *lock(&self.accounts[id.index()]);
        let time = progress.time;
        account.nodes += progress.nodes;
        if account.conclusion.is_none() {
            account.conclusion = self.book(account, progress, patience);
        }
        if !time.is_zero() && self.runs_out_of_time(id, time) {
            account.conclusion.get_or_insert(Conclusion::TimedOut);
        }
        if let Some(gauge) = self.gauge {
            gauge.set(account.closed, account.opened + 1);
        }
        let has_solution = account.solutions > 0;
        let wants_grid = self.is_listing() || !has_solution;
        let report_after = if wants_grid { 1 } else { self.goal.limit - account.solutions };
        account.conclusion.is_none().then_some(Orders { report_after, wants_grid, has_solution })
    }

    #[inline(always)]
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
        if patience.is_exhausted(account.nodes, solutions)
            && self.listing.as_ref().is_none_or(|(_, listing)| lock(listing).may_start_over())
        {
            self.has_stalled.store(true, Relaxed);
            return Some(Conclusion::Stalled);
        }
        account.solutions = solutions;
        account.opened += progress.opened;
        account.closed += u64::from(progress.finished);
        let mut wants_more = solutions < self.goal.limit;
        if let Some(solution) = progress.solution {
            if let Some((sink, listing)) = &self.listing {
                wants_more &= self.list(listing, sink, &solution);
            }
            account.first_solution.get_or_insert(solution);
        }
        if wants_more {
            (account.closed > account.opened).then_some(Conclusion::Exhausted)
        } else {
            Some(Conclusion::LimitReached)
        }
    }

    /// Whether the sink wants more. If it keeps the search waiting, the puzzle gets that time back.
    #[cold]
    fn list(&self, listing: &Mutex<Listing>, sink: SolutionSink, solution: &Grid) -> bool {
        const A_WAIT: Duration = Duration::from_micros(50);
        let start = self.has_timeout().then(Instant::now);
        let flow = lock(listing).push(solution, sink);
        if let Some(waited) = start.map(|start| start.elapsed()).filter(|&took| took > A_WAIT) {
            let left = &mut *lock(&self.allowances[0]);
            *left = left.saturating_add(waited);
        }
        flow.is_continue()
    }

    fn runs_out_of_time(&self, id: PuzzleId, time: Duration) -> bool {
        let left = &mut *lock(&self.allowances[id.index()]);
        *left = left.saturating_sub(time);
        left.is_zero()
    }

    /// Keeps in `roster` the puzzles that have stalled, and starts them over.
    pub fn end_pass(&self, roster: &mut Vec<PuzzleId>) {
        match self.has_stalled.swap(false, Relaxed) {
            true => self.start_over(roster, |conclusion| conclusion == Some(Conclusion::Stalled)),
            false => roster.clear(),
        }
    }

    /// Keeps in `roster` the puzzles whose conclusion is `chosen`, and makes each one open task
    /// again. The time that they have used and their first solutions stand.
    pub fn start_over(
        &self,
        roster: &mut Vec<PuzzleId>,
        chosen: impl Fn(Option<Conclusion>) -> bool,
    ) {
        roster.retain(|id| {
            let account = &mut *lock(&self.accounts[id.index()]);
            let is_chosen = chosen(account.conclusion);
            if is_chosen {
                *account =
                    Account { first_solution: account.first_solution.take(), ..Account::default() };
            }
            is_chosen
        });
        if let Some((_, listing)) = self.listing.as_ref().filter(|_| !roster.is_empty()) {
            lock(listing).start_over();
        }
    }

    /// Takes over the account of the same puzzle in another ledger, if only that one is decided.
    pub fn adopt(&self, id: PuzzleId, other: &Ledger, other_id: PuzzleId) {
        if self.conclusion(id).is_none() && other.conclusion(other_id).is_some() {
            let decided = lock(&other.accounts[other_id.index()]).clone();
            let account = &mut *lock(&self.accounts[id.index()]);
            if account.conclusion.is_none() {
                *account = decided;
            }
        }
    }

    /// A puzzle's outcome so far.
    pub fn outcome(&self, id: PuzzleId) -> Outcome {
        lock(&self.accounts[id.index()]).clone().into_outcome()
    }

    pub fn into_outcomes(self) -> Vec<Outcome> {
        let outcome = |account: Mutex<Account>| {
            account.into_inner().unwrap_or_else(PoisonError::into_inner).into_outcome()
        };
        self.accounts.into_iter().map(outcome).collect()
    }
}
