//! Conflict analysis: from a broken rule to a clause that would have seen it coming.
//!
//! The clause is cut at the first unique implication point, so it has one literal of the conflict's
//! level. Only here do the exactly-one rules get spelled out as reasons.

use std::slice;

use super::clauses::{Clauses, Glue};
use super::cover::Cover;
use super::literal::{Literal, Map, Variable};
use super::shrink::Effects;
use super::trail::{Level, ROOT, Reason, Trail, Value};

/// What the current analysis knows of a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Unseen,
    /// In the clause, or implied by what is.
    Implied,
    /// Not implied by the clause.
    Independent,
}

/// The graph of what implied what.
#[derive(Clone, Copy)]
pub(super) struct Implications<'a> {
    pub cover: &'a Cover,
    pub trail: &'a Trail<'a>,
    pub clauses: &'a Clauses,
}

impl<'a> Implications<'a> {
    /// The variables that a reason names, which may include the one that it explains.
    #[inline(always)]
    pub fn causes(self, reason: &'a Reason) -> impl Iterator<Item = Variable> {
        let literals = match reason {
            Reason::Assumed => &[],
            Reason::Rival(placement) => slice::from_ref(placement),
            Reason::Group(group) | Reason::Locked(group, _) => self.cover.members(*group),
            Reason::Clause(id) => self.clauses.literals(*id),
        };
        let [first, second] = match reason {
            Reason::Locked(_, positions) => positions.map(usize::from),
            _ => [usize::MAX; 2],
        };
        let is_cause = move |&(position, _): &(usize, _)| position != first && position != second;
        literals.iter().enumerate().filter(is_cause).map(|(_, literal)| literal.variable())
    }

    /// The literal of an assigned variable that is false.
    pub fn denial(self, variable: Variable) -> Literal {
        let placed = variable.placed();
        if self.trail.value(placed) == Value::True { !placed } else { placed }
    }
}

/// The outcome of the last analysis, and the room to make the next.
pub(super) struct Analysis {
    /// The learned clause: the literal it asserts, then the latest of the rest.
    pub clause: Vec<Literal>,
    pub glue: Glue,
    /// The variables that took part in the conflict.
    pub involved: Vec<Variable>,
    pub(super) marks: Map<Variable, Mark>,
    /// The variables that minimisation has marked.
    pub(super) probed: Vec<Variable>,
    /// For each level, whether the clause has a literal of it.
    pub(super) has_level: Vec<bool>,
    pub(super) effects: Map<Variable, Effects>,
}

impl Analysis {
    pub fn new(variable_count: usize) -> Self {
        Self {
            clause: Vec::new(),
            glue: 0,
            involved: Vec::new(),
            marks: Map::filled(Mark::Unseen, variable_count),
            probed: Vec::new(),
            has_level: vec![false; variable_count + 1],
            effects: Map::filled(Effects::None, variable_count),
        }
    }

    /// Learns a clause, and returns the lowest level at which it asserts its first literal.
    pub fn run(&mut self, conflict: Reason, graph: Implications) -> Level {
        self.resolve(conflict, graph);
        self.minimize(graph);
        self.shrink(graph);
        for &variable in self.involved.iter().chain(&self.probed) {
            self.marks[variable] = Mark::Unseen;
        }
        self.probed.clear();

        let level_at = |&index: &usize| graph.trail.level_of(self.clause[index].variable());
        let Some(latest) = (1..self.clause.len()).max_by_key(level_at) else { return ROOT };
        self.clause.swap(1, latest);
        graph.trail.level_of(self.clause[1].variable())
    }

    fn resolve(&mut self, conflict: Reason, graph: Implications) {
        let trail = graph.trail;
        self.involved.clear();
        self.clause.clear();
        self.clause.push(Literal::default());
        let mut unresolved = self.take_in(&conflict, graph);
        for &literal in trail.literals().iter().rev() {
            if self.marks[literal.variable()] == Mark::Unseen {
                continue;
            }
            unresolved -= 1;
            if unresolved == 0 {
                self.clause[0] = !literal;
                return;
            }
            unresolved += self.take_in(trail.reason(literal.variable()), graph);
        }
    }

    /// Adds a reason's earlier causes to the clause, and counts its new ones of the current level.
    #[inline]
    fn take_in<'a>(&mut self, reason: &'a Reason, graph: Implications<'a>) -> usize {
        let mut current = 0;
        for cause in graph.causes(reason) {
            let level = graph.trail.level_of(cause);
            if self.marks[cause] != Mark::Unseen || level == ROOT {
                continue;
            }
            self.marks[cause] = Mark::Implied;
            self.involved.push(cause);
            if level == graph.trail.level() {
                current += 1;
            } else {
                self.clause.push(graph.denial(cause));
            }
        }
        current
    }
}
