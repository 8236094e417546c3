//! The partial assignment, in the order it was made, and the exactly-one rules that extend it.
//!
//! Invariant: a group's mask has a bit for each member that is not eliminated, and a placed
//! candidate is alone in its four masks. Placing eliminates its rivals at once, so "at most one"
//! can never fail. A group left with one member or none waits in `narrowed` until
//! [`Trail::place_singles`] restores "at least one".

use std::mem;

use super::clauses::ClauseId;
use super::cover::{CELL, Cover, Group};
use super::literal::{Literal, Map, Variable};
use crate::grid::set_bits;

/// How many decisions a literal rests on.
pub(super) type Level = u32;

/// The level of the facts that rest on no decision.
pub(super) const ROOT: Level = 0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    Open,
    True,
    False,
}

/// Why a literal holds, or what a conflict broke.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// A decision, or a fact that needs no explaining.
    Assumed,
    /// This placement shares a group with it.
    Rival(Literal),
    /// The rest of this group is eliminated.
    Group(Group),
    /// The group is down to the members at these two positions, and either would rule it out.
    Locked(Group, [u8; 2]),
    /// The rest of this clause is false.
    Clause(ClauseId),
}

#[derive(Clone, Copy)]
struct Origin {
    level: Level,
    reason: Reason,
}

/// A queue of groups that is filled without a branch, which would be unpredictable.
struct Agenda {
    slots: Box<[Group]>,
    head: usize,
    tail: usize,
}

impl Agenda {
    /// A group can join twice between clearings: with one member left, and with none.
    fn new(group_count: usize) -> Self {
        Self { slots: vec![Group::default(); 2 * group_count + 1].into(), head: 0, tail: 0 }
    }

    fn push_if(&mut self, group: Group, is_wanted: bool) {
        self.slots[self.tail] = group;
        self.tail += usize::from(is_wanted);
    }

    fn pop(&mut self) -> Option<Group> {
        let group = *self.slots[..self.tail].get(self.head)?;
        self.head += 1;
        Some(group)
    }

    fn clear(&mut self) {
        (self.head, self.tail) = (0, 0);
    }
}

pub(super) struct Trail<'a> {
    cover: &'a Cover,
    values: Map<Literal, Value>,
    origins: Map<Variable, Origin>,
    live: Map<Group, u64>,
    narrowed: Agenda,
    literals: Vec<Literal>,
    /// Where each decision is in `literals`.
    decisions: Vec<usize>,
    seen_by_clauses: usize,
    seen_by_locked: usize,
}

impl<'a> Trail<'a> {
    pub fn new(cover: &'a Cover) -> Self {
        let size = |group| cover.members(group).len();
        let origin = Origin { level: ROOT, reason: Reason::Assumed };
        let mut narrowed = Agenda::new(cover.group_count());
        cover.groups().for_each(|group| narrowed.push_if(group, size(group) == 1));
        Self {
            cover,
            values: Map::filled(Value::Open, 2 * cover.variable_count()),
            origins: Map::filled(origin, cover.variable_count()),
            live: cover.groups().map(|group| u64::MAX >> (64 - size(group))).collect(),
            narrowed,
            literals: Vec::with_capacity(cover.variable_count()),
            decisions: Vec::new(),
            seen_by_clauses: 0,
            seen_by_locked: 0,
        }
    }

    pub fn value(&self, literal: Literal) -> Value {
        self.values[literal]
    }

    pub fn is_open(&self, variable: Variable) -> bool {
        self.values[variable.placed()] == Value::Open
    }

    pub fn is_complete(&self) -> bool {
        self.literals.len() == self.cover.variable_count()
    }

    pub fn level(&self) -> Level {
        self.decisions.len() as Level
    }

    pub fn level_of(&self, variable: Variable) -> Level {
        self.origins[variable].level
    }

    pub fn reason(&self, variable: Variable) -> &Reason {
        &self.origins[variable].reason
    }

    pub fn set_reason(&mut self, variable: Variable, reason: Reason) {
        self.origins[variable].reason = reason;
    }

    pub fn literals(&self) -> &[Literal] {
        &self.literals
    }

    pub fn decisions(&self) -> impl DoubleEndedIterator<Item = Literal> {
        self.decisions.iter().map(|&index| self.literals[index])
    }

    pub fn open_cell_count(&self) -> usize {
        self.cover.groups_of(CELL).filter(|&cell| !self.live[cell].is_power_of_two()).count()
    }

    /// The placed candidates, in the order of the variables.
    pub fn placements(&self) -> impl Iterator<Item = Variable> {
        let lowest = self.cover.groups_of(CELL).filter_map(|cell| self.live_members(cell).next());
        lowest.filter(|&variable| !self.is_open(variable))
    }

    /// A group's mask: a bit for each position that is not eliminated.
    pub fn live(&self, group: Group) -> u64 {
        self.live[group]
    }

    /// The members of a group that are not eliminated.
    pub fn live_members(&self, group: Group) -> impl Iterator<Item = Variable> + Clone + use<'a> {
        let members = self.cover.members(group);
        set_bits(self.live[group]).map(|position| members[position].variable())
    }

    /// The next literal that the clauses have yet to see.
    pub fn next_for_clauses(&mut self) -> Option<Literal> {
        self.literals.get(self.seen_by_clauses).copied().inspect(|_| self.seen_by_clauses += 1)
    }

    /// The next literal that the rule of locked candidates has yet to see.
    pub fn next_for_locked(&mut self) -> Option<Literal> {
        self.literals.get(self.seen_by_locked).copied().inspect(|_| self.seen_by_locked += 1)
    }

    pub fn decide(&mut self, literal: Literal) {
        self.decisions.push(self.literals.len());
        self.assign(literal, Reason::Assumed);
    }

    pub fn assign(&mut self, literal: Literal, reason: Reason) {
        if literal.is_placement() {
            self.place(literal.variable(), reason);
        } else {
            self.eliminate(literal.variable(), reason);
        }
    }

    /// Places the last member of each narrowed group, or finds a group with none.
    #[inline]
    pub fn place_singles(&mut self) -> Result<(), Reason> {
        while let Some(group) = self.narrowed.pop() {
            let last = self.live_members(group).next().ok_or(Reason::Group(group))?;
            if self.is_open(last) {
                self.place(last, Reason::Group(group));
            }
        }
        self.narrowed.clear();
        Ok(())
    }

    #[inline(always)]
    pub fn eliminate_members(&mut self, group: Group, positions: u64, reason: Reason) {
        let members = self.cover.members(group);
        for position in set_bits(positions) {
            self.eliminate(members[position].variable(), reason);
        }
    }

    /// Undoes every level above this one.
    pub fn backtrack(&mut self, level: Level) {
        let Some(&kept) = self.decisions.get(level as usize) else { return };
        for literal in self.literals.drain(kept..) {
            self.values[literal] = Value::Open;
            self.values[!literal] = Value::Open;
            for seat in self.cover.seats(literal.variable()) {
                self.live[seat.group] |= seat.bit();
            }
        }
        self.decisions.truncate(level as usize);
        self.narrowed.clear();
        (self.seen_by_clauses, self.seen_by_locked) = (kept, kept);
    }

    fn place(&mut self, variable: Variable, reason: Reason) {
        self.record(variable.placed(), reason);
        for seat in self.cover.seats(variable) {
            // Clearing the rivals from the mask first keeps a satisfied group out of the queue.
            let rivals = mem::replace(&mut self.live[seat.group], seat.bit()) & !seat.bit();
            self.eliminate_members(seat.group, rivals, Reason::Rival(variable.placed()));
        }
    }

    #[inline(always)]
    fn eliminate(&mut self, variable: Variable, reason: Reason) {
        self.record(variable.eliminated(), reason);
        for seat in self.cover.seats(variable) {
            let live = &mut self.live[seat.group];
            let before = mem::replace(live, *live & !seat.bit());
            self.narrowed.push_if(seat.group, (*live != before) & (without_lowest(*live) == 0));
        }
    }

    #[inline(always)]
    fn record(&mut self, literal: Literal, reason: Reason) {
        debug_assert!(self.is_open(literal.variable()));
        self.values[literal] = Value::True;
        self.values[!literal] = Value::False;
        self.origins[literal.variable()] = Origin { level: self.level(), reason };
        self.literals.push(literal);
    }
}

pub(super) fn without_lowest(bits: u64) -> u64 {
    bits & bits.wrapping_sub(1)
}
