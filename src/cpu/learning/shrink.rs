//! Clause shrinking: eliminations that one placement caused give way to that placement.
//!
//! A lone elimination stays, since it holds in more situations than its cause does.

use super::analyze::{Analysis, Implications};
use super::literal::Literal;
use super::trail::Reason;

/// How many literals of the clause a placement has caused.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effects {
    None,
    One,
    Several,
    Replaced,
}

impl Analysis {
    /// The clause must be minimised, so that it holds no placement beside its own effects.
    pub(super) fn shrink(&mut self, graph: Implications) {
        let cause_of = |literal: Literal| match *graph.trail.reason(literal.variable()) {
            Reason::Rival(placement) => Some(placement.variable()),
            _ => None,
        };
        for cause in self.clause.iter().copied().filter_map(cause_of) {
            let effects = &mut self.effects[cause];
            *effects = if *effects == Effects::None { Effects::One } else { Effects::Several };
        }
        self.clause.retain_mut(|literal| {
            let Some(cause) = cause_of(*literal) else { return true };
            match self.effects[cause] {
                Effects::Replaced => return false,
                Effects::Several => {
                    (*literal, self.effects[cause]) = (cause.eliminated(), Effects::Replaced)
                }
                Effects::One | Effects::None => self.effects[cause] = Effects::None,
            }
            true
        });
        for literal in &self.clause {
            self.effects[literal.variable()] = Effects::None;
        }
    }
}
