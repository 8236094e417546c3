//! What the threads of a portfolio share: solutions, good clauses and the halt.
//!
//! The *registry* keeps the first solutions, so that none is reported twice. Invariant: every clause
//! of every thread holds in each solution that is not yet in it. So any clause may be shared, and a
//! contradiction in one thread ends the search for all. Once the registry is full it never changes,
//! and the thread that filled it goes on alone.

use std::collections::{HashSet, VecDeque};
use std::sync::{Mutex, OnceLock};

use super::clauses::Glue;
use super::literal::Literal;
use super::{Halt, Request};
use crate::grid::Grid;
use crate::search::lock;

/// How many shared clauses are kept. A thread that falls further behind misses some, harmlessly.
const BACKLOG: usize = 4096;

#[derive(Clone)]
pub(super) struct SharedClause {
    pub author: usize,
    pub glue: Glue,
    pub literals: Box<[Literal]>,
}

/// What a thread does after it has reported a solution.
pub(super) enum Sequel {
    /// Rule it out with a clause.
    Block,
    /// Go through the rest in order, alone.
    Enumerate,
    Retire,
}

#[derive(Default)]
struct Solutions {
    registry: HashSet<Grid>,
    count: u64,
}

#[derive(Default)]
struct SharedClauses {
    clauses: VecDeque<SharedClause>,
    dropped: usize,
}

pub(super) struct Exchange<'a> {
    request: &'a Request<'a>,
    registry_capacity: usize,
    solutions: Mutex<Solutions>,
    log: Mutex<SharedClauses>,
    enumerator: OnceLock<usize>,
    halt: OnceLock<Halt>,
}

impl<'a> Exchange<'a> {
    pub fn new(request: &'a Request<'a>, registry_capacity: usize) -> Self {
        Self {
            request,
            registry_capacity,
            solutions: Mutex::default(),
            log: Mutex::default(),
            enumerator: OnceLock::new(),
            halt: OnceLock::new(),
        }
    }

    pub fn is_portfolio(&self) -> bool {
        self.request.threads.get() > 1
    }

    /// Ends the search, unless it has ended already.
    pub fn end(&self, halt: Halt) {
        self.halt.get_or_init(|| halt);
    }

    pub fn halt(&self) -> Option<Halt> {
        self.halt.get().copied()
    }

    pub fn has_solution(&self) -> bool {
        lock(&self.solutions).count > 0
    }

    /// Polls the caller, and says whether this thread has nothing more to do.
    pub fn should_retire(&self, thread: usize) -> bool {
        if self.halt().is_none() && (self.request.should_stop)() {
            self.end(Halt::Stopped);
        }
        self.halt().is_some() || self.is_left_to_another(thread)
    }

    /// Hands a solution to the caller if it is new.
    pub fn report(&self, solution: Grid, thread: usize) -> Sequel {
        let mut solutions = lock(&self.solutions);
        if self.halt().is_some() || self.is_left_to_another(thread) {
            return Sequel::Retire;
        }
        if !solutions.registry.contains(&solution) {
            if solutions.registry.len() < self.registry_capacity {
                solutions.registry.insert(solution.clone());
            }
            solutions.count += 1;
            (self.request.on_solution)(solution);
        }
        if solutions.count == self.request.limit {
            self.end(Halt::LimitReached);
            Sequel::Retire
        } else if solutions.registry.len() == self.registry_capacity {
            self.enumerator.get_or_init(|| thread);
            Sequel::Enumerate
        } else {
            Sequel::Block
        }
    }

    pub fn publish(&self, clause: SharedClause) {
        let mut log = lock(&self.log);
        if log.clauses.len() == BACKLOG {
            log.clauses.pop_front();
            log.dropped += 1;
        }
        log.clauses.push_back(clause);
    }

    /// The clauses of other threads, after the first `read` ever published; moves `read` past them.
    pub fn news(&self, thread: usize, read: &mut usize) -> Vec<SharedClause> {
        let log = lock(&self.log);
        let unread = log.clauses.range(read.saturating_sub(log.dropped)..);
        *read = log.dropped + log.clauses.len();
        unread.filter(|clause| clause.author != thread).cloned().collect()
    }

    fn is_left_to_another(&self, thread: usize) -> bool {
        self.enumerator.get().is_some_and(|&enumerator| enumerator != thread)
    }
}
