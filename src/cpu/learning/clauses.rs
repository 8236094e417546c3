//! The learned clauses, and propagation through them by two watched literals.
//!
//! Invariant: a clause is in the watch lists of its first two literals, and is looked at whenever
//! one of those turns false. So none turns wholly false unnoticed. A clause that is a reason has
//! the literal that it implied first.

use std::{iter, mem};

use super::literal::{Literal, Map};
use super::trail::{Reason, Trail, Value};

/// Where a clause starts in the arena.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ClauseId(u32);

/// How many decision levels a clause spanned when it was learned. Fewer is better.
pub(super) type Glue = u32;

/// The glue of a clause that rules out a solution already found, which must never be dropped.
pub(super) const PERMANENT: Glue = 0;

// A clause is these words and then its literals, so that one cache line often holds it all.
const LENGTH: usize = 0;
const GLUE: usize = 1;
const LAST_USE: usize = 2;
const HEADER: usize = 3;

#[derive(Clone, Copy)]
struct Watch {
    clause: ClauseId,
    /// Another of its literals. While that is true the clause need not be read.
    blocker: Literal,
}

pub(super) struct Clauses {
    arena: Vec<Literal>,
    watches: Map<Literal, Vec<Watch>>,
    /// How many clauses have been added; it dates their uses.
    clock: u32,
}

impl Clauses {
    pub fn new(variable_count: usize) -> Self {
        Self { arena: Vec::new(), watches: Map::filled(Vec::new(), 2 * variable_count), clock: 0 }
    }

    /// The room that the clauses take, in 32-bit words.
    pub fn words(&self) -> usize {
        self.arena.len()
    }

    pub fn words_of(&self, id: ClauseId) -> usize {
        HEADER + self.field(id, LENGTH) as usize
    }

    pub fn ids(&self) -> impl Iterator<Item = ClauseId> {
        let next = |&id: &ClauseId| Some(ClauseId(id.0 + self.words_of(id) as u32));
        let inside = |id: &ClauseId| (id.0 as usize) < self.arena.len();
        iter::successors(Some(ClauseId(0)).filter(inside), move |id| next(id).filter(inside))
    }

    pub fn literals(&self, id: ClauseId) -> &[Literal] {
        &self.arena[id.0 as usize + HEADER..][..self.field(id, LENGTH) as usize]
    }

    pub fn glue(&self, id: ClauseId) -> Glue {
        self.field(id, GLUE)
    }

    /// How many clauses have been added since this one last took part in a conflict.
    pub fn idleness(&self, id: ClauseId) -> u32 {
        self.clock.wrapping_sub(self.field(id, LAST_USE))
    }

    pub fn mark_used(&mut self, id: ClauseId) {
        self.arena[id.0 as usize + LAST_USE] = Literal(self.clock);
    }

    /// Adds a clause of at least two literals.
    pub fn add(&mut self, literals: &[Literal], glue: Glue) -> ClauseId {
        let id = ClauseId(self.arena.len() as u32);
        self.clock = self.clock.wrapping_add(1);
        self.arena.extend([literals.len() as u32, glue, self.clock].map(Literal));
        self.arena.extend_from_slice(literals);
        self.watch(id);
        id
    }

    /// Whether a literal on the trail rests on this clause.
    pub fn is_reason(&self, id: ClauseId, trail: &Trail) -> bool {
        let first = self.literals(id)[0];
        trail.value(first) == Value::True && *trail.reason(first.variable()) == Reason::Clause(id)
    }

    /// Drops all clauses but these, which must include every reason, and closes the gaps.
    pub fn keep_only(&mut self, mut kept: Vec<ClauseId>, trail: &mut Trail) {
        kept.sort_unstable();
        self.watches.fill(Vec::new());
        let mut end = 0;
        for old in kept {
            let (new, words) = (ClauseId(end as u32), self.words_of(old));
            if self.is_reason(old, trail) {
                trail.set_reason(self.literals(old)[0].variable(), Reason::Clause(new));
            }
            self.arena.copy_within(old.0 as usize..old.0 as usize + words, end);
            self.watch(new);
            end += words;
        }
        self.arena.truncate(end);
    }

    /// Visits the clauses that watch a literal which has just turned false.
    #[inline]
    pub fn propagate(&mut self, falsified: Literal, trail: &mut Trail) -> Result<(), Reason> {
        if self.watches[falsified].is_empty() {
            return Ok(());
        }
        let mut watches = mem::take(&mut self.watches[falsified]);
        let mut outcome = Ok(());
        let (mut kept, mut visited) = (0, 0);
        while let Some(&(mut watch)) = watches.get(visited) {
            visited += 1;
            if trail.value(watch.blocker) != Value::True {
                let start = watch.clause.0 as usize;
                let length = self.field(watch.clause, LENGTH) as usize;
                let (watched, rest) = self.arena[start + HEADER..][..length].split_at_mut(2);
                let other = Literal(watched[0].0 ^ watched[1].0 ^ falsified.0);
                watch.blocker = other;
                if trail.value(other) != Value::True {
                    watched[0] = other;
                    if let Some(spare) = rest.iter_mut().find(|l| trail.value(**l) != Value::False)
                    {
                        watched[1] = mem::replace(spare, falsified);
                        self.watches[watched[1]].push(watch);
                        continue;
                    }
                    watched[1] = falsified;
                    if trail.value(other) == Value::False {
                        outcome = Err(Reason::Clause(watch.clause));
                        visited -= 1;
                        break;
                    }
                    trail.assign(other, Reason::Clause(watch.clause));
                }
            }
            watches[kept] = watch;
            kept += 1;
        }
        watches.drain(kept..visited);
        self.watches[falsified] = watches;
        outcome
    }

    fn field(&self, id: ClauseId, offset: usize) -> u32 {
        self.arena[id.0 as usize + offset].0
    }

    fn watch(&mut self, clause: ClauseId) {
        let (first, second) = (self.literals(clause)[0], self.literals(clause)[1]);
        self.watches[first].push(Watch { clause, blocker: second });
        self.watches[second].push(Watch { clause, blocker: first });
    }
}
