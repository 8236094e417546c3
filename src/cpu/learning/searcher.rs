//! One thread's search: its state and its main loop. Each technique adds its own methods.

use std::mem;

use super::activity::Activity;
use super::analyze::{Analysis, Implications};
use super::clauses::{Clauses, Glue};
use super::cover::{Cover, Group};
use super::exchange::Exchange;
use super::literal::{Literal, Table, Variable};
use super::reduce::Reductions;
use super::restart::Restarts;
use super::settings::Settings;
use super::trail::{Level, ROOT, Reason, Trail};
use crate::grid::Contradiction;

pub(super) struct Searcher<'a> {
    pub cover: &'a Cover,
    pub exchange: &'a Exchange<'a>,
    pub settings: Settings,
    pub thread: usize,
    pub trail: Trail<'a>,
    pub clauses: Clauses,
    pub analysis: Analysis,
    pub activity: Activity,
    /// For each cell, the candidate that it held last.
    pub phases: Table<Group, Option<Variable>>,
    pub restarts: Restarts,
    pub reductions: Reductions,
    /// The level below which no backjump or restart may go.
    pub floor: Level,
    pub is_sharing: bool,
    /// How many shared clauses this thread has looked at.
    pub read: usize,
    pub conflicts: u64,
    pub decisions: u64,
}

impl<'a> Searcher<'a> {
    pub fn new(
        cover: &'a Cover,
        exchange: &'a Exchange<'a>,
        settings: Settings,
        thread: usize,
        is_sharing: bool,
    ) -> Self {
        Self {
            cover,
            exchange,
            settings,
            thread,
            trail: Trail::new(cover),
            clauses: Clauses::new(cover.variable_count()),
            analysis: Analysis::new(cover.variable_count()),
            activity: Activity::new(cover.variable_count()),
            phases: cover.cells().map(|_| None).collect(),
            restarts: Restarts::default(),
            reductions: Reductions::default(),
            floor: ROOT,
            is_sharing,
            read: 0,
            conflicts: 0,
            decisions: 0,
        }
    }

    /// Searches until told to retire, or until no unreported solution is left.
    pub fn run(&mut self) -> Result<(), Contradiction> {
        while !self.exchange.should_retire(self.thread) {
            if let Err(conflict) = self.propagate() {
                self.learn(conflict)?;
            } else if self.trail.is_complete() {
                self.leave_solution()?;
            } else if self.is_restart_due() {
                self.restart()?;
            } else if self.is_reduction_due() {
                self.reduce();
            } else {
                self.decide();
            }
        }
        Ok(())
    }

    /// Draws every consequence, from the rules before the dearer clauses.
    pub fn propagate(&mut self) -> Result<(), Reason> {
        loop {
            self.trail.place_singles()?;
            let Some(literal) = self.trail.announce() else { return Ok(()) };
            self.clauses.propagate(!literal, &mut self.trail)?;
        }
    }

    pub fn backtrack(&mut self, level: Level) {
        for literal in self.trail.split_at(level).1 {
            let variable = literal.variable();
            self.activity.insert(variable);
            if literal.is_placement() {
                self.phases[self.cover.cell_of(variable)] = Some(variable);
            }
        }
        self.trail.backtrack(level);
    }

    /// Adds a clause whose first literal is open and whose others are false, the latest first.
    pub fn assert_clause(&mut self, clause: &[Literal], glue: Glue) {
        self.export(clause, glue);
        let reason = match clause {
            [_] => Reason::Assumed,
            _ => Reason::Clause(self.clauses.add(clause, glue)),
        };
        self.trail.assign(clause[0], reason);
    }

    fn learn(&mut self, conflict: Reason) -> Result<(), Contradiction> {
        self.conflicts += 1;
        if self.trail.level() == self.floor {
            return self.flip_last_decision();
        }
        let graph = Implications { cover: self.cover, trail: &self.trail, clauses: &self.clauses };
        let level = self.analysis.run(conflict, graph);
        self.activity.bump(&self.analysis.involved, self.settings.decay);
        let reasons = self.analysis.involved.iter().map(|&variable| self.trail.reason(variable));
        for reason in reasons.chain([&conflict]) {
            if let Reason::Clause(id) = *reason {
                self.clauses.mark_used(id);
            }
        }
        self.backtrack(level.max(self.floor));
        let clause = mem::take(&mut self.analysis.clause);
        self.assert_clause(&clause, self.analysis.glue);
        self.analysis.clause = clause;
        Ok(())
    }
}
