//! Deductions, a file a technique. None removes a candidate that is part of any solution.

mod finding;
mod hidden_subset;
mod locked_candidates;
mod naked_subset;
mod propagate;
mod singles;
mod tally;
mod technique;
mod tight_sets;

pub(crate) use propagate::propagate;
pub(crate) use singles::{propagate_singles, sweep_unit};

#[cfg(test)]
mod tests;
