//! Deductions, a file a technique. None removes a candidate that is part of any solution.
//!
//! The same finders serve [`propagate`], [`grade`] and [`explain`].

mod ending;
mod explain;
mod finding;
mod fish;
mod grade;
mod hidden_subset;
mod json;
mod locked_candidates;
mod naked_subset;
mod pencil_marks;
mod propagate;
mod sentence;
mod singles;
mod step;
mod tally;
mod technique;
mod tight_sets;
mod xy_wing;

pub use ending::{Conflict, Ending};
pub use explain::{Explanation, explain};
pub use grade::{Grade, ParseGradeError, grade};
pub(crate) use propagate::propagate;
pub(crate) use singles::propagate_singles;
pub use step::{House, Step};
pub use technique::Technique;

#[cfg(test)]
mod tests;
