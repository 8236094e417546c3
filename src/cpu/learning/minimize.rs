//! Clause minimisation: a literal goes if the others imply it.

use std::mem;

use super::analyze::{Analysis, Implications, Mark};
use super::literal::Variable;
use super::trail::{ROOT, Reason};

/// How far back to follow reasons, which bounds the recursion.
const MAX_DEPTH: u32 = 100;

impl Analysis {
    /// Shortens the clause and works out its glue.
    pub(super) fn minimize(&mut self, graph: Implications) {
        let mut clause = mem::take(&mut self.clause);
        let level_of = |variable| graph.trail.level_of(variable) as usize;
        self.glue = 0;
        for literal in &clause {
            let was_seen = mem::replace(&mut self.has_level[level_of(literal.variable())], true);
            self.glue += u32::from(!was_seen);
        }
        let asserted = clause[0];
        clause.retain(|&literal| {
            literal == asserted || !self.are_causes_implied(literal.variable(), graph, MAX_DEPTH)
        });
        for &variable in &self.involved {
            self.has_level[level_of(variable)] = false;
        }
        self.clause = clause;
    }

    fn are_causes_implied(&mut self, variable: Variable, graph: Implications, depth: u32) -> bool {
        let reason = graph.trail.reason(variable);
        *reason != Reason::Assumed
            && graph
                .causes(reason)
                .all(|cause| cause == variable || self.is_implied(cause, graph, depth))
    }

    #[inline]
    fn is_implied(&mut self, variable: Variable, graph: Implications, depth: u32) -> bool {
        if self.marks[variable] != Mark::Unseen {
            return self.marks[variable] == Mark::Implied;
        }
        let level = graph.trail.level_of(variable);
        if level == ROOT || depth == 0 || !self.has_level[level as usize] {
            return level == ROOT;
        }
        let implied = self.are_causes_implied(variable, graph, depth - 1);
        self.marks[variable] = if implied { Mark::Implied } else { Mark::Independent };
        self.probed.push(variable);
        implied
    }
}
