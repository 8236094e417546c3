//! The partial assignment, in the order it was made, and the exactly-one rules that extend it.
//!
//! Invariant: a group's mask has a bit for each member that is not eliminated, and a placed
//! candidate is alone in its four masks. Placing eliminates its rivals at once, so "at most one"
//! can never fail. A group left with one member or none waits in `narrowed` until
//! [`Trail::place_singles`] restores "at least one".

use super::clauses::ClauseId;
use super::cover::{Cover, Group};
use super::literal::{Literal, Table, Variable};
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
    /// The rest of this clause is false.
    Clause(ClauseId),
}

#[derive(Clone, Copy)]
struct Origin {
    level: Level,
    reason: Reason,
}

pub(super) struct Trail<'a> {
    cover: &'a Cover,
    values: Table<Literal, Value>,
    origins: Table<Variable, Origin>,
    live: Table<Group, u64>,
    narrowed: Vec<Group>,
    literals: Vec<Literal>,
    /// Where each decision is in `literals`.
    decisions: Vec<usize>,
    /// How many of `literals` the clauses have seen.
    announced: usize,
}

impl<'a> Trail<'a> {
    pub fn new(cover: &'a Cover) -> Self {
        let size = |group| cover.members(group).len();
        let origin = Origin { level: ROOT, reason: Reason::Assumed };
        Self {
            cover,
            values: Table::filled(Value::Open, 2 * cover.variable_count()),
            origins: Table::filled(origin, cover.variable_count()),
            live: cover.groups().map(|group| u64::MAX >> (64 - size(group))).collect(),
            narrowed: cover.groups().filter(|&group| size(group) == 1).collect(),
            literals: Vec::with_capacity(cover.variable_count()),
            decisions: Vec::new(),
            announced: 0,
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

    /// The literals up to the end of a level, and those above it.
    pub fn split_at(&self, level: Level) -> (&[Literal], &[Literal]) {
        let end = self.decisions.get(level as usize).copied();
        self.literals.split_at(end.unwrap_or(self.literals.len()))
    }

    pub fn decisions(&self) -> impl DoubleEndedIterator<Item = Literal> {
        self.decisions.iter().map(|&index| self.literals[index])
    }

    pub fn live_count(&self, group: Group) -> u32 {
        self.live[group].count_ones()
    }

    /// The members of a group that are not eliminated.
    pub fn live_members(&self, group: Group) -> impl Iterator<Item = Variable> + Clone + use<'a> {
        let members = self.cover.members(group);
        set_bits(self.live[group]).map(|position| members[position].variable())
    }

    /// The next literal that the clauses have yet to see.
    pub fn announce(&mut self) -> Option<Literal> {
        let literal = *self.literals.get(self.announced)?;
        self.announced += 1;
        Some(literal)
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
        let mut next = 0;
        while let Some(&group) = self.narrowed.get(next) {
            next += 1;
            let last = self.live_members(group).next().ok_or(Reason::Group(group))?;
            if self.is_open(last) {
                self.place(last, Reason::Group(group));
            }
        }
        self.narrowed.clear();
        Ok(())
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
        self.announced = kept;
    }

    fn place(&mut self, variable: Variable, reason: Reason) {
        self.record(variable.placed(), reason);
        for seat in self.cover.seats(variable) {
            let members = self.cover.members(seat.group);
            for position in set_bits(self.live[seat.group] & !seat.bit()) {
                self.eliminate(members[position].variable(), Reason::Rival(variable.placed()));
            }
        }
    }

    #[inline(always)]
    fn eliminate(&mut self, variable: Variable, reason: Reason) {
        self.record(variable.eliminated(), reason);
        for seat in self.cover.seats(variable) {
            let live = &mut self.live[seat.group];
            *live &= !seat.bit();
            if live.is_power_of_two() {
                self.narrowed.push(seat.group);
            }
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
